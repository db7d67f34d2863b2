//! Checks infinite derivations.

use crate::derivation::{Budget, Result};
use crate::termination::Problem;
use crate::termination::disproof::Disproof;

pub fn check(disproof: &Disproof, _original: &Problem, _: &Budget) -> Result<()> {
    match *disproof {}
}
