//! Plane geometry by coordinates: figures, their polynomials, and proofs by Wu's method.
//!
//! The parameters of a figure are generic: a polynomial in them alone is taken not to vanish, and becomes a condition.
//! The unknowns are what the assumptions make of them, over ℂ.

pub mod cases;
pub mod chain;
pub mod circuit;
mod conditions;
mod counterexample;
mod explain;
mod factored;
mod families;
mod figure;
mod objects;
pub mod proof;
pub mod shadow;
mod sketch;
pub mod translation;
mod vocabulary;

pub use figure::{Builder, Figure, Statement};
pub use objects::{Circle, Line, Object, Point};
pub use sketch::Sketch;
pub use vocabulary::VOCABULARY;
