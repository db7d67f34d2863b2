//! Questions about ideals that take several Gröbner bases to answer.

use super::Answer;
use crate::derivation::{Budget, Outcome, Result, Verdict};
use crate::poly::Ideal;

/// All ideals of a question lie in one ring.
#[derive(Clone)]
pub enum Question {
    Equal(Ideal, Ideal),
}

/// What to do after the bases so far, and the reason in one sentence.
pub enum Next {
    Basis(Ideal, String),
    Answer(Outcome<Answer>, String),
}

impl Question {
    pub fn next(&self, bases: &[Ideal], _: &Budget) -> Result<Next> {
        Ok(match (self, bases) {
            (Self::Equal(first, _), []) => {
                Next::Basis(first.clone(), "The first ideal needs its reduced basis.".into())
            }
            (Self::Equal(_, second), [_]) => {
                Next::Basis(second.clone(), "The second ideal needs its reduced basis.".into())
            }
            (Self::Equal(..), [first, second, ..]) => equal(first, second),
        })
    }
}

/// YES with the common basis, or NO with the first basis element that the two do not share.
fn equal(first: &Ideal, second: &Ideal) -> Next {
    let lacking = |a: &Ideal, b: &Ideal| a.generators.iter().rev().find(|f| !b.generators.contains(f)).cloned();
    match lacking(first, second).or_else(|| lacking(second, first)) {
        None => Next::Answer(
            Outcome::new(Verdict::Yes, Answer::Ideal(first.clone())).remark("this is the reduced basis of both"),
            "The reduced bases are the same.".into(),
        ),
        Some(f) => {
            let why = format!(
                "An ideal has only one reduced basis, and {} is in just one of these two.",
                first.ring.shown(&f)
            );
            Next::Answer(
                Outcome::new(Verdict::No, Answer::Polynomial(first.ring.clone(), f))
                    .remark("this is in only one of the two reduced bases"),
                why,
            )
        }
    }
}
