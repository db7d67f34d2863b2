//! Dependency pairs, and the methods that work on their chains.

use super::{Problem, Processor, Reader, Technique};
use crate::derivation::{Budget, Result, Step, SubStep};
use crate::term::Notation;

pub const SAFE: &[Technique] = &[];
pub const ROUTES: &[Technique] = &[];
pub const GAMBLES: &[Technique] = &[];

#[derive(Clone)]
pub enum Method {}

impl Method {
    pub fn read(_: &str, _: &Reader) -> Option<Self> {
        None
    }
}

impl Processor for Method {
    fn apply(&self, _: &Problem, _: &Budget) -> Result<Vec<Problem>> {
        match *self {}
    }
    fn write(&self, _: &Notation) -> String {
        match *self {}
    }
    fn describe(&self, _: &Problem, _: &Notation) -> Step {
        match *self {}
    }
    fn details(&self, _: &Problem, _: &Notation, _: &Budget) -> Result<Vec<SubStep>> {
        match *self {}
    }
}
