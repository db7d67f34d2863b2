//! Interpretations of the function symbols in a well-founded algebra.

use std::collections::BTreeMap;

use crate::derivation::{Budget, Error, Result};
use crate::term::{Notation, Signature, Symbol, Term};

/// How the values of two terms compare, for all values of their variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// Neither of the others could be shown.
    Unknown,
    AtLeast,
    Greater,
}

/// A coefficient with the arguments that it multiplies, counted from 0.
pub type Monomial = (i64, Vec<usize>);

/// The greatest of some polynomials. One that can be negative comes with the polynomial 0.
pub struct Maximum {
    pub arity: usize,
    pub polynomials: Vec<Vec<Monomial>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semiring {
    /// Vectors decrease if the first entry does and no other grows.
    Natural,
    /// Integers and minus infinity, with max and plus. Vectors decrease if every entry does or stays minus infinity.
    Arctic,
}

/// `None` is minus infinity.
pub type Entry = Option<i64>;

/// A square matrix for each argument, row by row, and a vector.
pub struct Affine {
    pub matrices: Vec<Vec<Vec<Entry>>>,
    pub vector: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interpretation;

impl Interpretation {
    /// On the natural numbers from `minimum` on.
    pub fn polynomial(_minimum: u64, _functions: BTreeMap<Symbol, Maximum>) -> Result<Self> {
        Err(Error::Limit("stub".into()))
    }

    pub fn matrices(_: Semiring, _dimension: usize, _functions: BTreeMap<Symbol, Affine>) -> Result<Self> {
        Err(Error::Limit("stub".into()))
    }

    /// Fails, with the reason, unless each symbol has a function of its arity that stays within the carrier and is
    /// weakly monotone, or, with `strictly`, strictly monotone in every argument.
    pub fn ensure_monotone(&self, _: &Signature, _strictly: bool) -> Result<()> {
        Err(Error::Limit("stub".into()))
    }

    /// `false` only if the function does not depend on this argument.
    pub fn regards(&self, _: Symbol, _argument: usize) -> bool {
        true
    }

    pub fn relation(&self, _: &Term, _: &Term, _: &Budget) -> Result<Relation> {
        Ok(Relation::Unknown)
    }

    /// Such as "weights", "linear polynomials" or "arctic 2×2 matrices".
    pub fn kind(&self) -> String {
        String::new()
    }

    /// The carrier and its order, and why the functions are monotone, in one sentence.
    pub fn why_monotone(&self, _strictly: bool) -> String {
        String::new()
    }

    /// Lines like `[f](x, y) = 2x + y`.
    pub fn definitions(&self) -> Vec<String> {
        Vec::new()
    }

    /// The values of both sides with their relation, like `3x + 3 > 3x + 2`.
    pub fn inequality(&self, _: &Term, _: &Term, _: &Notation, _: &Budget) -> Result<String> {
        Ok(String::new())
    }
}

/// In input syntax, on one line.
impl std::fmt::Display for Interpretation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("interpretation { }")
    }
}
