//! Checks the methods for words.

use crate::derivation::{Budget, Result};
use crate::termination::Problem;
use crate::termination::words::Method;

pub fn check(method: &Method, _: &Problem, _: &Budget) -> Result<()> {
    match *method {}
}
