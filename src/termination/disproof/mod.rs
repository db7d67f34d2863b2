//! Infinite derivations.

use super::{Problem, Reader, Technique};
use crate::derivation::{Result, Step, SubStep, View};
use crate::term::{Notation, Term};

pub const TECHNIQUES: &[Technique] = &[];

/// A certificate about the user's own rules, whichever problem the search was looking at.
#[derive(Clone)]
pub enum Disproof {}

impl Disproof {
    pub fn read(_: &str, _: &Reader) -> Option<Self> {
        None
    }
    pub fn write(&self, _: &Notation) -> String {
        match *self {}
    }
    /// A term that starts an infinite derivation.
    pub fn start(&self) -> Term {
        match *self {}
    }
    /// How many steps there are to follow.
    pub fn len(&self) -> usize {
        match *self {}
    }
    pub fn describe(&self, _: &Notation) -> Step {
        match *self {}
    }
    pub fn details(&self, _original: &Problem, _: &Notation) -> Result<Vec<SubStep>> {
        match *self {}
    }
    /// Counted from 0.
    pub fn describe_step(&self, _: usize, _original: &Problem, _: &Notation) -> Step {
        match *self {}
    }
    pub fn view(&self, _followed: usize, _original: &Problem, _: &Notation) -> View {
        match *self {}
    }
}
