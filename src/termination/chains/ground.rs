//! Right-ground systems.
//!
//! Huet and Lankford; Dershowitz: a finite system whose right sides are ground terminates if they do. Otherwise one of
//! them rewrites to a term that contains it, so exploring their reducts decides the question.

use rustc_hash::FxHashMap;

use super::Method;
use super::estimate::ByRoot;
use crate::derivation::{Budget, Error, MAX_SUBSTEPS, Result, Step, SubStep, counted};
use crate::term::{Equation, Notation, Term};
use crate::termination::{Attempt, Found, Problem, Processor};

/// The symbols in all the reducts together.
const MAX_SIZE: u64 = 2_000_000;

struct Explorer<'a> {
    rules: ByRoot<&'a Equation>,
    /// The length of the longest derivation, or `None` while the term is on the current path.
    heights: FxHashMap<Term, Option<usize>>,
    size: u64,
}

impl Explorer<'_> {
    fn reducts(&mut self, term: &Term, budget: &Budget) -> Result<Vec<Term>> {
        let (mut reducts, mut work) = (Vec::new(), 0);
        term.visit(|path, part| {
            work += 2 + 4 * self.rules.like(part).len() as u64;
            for reduct in self.rules.like(part).iter().filter_map(|rule| term.replace(path, rule.contract(part)?)) {
                work += 20 + 15 * path.len() as u64;
                self.size = self.size.saturating_add(reduct.size());
                reducts.push(reduct);
            }
            self.size <= MAX_SIZE
        });
        if self.size > MAX_SIZE {
            return Err(Error::Limit("the reducts are past the limit of two million symbols".into()));
        }
        budget.spend(work).map(|()| reducts)
    }

    /// `None` if a derivation comes back to a term that it has passed, perhaps within a context.
    fn height(&mut self, term: &Term, budget: &Budget) -> Result<Option<usize>> {
        if let Some(known) = self.heights.get(term) {
            return Ok(*known);
        }
        budget.spend(term.size().saturating_mul(3))?;
        if term.subterms().any(|part| self.heights.get(part) == Some(&None)) {
            return Ok(None);
        }
        self.heights.insert(term.clone(), None);
        let mut height = 0;
        for reduct in self.reducts(term, budget)? {
            let Some(rest) = crate::stack::deep(|| self.height(&reduct, budget))? else { return Ok(None) };
            height = height.max(rest + 1);
        }
        self.heights.insert(term.clone(), Some(height));
        Ok(Some(height))
    }
}

pub struct RightGround;

impl RightGround {
    pub fn fits(problem: &Problem) -> bool {
        problem.is_plain() && problem.strict.iter().all(|rule| rule.right.is_ground() && !rule.left.is_variable())
    }

    /// The length of the longest derivation from each right side, if all are finite.
    pub fn heights(problem: &Problem, budget: &Budget) -> Result<Option<Vec<usize>>> {
        let rules = ByRoot::new(problem.strict.iter().map(|rule| (&rule.left, rule)));
        let mut explorer = Explorer { rules, heights: FxHashMap::default(), size: 0 };
        problem.strict.iter().map(|rule| explorer.height(&rule.right, budget)).collect()
    }

    pub fn find(Attempt { problem, .. }: &Attempt, budget: &Budget) -> Result<Found> {
        let holds = Self::fits(problem) && Self::heights(problem, budget)?.is_some();
        Ok(if holds { Method::RightGround.into() } else { Found::Never })
    }
}

impl Processor for RightGround {
    fn apply(&self, _: &Problem, _: &Budget) -> Result<Vec<Problem>> {
        Ok(Vec::new())
    }

    fn write(&self, _: &Notation) -> String {
        "right-ground".into()
    }

    fn describe(&self, _: &Problem, _: &Notation) -> Step {
        let why = "Rules with ground right sides terminate if all derivations from those right sides are finite.";
        Step::new("right-ground", "every right side terminates", why)
    }

    fn details(&self, problem: &Problem, notation: &Notation, budget: &Budget) -> Result<Vec<SubStep>> {
        let line = |(rule, height): (&Equation, usize)| {
            let note = if height == 0 { "normal form".into() } else { format!("at most {}", counted(height, "step")) };
            SubStep::new(notation.brief(&rule.right), note)
        };
        let heights = Self::heights(problem, budget)?.unwrap_or_default();
        Ok(problem.strict.iter().zip(heights).take(MAX_SUBSTEPS).map(line).collect())
    }
}
