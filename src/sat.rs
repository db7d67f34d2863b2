//! Propositional formulas and small natural numbers on top of an embedded SAT solver.

use batsat::{Callbacks, SolverInterface, lbool};
use rustc_hash::FxHashMap;

use crate::derivation::{Budget, Error, Result};

pub use batsat::Lit;

/// What a conflict costs, in units of work.
const CONFLICT_WORK: u64 = 200;

/// Lets a budget stop the solver.
#[derive(Default)]
struct Watch(Budget);

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[Lit], _: batsat::ClauseKind) {
        _ = self.0.spend(CONFLICT_WORK);
    }

    fn stop(&self) -> bool {
        self.0.spend(0).is_err()
    }
}

/// A natural number, lowest bit first.
pub type Bits = Vec<Lit>;

pub struct Sat {
    solver: batsat::Solver<Watch>,
    /// The literal that is always true.
    pub truth: Lit,
    conjunctions: FxHashMap<Vec<Lit>, Lit>,
}

impl Default for Sat {
    fn default() -> Self {
        let mut solver = batsat::Solver::new(batsat::SolverOpts::default(), Watch::default());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, conjunctions: FxHashMap::default() }
    }
}

impl Sat {
    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// At least one of the literals must hold.
    pub fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().collect());
    }

    pub fn constant(&self, holds: bool) -> Lit {
        if holds { self.truth } else { !self.truth }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let mut parts: Vec<_> = parts.into_iter().filter(|part| *part != self.truth).collect();
        parts.sort_unstable();
        parts.dedup();
        match (&parts[..], self.conjunctions.get(&parts)) {
            _ if parts.contains(&!self.truth) => !self.truth,
            ([], _) => self.truth,
            ([only], _) | (_, Some(only)) => *only,
            _ => {
                let all = self.fresh();
                parts.iter().for_each(|part| self.require([!all, *part]));
                self.require(parts.iter().map(|part| !*part).chain([all]));
                *self.conjunctions.entry(parts).or_insert(all)
            }
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(parts.into_iter().map(|part| !part))
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let (some, both) = (self.or([a, b]), self.and([a, b]));
        self.and([some, !both])
    }

    pub fn natural(&mut self, width: usize) -> Bits {
        (0..width).map(|_| self.fresh()).collect()
    }

    pub fn number(&self, n: u64) -> Bits {
        (0..u64::BITS - n.leading_zeros()).map(|bit| self.constant(n >> bit & 1 == 1)).collect()
    }

    /// The bits of both numbers, filled up to the same width.
    fn aligned(&self, a: &[Lit], b: &[Lit]) -> Vec<(Lit, Lit)> {
        let bit = |number: &[Lit], index: usize| number.get(index).copied().unwrap_or(!self.truth);
        (0..a.len().max(b.len())).map(|index| (bit(a, index), bit(b, index))).collect()
    }

    pub fn add(&mut self, a: &[Lit], b: &[Lit]) -> Bits {
        let (mut sum, mut carry) = (Vec::new(), !self.truth);
        for (x, y) in self.aligned(a, b) {
            let odd = self.xor(x, y);
            sum.push(self.xor(odd, carry));
            let ways = [self.and([x, y]), self.and([odd, carry])];
            carry = self.or(ways);
        }
        sum.extend((carry != !self.truth).then_some(carry));
        sum
    }

    pub fn scale(&mut self, a: &[Lit], factor: u64) -> Bits {
        let shifts = (0..u64::BITS as usize).filter(|shift| factor >> shift & 1 == 1);
        shifts.fold(Vec::new(), |sum, shift| self.add(&sum, &[&vec![!self.truth; shift], a].concat()))
    }

    /// Whether `a > b`, or the two are equal and `if_equal` holds.
    pub fn greater(&mut self, a: &[Lit], b: &[Lit], if_equal: Lit) -> Lit {
        self.aligned(a, b).into_iter().fold(if_equal, |below, (x, y)| {
            let not_less = self.or([x, !y]);
            let ways = [self.and([x, !y]), self.and([not_less, below])];
            self.or(ways)
        })
    }

    /// Whether the requirements can hold together with the assumptions; `None` if `max_work` is not enough to tell.
    pub fn solve(&mut self, assumptions: &[Lit], max_work: u64, budget: &Budget) -> Result<Option<bool>> {
        *self.solver.cb_mut() = Watch(budget.share(max_work));
        let answer = self.solver.solve_limited(assumptions);
        budget.spend(self.solver.cb().0.work() + u64::from(self.solver.num_vars()) / 4).map_err(|_| Error::Stopped)?;
        Ok((answer != lbool::UNDEF).then_some(answer == lbool::TRUE))
    }

    /// The literal in the model of the last call of `solve`, which must have found one.
    pub fn holds(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    pub fn value(&self, number: &[Lit]) -> u64 {
        number.iter().rev().fold(0, |value, bit| 2 * value + u64::from(self.holds(*bit)))
    }
}
