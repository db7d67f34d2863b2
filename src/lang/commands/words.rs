use super::prelude::*;

pub const COMMANDS: &[Command] = &[];

/// `complete` for a system of words; `None` leaves it to the engines for terms.
pub fn complete(_call: &mut Call, _system: &crate::term::System) -> Parsed<Option<Task>> {
    Ok(None)
}

/// `prove` for a system of words; `None` leaves it to the engines for terms.
pub fn prove(_call: &mut Call, _system: &crate::term::System, _goal: &crate::term::Equation) -> Parsed<Option<Task>> {
    Ok(None)
}
