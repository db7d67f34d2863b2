//! What the rewriting commands do with a Curry program.

use super::prelude::*;
use crate::curry::Program;

/// `rewrite(t, P)`.
pub fn rewrite(call: &mut Call, _: Program) -> Parsed<Task> {
    Err(Diagnostic::new(call.span, "not available"))
}

/// `solve(P, s = t)`.
pub fn solve(call: &mut Call, _: Program) -> Parsed<Task> {
    Err(Diagnostic::new(call.span, "not available"))
}

/// `narrow(t, P)`.
pub fn narrow(call: &mut Call, _: Program) -> Parsed<Task> {
    Err(Diagnostic::new(call.span, "not available"))
}
