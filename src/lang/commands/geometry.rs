//! Commands for figures.

use std::sync::Arc;

use super::prelude::*;
use crate::geometry::Figure;
use crate::geometry::proof::{Answer, Proof};

pub const COMMANDS: &[Command] = &[];

/// `prove(T)`.
pub fn prove(call: &mut Call, figure: Arc<Figure>) -> Parsed<Task> {
    if let Some(node) = call.arguments.get(1).copied().or(call.option("order")).or(call.option("vars")) {
        return Err(Diagnostic::new(&node.span, "this does not apply to a figure, whose claims are its show lines"));
    }
    call.derive(Proof::new(figure), DEFAULT_LIMIT, |answer| match answer {
        Answer::Words(words) => Value::Text(words.into()),
        Answer::Lines(lines) => Value::list(lines.into_iter().map(|line| Value::Text(line.into()))),
    })
}
