//! Termination by the size-change principle of Lee, Jones and Ben-Amram.
//!
//! As in Agda 2.6.2, the function behind a `with`, a `where` or a pattern lambda is one more node of the call graph.
//! Calls count anywhere in the body of a clause, also in types there, and not in signatures.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::verified_left_side;
use super::order::{Comparison, Order};
use super::rejection::{Detail, Rejection, Verdict};
use super::value::arguments;
use crate::derivation::Budget;
use crate::types::core::{Arg, Body, DefId, Head, Name, Node, Signature, Term};
use crate::types::fault::{Kind, Span};

const MAX_PATHS: usize = 100_000;

/// The known relations of a call: the caller's argument, the callee's, and how the latter compares. Sorted.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Matrix(Vec<(usize, usize, Order)>);

impl Matrix {
    fn then(&self, next: &Self) -> Self {
        let mut entries = Vec::new();
        for &(from, middle, first) in &self.0 {
            let row = &next.0[next.0.partition_point(|entry| entry.0 < middle)..];
            let row = row.iter().take_while(|entry| entry.0 == middle);
            entries.extend(row.map(|&(_, to, second)| (from, to, first.then(second))));
        }
        entries.sort_unstable_by_key(|&(from, to, order)| (from, to, std::cmp::Reverse(order)));
        entries.dedup_by_key(|entry| (entry.0, entry.1));
        Self(entries)
    }

    /// Whether a cycle with this matrix can be repeated with no argument getting smaller.
    fn may_loop(&self) -> bool {
        if self.0.iter().any(|&(from, to, order)| from == to && order == Order::Smaller) {
            return false;
        }
        let twice = self.then(self);
        let is_kept = |&(from, to, order): &(usize, usize, Order)| {
            twice.0.binary_search_by_key(&(from, to), |entry| (entry.0, entry.1)).is_ok_and(|at| twice.0[at].2 >= order)
        };
        self.0.iter().all(is_kept)
    }
}

struct Call {
    callee: DefId,
    matrix: Matrix,
    span: Span,
    context: Vec<Name>,
    term: Term,
}

struct Graph<'a> {
    signature: &'a Signature,
    block: Range<usize>,
    budget: &'a Budget,
    calls: FxHashMap<DefId, Vec<Call>>,
    callers: FxHashMap<DefId, Vec<DefId>>,
}

/// A clause whose calls are being collected.
struct Site<'a> {
    caller: DefId,
    span: &'a Span,
    patterns: Vec<Arg<Term>>,
    /// The clause's variables, then those of the binders passed since.
    context: Vec<Name>,
}

pub fn check_termination(signature: &Signature, block: Range<usize>, budget: &Budget) -> Verdict<()> {
    let (calls, callers) = Default::default();
    let mut graph = Graph { signature, block: block.clone(), budget, calls, callers };
    block.clone().try_for_each(|id| graph.add_function(DefId(id)))?;
    block.into_iter().try_for_each(|id| graph.check_cycles(DefId(id)))
}

