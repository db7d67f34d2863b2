//! The real solutions of polynomial systems over ℚ, and pictures of them.

mod algebraic;
mod eliminant;
mod isolation;
mod plot;
mod points;
mod quotient;
mod solve;

pub use isolation::Interval;
pub use plot::Plot;
pub use solve::{Solutions, Solve};
