//! Commands for arithmetic.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
