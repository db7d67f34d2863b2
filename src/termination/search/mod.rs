//! Finding orders and interpretations by SAT.

pub mod paths;

use super::Technique;

pub const FIRST: &[Technique] = &[];
pub const LATER: &[Technique] = &[];
