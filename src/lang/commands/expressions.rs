//! Commands on expressions.

use super::prelude::*;
use crate::derivation::Error;
use crate::expr::{Simplification, shape};
use crate::lang::evaluate::as_expression;
use crate::lang::registry;
use crate::term::{Substitution, Term};

const MAX_DERIVATIVE: u64 = 10_000;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "simplify",
        parameters: &[one("e", Kind::Expression)],
        options: &[LIMIT],
        help: "the automatically simplified form, as typing e alone does",
        example: "simplify((2*x)*(3*x^2) + x/x)",
        run: |call| call.expression(0).and_then(|e| derive(call, e, None, false)),
    },
    Command {
        name: "expand",
        parameters: &[one("e", Kind::Expression)],
        options: &[LIMIT],
        help: "e with powers of sums multiplied out",
        example: "expand((x + 1)^3 - (x - 1)^3)",
        run: |call| call.expression(0).and_then(|e| derive(call, e, None, true)),
    },
    Command {
        name: "diff",
        parameters: &[one("e", Kind::Expression), one("x", Kind::Variable), optional("n", Kind::Integer)],
        options: &[LIMIT],
        help: "the n-th derivative by x, rule by rule",
        example: "diff(x^2*sin(x), x)",
        run: diff,
    },
    Command {
        name: "subst",
        parameters: &[one("[x=a]", Kind::Substitution), one("e", Kind::Expression)],
        options: &[],
        help: "an expression or a term with all the variables replaced at once; a solution or a unifier serves too",
        example: "subst([x=y, y=2], x^y + y)",
        run: subst,
    },
];

fn derive(call: &mut Call, expression: Term, substitution: Option<Substitution>, expands: bool) -> Parsed<Task> {
    call.derive(Simplification::new(expression, substitution, expands), u64::MAX, Value::Expression)
}

fn diff(call: &mut Call) -> Parsed<Task> {
    let (expression, x) = (call.expression(0)?, Term::variable(call.variable(call.arguments[1])?));
    let order = call.arguments.get(2).copied().map(|node| call.natural(node)).transpose()?.unwrap_or(1);
    if order > MAX_DERIVATIVE {
        return Err(Error::Limit("the order of a derivative is past the limit of 10,000".into())).at(call.span);
    }
    derive(call, (0..order).fold(expression, |inner, _| shape::call("diff", [inner, x.clone()])), None, false)
}

fn subst(call: &mut Call) -> Parsed<Task> {
    let (bindings, node) = (call.arguments[0], call.arguments[1]);
    if let Some((substitution, dialect)) = super::terms::computed_bindings(call, bindings)? {
        let Some(dialect) = dialect else {
            return call.expression(1).and_then(|expression| derive(call, expression, Some(substitution), false));
        };
        // Commands give terms here too, as they do beside bindings that are written out.
        let term = match &node.syntax {
            Syntax::Call(name, _) if registry::find(name.name()).is_some() => match call.evaluator.raw(node) {
                Ok(Value::Term(term, _)) => term,
                _ => call.term(node, &dialect)?,
            },
            _ => call.term(node, &dialect)?,
        };
        return Ok(Value::Term(substitution.apply(&term), dialect).into());
    }
    let expression = match call.evaluator.raw(node)? {
        Value::Term(term, dialect) => {
            let result = super::terms::substitution(call, bindings, &dialect)?.apply(&term);
            return Ok(Value::Term(result, dialect).into());
        }
        other => as_expression(&other, &node.span)?,
    };
    let substitution =
        super::terms::bindings(bindings, |name, value| Ok((call.variable(name)?, call.evaluator.expression(value)?)))?;
    derive(call, expression, Some(substitution), false)
}
