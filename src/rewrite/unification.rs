//! Unification and matching by inference rules on a set of equations (Martelli and Montanari).

use rpds::{ListSync, VectorSync};

use super::substitution_section;
use crate::derivation::{Algorithm, Budget, Error, Item, Lineage, MAX_MOVES, Outcome, Result, Row, Section, Selection};
use crate::derivation::{Step, Text, Transition, Verdict, View, text};
use crate::term::{Equation, Notation, Substitution, Symbol, Term};

const EQUATION: char = 'e';

pub struct Unification {
    pub equations: Vec<Equation>,
    /// Matching: only the variables on the left may be bound.
    pub one_sided: bool,
    pub notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    Delete,
    Decompose,
    Swap,
    Eliminate,
    Clash,
    OccursCheck,
    /// In matching, a variable would need two values.
    Conflict,
}

impl Inference {
    fn name(self) -> &'static str {
        match self {
            Self::Delete => "delete",
            Self::Decompose => "decompose",
            Self::Swap => "swap",
            Self::Eliminate => "eliminate",
            Self::Clash => "clash",
            Self::OccursCheck => "occurs check",
            Self::Conflict => "conflict",
        }
    }

    pub fn fails(self) -> bool {
        matches!(self, Self::Clash | Self::OccursCheck | Self::Conflict)
    }
}

#[derive(Clone)]
pub struct Move {
    pub inference: Inference,
    pub number: usize,
    pub equation: Equation,
}

#[derive(Clone)]
pub struct State {
    pub open: ListSync<(usize, Equation)>,
    pub solved: VectorSync<(Symbol, Term)>,
    pub failure: Option<Move>,
    next_number: usize,
}

impl State {
    pub fn substitution(&self) -> Substitution {
        self.solved.iter().cloned().collect()
    }

    fn value_of(&self, name: Symbol) -> Option<&Term> {
        self.solved.iter().find(|(bound, _)| *bound == name).map(|(_, term)| term)
    }

    /// Puts other equations in the place of one.
    fn replace(&mut self, number: usize, by: Vec<(usize, Equation)>) {
        let mut front: Vec<_> = self.open.iter().take_while(|(other, _)| *other != number).cloned().collect();
        (0..=front.len()).for_each(|_| _ = self.open.drop_first_mut());
        front.extend(by);
        front.into_iter().rev().for_each(|entry| self.open.push_front_mut(entry));
    }

    fn eliminate(&mut self, name: Symbol, term: &Term, budget: &Budget) -> Result<()> {
        let put = |side: &Term| match side.contains_variable(name) {
            true => side.substitute(&|other| (other == name).then(|| term.clone())),
            false => side.clone(),
        };
        budget.spend((self.open.len() + self.solved.len()) as u64)?;
        if self.open.iter().any(|(_, equation)| equation.sides().iter().any(|side| side.contains_variable(name))) {
            self.open = self.open.iter().map(|(number, equation)| (*number, equation.map(put))).collect();
        }
        if self.solved.iter().any(|(_, value)| value.contains_variable(name)) {
            self.solved = self.solved.iter().map(|(bound, value)| (*bound, put(value))).collect();
        }
        Ok(())
    }
}

impl Unification {
    /// The rules that apply to an equation, the strategy's choice first.
    fn inferences(&self, state: &State, Equation { left, right }: &Equation) -> Vec<Inference> {
        use Inference::*;
        match (left.as_variable(), self.one_sided) {
            (Some(name), true) => {
                vec![state.value_of(name).map_or(Eliminate, |t| if t == right { Delete } else { Conflict })]
            }
            (_, false) if left == right => vec![Delete],
            (Some(name), false) if right.contains_variable(name) => vec![OccursCheck],
            (Some(_), false) if right.is_variable() => vec![Eliminate, Swap],
            (Some(_), false) => vec![Eliminate],
            (None, false) if right.is_variable() => vec![Swap],
            (None, _) if left.has_root_of(right) => vec![Decompose],
            (None, _) => vec![Clash],
        }
    }

