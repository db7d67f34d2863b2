//! Dependency pairs, and the methods that work on their chains.
//!
//! A chain is a sequence of pairs `sᵢ → tᵢ` with `tᵢσ →* sᵢ₊₁σ`. It is minimal if every `tᵢσ` terminates. With a set Q of
//! innermost left sides, every `sᵢσ` and every proper subterm of a redex is free of instances of Q, and each left side
//! of a rule contains one. Every method here turns an infinite minimal chain into one of a problem that it leaves.

mod estimate;
pub mod graph;
mod pairs;
pub mod subterm;

use rustc_hash::FxHashSet;

use self::graph::Components;
use self::pairs::Pairs;
use self::subterm::Projection;
use super::{Found, Problem, Processor, Reader, Role, Technique};
use crate::derivation::{Budget, MAX_SUBSTEPS, Result, Step, SubStep};
use crate::term::{Equation, Notation, Symbol, Term};

pub const SAFE: &[Technique] = &[
    Technique {
        name: "dependency_graph",
        help: "the cycles of the dependency graph",
        role: Role::Safe,
        delay: |problem, _| problem.is_chains().then_some(0),
        find: graph::find,
    },
    Technique {
        name: "subterm",
        help: "the subterm criterion",
        role: Role::Safe,
        delay: |problem, _| problem.is_chains().then_some(0),
        find: subterm::find,
    },
];

pub const ROUTES: &[Technique] = &[Technique {
    name: "dependency_pairs",
    help: "dependency pairs",
    role: Role::Route,
    delay: |problem, taken| (problem.is_plain() && !taken.contains(&"dependency_pairs")).then_some(0),
    find: pairs::find,
}];

pub const GAMBLES: &[Technique] = &[];

#[derive(Clone)]
pub enum Method {
    Pairs,
    Graph(Components),
    Subterm(Projection),
}

impl Method {
    pub fn read(text: &str, _: &Reader) -> Option<Self> {
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        match (word, rest) {
            ("pairs", "") => Some(Self::Pairs),
            ("components", _) => Components::read(rest).map(Self::Graph),
            ("project", _) => Projection::read(rest).map(Self::Subterm),
            _ => None,
        }
    }

    fn processor(&self) -> &dyn Processor {
        match self {
            Self::Pairs => &Pairs,
            Self::Graph(method) => method,
            Self::Subterm(method) => method,
        }
    }
}

impl From<Method> for Found {
    fn from(method: Method) -> Self {
        Self::Method(super::Method::Chains(method))
    }
}

impl Processor for Method {
    fn apply(&self, problem: &Problem, budget: &Budget) -> Result<Vec<Problem>> {
        self.processor().apply(problem, budget)
    }

    fn write(&self, notation: &Notation) -> String {
        self.processor().write(notation)
    }

    fn describe(&self, problem: &Problem, notation: &Notation) -> Step {
        self.processor().describe(problem, notation)
    }

    fn details(&self, problem: &Problem, notation: &Notation, budget: &Budget) -> Result<Vec<SubStep>> {
        self.processor().details(problem, notation, budget)
    }
}

/// What the theorems on chains assume: proper rules and pairs, and no rule for the root of either side of a pair.
pub fn has_marked_roots(problem: &Problem) -> bool {
    let defined = defined_symbols(&problem.weak);
    let is_marked = |side: &Term| side.function().is_some_and(|root| !defined.contains(&root));
    problem.is_chains() && problem.is_well_formed() && problem.strict.iter().flat_map(Equation::sides).all(is_marked)
}

/// [`has_marked_roots`] for a search, which pays for it.
fn is_fit(problem: &Problem, budget: &Budget) -> Result<bool> {
    budget.spend(problem.size().saturating_mul(4))?;
    Ok(has_marked_roots(problem))
}

fn defined_symbols(rules: &[Equation]) -> FxHashSet<Symbol> {
    rules.iter().filter_map(|rule| rule.left.function()).collect()
}

/// The names of the functions and of the variables.
fn names_in(problem: &Problem) -> FxHashSet<&'static str> {
    let nodes = problem.terms().flat_map(Term::subterms);
    nodes.filter_map(|node| node.function().or(node.as_variable())).map(Symbol::name).collect()
}

/// Numbers count from 1 in text.
fn write_numbers(numbers: impl IntoIterator<Item = usize>, separator: &str) -> String {
    numbers.into_iter().map(|number| (number + 1).to_string()).collect::<Vec<_>>().join(separator)
}

fn read_numbers(text: &str) -> Option<Vec<usize>> {
    text.split_whitespace().map(|number| number.parse::<usize>().ok()?.checked_sub(1)).collect()
}

fn listed<'a>(rules: impl IntoIterator<Item = &'a Equation>, note: &str, notation: &Notation) -> Vec<SubStep> {
    rules.into_iter().take(MAX_SUBSTEPS / 2).map(|rule| SubStep::new(notation.pair(rule, "→"), note)).collect()
}

fn indented(line: SubStep) -> SubStep {
    SubStep { depth: line.depth + 1, ..line }
}
