//! Which names are variables, and how to find fresh ones.

use std::sync::Arc;

use super::{Symbol, Term};

/// The conventions that a system is written in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// The variables of a `vars` line; without one, the default rule holds.
    pub declared: Option<Arc<[Symbol]>>,
}

/// One of `u`…`z`, alone or followed by digits, primes or `s`.
fn is_default_variable(name: &str) -> bool {
    name.strip_prefix(['u', 'v', 'w', 'x', 'y', 'z']).is_some_and(|rest| {
        rest == "s" || rest.trim_start_matches(|c: char| c.is_ascii_digit()).bytes().all(|byte| byte == b'\'')
    })
}

impl Dialect {
    pub fn declaring(variables: Vec<Symbol>) -> Self {
        Self { declared: Some(variables.into()) }
    }

    pub fn is_variable(&self, name: Symbol) -> bool {
        self.declared.as_ref().map_or_else(|| is_default_variable(name.name()), |declared| declared.contains(&name))
    }

    /// Variable names without end, the most familiar first.
    pub fn variable_names(&self) -> impl Iterator<Item = Symbol> + use<> {
        let stems: Vec<Symbol> = match &self.declared {
            Some(declared) if !declared.is_empty() => declared.to_vec(),
            _ => ["x", "y", "z", "u", "v", "w"].map(Symbol::new).into(),
        };
        (0..).map(move |n: usize| match (stems[n % stems.len()], n / stems.len()) {
            (stem, 0) => stem,
            (stem, round) => Symbol::new(&format!("{}{round}", stem.name())),
        })
    }

    /// This dialect, with any variables declared that renaming apart has added to these terms.
    pub fn covering<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let Some(declared) = &self.declared else { return self.clone() };
        let mut all = declared.to_vec();
        for name in terms.into_iter().flat_map(Term::variables) {
            if !all.contains(&name) {
                all.push(name);
            }
        }
        Self::declaring(all)
    }
}
