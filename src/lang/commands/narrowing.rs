//! Commands for narrowing.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];

/// `solve(R, s = t)`.
pub fn solve(call: &mut Call) -> Parsed<Task> {
    Err(Diagnostic::new(call.span, "not available"))
}

/// `rewrite(t, R, strategy=needed)`.
pub fn needed(call: &mut Call, _: crate::term::Term, _: crate::term::System) -> Parsed<Task> {
    Err(Diagnostic::new(call.span, "not available"))
}