    fn all_moves<'a>(&'a self, state: &'a State) -> impl Iterator<Item = Move> + 'a {
        state.open.iter().filter(|_| state.failure.is_none()).flat_map(move |(number, equation)| {
            let on = |inference| Move { inference, number: *number, equation: equation.clone() };
            self.inferences(state, equation).into_iter().map(on)
        })
    }

    fn reason(&self, state: &State, by: &Move) -> String {
        let [s, t] = by.equation.sides().map(|side| self.notation.source(side, 80));
        match by.inference {
            Inference::Delete if self.one_sided => format!("{s} is already bound to {t}"),
            Inference::Delete => "both sides are the same, under any substitution".into(),
            Inference::Decompose => "the roots agree, so the terms are equal exactly if their arguments are".into(),
            Inference::Swap => "equality is symmetric, and the variable to be bound goes on the left".into(),
            Inference::Eliminate if self.one_sided => format!("{s} has no value yet, so it stands for {t}"),
            Inference::Eliminate => format!("{s} does not occur in {t}, so it is replaced by it everywhere"),
            Inference::Clash if by.equation.right.is_variable() => format!("{t} counts as a constant, unlike {s}"),
            Inference::Clash => format!("{s} and {t} have different roots"),
            Inference::OccursCheck => format!("{s} occurs in {t}"),
            Inference::Conflict => {
                let first = by.equation.left.as_variable().and_then(|name| state.value_of(name));
                format!("{s} would be both {} and {t}", first.map(|t| self.notation.source(t, 80)).unwrap_or_default())
            }
        }
    }

    fn created<'a>(step: Transition<'a, Self>) -> impl Iterator<Item = &'a (usize, Equation)> {
        let count = step.after.next_number - step.before.next_number;
        step.after.open.iter().filter(move |(number, _)| *number >= step.before.next_number).take(count)
    }
}

impl Algorithm for Unification {
    type State = State;
    type Move = Move;
    /// The substitution so far, or why there is none.
    type Answer = Result<Substitution, String>;

    fn start(&self, _: &Budget) -> Result<State> {
        let open = self.equations.iter().cloned().enumerate().collect();
        Ok(State { open, solved: VectorSync::new_sync(), failure: None, next_number: self.equations.len() })
    }

    fn moves(&self, state: &State, selection: Option<&Selection>, _: &Budget) -> Result<Vec<Move>> {
        let only = selection.and_then(Selection::item).and_then(|item| item.index_if(EQUATION));
        Ok(self.all_moves(state).filter(|by| only.is_none_or(|number| number == by.number)).take(MAX_MOVES).collect())
    }

    fn choose(&self, state: &State, _: &Budget) -> Result<Option<Move>> {
        Ok(self.all_moves(state).next())
    }

    fn apply(&self, state: &State, by: &Move, budget: &Budget) -> Result<State> {
        let (mut next, Equation { left, right }) = (state.clone(), &by.equation);
        match by.inference {
            Inference::Delete => next.replace(by.number, Vec::new()),
            Inference::Swap => next.replace(by.number, vec![(by.number, by.equation.flipped())]),
            Inference::Decompose => {
                let pairs = left.args().iter().zip(right.args()).map(|(s, t)| Equation::new(s.clone(), t.clone()));
                next.replace(by.number, (state.next_number..).zip(pairs).collect());
                next.next_number += left.args().len();
            }
            Inference::Eliminate => {
                let name = left.as_variable().ok_or_else(|| Error::refused("the left side is no variable"))?;
                next.replace(by.number, Vec::new());
                if !self.one_sided {
                    next.eliminate(name, right, budget)?;
                }
                next.solved.push_back_mut((name, right.clone()));
            }
            Inference::Clash | Inference::OccursCheck | Inference::Conflict => next.failure = Some(by.clone()),
        }
        Ok(next)
    }

