//! Checks rewriting, unification, matching and comparisons.

use rustc_hash::FxHashSet;

use crate::derivation::{Assurance, Audited, Budget, Error, Result, Transition, ensure};
use crate::rewrite::Rewriting;
use crate::rewrite::comparison::{self, Comparison};
use crate::rewrite::normalization::Normalization;
use crate::rewrite::unification::{self, Unification};
use crate::term::{ConditionalSystem, Equation, Substitution, Term, matching, mgu, rewrite_at};

pub fn is_normal<'a>(term: &Term, rules: impl Iterator<Item = &'a Equation> + Clone, budget: &Budget) -> Result<bool> {
    for subterm in term.subterms() {
        budget.tick()?;
        if rules.clone().any(|rule| matching(&rule.left, subterm).is_some()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What plain rewriting may spend on the conditions of one step.
const CONDITION_WORK: u64 = 5_000;

fn check_normal(term: &Term, rules: &ConditionalSystem, budget: &Budget) -> Result<Assurance> {
    let (mut assurance, defined) = (Assurance::Verified, rules.system.pairs.iter().map(|rule| rule.left.head()));
    let defined: FxHashSet<_> = defined.collect();
    for subterm in term.subterms().filter(|subterm| defined.contains(subterm.head())) {
        match budget.attempt(CONDITION_WORK, |budget| rules.first_rule(subterm, budget))? {
            Some(rule) => ensure(rule.is_none(), "the result is no normal form")?,
            None => assurance = Assurance::Recomputed,
        }
    }
    Ok(assurance)
}

impl Audited for Rewriting {
    fn check_step(&self, Transition { before, by, after }: Transition<Self>, budget: &Budget) -> Result<Assurance> {
        if by.rewrites.len() > 1000
            || ![&by.scope, &after.next.scope].iter().all(|at| super::is_affordable(at, before.steps))
        {
            return Ok(Assurance::Recomputed);
        }
        let mut term = before.next.scope.root();
        for rewrite in by.absolute() {
            budget.tick()?;
            if self.rules().conditions.get(rewrite.rule).is_some_and(|conditions| !conditions.is_empty()) {
                let redex = term.at(&rewrite.position.0).ok_or_else(|| Error::flaw("there is no such position"))?;
                match budget.attempt(CONDITION_WORK, |budget| self.rules().applies(rewrite.rule, redex, budget))? {
                    Some(holds) => ensure(holds, "a condition does not hold")?,
                    None => return Ok(Assurance::Recomputed),
                }
            }
            let contracted =
                self.system.pairs.get(rewrite.rule).and_then(|rule| rewrite_at(&term, &rewrite.position, rule));
            term = contracted.ok_or_else(|| Error::flaw("the rule does not match there"))?;
        }
        ensure(term == after.next.scope.root(), "the rule gives another term").map(|()| Assurance::Verified)
    }

    fn check_outcome(&self, state: &Self::State, budget: &Budget) -> Result<Assurance> {
        if !state.next.rewrites.is_empty() {
            return Ok(Assurance::Verified);
        }
        check_normal(&state.next.scope.root(), self.rules(), budget)
    }
}

impl Audited for Normalization {
    fn check_step(&self, _: Transition<Self>, _: &Budget) -> Result<Assurance> {
        Ok(Assurance::Recomputed)
    }

    fn check_outcome(&self, state: &Self::State, budget: &Budget) -> Result<Assurance> {
        state.iter().try_for_each(|done| check_normal(&done.term, &self.rules, budget).map(drop))?;
        Ok(Assurance::Recomputed)
    }
}

impl Unification {
    /// The most general solution of the equations, by other means than the inference rules.
    fn solution(&self, equations: &[Equation]) -> Option<Substitution> {
        if !self.one_sided {
            return mgu(equations.iter().map(|equation| (&equation.left, &equation.right)));
        }
        let mut found = Substitution::default();
        equations.iter().all(|equation| found.extend_by_match(&equation.left, &equation.right)).then_some(found)
    }

    fn remaining(state: &unification::State) -> Vec<Equation> {
        let solved = state.solved.iter().map(|(name, term)| Equation::new(Term::variable(*name), term.clone()));
        solved.chain(state.open.iter().map(|(_, equation)| equation.clone())).collect()
    }

    fn solves(&self, substitution: &Substitution, equations: &[Equation]) -> bool {
        let right = |e: &Equation| if self.one_sided { e.right.clone() } else { substitution.apply(&e.right) };
        equations.iter().all(|equation| substitution.apply(&equation.left) == right(equation))
    }

    /// Two sets of equations have the same solutions if the most general one of each solves the other.
    fn are_equivalent(&self, first: &[Equation], second: &[Equation]) -> bool {
        match (self.solution(first), self.solution(second)) {
            (Some(a), Some(b)) => self.solves(&a, second) && self.solves(&b, first),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Audited for Unification {
    fn check_step(&self, Transition { before, after, .. }: Transition<Self>, _: &Budget) -> Result<Assurance> {
        // The result is verified whatever its size.
        if self.equations.len() > 300 || self.equations.iter().map(Equation::size).fold(0, u64::saturating_add) > 1_000
        {
            return Ok(Assurance::Recomputed);
        }
        let holds = self.are_equivalent(&Self::remaining(before), &Self::remaining(after));
        ensure(holds, "the step changes the solutions").map(|()| Assurance::Verified)
    }

    fn check_outcome(&self, state: &Self::State, _: &Budget) -> Result<Assurance> {
        if state.failure.is_some() {
            ensure(self.solution(&self.equations).is_none(), "there is a solution")?;
        } else if state.open.is_empty() {
            ensure(self.solves(&state.substitution(), &self.equations), "the substitution is no solution")?;
            ensure(self.are_equivalent(&self.equations, &Self::remaining(state)), "the solution is not most general")?;
        }
        Ok(Assurance::Verified)
    }
}

impl Audited for Comparison {
    fn check_step(&self, Transition { before, by, after }: Transition<Self>, budget: &Budget) -> Result<Assurance> {
        let holds = self.order.greater(&by.goal.left, &by.goal.right, budget)?;
        ensure(holds == by.case.is_some(), "the comparison has the other answer")?;
        let known: FxHashSet<_> = before.open.iter().map(|(number, _)| *number).collect();
        for (_, premise) in after.open.iter().filter(|(number, _)| !known.contains(number)) {
            ensure(self.order.greater(&premise.left, &premise.right, budget)?, "a premise is false")?;
        }
        Ok(Assurance::Verified)
    }

    fn check_outcome(&self, state: &comparison::State, budget: &Budget) -> Result<Assurance> {
        let holds =
            !state.open.is_empty() || self.order.greater(&self.claim.left, &self.claim.right, budget)? != state.refuted;
        ensure(holds, "the comparison has the other answer").map(|()| Assurance::Verified)
    }
}
