//! Ideals of polynomials: division, Gröbner bases, and the questions that they answer.

mod buchberger;
mod explain;
mod moves;
mod question;
mod stages;
mod staircase;
mod state;
mod strategy;
mod view;

pub use buchberger::{Buchberger, Goal};
pub use moves::Move;
pub use question::Question;
pub use stages::{StageMove, Stages};
pub use state::{Source, State};

use crate::derivation::Item;
use crate::poly::{Ideal, Poly, Ring};

const ELEMENT: char = 'g';
const PAIR: char = 'p';
/// The polynomial that is being divided.
const DIVIDEND: Item = Item::new('d', 0);

fn element_label(index: usize) -> Item {
    Item::new(ELEMENT, index)
}

/// What a computation with ideals gives.
#[derive(Clone)]
pub enum Answer {
    Ideal(Ideal),
    Polynomial(Ring, Poly),
    Polynomials(Ring, Vec<Poly>),
}