    fn outcome(&self, state: &State) -> Outcome<Self::Answer> {
        match &state.failure {
            Some(by) => Outcome::new(Verdict::No, Err(format!("{}: {}", by.inference.name(), self.reason(state, by)))),
            None => {
                let proper = state.solved.iter().filter(|(name, term)| term.as_variable() != Some(*name));
                Outcome::new(
                    if state.open.is_empty() { Verdict::Yes } else { Verdict::Maybe },
                    Ok(proper.cloned().collect()),
                )
            }
        }
    }

    fn write_move(&self, _: &State, by: &Move) -> String {
        format!("{} {}", by.inference.name(), Item::new(EQUATION, by.number))
    }

    fn read_move(&self, state: &State, text: &str) -> Option<Move> {
        self.all_moves(state).find(|by| self.write_move(state, by) == text)
    }

    fn product(&self, step: Transition<Self>) -> String {
        let shown = |equation: &Equation| equation.sides().map(|side| self.notation.source(side, 100)).join(" = ");
        match step.by.inference {
            Inference::Decompose => Text::join(Self::created(step).map(|(_, e)| shown(e)), ", ").to_string(),
            Inference::Swap => shown(&step.by.equation.flipped()),
            _ => shown(&step.by.equation),
        }
    }

    fn problem(&self) -> Text {
        Text::join(self.equations.iter().map(|equation| self.notation.pair(equation, "=")), ",  ")
    }

    fn describe(&self, step: Transition<Self>) -> Step {
        let (by, label) = (step.by, Item::new(EQUATION, step.by.number));
        let shown = |equation, sign| Text::from(self.notation.pair(equation, sign));
        let body = match by.inference {
            Inference::Decompose if step.after.next_number > step.before.next_number => {
                Text::join(Self::created(step).map(|(_, equation)| shown(equation, "=")), ",  ")
            }
            Inference::Swap => self.notation.pair(&by.equation.flipped(), "=").into(),
            Inference::Eliminate => shown(&by.equation, "→"),
            _ => shown(&by.equation, "="),
        };
        let note = if by.inference.fails() { "no solution" } else { "" };
        let why = format!("Here {}.", self.reason(step.before, by));
        Step::new(by.inference.name(), text![label, "  ", body], why).note(note)
    }

    fn lineage(&self, step: Transition<Self>) -> Lineage {
        let before: rustc_hash::FxHashSet<_> = step.before.open.iter().collect();
        let changed = step.after.open.iter().filter(|entry| !before.contains(entry));
        Lineage::items([Item::new(EQUATION, step.by.number)], changed.map(|(number, _)| Item::new(EQUATION, *number)))
    }

    fn view(&self, state: &State, last: Option<Transition<Self>>, selected: Option<Item>) -> View {
        let is_selected = |entry: &&(usize, Equation)| selected == Some(Item::new(EQUATION, entry.0));
        let open = state.open.iter().find(is_selected).or(state.open.first()).map(|(number, e)| (*number, e));
        let shown = state.failure.as_ref().map(|by| (by.number, &by.equation)).or(open);
        let tree = match (shown, self.equations.first()) {
            (Some((number, e)), _) => Some(self.notation.pair_tree(Item::new(EQUATION, number).to_string(), e, "=")),
            (None, first) => {
                first.map(|e| self.notation.tree("common instance", &state.substitution().apply(&e.left), vec![]))
            }
        };
        let (notation, fresh) = (self.notation.clone(), last.map_or(usize::MAX, |step| step.before.next_number));
        let equations = Section::lazy("Equations", state.open.iter().cloned().collect(), move |(number, equation)| {
            Row::labelled(Item::new(EQUATION, *number), notation.pair(equation, "=")).flag(*number >= fresh, "new")
        });
        let sections = vec![equations, substitution_section("Substitution", &state.substitution(), &self.notation)];
        let failure = state.failure.iter().map(|by| Section::new("No solution", [Row::new(self.reason(state, by))]));
        let title = if self.one_sided { "matching" } else { "unification" }.into();
        View { title, tree, sections, details: failure.collect() }
    }
}
