//! Checks the methods for chains.

use crate::derivation::{Budget, Result};
use crate::termination::Problem;
use crate::termination::chains::Method;

pub fn check(method: &Method, _: &Problem, _: &Budget) -> Result<()> {
    match *method {}
}
