//! Commands for reductions.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
