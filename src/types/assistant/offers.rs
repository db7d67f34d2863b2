//! Which moves are worth listing for a hole.

use super::moves::Tactic;
use super::site::Site;
use crate::derivation::{Budget, Error, Result};
use crate::types::module::{Hypothesis, Introduction};

impl Site<'_> {
    /// The moves that need no typing come first, and of those the ones that finish the hole.
    pub fn tactics(&self, hole: usize, budget: &Budget) -> Result<Vec<Tactic>> {
        let found = self.search(hole, budget)?;
        let mut tactics: Vec<_> = self.contents().map(|term| Tactic::Give(term.into())).into_iter().collect();
        tactics.extend(found.clone().map(|term| Tactic::Auto(Some(term))));
        tactics.extend(self.introductions());
        let can_split = |known: &&Hypothesis| known.shapes.is_some() && self.split(&known.name).is_ok();
        tactics.extend(self.visible().filter(can_split).map(|known| Tactic::Split(known.name.to_string())));
        for function in self.visible().filter(|known| known.shapes.is_none() && known.ty.normal.contains('→')) {
            match self.refine(&function.name, budget) {
                Ok(_) => tactics.push(Tactic::Refine(function.name.to_string())),
                Err(Error::Stopped) => return Err(Error::Stopped),
                Err(_) => {}
            }
        }
        tactics.extend([Tactic::Give(String::new()), Tactic::Refine(String::new())]);
        tactics.extend(found.is_none().then_some(Tactic::Auto(None)));
        Ok(tactics)
    }

    /// The hypotheses that have a name which no later one hides.
    fn visible(&self) -> impl Iterator<Item = &Hypothesis> {
        let context = &self.goal.context;
        let is_visible = |(index, known): &(usize, &Hypothesis)| {
            let is_hidden = context.iter().skip(index + 1).any(|later| later.is_in_scope && later.name == known.name);
            known.is_in_scope && &*known.name != "_" && !is_hidden
        };
        context.iter().enumerate().filter(is_visible).map(|(_, known)| known)
    }

    fn introductions(&self) -> Vec<Tactic> {
        match &self.goal.introduction {
            Introduction::Lambda(_) => vec![Tactic::Introduce, Tactic::Construct],
            Introduction::Constructors(shapes) if shapes.len() == 1 => vec![Tactic::Construct],
            Introduction::Constructors(shapes) => shapes
                .iter()
                .filter_map(|shape| Some(Tactic::Refine(shape.constructor.as_ref()?.to_string())))
                .collect(),
            Introduction::None => Vec::new(),
        }
    }
}
