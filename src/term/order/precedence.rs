//! A strict partial order on function symbols.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::term::Symbol;

/// For each symbol, all those below it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Precedence(Arc<BTreeMap<Symbol, BTreeSet<Symbol>>>);

impl Precedence {
    pub fn greater(&self, f: Symbol, g: Symbol) -> bool {
        self.0.get(&f).is_some_and(|below| below.contains(&g))
    }

    /// With `f > g` and all that follows from it; `None` if that would make a cycle.
    pub fn with(&self, f: Symbol, g: Symbol) -> Option<Self> {
        if f == g || self.greater(g, f) {
            return None;
        }
        let mut extended = self.clone();
        if !self.greater(f, g) {
            let lower: Vec<Symbol> = self.0.get(&g).into_iter().flatten().copied().chain([g]).collect();
            let table = Arc::make_mut(&mut extended.0);
            table.entry(f).or_default();
            for (_, below) in table.iter_mut().filter(|(h, below)| **h == f || below.contains(&f)) {
                below.extend(&lower);
            }
        }
        Some(extended)
    }

    pub fn with_all(&self, pairs: &[(Symbol, Symbol)]) -> Option<Self> {
        pairs.iter().try_fold(self.clone(), |precedence, (f, g)| precedence.with(*f, *g))
    }

    /// The pairs `f > g` with nothing in between, from which the rest follows.
    pub fn covers(&self) -> Vec<(Symbol, Symbol)> {
        let pairs = self.0.iter().flat_map(|(f, below)| below.iter().map(move |g| (*f, *g, below)));
        pairs.filter(|(_, g, below)| !below.iter().any(|h| self.greater(*h, *g))).map(|(f, g, _)| (f, g)).collect()
    }

    /// Chains like `i > * > 1` that together say everything.
    pub fn chains(&self) -> Vec<String> {
        let mut covers = self.covers();
        covers.sort_by_key(|(f, _)| std::cmp::Reverse(self.0.get(f).map_or(0, BTreeSet::len)));
        let mut chains = Vec::new();
        while let Some(&(mut last, _)) = covers.first() {
            let mut chain = last.to_string();
            while let Some(next) = covers.iter().position(|(f, _)| *f == last) {
                last = covers.remove(next).1;
                chain += &format!(" > {last}");
            }
            chains.push(chain);
        }
        chains
    }
}
