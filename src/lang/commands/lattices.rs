//! Commands for lattices.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
