//! Commands for graphs.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
