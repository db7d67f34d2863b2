//! The syntax of one TPTP file: includes, and formulas that are one equation under quantifiers and negations.

use crate::formats::scanner::{Read, Scanner, invalid, symbol, unsupported};
use crate::term::{Equation, Symbol, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    All,
    Exists,
}

/// A literal in prenex form.
pub struct Formula {
    /// Innermost first.
    pub prefix: Vec<(Quantifier, Symbol)>,
    pub is_positive: bool,
    pub equation: Equation,
}

impl Formula {
    fn negated(mut self) -> Self {
        for (quantifier, _) in &mut self.prefix {
            *quantifier = if *quantifier == Quantifier::All { Quantifier::Exists } else { Quantifier::All };
        }
        Self { is_positive: !self.is_positive, ..self }
    }

    /// With the free variables quantified universally.
    fn closed(mut self) -> Self {
        let bound: rustc_hash::FxHashSet<_> = self.prefix.iter().map(|(_, name)| *name).collect();
        let free = self.equation.variables().into_iter().filter(|name| !bound.contains(name));
        self.prefix.extend(free.map(|name| (Quantifier::All, name)));
        self
    }
}

pub enum Input {
    /// A conjecture is already negated.
    Formula {
        name: String,
        is_conjecture: bool,
        formula: Formula,
    },
    Include {
        path: String,
        selection: Option<Vec<String>>,
    },
}

fn word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|c| c.is_alphanumeric() || c == '_' || c == '$')
}

fn name(scanner: &mut Scanner) -> Read<String> {
    let name = scanner.quoted('\'', true)?.unwrap_or_else(|| word(scanner).into());
    if name.is_empty() { scanner.expected("a name") } else { Ok(name) }
}

fn variable(scanner: &mut Scanner) -> Read<Symbol> {
    if scanner.rest().starts_with(char::is_uppercase) {
        Ok(symbol(word(scanner)))
    } else {
        scanner.expected("a variable")
    }
}

fn term(scanner: &mut Scanner) -> Read<Term> {
    let start = scanner.offset();
    match scanner.rest().chars().next() {
        Some('"') => unsupported(start, "a distinct object (\"…\")"),
        Some('$') => unsupported(start, &format!("the interpreted symbol {}", word(scanner))),
        Some(first) if first.is_uppercase() => variable(scanner).map(Term::variable),
        _ => {
            let head = symbol(&name(scanner)?);
            Ok(Term::apply(head, if scanner.eat("(") { scanner.separated(")", term)? } else { Vec::new() }))
        }
    }
}

fn literal(scanner: &mut Scanner) -> Read<Formula> {
    let (start, left) = (scanner.offset(), term(scanner)?);
    let is_positive = !(scanner.eat("!=") || scanner.eat("≠"));
    if is_positive && (scanner.sees("=>") || !(scanner.eat("=") || scanner.eat("≈"))) {
        return match left.function() {
            Some(name) => unsupported(start, &format!("the predicate {name}")),
            None => scanner.expected("`=` or `!=`"),
        };
    }
    Ok(Formula { prefix: Vec::new(), is_positive, equation: Equation::new(left, term(scanner)?) })
}

fn quantified(scanner: &mut Scanner, quantifier: Quantifier) -> Read<Formula> {
    scanner.expect("[")?;
    let names = scanner.separated("]", variable)?;
    scanner.expect(":")?;
    let mut body = scanner.nested(formula)?;
    body.prefix.extend(names.into_iter().rev().map(|name| (quantifier, name)));
    Ok(body)
}

fn formula(scanner: &mut Scanner) -> Read<Formula> {
    let found = if scanner.eat("(") {
        let inner = scanner.nested(formula)?;
        scanner.expect(")").map(|()| inner)?
    } else if scanner.eat("~") {
        scanner.nested(formula)?.negated()
    } else if scanner.eat("!") {
        quantified(scanner, Quantifier::All)?
    } else if scanner.eat("?") {
        quantified(scanner, Quantifier::Exists)?
    } else {
        literal(scanner)?
    };
    match ["|", "&", "=>", "<=>", "<=", "<~>", "~|", "~&"].into_iter().find(|sign| scanner.sees(sign)) {
        Some("|") => unsupported(scanner.offset(), "a non-unit clause (a disjunction with |)"),
        Some(sign) => unsupported(scanner.offset(), &format!("a non-unit formula (the connective {sign})")),
        None => Ok(found),
    }
}

fn annotated(scanner: &mut Scanner, is_clause: bool) -> Read<Input> {
    let name = name(scanner)?;
    scanner.expect(",")?;
    let (start, role) = (scanner.offset(), word(scanner));
    if role.is_empty() {
        return scanner.expected("a role");
    }
    if role == "type" || role == "interpretation" || role.starts_with("fi_") {
        return unsupported(start, &format!("the role {role}"));
    }
    scanner.expect(",")?;
    let formula = formula(scanner)?.closed();
    if scanner.eat(",") {
        scanner.skip_group(&['\'', '"'])?;
    }
    // A negative clause is the goal as it stands, whatever its role.
    let is_conjecture = matches!(role, "conjecture" | "question") && (formula.is_positive || !is_clause);
    Ok(Input::Formula { name, is_conjecture, formula: if is_conjecture { formula.negated() } else { formula } })
}

fn include(scanner: &mut Scanner) -> Read<Input> {
    let (path, mut selection) = (name(scanner)?, None);
    if scanner.eat(",") {
        scanner.expect("[")?;
        selection = Some(scanner.separated("]", name)?);
    }
    Ok(Input::Include { path, selection })
}

/// Each input with its offset.
pub fn inputs(text: &str) -> Read<Vec<(usize, Input)>> {
    let (scanner, mut inputs) = (&mut Scanner::new(text, &[("%", "\n"), ("#", "\n"), ("/*", "*/")]), Vec::new());
    while !scanner.is_done() {
        let (start, language) = (scanner.offset(), word(scanner));
        let input = match language {
            "cnf" | "fof" => scanner.expect("(").and_then(|()| annotated(scanner, language == "cnf"))?,
            "include" => scanner.expect("(").and_then(|()| include(scanner))?,
            "tff" | "tcf" | "thf" => return unsupported(start, &format!("a typed formula ({language})")),
            "" => return scanner.expected("cnf, fof or include"),
            _ => return invalid(start, format!("expected cnf, fof or include but found {language}")),
        };
        scanner.expect(")")?;
        scanner.expect(".")?;
        inputs.push((start, input));
    }
    Ok(inputs)
}
