//! Checks infinite derivations.

use rustc_hash::FxHashSet;

use crate::derivation::{Budget, Result, ensure};
use crate::term::{Term, matching};
use crate::termination::Problem;
use crate::termination::disproof::{Disproof, Loop};

pub fn check(disproof: &Disproof, original: &Problem, budget: &Budget) -> Result<()> {
    match disproof {
        Disproof::Loop(found) => check_loop(found, original, budget),
    }
}

fn check_loop(found: &Loop, problem: &Problem, budget: &Budget) -> Result<()> {
    // A further symbol can break relative termination.
    let root = |term: &Term| (!term.is_variable()).then(|| term.with_args(vec![Term::number(0); term.args().len()]));
    let known: FxHashSet<_> = problem.terms().flat_map(Term::subterms).filter_map(root).collect();
    let mut roots = found.given_terms().flat_map(Term::subterms).filter_map(root);
    ensure(roots.all(|root| known.contains(&root)), "the loop has a symbol that the rules do not have")?;
    ensure(found.steps.iter().any(|step| step.is_strict(problem)), "the loop has no step by a strict rule")?;
    let mut term = Some(found.start.clone());
    for step in &found.steps {
        budget.spend(1 + step.position.0.len() as u64)?;
        term = term.and_then(|term| step.apply(&term, problem));
    }
    ensure(term.is_some(), "a step of the loop does not apply")?;
    let instance = term.as_ref().and_then(|end| matching(&found.start, end.at(&found.instance.0)?));
    ensure(instance.is_some(), "the loop does not end with an instance of its start")
}
