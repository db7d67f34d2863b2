//! Curry programs as rules, evaluated lazily with sharing and narrowing.

mod program;

pub use program::{Constructor, Primitive, Program, names};
