//! TPTP's unit equality problems: following includes, and turning the formulas into axioms and one ground goal.

mod syntax;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::syntax::{Formula, Input, Quantifier};
use super::scanner::{Read, declare, invalid, system, unsupported};
use crate::derivation::{Error, Result};
use crate::term::{Equation, Signature, Symbol, System, Term};

const MAX_INCLUDES: usize = 200;
const MAX_VARIABLES: usize = 1_000;
/// How many folders above a file its includes are looked for.
const PARENTS: usize = 6;
/// A session holds a file of the library under this name, so that it opens where the variable is not set.
const LIBRARY: &str = "$TPTP/";

/// The path with a leading `$TPTP` replaced by that variable's folder.
pub(super) fn expanded(path: &str) -> PathBuf {
    let in_library = |inside| Some(std::path::absolute(std::env::var_os("TPTP")?).ok()?.join(inside));
    path.strip_prefix(LIBRARY).and_then(in_library).unwrap_or_else(|| path.into())
}

/// Gives the text of a file.
pub type Files<'a> = &'a dyn Fn(&str) -> Result<Arc<str>>;

struct Problem<'a> {
    files: Files<'a>,
    includes: usize,
    /// The files that are being read, outermost first.
    open: Vec<String>,
    /// The names that each enclosing include asks for, if it has a list.
    selections: Vec<Option<Vec<String>>>,
    signature: Signature,
    formulas: Vec<Formula>,
    has_conjecture: bool,
}

impl Problem<'_> {
    fn add_file(&mut self, path: &str, text: &str) -> Read<()> {
        self.open.push(path.into());
        for (offset, input) in syntax::inputs(text)? {
            match input {
                Input::Formula { name, .. } if self.selections.iter().flatten().any(|only| !only.contains(&name)) => {}
                Input::Formula { is_conjecture, formula, .. } => self.add_formula(formula, is_conjecture, offset)?,
                Input::Include { path: included, selection } => {
                    self.selections.push(selection);
                    self.include(path, &included, offset)?;
                    self.selections.pop();
                }
            }
        }
        self.open.pop();
        Ok(())
    }

    fn add_formula(&mut self, formula: Formula, is_conjecture: bool, offset: usize) -> Read<()> {
        // Two conjectures must both be proved, so their negation is no unit clause.
        if is_conjecture && std::mem::replace(&mut self.has_conjecture, true) {
            return unsupported(offset, "a second conjecture");
        }
        if formula.prefix.len() > MAX_VARIABLES {
            return Err((offset, Error::Limit(format!("this formula is past the limit of {MAX_VARIABLES} variables"))));
        }
        declare(&mut self.signature, &formula.equation, offset)?;
        self.formulas.push(formula);
        Ok(())
    }

    fn include(&mut self, from: &str, name: &str, offset: usize) -> Read<()> {
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err((offset, Error::Limit(format!("the problem is past the limit of {MAX_INCLUDES} includes"))));
        }
        let folder = Path::new(from).parent().unwrap_or(Path::new(""));
        let nearby = (0..=PARENTS).map(|up| folder.join("../".repeat(up)).join(name).display().to_string());
        let mut places = nearby.chain([format!("{LIBRARY}{name}")]);
        let Some((text, path)) = places.find_map(|path| Some(((self.files)(&path).ok()?, path))) else {
            return invalid(offset, format!("cannot find the include {name} beside the file, above it or in $TPTP"));
        };
        if self.open.contains(&path) {
            return invalid(offset, format!("{name} includes itself"));
        }
        self.add_file(&path, &text).map_err(|inner| (offset, super::locate(&path, &text, inner)))
    }
}

/// Hands out function symbols that the problem does not have.
struct Fresh<'a> {
    signature: &'a Signature,
    used: FxHashMap<&'static str, usize>,
}

impl Fresh<'_> {
    fn symbol(&mut self, stem: &'static str) -> Symbol {
        let used = self.used.entry(stem).or_default();
        loop {
            let name = Symbol::new(&if *used == 0 { stem.into() } else { format!("{stem}{used}") });
            *used += 1;
            if self.signature.arity(name).is_none() {
                return name;
            }
        }
    }

    /// Each existential variable becomes a new function of the universal ones outside it.
    fn skolemized(&mut self, formula: &Formula) -> Equation {
        let (mut universal, mut images) = (Vec::new(), FxHashMap::default());
        for (quantifier, name) in formula.prefix.iter().rev() {
            let image = match quantifier {
                Quantifier::Exists => Term::apply(self.symbol("sk"), universal.clone()),
                Quantifier::All => Term::variable(Symbol::new(&format!("x{}", universal.len()))),
            };
            universal.extend(image.is_variable().then(|| image.clone()));
            images.insert(*name, image);
        }
        formula.equation.map(|side| side.substitute(&|name| images.get(&name).cloned()))
    }

    /// One ground goal that follows from the extended axioms just if an instance of some negated equation does.
    fn goal(&mut self, negated: &[Equation], axioms: &mut Vec<Equation>) -> Option<Equation> {
        match negated {
            [] => return None,
            [only] if only.left.is_ground() && only.right.is_ground() => return Some(only.clone()),
            _ => {}
        }
        let [yes, no] = ["true", "false"].map(|stem| Term::apply(self.symbol(stem), []));
        let (equal, x) = (self.symbol("equal"), Term::variable(Symbol::new("x")));
        axioms.push(Equation::new(Term::apply(equal, [x.clone(), x]), yes.clone()));
        for pair in negated {
            axioms.push(Equation::new(Term::apply(equal, pair.sides().map(Term::clone)), no.clone()));
        }
        Some(Equation::new(yes, no))
    }
}

/// The axioms, with a goal if there is a negative clause.
pub fn read(path: &str, text: &str, files: Files) -> Read<System> {
    let mut problem = Problem {
        files,
        includes: 0,
        open: Vec::new(),
        selections: Vec::new(),
        signature: Signature::default(),
        formulas: Vec::new(),
        has_conjecture: false,
    };
    problem.add_file(path, text)?;
    if problem.formulas.is_empty() {
        return Err((0, Error::invalid("there is no formula in this file")));
    }
    let mut fresh = Fresh { signature: &problem.signature, used: FxHashMap::default() };
    let (mut axioms, mut negated) = (Vec::new(), Vec::new());
    for formula in &problem.formulas {
        if formula.is_positive { &mut axioms } else { &mut negated }.push(fresh.skolemized(formula));
    }
    let goal = fresh.goal(&negated, &mut axioms);
    Ok(System { goal, ..system(&axioms, &problem.signature) })
}
