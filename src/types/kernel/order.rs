//! The structural order: how an argument of a call compares with a pattern of the calling clause.

use crate::stack::deep;
use crate::types::core::{Arg, DefId, Head, Mode, Node, Pattern, Signature, Term};

/// Ordered from the least to the most that can be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Order {
    Unknown,
    NoLarger,
    Smaller,
}

impl Order {
    pub fn then(self, next: Self) -> Self {
        if self.min(next) == Self::Unknown { Self::Unknown } else { self.max(next) }
    }

    /// From how many constructors smaller something is, if that is known.
    fn of(decrease: Option<i64>) -> Self {
        match decrease {
            Some(1..) => Self::Smaller,
            Some(0) => Self::NoLarger,
            _ => Self::Unknown,
        }
    }

    fn decrease(self) -> Option<i64> {
        match self {
            Self::Unknown => None,
            Self::NoLarger => Some(0),
            Self::Smaller => Some(1),
        }
    }
}

/// Patterns are given as terms, so that dot patterns count like the others.
pub struct Comparison<'a> {
    pub signature: &'a Signature,
    /// How many binders lie between the patterns and the call.
    pub binders: usize,
}

impl Comparison<'_> {
    pub fn compare(&self, term: &Term, pattern: &Term) -> Order {
        Order::of(self.decrease(term, pattern))
    }

    fn decrease(&self, term: &Term, pattern: &Term) -> Option<i64> {
        deep(|| match (term.node(), pattern.node()) {
            // A result or a field of a variable is no larger than it.
            (Node::Neutral(Head::Var(index), _), _) => {
                let variable = Term::head(Head::Var(*index));
                self.depth_in(&variable, pattern)
            }
            // A meta may become any part of the pattern.
            (Node::Neutral(Head::Meta(_), _), _) => Some(self.height(pattern)),
            (Node::Number(a), Node::Number(b)) => Some(i64::from(a < b)).filter(|_| a <= b),
            (Node::Con(..) | Node::Number(_), _) => self.constructor_decrease(term, pattern),
            _ => self.depth_in(term, pattern),
        })
    }

    fn constructor_decrease(&self, term: &Term, pattern: &Term) -> Option<i64> {
        let (constructor, args) = self.as_constructor(term)?;
        if let Some((outer, parts)) = self.as_constructor(pattern) {
            if parts.iter().any(|part| self.depth_in(term, &part.value).is_some()) {
                return Some(self.weight(outer));
            }
            if outer == constructor {
                let orders = args.iter().zip(&parts).map(|(arg, part)| self.compare(&arg.value, &part.value));
                return orders.fold(Order::NoLarger, Order::then).decrease();
            }
        }
        if matches!(term.node(), Node::Number(1..)) {
            return None;
        }
        let least = args.iter().map(|arg| self.decrease(&arg.value, pattern)).min();
        least.map_or(Some(0), |least| Some(least? - self.weight(constructor)))
    }

    /// Under how many constructors the pattern has this very term.
    fn depth_in(&self, term: &Term, pattern: &Term) -> Option<i64> {
        if self.is_same(term, pattern) {
            return Some(0);
        }
        match (term.node(), pattern.node()) {
            (_, Node::Con(constructor, parts)) => {
                let depth = parts.iter().filter_map(|part| deep(|| self.depth_in(term, &part.value))).max();
                Some(depth? + self.weight(*constructor))
            }
            (Node::Number(a), Node::Number(b)) => (a < b).then_some(1),
            _ => None,
        }
    }

    fn is_same(&self, term: &Term, pattern: &Term) -> bool {
        match (term.node(), pattern.node()) {
            (Node::Neutral(Head::Var(a), left), Node::Neutral(Head::Var(b), right)) => {
                *a == b + self.binders && left.is_empty() && right.is_empty()
            }
            (Node::Number(a), Node::Number(b)) => a == b,
            _ => match (self.as_constructor(term), self.as_constructor(pattern)) {
                (Some((c, left)), Some((d, right))) => {
                    c == d && left.iter().zip(&right).all(|(a, b)| deep(|| self.is_same(&a.value, &b.value)))
                }
                _ => self.binders == 0 && term == pattern,
            },
        }
    }

    fn height(&self, pattern: &Term) -> i64 {
        match pattern.node() {
            Node::Con(constructor, parts) => {
                let below = parts.iter().map(|part| deep(|| self.height(&part.value))).max();
                below.unwrap_or(0) + self.weight(*constructor)
            }
            Node::Number(_) | Node::Neutral(Head::Meta(_), _) => 1,
            _ => 0,
        }
    }

    /// Whether the arguments match the patterns, if that shows without computing.
    pub fn matches(&self, args: &[Arg<Term>], patterns: &[Arg<Pattern>]) -> Option<bool> {
        for (arg, pattern) in args.iter().zip(patterns) {
            if let Pattern::Con(wanted, parts) = &pattern.value {
                let (found, args) = self.as_constructor(&arg.value)?;
                if found != *wanted || !deep(|| self.matches(&args, parts))? {
                    return Some(false);
                }
            }
        }
        (patterns.len() <= args.len()).then_some(true)
    }

    /// With η, a record is no larger than its fields together.
    fn weight(&self, constructor: DefId) -> i64 {
        i64::from(self.signature.eta_record_of(constructor).is_none())
    }

    fn as_constructor(&self, term: &Term) -> Option<(DefId, Vec<Arg<Term>>)> {
        match term.node() {
            Node::Con(id, args) => Some((*id, args.clone())),
            Node::Number(0) => Some((self.signature.naturals?.zero, Vec::new())),
            Node::Number(number) => {
                let predecessor = Arg { mode: Mode::EXPLICIT, value: Term::new(Node::Number(number - 1)) };
                Some((self.signature.naturals?.successor, vec![predecessor]))
            }
            _ => None,
        }
    }
}
