//! Path orders and argument filters by SAT.

use crate::termination::Technique;

pub const TECHNIQUES: &[Technique] = &[];
