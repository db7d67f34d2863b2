//! Commands that make term orders and compare in them.

use std::collections::BTreeMap;

use super::prelude::*;
use crate::rewrite::comparison::Comparison;
use crate::term::order::{self, Order, Precedence, Weights};
use crate::term::{Equation, Notation};

pub const WEIGHTS: CommandOption = option("weights", "weights like [i=0]; all others are 1");
pub const ORDER: CommandOption = CommandOption {
    name: "order",
    help: "a term order, which without a precedence finds its own",
    choices: &["lpo", "kbo"],
};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "lpo",
        parameters: &[any("f > g", Kind::Precedence)],
        options: &[],
        help: "the lexicographic path order with this precedence",
        example: "lpo(i > * > 1)",
        run: |call| with_precedence(call, order::Kind::Lpo),
    },
    Command {
        name: "kbo",
        parameters: &[any("f > g", Kind::Precedence)],
        options: &[WEIGHTS],
        help: "the Knuth–Bendix order with this precedence",
        example: "kbo(i > * > 1, weights=[i=0])",
        run: |call| weights(call).and_then(|weights| with_precedence(call, order::Kind::Kbo(weights))),
    },
    Command {
        name: "greater",
        parameters: &[one("s", Kind::Term), one("t", Kind::Term)],
        options: &[ORDER, LIMIT, VARS, super::words::LETTERS],
        help: "whether s > t, with the derivation and the order used",
        example: "greater(x*(y + z), (x*y) + (x*z), order=lpo(* > +))",
        run: greater,
    },
];

pub fn weights(call: &mut Call) -> Parsed<Weights> {
    let mut weights = BTreeMap::new();
    for item in call.option("weights").map_or(&[][..], |node| node.list().unwrap_or(std::slice::from_ref(node))) {
        let entry = item.relation().and_then(|(_, name, weight)| Some((name.symbol()?, weight)));
        let (name, node) = entry.ok_or_else(|| Diagnostic::new(&item.span, "expected a weight like f=2"))?;
        let weight = call.natural(node)?;
        if weight > u32::MAX.into() {
            return Err(Diagnostic::new(&node.span, "this weight is past the limit of 2^32 - 1"));
        }
        if weights.insert(name, weight).is_some() {
            return Err(Diagnostic::new(&item.span, format!("{name} has two weights")));
        }
    }
    Ok(Weights(weights.into()))
}

pub fn with_precedence(call: &mut Call, kind: order::Kind) -> Parsed<Task> {
    let mut precedence = Precedence::default();
    for node in &call.arguments {
        let chain = if let Syntax::Descending(chain) = &node.syntax { chain } else { std::slice::from_ref(*node) };
        let symbol = |node: &Node| {
            node.symbol().ok_or_else(|| Diagnostic::new(&node.span, "expected function symbols with > between them"))
        };
        let symbols = chain.iter().map(symbol).collect::<Parsed<Vec<_>>>()?;
        for pair in symbols.windows(2).rev() {
            let cycle =
                || Diagnostic::new(&node.span, format!("{} > {} makes a cycle in the precedence", pair[0], pair[1]));
            precedence = precedence.with(pair[0], pair[1]).ok_or_else(cycle)?;
        }
    }
    Ok(Value::Order(Order { kind, precedence, grows: call.arguments.is_empty() }).into())
}

/// The `order` option. A bare name is that order with an open precedence.
pub fn term_order(call: &mut Call) -> Parsed<Option<Order>> {
    let Some(node) = call.option("order") else { return Ok(None) };
    let value = call.evaluator.raw(node)?;
    match (value, node.name().map(|name| name.name())) {
        (Value::Order(order), _) => Ok(Some(order)),
        (_, Some("lpo")) => Ok(Some(Order::open(order::Kind::Lpo))),
        (_, Some("kbo")) => Ok(Some(Order::open(order::Kind::Kbo(Weights::default())))),
        _ => Err(Diagnostic::new(
            &node.span,
            "expected a term order, such as lpo, lpo(f > g) or kbo(f > g, weights=[f=2])",
        )),
    }
}

fn greater(call: &mut Call) -> Parsed<Task> {
    let (dialect, order) = (call.dialect(None)?, term_order(call)?.unwrap_or(Order::open(order::Kind::Lpo)));
    let claim = Equation::new(call.term(call.arguments[0], &dialect)?, call.term(call.arguments[1], &dialect)?);
    let mut signature = crate::term::Signature::default();
    claim.sides().into_iter().try_for_each(|side| signature.add(side)).at(call.span)?;
    let comparison = Comparison::new(order, claim, Notation::Free(dialect), call.budget());
    call.derive(comparison, DEFAULT_LIMIT, Value::Order)
}
