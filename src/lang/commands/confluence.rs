//! Commands for confluence.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
