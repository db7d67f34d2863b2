//! The format of the Rewrite Engines Competition: declarations, conditional rules and terms to evaluate.
//!
//! Sorts are read but not checked. `REC-SPEC A : B C` takes over the files `b.rec` and `c.rec` beside it.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::scanner::{ARROWS, Read, Scanner, invalid, unsupported};
use crate::derivation::{Budget, Result};
use crate::term::{Condition, ConditionalSystem, Dialect, Equation, Head, Substitution, Symbol, System, Term};

const SECTIONS: &[&str] = &["SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "META", "END-SPEC"];

/// The text of a file, by its path.
pub type Files<'a> = &'a dyn Fn(&str) -> Result<std::sync::Arc<str>>;

#[derive(Default)]
struct Specification {
    functions: FxHashSet<(Symbol, usize)>,
    variables: FxHashSet<Symbol>,
    rules: Vec<(Equation, Vec<Condition>)>,
    queries: Vec<Term>,
    included: FxHashSet<String>,
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '"')
}

/// Takes a word such as `and-if`, unless it is only the start of a name.
fn keyword(scanner: &mut Scanner, word: &str) -> bool {
    scanner.rest().strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_name_part)) && scanner.eat(word)
}

fn ends_section(scanner: &mut Scanner) -> bool {
    let rest = scanner.rest();
    let is_next = |word: &&str| rest.strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_name_part));
    rest.is_empty() || SECTIONS.iter().any(is_next)
}

fn name(scanner: &mut Scanner, what: &str) -> Read<Symbol> {
    if ends_section(scanner) || !scanner.rest().starts_with(is_name_part) {
        return scanner.expected(what);
    }
    Ok(Symbol::new(scanner.take_while(is_name_part)))
}

fn arrow(scanner: &mut Scanner) -> bool {
    ARROWS.iter().any(|arrow| scanner.eat(arrow))
}

fn names_up_to(scanner: &mut Scanner, end: fn(&mut Scanner) -> bool, what: &str) -> Read<Vec<Symbol>> {
    let mut names = Vec::new();
    while !end(scanner) {
        names.push(name(scanner, what)?);
    }
    Ok(names)
}

impl Specification {
    fn term(&self, scanner: &mut Scanner, in_rule: bool) -> Read<Term> {
        let (offset, name) = (scanner.offset(), name(scanner, "a term")?);
        let mut args = Vec::new();
        if scanner.eat("(") {
            args = scanner.nested(|scanner| scanner.separated(")", |scanner| self.term(scanner, in_rule)))?;
        }
        let is_function = self.functions.contains(&(name, args.len()));
        if args.is_empty() && self.variables.contains(&name) && (in_rule || !is_function) {
            Ok(Term::variable(name))
        } else if is_function {
            Ok(Term::apply(name, args))
        } else if self.functions.iter().any(|(known, _)| *known == name) {
            invalid(offset, format!("{name} is declared with another number of arguments than {}", args.len()))
        } else {
            invalid(offset, format!("{name} is not declared"))
        }
    }

    fn condition(&self, scanner: &mut Scanner) -> Read<Condition> {
        let left = self.term(scanner, true)?;
        let signs = [
            ("-><-", true),
            ("->/<-", false),
            ("→<-", true),
            ("→/<-", false),
            ("→←", true),
            ("≈", true),
            ("≠", false),
            ("=", true),
            ("<>", false),
        ];
        let Some((_, equal)) = signs.into_iter().find(|(sign, _)| scanner.eat(sign)) else {
            return scanner.expected("-><- or ->/<-");
        };
        Ok(Condition { sides: Equation::new(left, self.term(scanner, true)?), equal })
    }

    fn rule(&mut self, scanner: &mut Scanner) -> Read<()> {
        let (offset, left) = (scanner.offset(), self.term(scanner, true)?);
        if !arrow(scanner) {
            return scanner.expected("->");
        }
        let (rule, mut conditions) = (Equation::new(left, self.term(scanner, true)?), Vec::new());
        while keyword(scanner, if conditions.is_empty() { "if" } else { "and-if" }) {
            conditions.push(self.condition(scanner)?);
        }
        let (system, own) = (System::new([rule.clone()], &Dialect::default()), conditions[..].into());
        ConditionalSystem { system, conditions: [own].into() }.ensure_rules().map_err(|error| (offset, error))?;
        self.rules.push((rule, conditions));
        Ok(())
    }

