//! Rules with conditions.

use std::sync::Arc;

use super::{Equation, System};

/// Two terms whose normal forms must be equal, or must differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub sides: Equation,
    pub equal: bool,
}

/// It is a type of its own, so that no method for plain rules can overlook a condition.
#[derive(Clone, Debug)]
pub struct ConditionalSystem {
    pub system: System,
    /// One list for each rule.
    pub conditions: Arc<[Box<[Condition]>]>,
}

impl From<System> for ConditionalSystem {
    fn from(system: System) -> Self {
        Self { conditions: system.pairs.iter().map(|_| Box::default()).collect(), system }
    }
}

impl ConditionalSystem {
    pub fn has_conditions(&self) -> bool {
        self.conditions.iter().any(|conditions| !conditions.is_empty())
    }

    /// A rule in input syntax, with each term cut off after about `max` characters.
    pub fn rule(&self, index: usize, arrow: &str, max: usize) -> String {
        let notation = self.system.notation();
        let write = |pair: &Equation, sign: &str| pair.sides().map(|side| notation.source(side, max)).join(sign);
        let mut text = write(&self.system.pairs[index], &format!(" {arrow} ")[..]);
        for (number, condition) in self.conditions[index].iter().enumerate() {
            text += if number == 0 { " if " } else { ", " };
            text += &write(&condition.sides, if condition.equal { " = " } else { " != " });
        }
        text
    }
}
