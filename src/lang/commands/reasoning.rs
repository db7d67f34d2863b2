//! Commands that prove equations, and the way into the fast engine for completion.

use super::orders::{ORDER, bare_order, term_order};
use super::prelude::*;
use crate::lang::evaluate::constant;
use crate::lang::terms::TermReader;
use crate::reasoning::{Answer, Problem, Readers, Reasoning};
use crate::term::order::Order;
use crate::term::{Equation, Signature, System};

const MAX_RULES: u64 = 10_000;
const RULE_LIMIT: CommandOption = option("limit", "the most rules that the search keeps");

pub const COMMANDS: &[Command] = &[Command {
    name: "prove",
    parameters: &[one("E", Kind::System), optional("s = t", Kind::Term)],
    options: &[ORDER, RULE_LIMIT, VARS],
    help: "whether the equation follows, with a chain of equations, or with normal forms or a model that refute it",
    example: "prove(equations { 1*x = x; (x*y)*z = x*(y*z); x*x = 1 }, x*y = y*x)",
    run: prove,
}];

const READERS: Readers = Readers {
    term: |text, dialect| TermReader { dialect, text }.term(&crate::lang::Statement::parse(text).ok()?.body).ok(),
    order: |text| match constant(text) {
        Some(Value::Order(order)) => Some(order),
        _ => bare_order(text),
    },
};

fn conclude(answer: Answer) -> Value {
    match answer {
        Answer::Rules(system) => Value::Rules(system),
        Answer::Equations(system) => Value::Equations(system),
        Answer::Terms(terms, system) => {
            Value::list(terms.iter().map(|term| Value::Term(term.clone(), system.dialect.covering([term]))))
        }
        Answer::Lines(lines) => Value::list(lines.into_iter().map(|line| Value::Text(line.into()))),
    }
}

pub fn reason(call: &mut Call, problem: Problem, order: Option<Order>) -> Parsed<Task> {
    let limit = call.option("limit").map(|node| call.natural(node)).transpose()?.unwrap_or(MAX_RULES);
    let reasoning = Reasoning::new(problem, order, limit.try_into().unwrap_or(usize::MAX), READERS).at(call.span)?;
    // The limit bounds the search, not the length of the proof that it finds.
    Ok(Task::Derive(
        <dyn crate::derivation::Derivation<Value>>::begin(reasoning, conclude, call.budget()).at(call.span)?,
        u64::MAX,
    ))
}

fn prove(call: &mut Call) -> Parsed<Task> {
    let axioms = call.system(0)?;
    let dialect = call.dialect(Some(&axioms))?;
    let goal =
        call.arguments.get(1).copied().map(|node| call.equation(node, &dialect)).transpose()?.or(axioms.goal.clone());
    let goal = goal.ok_or_else(|| Diagnostic::new(call.span, "prove needs an equation s = t after the axioms"))?;
    if let Some(task) = super::words::prove(call, &axioms, &goal)? {
        return Ok(task);
    }
    let order = term_order(call)?;
    reason(call, Problem::Prove(vec![(axioms, goal)]), order)
}

/// `equal` on two theories.
pub fn equal(call: &mut Call, first: System) -> Parsed<Task> {
    let second = call.system(1)?;
    let signature = Signature::of(first.terms().chain(second.terms()));
    let goals = |axioms: &System, other: &System| -> Vec<(System, Equation)> {
        other.pairs.iter().map(|goal| (axioms.clone(), axioms.tidy(goal, &signature))).collect()
    };
    match [goals(&first, &second), goals(&second, &first)].concat() {
        tasks if tasks.is_empty() => {
            Ok(Task::Done(crate::derivation::Outcome::new(crate::derivation::Verdict::Yes, Value::list([]))))
        }
        tasks => reason(call, Problem::Prove(tasks), None),
    }
}
