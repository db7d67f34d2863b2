//! Commands for calculus.

use super::prelude::*;

pub const COMMANDS: &[Command] = &[];
