//! Reading Curry programs.

use super::Located;
use crate::curry::Program;

pub fn read(_text: &str) -> Result<Program, Located> {
    super::scanner::unsupported(0, "Curry")
}
