//! A system of unary terms as words over ranked letters, and back.

use rustc_hash::FxHashMap;

use super::word::{Letter, Pair, Word};
use crate::term::order::Precedence;
use crate::term::{Dialect, Equation, Symbol, System, Term};

#[derive(Clone)]
pub struct Presentation {
    pub dialect: Dialect,
    /// The least first.
    pub letters: Vec<Symbol>,
    ranks: FxHashMap<Symbol, Letter>,
    pub axioms: Vec<Pair>,
}

impl Presentation {
    /// `None` unless the system consists of words. Where the precedence leaves a choice, a letter that is declared
    /// later is greater.
    pub fn of(system: &System, precedence: &Precedence) -> Option<Self> {
        let declared = system.dialect.letters.as_ref().filter(|letters| Letter::try_from(letters.len()).is_ok())?;
        let mut letters = declared.to_vec();
        if *precedence != Precedence::default() {
            letters.sort_by_cached_key(|high| declared.iter().filter(|low| precedence.greater(*high, **low)).count());
        }
        let ranks = letters.iter().copied().zip(0..=Letter::MAX).collect();
        let empty = Self { dialect: system.dialect.clone(), letters, ranks, axioms: Vec::new() };
        Some(Self { axioms: system.pairs.iter().map(|pair| empty.pair(pair)).collect::<Option<_>>()?, ..empty })
    }

    pub fn pair(&self, equation: &Equation) -> Option<Pair> {
        let word = |term| self.dialect.spelling(term)?.iter().map(|name| self.ranks.get(name).copied()).collect();
        let (left, right): (Option<Word>, Option<Word>) = (word(&equation.left), word(&equation.right));
        (equation.variables().len() == 1).then_some(Pair { left: left?, right: right? })
    }

    pub fn term(&self, word: &[Letter]) -> Term {
        Dialect::word(word.iter().map(|letter| self.letters[usize::from(*letter)]))
    }

    pub fn with_axioms(&self, axioms: Vec<Pair>) -> Self {
        Self { axioms, ..self.clone() }
    }

    pub fn equation(&self, pair: &Pair) -> Equation {
        Equation::new(self.term(&pair.left), self.term(&pair.right))
    }

    pub fn system(&self, rules: &[Pair]) -> System {
        System::new(rules.iter().map(|rule| self.equation(rule)), &self.dialect)
    }

    /// The order in input syntax.
    pub fn order(&self) -> String {
        format!("shortlex({})", self.letters.iter().rev().map(Symbol::to_string).collect::<Vec<_>>().join(" > "))
    }
}
