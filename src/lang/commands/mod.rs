//! The commands, one file for each topic.

mod arithmetic;
mod calculus;
mod completion;
mod confluence;
mod congruence;
mod curry;
#[cfg(test)]
mod example;
mod expressions;
mod factoring;
mod files;
mod gcd;
mod geometry;
mod graphs;
mod ideals;
mod induction;
mod lattices;
mod model;
mod narrowing;
mod operations;
mod orders;
mod reals;
mod reasoning;
mod reductions;
mod rewriting;
mod rings;
mod solving;
mod termination;
mod terms;
mod types;
mod words;

pub use rings::ring_options;

use super::registry::Command;

pub const TOPICS: &[(&str, &[Command])] = &[
    ("Expressions", expressions::COMMANDS),
    ("Digits and series", arithmetic::COMMANDS),
    ("Real numbers", reals::COMMANDS),
    ("Lattices and relations", lattices::COMMANDS),
    ("Gradients and minima", calculus::COMMANDS),
    ("Terms", terms::COMMANDS),
    ("Rewriting and unification", rewriting::COMMANDS),
    ("Reduction graphs", reductions::COMMANDS),
    ("Narrowing", narrowing::COMMANDS),
    ("Orders", orders::COMMANDS),
    ("Finite reduction systems", graphs::COMMANDS),
    ("Termination", termination::COMMANDS),
    ("Confluence", confluence::COMMANDS),
    ("Completion", completion::COMMANDS),
    ("Proofs", reasoning::COMMANDS),
    ("Ground equations", congruence::COMMANDS),
    ("Induction", induction::COMMANDS),
    ("Models", model::COMMANDS),
    ("Words", words::COMMANDS),
    ("Ideals", ideals::COMMANDS),
    ("Operations on ideals", operations::COMMANDS),
    ("Solving and plotting", solving::COMMANDS),
    ("Geometry", geometry::COMMANDS),
    ("Common factors", gcd::COMMANDS),
    ("Factoring", factoring::COMMANDS),
    ("Agda", types::COMMANDS),
    ("Files", files::COMMANDS),
    #[cfg(test)]
    ("Example", example::COMMANDS),
];

/// What every file of commands needs.
mod prelude {
    pub(super) use crate::lang::call::{Call, DEFAULT_LIMIT};
    pub(super) use crate::lang::diagnostic::{At, Diagnostic, Parsed};
    pub(super) use crate::lang::registry::{Command, CommandOption, Kind, LIMIT, VARS, any, one, option, optional};
    pub(super) use crate::lang::syntax::{Node, Syntax};
    pub(super) use crate::lang::{Task, Value};
}