    fn entry(&mut self, section: &str, scanner: &mut Scanner) -> Read<()> {
        match section {
            "SORTS" => _ = name(scanner, "a sort")?,
            "RULES" => self.rule(scanner)?,
            "EVAL" => self.queries.push(self.term(scanner, false)?),
            _ => {
                let names = names_up_to(scanner, |scanner| scanner.eat(":"), "a name or a colon")?;
                if section == "VARS" {
                    self.variables.extend(names);
                } else {
                    let arity = names_up_to(scanner, arrow, "a sort or ->")?.len();
                    self.functions.extend(names.into_iter().map(|name| (name, arity)));
                }
                name(scanner, "a sort")?;
            }
        }
        Ok(())
    }

    fn include(&mut self, beside: &str, name: Symbol, files: Files) -> Result<()> {
        let path = Path::new(beside).with_file_name(format!("{}.rec", name.name().to_lowercase()));
        let path = path.to_string_lossy();
        if self.included.insert(path.to_string()) {
            let text = files(&path)?;
            self.file(&path, &text, files).map_err(|error| super::locate(&path, &text, error))?;
            self.queries.clear();
        }
        Ok(())
    }

    fn file(&mut self, path: &str, text: &str, files: Files) -> Read<()> {
        let scanner = &mut Scanner::new(text, &[("%", "\n"), ("#", "\n")]);
        scanner.expect("REC-SPEC")?;
        scanner.take_while(|c| is_name_part(c) || c == '-');
        let includes = scanner.eat(":");
        while includes && !ends_section(scanner) {
            let (offset, name) = (scanner.offset(), name(scanner, "the name of a specification")?);
            self.include(path, name, files).map_err(|error| (offset, error))?;
        }
        loop {
            let offset = scanner.offset();
            match SECTIONS.iter().copied().find(|section| keyword(scanner, section)) {
                None => return scanner.expected("SORTS, CONS, OPNS, VARS, RULES, EVAL or END-SPEC"),
                Some("META") => return unsupported(offset, "a META block"),
                Some("END-SPEC") if scanner.is_done() => return Ok(()),
                Some("END-SPEC") => return scanner.expected("the end of the file"),
                Some(section) => {
                    while !ends_section(scanner) {
                        self.entry(section, scanner)?;
                    }
                }
            }
        }
    }

    /// With the variables of the default dialect.
    fn into_system(self) -> ConditionalSystem {
        let (dialect, taken) =
            (Dialect::default(), self.functions.iter().map(|(name, _)| *name).collect::<FxHashSet<_>>());
        let tidy = |(rule, conditions): &(Equation, Vec<Condition>)| {
            let names = dialect.variable_names().filter(|name| !taken.contains(name)).map(Term::variable);
            let renaming: Substitution = rule.variables().into_iter().zip(names).collect();
            let renamed = |pair: &Equation| pair.map(|side| renaming.apply(side));
            (renamed(rule), conditions.iter().map(|c| Condition { sides: renamed(&c.sides), ..*c }).collect())
        };
        let (pairs, conditions): (Vec<_>, Vec<_>) = self.rules.iter().map(tidy).unzip();
        let system = System { queries: self.queries.into(), ..System::new(pairs, &dialect) };
        ConditionalSystem { system, conditions: conditions.into() }
    }
}

pub fn read(path: &str, text: &str, files: Files) -> Read<ConditionalSystem> {
    let mut specification = Specification { included: FxHashSet::from_iter([path.into()]), ..Default::default() };
    specification.file(path, text, files)?;
    Ok(specification.into_system())
}

/// Writes a term of any representation in pieces. It ends early, with `false`, if the budget does.
pub fn write<'a, T>(
    root: &'a T,
    parts: impl Fn(&'a T) -> (&'a Head, &'a [T]),
    budget: &Budget,
    out: &mut dyn std::io::Write,
) -> std::io::Result<bool> {
    // Each entry has the arguments still to come, and how many brackets close after them.
    let (mut text, mut stack) = (String::new(), vec![(std::slice::from_ref(root), 0)]);
    while let Some(([term, later @ ..], closing)) = stack.pop() {
        let (head, args) = parts(term);
        if let Head::Function(name) | Head::Variable(name) = head {
            text.push_str(name.name());
        }
        stack.extend((!later.is_empty()).then_some((later, closing)));
        let closing = if later.is_empty() { closing } else { 0 };
        if args.is_empty() {
            text.extend(std::iter::repeat_n(')', closing));
            text.push_str(if stack.is_empty() { "\n" } else { ", " });
        } else {
            text.push('(');
            stack.push((args, closing + 1));
        }
        if text.len() > 1 << 16 || stack.is_empty() {
            out.write_all(text.as_bytes())?;
            text.clear();
            if !stack.is_empty() && budget.is_cancelled() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
