//! Coefficient fields and their elements.

use std::fmt;
use std::ops::{Add, Mul, Neg};

use super::Prime;
use crate::derivation::{Error, Result};
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    Rationals,
    Prime(Prime),
}

/// An element of a field. The operands of an operation belong to one field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coefficient {
    Rational(Rational),
    /// In `0..p`.
    Residue(u64, Prime),
}

impl Field {
    /// ℚ for 0, and otherwise the prime field.
    pub fn of_characteristic(n: u64) -> Result<Self> {
        match Prime::new(n) {
            Some(p) => Ok(Self::Prime(p)),
            None if n == 0 => Ok(Self::Rationals),
            None if n >> 63 != 0 => {
                Err(Error::Limit("the modulus is past the limit: it must be a prime below 2^63".into()))
            }
            None => Err(Error::Invalid(format!("the modulus {n} is not a prime"))),
        }
    }

    pub fn one(&self) -> Coefficient {
        match self {
            Self::Rationals => Coefficient::Rational(1.into()),
            Self::Prime(p) => Coefficient::Residue(1, *p),
        }
    }

    /// The image of a rational number.
    pub fn embed(&self, n: &Rational) -> Result<Coefficient> {
        match self {
            Self::Rationals => Ok(Coefficient::Rational(n.clone())),
            Self::Prime(p) => p
                .image(n)
                .map(|residue| Coefficient::Residue(residue, *p))
                .ok_or_else(|| Error::Invalid(format!("the denominator of {} vanishes modulo {p}", n.abbreviated()))),
        }
    }

    /// The expressions that must not vanish if one is to divide by these coefficients, in input syntax.
    pub fn conditions<'a>(&self, _divisors: impl Iterator<Item = &'a Coefficient>) -> Vec<String> {
        Vec::new()
    }

    pub fn has_parameters(&self) -> bool {
        false
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rationals => f.write_str("ℚ"),
            Self::Prime(p) => write!(f, "GF({p})"),
        }
    }
}

impl Coefficient {
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Rational(n) => n.is_zero(),
            Self::Residue(residue, _) => *residue == 0,
        }
    }

    pub fn is_one(&self) -> bool {
        match self {
            Self::Rational(n) => n.is_one(),
            Self::Residue(residue, _) => *residue == 1,
        }
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        match self {
            Self::Rational(n) => n.inverse().map(Self::Rational),
            Self::Residue(residue, p) => p.inverse(*residue).map(|inverse| Self::Residue(inverse, *p)),
        }
    }

    pub fn pow(&self, n: u64) -> Result<Self> {
        match self {
            Self::Rational(base) => base.pow(&n.into()).map(Self::Rational),
            Self::Residue(residue, p) => Ok(Self::Residue(p.pow(*residue, n), *p)),
        }
    }

    /// The number that stands for it.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Self::Rational(n) => Some(n.clone()),
            Self::Residue(residue, _) => Some(Rational::from(*residue as i64)),
        }
    }

    /// What an operation on it costs, in units of work.
    pub fn weight(&self) -> u64 {
        match self {
            Self::Rational(n) => 4 + n.bits() / 16,
            Self::Residue(..) => 2,
        }
    }
}

impl Add for &Coefficient {
    type Output = Coefficient;

    fn add(self, other: &Coefficient) -> Coefficient {
        match (self, other) {
            (Coefficient::Rational(a), Coefficient::Rational(b)) => Coefficient::Rational(a + b),
            (Coefficient::Residue(a, p), Coefficient::Residue(b, _)) => Coefficient::Residue(p.add(*a, *b), *p),
            _ => unreachable!("coefficients of different fields"),
        }
    }
}

impl Mul for &Coefficient {
    type Output = Coefficient;

    fn mul(self, other: &Coefficient) -> Coefficient {
        match (self, other) {
            (Coefficient::Rational(a), Coefficient::Rational(b)) => Coefficient::Rational(a * b),
            (Coefficient::Residue(a, p), Coefficient::Residue(b, _)) => Coefficient::Residue(p.multiply(*a, *b), *p),
            _ => unreachable!("coefficients of different fields"),
        }
    }
}

impl Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        match self {
            Coefficient::Rational(a) => Coefficient::Rational(-a),
            Coefficient::Residue(a, p) => Coefficient::Residue(p.negate(*a), *p),
        }
    }
}
