//! The WST formats: `(VAR x) (RULES f(x) -> x)` in `.trs` files, and `(RULES a b -> b a, b b ->)` in `.srs` files.

use rustc_hash::FxHashSet;

use super::scanner::{ARROWS, Read, Scanner, declare, invalid, percent_encoded, symbol, system, unsupported};
use crate::term::{Equation, RelativeSystem, Signature, Symbol, System, Term};

/// Whether a name ends where this text starts.
pub(super) fn ends_name(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_whitespace() || "(),\"".contains(c))
        || ARROWS.iter().any(|arrow| rest.starts_with(arrow))
}

fn name(scanner: &mut Scanner) -> Option<Symbol> {
    let rest = scanner.rest();
    let length = rest.char_indices().map(|(at, _)| at).find(|at| ends_name(&rest[*at..])).unwrap_or(rest.len());
    (length > 0).then(|| symbol(scanner.take(length)))
}

/// A rule, and whether it is relative.
type Rule = (Equation, bool);

/// Whether it is that of a relative rule.
fn arrow(scanner: &mut Scanner) -> Read<bool> {
    match ARROWS.iter().find(|arrow| scanner.sees(arrow)) {
        Some(arrow) => {
            let is_relative = scanner.rest()[arrow.len()..].starts_with('=');
            scanner.take(arrow.len() + usize::from(is_relative));
            Ok(is_relative)
        }
        None => scanner.expected("`->`"),
    }
}

/// Every name is read as a function symbol, since `VAR` may come after `RULES`.
fn term(scanner: &mut Scanner) -> Read<Term> {
    let Some(head) = name(scanner) else { return scanner.expected("a term") };
    let args = if scanner.eat("(") && !scanner.eat(")") { scanner.separated(")", term)? } else { Vec::new() };
    Ok(Term::apply(head, args))
}

fn term_rule(scanner: &mut Scanner) -> Read<Rule> {
    let left = term(scanner)?;
    let is_relative = arrow(scanner)?;
    let rule = Equation::new(left, term(scanner)?);
    // A bar that is applied to arguments, or is part of a longer name, starts the next rule.
    match scanner.rest().strip_prefix('|') {
        Some(after) if after.starts_with(char::is_whitespace) => unsupported(scanner.offset(), "a conditional rule"),
        _ => Ok((rule, is_relative)),
    }
}

/// The word `a b` is the term `a(b(x))`.
fn word(scanner: &mut Scanner) -> Term {
    let letters: Vec<_> = std::iter::from_fn(|| name(scanner)).collect();
    letters.into_iter().rfold(Term::variable(Symbol::new("x")), |rest, letter| Term::apply(letter, [rest]))
}

fn string_rule(scanner: &mut Scanner) -> Read<Rule> {
    let left = word(scanner);
    let is_relative = arrow(scanner)?;
    let rule = Equation::new(left, word(scanner));
    if scanner.sees(",") || scanner.sees(")") {
        Ok((rule, is_relative))
    } else {
        scanner.expected("`,` or `)` after the rule")
    }
}

fn with_variables(term: &Term, variables: &FxHashSet<Symbol>, offset: usize) -> Read<Term> {
    match term.function().filter(|name| variables.contains(name)) {
        Some(name) if term.args().is_empty() => Ok(Term::variable(name)),
        Some(name) => invalid(offset, format!("the variable {name} has arguments")),
        None => term.descend(|| {
            let args = term.args().iter().map(|arg| with_variables(arg, variables, offset));
            Ok(term.with_args(args.collect::<Read<Vec<_>>>()?))
        }),
    }
}

#[derive(Default)]
struct Sections {
    variables: FxHashSet<Symbol>,
    /// Each with its offset; `None` until a `RULES` section has come.
    rules: Option<Vec<(usize, Rule)>>,
}

fn sections(text: &str, rule: fn(&mut Scanner) -> Read<Rule>) -> Read<Sections> {
    let (scanner, mut found) = (&mut Scanner::new(text, &[]), Sections::default());
    while !scanner.is_done() {
        let start = scanner.offset();
        scanner.expect("(")?;
        match name(scanner).map_or("", Symbol::name) {
            "VAR" => found.variables.extend(std::iter::from_fn(|| name(scanner))),
            "RULES" => {
                let rules = found.rules.get_or_insert_default();
                while !scanner.sees(")") {
                    rules.push((scanner.offset(), rule(scanner)?));
                    scanner.eat(",");
                }
            }
            "STRATEGY" if scanner.eat("FULL") => {}
            "STRATEGY" => return unsupported(start, "a strategy (STRATEGY)"),
            "THEORY" => return unsupported(start, "a theory (THEORY)"),
            "EQUATIONS" => return unsupported(start, "rewriting modulo a theory (EQUATIONS)"),
            "CONDITIONTYPE" => return unsupported(start, "a conditional system (CONDITIONTYPE)"),
            "REPLACEMENT-MAP" => return unsupported(start, "a context-sensitive strategy (REPLACEMENT-MAP)"),
            // The format makes every other section a comment.
            _ => scanner.skip_group(&[])?,
        }
        scanner.expect(")")?;
    }
    Ok(found)
}

fn finish(Sections { variables, rules }: Sections) -> Read<RelativeSystem> {
    let Some(rules) = rules else { return invalid(0, "expected a section (RULES …)") };
    let (mut signature, mut pairs) = (Signature::default(), Vec::new());
    let is_relative = rules.iter().map(|(_, (_, is_relative))| *is_relative).collect();
    for (offset, (Equation { left, right }, _)) in rules {
        let [left, right] = [left, right].map(|side| with_variables(&side, &variables, offset));
        let pair = Equation::new(left?, right?);
        declare(&mut signature, &pair, offset)?;
        pairs.push(pair);
    }
    Ok(RelativeSystem { system: system(&pairs, &signature), is_relative })
}

pub fn read_terms(text: &str) -> Read<RelativeSystem> {
    finish(sections(text, term_rule)?)
}

pub fn read_strings(text: &str) -> Read<RelativeSystem> {
    finish(Sections { variables: FxHashSet::default(), ..sections(text, string_rule)? })
}

fn write_term(term: &Term, out: &mut String) {
    let name = term.function().or(term.as_variable()).map_or("", Symbol::name);
    *out += &percent_encoded(name, |rest| ends_name(rest) || name == "|");
    for (index, arg) in term.args().iter().enumerate() {
        out.push(if index == 0 { '(' } else { ',' });
        term.descend(|| write_term(arg, out));
    }
    if !term.args().is_empty() {
        out.push(')');
    }
}

/// The lines of a `.trs` file. No variable gets the name of a symbol in the rules or in `beside`.
pub fn write(rules: &[Equation], beside: &System) -> Vec<String> {
    let signature = Signature::of(rules.iter().flat_map(Equation::sides).chain(beside.terms()));
    let tidied = system(rules, &signature);
    let count = tidied.pairs.iter().map(|rule| rule.variables().len()).max().unwrap_or(0);
    let variables: String = tidied.variable_names(&signature).take(count).map(|name| format!(" {name}")).collect();
    let line = |rule: &Equation| {
        let mut line = String::from("  ");
        write_term(&rule.left, &mut line);
        line += " -> ";
        write_term(&rule.right, &mut line);
        line
    };
    let head = [format!("(VAR{variables})"), "(RULES".into()];
    head.into_iter().chain(tidied.pairs.iter().map(line)).chain([")".into()]).collect()
}