impl Graph<'_> {
    fn add_function(&mut self, caller: DefId) -> Verdict<()> {
        let Body::Function(clauses, _) = &self.signature[caller].body else { return Ok(()) };
        for clause in clauses {
            self.budget.tick().map_err(|_| Rejection::stopped())?;
            let Some(body) = &clause.body else { continue };
            let context = clause.telescope.iter().map(|binder| binder.name.clone()).collect();
            self.add_calls(
                &mut Site { caller, span: &clause.span, patterns: verified_left_side(clause), context },
                body,
                0,
            );
        }
        Ok(())
    }

    fn add_calls(&mut self, site: &mut Site, term: &Term, binders: usize) {
        let name = match term.node() {
            Node::Neutral(Head::Meta(_), _) => return,
            Node::Neutral(Head::Def(callee), elims) if self.is_own_function(*callee) => {
                let args: Vec<_> = arguments(elims).cloned().collect();
                if !self.ends_at_once(*callee, &args) {
                    let (span, context) = (site.span.clone(), site.context.clone());
                    let matrix = self.matrix(site, &args, binders);
                    let call = Call { callee: *callee, matrix, span, context, term: term.clone() };
                    self.calls.entry(site.caller).or_default().push(call);
                    self.callers.entry(*callee).or_default().push(site.caller);
                }
                None
            }
            Node::Lambda(name, ..) => Some(name),
            Node::Pi(binder, _) => Some(&binder.name),
            _ => None,
        };
        term.for_each_part(|part, bound| {
            let outer = site.context.len();
            site.context.extend(name.filter(|_| bound > 0).cloned());
            self.add_calls(site, part, binders + bound);
            site.context.truncate(outer);
        });
    }

    /// Whether the arguments plainly select a clause that calls nothing in the block. Agda ignores such a call.
    fn ends_at_once(&self, callee: DefId, args: &[Arg<Term>]) -> bool {
        let Body::Function(clauses, _) = &self.signature[callee].body else { return false };
        let comparison = Comparison { signature: self.signature, binders: 0 };
        let mut outcomes = clauses.iter().map(|clause| (comparison.matches(args, &clause.patterns), &clause.body));
        matches!(outcomes.find(|outcome| outcome.0 != Some(false)), Some((Some(true), Some(body))) if !self.has_call(body))
    }

    fn has_call(&self, term: &Term) -> bool {
        let mut found = matches!(term.node(), Node::Neutral(Head::Def(id), _) if self.is_own_function(*id));
        term.for_each_part(|part, _| found = found || self.has_call(part));
        found
    }

    fn is_own_function(&self, id: DefId) -> bool {
        self.block.contains(&id.0) && matches!(self.signature[id].body, Body::Function(..))
    }

    fn matrix(&self, site: &Site, args: &[Arg<Term>], binders: usize) -> Matrix {
        let comparison = Comparison { signature: self.signature, binders };
        let mut entries = Vec::new();
        for (from, pattern) in site.patterns.iter().enumerate() {
            let row =
                args.iter().enumerate().map(|(to, arg)| (from, to, comparison.compare(&arg.value, &pattern.value)));
            entries.extend(row.filter(|entry| entry.2 != Order::Unknown));
        }
        Matrix(entries)
    }

    /// The functions from `target` on that lead to it through one another.
    fn leading_to(&self, target: DefId) -> FxHashSet<DefId> {
        let (mut found, mut waiting) = (FxHashSet::default(), vec![target]);
        while let Some(callee) = waiting.pop() {
            let callers = self.callers.get(&callee).into_iter().flatten();
            waiting.extend(callers.filter(|&&caller| caller >= target && found.insert(caller)));
        }
        found
    }

    /// An endless run has a first function that it calls endlessly, so earlier functions can be left out.
    fn check_cycles(&self, start: DefId) -> Verdict<()> {
        let relevant = self.leading_to(start);
        let calls =
            |caller| self.calls.get(&caller).into_iter().flatten().filter(|call| relevant.contains(&call.callee));
        let mut waiting: VecDeque<_> = calls(start).map(|call| (call, call.matrix.clone())).collect();
        let mut seen = FxHashSet::default();
        while let Some((last, matrix)) = waiting.pop_front() {
            self.budget.spend(1 + matrix.0.len() as u64).map_err(|_| Rejection::stopped())?;
            if last.callee == start && matrix.may_loop() {
                let message =
                    format!("`{}` may call itself with no argument getting smaller", self.signature[start].name);
                let detail = Detail::Call { context: last.context.clone(), call: last.term.clone() };
                return Err(Rejection::new(Kind::Termination, &last.span, message).with(detail));
            }
            for call in calls(last.callee) {
                let longer = matrix.then(&call.matrix);
                if seen.insert((call.callee, longer.clone())) {
                    waiting.push_back((call, longer));
                }
            }
            if seen.len() > MAX_PATHS {
                let message = format!("the termination check passes the limit of {MAX_PATHS} combinations of calls");
                return Err(Rejection::new(Kind::Limit, &self.signature[start].span, message));
            }
        }
        Ok(())
    }
}
