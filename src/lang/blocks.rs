//! `rules { … }` and `equations { … }`.

use super::diagnostic::{At, Diagnostic, Parsed};
use super::syntax::{Node, Syntax};
use super::terms::TermReader;
use super::value::Value;
use crate::term::{Dialect, Signature, Symbol, System};

fn declared(lines: &[Node], keyword: &str) -> Option<Vec<Symbol>> {
    let lists = lines.iter().filter_map(|line| match &line.syntax {
        Syntax::Declaration(found, names) if found.name() == keyword => {
            Some(names.iter().filter_map(Node::name).collect())
        }
        _ => None,
    });
    lists.reduce(|first: Vec<_>, second| [first, second].concat())
}

fn dialect(lines: &[Node]) -> Parsed<Dialect> {
    let Some(last) = lines.iter().rfind(|line| matches!(line.syntax, Syntax::Declaration(..))) else {
        return Ok(Dialect::default());
    };
    match (declared(lines, "vars"), declared(lines, "letters")) {
        (Some(_), Some(_)) => Err(Diagnostic::new(&last.span, "a block has vars or letters, but not both")),
        (_, Some(letters)) => Dialect::of_letters(letters).at(&last.span),
        (variables, None) => Ok(variables.map(Dialect::declaring).unwrap_or_default()),
    }
}

pub fn read(keyword: Symbol, lines: &[Node], text: &str) -> Parsed<Value> {
    let dialect = dialect(lines)?;
    let is_rules = keyword.name() == "rules";
    let (mut pairs, mut signature) = (Vec::new(), Signature::default());
    for line in lines.iter().filter(|line| !matches!(line.syntax, Syntax::Declaration(..))) {
        let pair = TermReader { dialect: &dialect, text }.pair(line, if is_rules { "->" } else { "=" })?;
        pair.sides().into_iter().try_for_each(|side| signature.add(side)).at(&line.span)?;
        pairs.push(pair);
    }
    let system = System::new(pairs, &dialect);
    Ok(if is_rules { Value::Rules(system) } else { Value::Equations(system) })
}
