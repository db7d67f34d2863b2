//! Coefficient fields and their elements.

use std::fmt;
use std::ops::{Add, Mul, Neg};

use crate::derivation::Result;
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    Rationals,
}

/// An element of a field. The operands of an operation belong to one field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coefficient {
    Rational(Rational),
}

impl Field {
    pub fn one(&self) -> Coefficient {
        Coefficient::Rational(1.into())
    }

    /// The image of a rational number.
    pub fn embed(&self, n: &Rational) -> Result<Coefficient> {
        Ok(Coefficient::Rational(n.clone()))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("ℚ")
    }
}

impl Coefficient {
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Rational(n) if n.is_zero())
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Self::Rational(n) if n.is_one())
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        let Self::Rational(n) = self;
        n.inverse().map(Self::Rational)
    }

    pub fn to_rational(&self) -> Rational {
        let Self::Rational(n) = self;
        n.clone()
    }

    /// What an operation on it costs, in units of work.
    pub fn weight(&self) -> u64 {
        let Self::Rational(n) = self;
        4 + n.bits() / 16
    }
}

impl Add for &Coefficient {
    type Output = Coefficient;

    fn add(self, other: &Coefficient) -> Coefficient {
        let (Coefficient::Rational(a), Coefficient::Rational(b)) = (self, other);
        Coefficient::Rational(a + b)
    }
}

impl Mul for &Coefficient {
    type Output = Coefficient;

    fn mul(self, other: &Coefficient) -> Coefficient {
        let (Coefficient::Rational(a), Coefficient::Rational(b)) = (self, other);
        Coefficient::Rational(a * b)
    }
}

impl Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        let Coefficient::Rational(a) = self;
        Coefficient::Rational(-a)
    }
}
