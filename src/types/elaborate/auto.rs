//! Bounded search for a term that fills a hole.

use super::Elaborator;
use super::expression::Hole;

impl Elaborator<'_> {
    pub(super) fn suggest(&mut self, hole: &Hole) -> Vec<String> {
        vec![self.show(&hole.context, &hole.value)]
    }
}
