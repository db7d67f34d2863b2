//! The derivation of `s > t` in a reduction order, one case of the definition at a time.

use rpds::{HashTrieSetSync, ListSync};

use crate::derivation::{Algorithm, Budget, Error, Item, Lineage, MAX_SUBSTEPS, Outcome, Result, Role, Row, Section};
use crate::derivation::{Selection, Step, SubStep, Text, Transition, Verdict, View, text};
use crate::term::order::{Equivalence, Kind, Order, Statuses, Weights, missing_variable};
use crate::term::{Equation, Notation, Signature, Term};

const GOAL: char = 'c';

pub struct Comparison {
    pub order: Order,
    /// The left side is claimed to be greater.
    pub claim: Equation,
    pub notation: Notation,
    /// An interpretation can fail to show a claim that is true.
    is_decided: bool,
}

/// A case of the order's definition: it proves a goal if its premises hold.
#[derive(Clone)]
pub struct Case {
    name: String,
    why: String,
    pub premises: Vec<Equation>,
}

#[derive(Clone)]
pub struct Move {
    number: usize,
    pub goal: Equation,
    /// `None` says that no case works.
    pub case: Option<Case>,
}

#[derive(Clone)]
pub struct State {
    pub open: ListSync<(usize, Equation)>,
    /// Every goal so far. One that comes up again is proved only once.
    seen: HashTrieSetSync<Equation>,
    pub refuted: bool,
}

fn case(name: impl Into<String>, why: impl Into<String>, premises: Vec<Equation>) -> Case {
    Case { name: name.into(), why: why.into(), premises }
}

fn goal(s: &Term, t: &Term) -> Equation {
    Equation::new(s.clone(), t.clone())
}

fn first_difference(s: &Term, t: &Term) -> Option<usize> {
    s.args().iter().zip(t.args()).position(|(a, b)| a != b).filter(|_| s.has_root_of(t))
}

fn root(term: &Term) -> String {
    term.function().or(term.as_variable()).map(|name| name.to_string()).unwrap_or_default()
}

fn precedence_case(s: &Term, t: &Term) -> Case {
    let why = format!(
        "{} > {} in the precedence; the left side must also beat each argument on the right.",
        root(s),
        root(t)
    );
    case("precedence", why, t.args().iter().map(|arg| goal(s, arg)).collect())
}

/// Adds a case for each argument of `s`. One that the order does not tell from `t` needs no premise and goes first.
fn with_subterm_cases<'a>(
    mut cases: Vec<Case>,
    s: &'a Term,
    t: &Term,
    mut is_like_t: impl FnMut(&'a Term) -> bool,
) -> Vec<Case> {
    for (i, arg) in s.args().iter().enumerate() {
        let name = format!("subterm {}", i + 1);
        match is_like_t(arg) {
            true => cases.insert(0, case(name, "A term is greater than its arguments.", vec![])),
            false => cases.push(case(name, "It is enough that one argument is greater.", vec![goal(arg, t)])),
        }
    }
    cases
}

fn embedding_cases(s: &Term, t: &Term) -> (Vec<Case>, String) {
    let (cases, obstacle) = if s.has_root_of(t) {
        let premises = s.args().iter().zip(t.args()).filter(|(a, b)| a != b).map(|(a, b)| goal(a, b));
        let why = "The roots agree; each argument on the right must be embedded in the one on the left.";
        (vec![case("arguments", why, premises.collect())], String::new())
    } else {
        (Vec::new(), format!("the roots {} and {} differ", root(s), root(t)))
    };
    (with_subterm_cases(cases, s, t, |arg| arg == t), obstacle)
}

impl Comparison {
    /// An open precedence is fixed here, to the pairs that the claim needs.
    pub fn new(order: Order, claim: Equation, notation: Notation, budget: &Budget) -> Result<Self> {
        let signature = Signature::of(claim.sides());
        let order = order.fitted_to(std::slice::from_ref(&claim), budget)?;
        if let Some(interpretation) = order.interpretation() {
            interpretation.ensure_monotone(&signature, true)?;
            let Equation { left, right } = &claim;
            let is_decided = order.greater(left, right, budget)? || interpretation.refutes(left, right, budget)?;
            return Ok(Self { order, claim, notation, is_decided });
        }
        let mut order = order.admissible_for(&signature)?;
        if order.grows
            && let Some(pairs) = order.extension(&claim.left, &claim.right, budget)?
        {
            order.precedence = order.precedence.with_all(&pairs).unwrap_or_default();
        }
        Ok(Self { order, claim, notation, is_decided: true })
    }

    /// The cases whose side conditions hold, and what rules out the others.
    fn cases(&self, Equation { left: s, right: t }: &Equation, budget: &Budget) -> Result<(Vec<Case>, String)> {
        if let Some(interpretation) = self.order.interpretation() {
            let values = interpretation.inequality(s, t, &self.notation, budget)?;
            let why = format!("For all values of the variables, {values}.");
            let holds = self.order.greater(s, t, budget)?;
            return Ok(if holds { (vec![case("values", why, vec![])], String::new()) } else { (Vec::new(), values) });
        }
        if s == t || s.is_variable() {
            let reason = if s == t { "no term is greater than itself" } else { "a variable is greater than nothing" };
            return Ok((Vec::new(), reason.into()));
        }
        if let Some(name) = t.variables().into_iter().find(|name| !s.contains_variable(*name)) {
            return Ok((Vec::new(), format!("{name} occurs on the right but not on the left")));
        }
        if t.is_variable() {
            return Ok((
                vec![case("variable", "A term is greater than each of its variables.", vec![])],
                String::new(),
            ));
        }
        match &self.order.kind {
            Kind::Lpo => Ok(self.lpo_cases(s, t)),
            Kind::Kbo(weights) => self.kbo_cases(weights, s, t, budget),
            Kind::Rpo(statuses) => self.rpo_cases(statuses, s, t, budget),
            Kind::Interpretation(_) => Ok(Default::default()),
            Kind::Embedding => Ok(embedding_cases(s, t)),
        }
    }

    fn lpo_cases(&self, s: &Term, t: &Term) -> (Vec<Case>, String) {
        let (mut cases, mut obstacle) = (Vec::new(), String::new());
        let dominated = |from: usize| t.args()[from..].iter().map(|arg| goal(s, arg));
        if self.order.root_above(s, t) {
            cases.push(precedence_case(s, t));
        } else if let Some(i) = first_difference(s, t) {
            let why = format!(
                "The roots agree and argument {} is the first to differ; the left side must also beat the later ones.",
                i + 1
            );
            cases.push(case(
                "lexicographic",
                why,
                [goal(&s.args()[i], &t.args()[i])].into_iter().chain(dominated(i + 1)).collect(),
            ));
        } else {
            obstacle = format!("{} is not above {} in the precedence", root(s), root(t));
        }
        (with_subterm_cases(cases, s, t, |arg| arg == t), obstacle)
    }

    fn rpo_cases(&self, statuses: &Statuses, s: &Term, t: &Term, budget: &Budget) -> Result<(Vec<Case>, String)> {
        let mut equivalence = Equivalence::new(statuses);
        if equivalence.holds(s, t) {
            return Ok((Vec::new(), "the sides differ only in the order of arguments that count as a multiset".into()));
        }
        let (cases, obstacle) = if self.order.root_above(s, t) {
            (vec![precedence_case(s, t)], String::new())
        } else if !s.has_root_of(t) {
            (Vec::new(), format!("{} is not above {} in the precedence", root(s), root(t)))
        } else if let Some(sequence) = equivalence.sequence(s) {
            let by_status = equivalence.difference(s, t, &sequence).split_first().map(|(i, later)| {
                let why = format!(
                    "In the order of the status, argument {} is the first to differ; the left side must also beat the later ones.",
                    i + 1
                );
                let later = later.iter().map(|j| goal(s, &t.args()[*j]));
                case("lexicographic", why, [goal(&s.args()[*i], &t.args()[*i])].into_iter().chain(later).collect())
            });
            (by_status.into_iter().collect(), String::new())
        } else {
            self.multiset_case(&equivalence.surplus(s, t), &equivalence.surplus(t, s), budget)?
        };
        Ok((with_subterm_cases(cases, s, t, |arg| equivalence.holds(arg, t)), obstacle))
    }

    /// For the arguments that remain on each side when the common ones are cancelled.
    fn multiset_case(&self, left: &[&Term], right: &[&Term], budget: &Budget) -> Result<(Vec<Case>, String)> {
        let mut premises = Vec::new();
        for smaller in right {
            let mut answers = left.iter().map(|arg| Ok(self.order.greater(arg, smaller, budget)?.then_some(arg)));
            let Some(greater) = answers.find_map(Result::transpose).transpose()? else {
                let shown = self.notation.brief(smaller);
                return Ok((Vec::new(), format!("without the common arguments, none on the left beats {shown}")));
            };
            premises.push(goal(greater, smaller));
        }
        let why =
            "The roots agree; without the common arguments, each one on the right must be beaten by one on the left.";
        Ok((vec![case("multiset", why, premises)], String::new()))
    }

    fn kbo_cases(&self, weights: &Weights, s: &Term, t: &Term, budget: &Budget) -> Result<(Vec<Case>, String)> {
        if let Some(name) = missing_variable(s, t, budget)? {
            return Ok((Vec::new(), format!("{name} occurs more often on the right than on the left")));
        }
        let (left, right) = (weights.of(s, budget)?, weights.of(t, budget)?);
        let only = |name, reason: String, premises| {
            (
                vec![case(name, format!("No variable occurs more often on the right, {reason}."), premises)],
                String::new(),
            )
        };
        Ok(match first_difference(s, t) {
            _ if left < right => (Vec::new(), format!("the left side weighs {left}, the right side {right}")),
            _ if left > right => only("weight", format!("and the weight falls from {left} to {right}"), vec![]),
            Some(i) => {
                let reason = format!("both sides weigh {left}, and argument {} is the first to differ", i + 1);
                only("lexicographic", reason, vec![goal(&s.args()[i], &t.args()[i])])
            }
            None if self.order.root_above(s, t) => {
                only("precedence", format!("both sides weigh {left}, and {} > {}", root(s), root(t)), vec![])
            }
            None => (Vec::new(), format!("both sides weigh {left}, and {} is not above {}", root(s), root(t))),
        })
    }

    fn false_premise<'a>(&self, case: &'a Case, budget: &Budget) -> Result<Option<&'a Equation>> {
        for premise in &case.premises {
            if !self.order.greater(&premise.left, &premise.right, budget)? {
                return Ok(Some(premise));
            }
        }
        Ok(None)
    }

    /// Lists, for a goal that is false, the premise on which each case fails.
    fn refutation(&self, goal: &Equation, depth: usize, lines: &mut Vec<SubStep>, budget: &Budget) -> Result<()> {
        let (cases, obstacle) = self.cases(goal, budget)?;
        if !obstacle.is_empty() {
            lines.push(SubStep { depth, text: obstacle.into(), note: Text::default() });
        }
        for case in &cases {
            if let Some(premise) = self.false_premise(case, budget)?.filter(|_| lines.len() < MAX_SUBSTEPS) {
                let text = format!("{} would need {}", case.name, self.notation.pair(premise, ">")).into();
                lines.push(SubStep { depth, text, note: Text::styled(Role::Bad, "false") });
                if depth < 20 {
                    self.refutation(premise, depth + 1, lines, budget)?;
                }
            }
        }
        Ok(())
    }

    fn moves_on(&self, (number, goal): &(usize, Equation), budget: &Budget) -> Result<Vec<Move>> {
        let mut cases: Vec<_> = self.cases(goal, budget)?.0.into_iter().map(Some).collect();
        // Every later goal is the premise of a case that was found to work.
        if *number == 0 && !self.order.greater(&goal.left, &goal.right, budget)? {
            cases.insert(0, None);
        }
        Ok(cases.into_iter().map(|case| Move { number: *number, goal: goal.clone(), case }).collect())
    }

    fn new_goals(step: Transition<Self>) -> impl Iterator<Item = Item> + use<> {
        (step.before.seen.size()..step.after.seen.size()).map(|number| Item::new(GOAL, number))
    }
}

impl Algorithm for Comparison {
    type State = State;
    type Move = Move;
    type Answer = Order;

    fn start(&self, _: &Budget) -> Result<State> {
        let seen = HashTrieSetSync::new_sync().insert(self.claim.clone());
        Ok(State { open: ListSync::new_sync().push_front((0, self.claim.clone())), seen, refuted: false })
    }

    fn moves(&self, state: &State, selection: Option<&Selection>, budget: &Budget) -> Result<Vec<Move>> {
        let only = selection.and_then(Selection::item).and_then(|item| item.index_if(GOAL));
        let goals = state.open.iter().filter(|(number, _)| only.is_none_or(|only| only == *number));
        Ok(goals.map(|goal| self.moves_on(goal, budget)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn choose(&self, state: &State, budget: &Budget) -> Result<Option<Move>> {
        let Some(goal) = state.open.first() else { return Ok(None) };
        for by in self.moves_on(goal, budget)? {
            if by.case.as_ref().map(|case| self.false_premise(case, budget)).transpose()?.flatten().is_none() {
                return Ok(Some(by));
            }
        }
        Err(Error::flaw("no case of the definition proves a true comparison"))
    }

    fn apply(&self, state: &State, by: &Move, budget: &Budget) -> Result<State> {
        let mut next = State { open: ListSync::new_sync(), seen: state.seen.clone(), refuted: by.case.is_none() };
        let Some(case) = &by.case else { return Ok(next) };
        if let Some(premise) = self.false_premise(case, budget)? {
            return Err(Error::Refused(format!(
                "this would need {}, which is false",
                self.notation.pair(premise, ">")
            )));
        }
        let mut open = Vec::new();
        for premise in &case.premises {
            if !next.seen.contains(premise) {
                open.push((next.seen.size(), premise.clone()));
                next.seen.insert_mut(premise.clone());
            }
        }
        next.open =
            open.into_iter().chain(state.open.iter().filter(|(number, _)| *number != by.number).cloned()).collect();
        Ok(next)
    }

    fn outcome(&self, state: &State) -> Outcome<Order> {
        let verdict =
            if state.open.is_empty() && self.is_decided { Verdict::of(!state.refuted) } else { Verdict::Maybe };
        Outcome::new(verdict, self.order.clone())
    }

    fn write_move(&self, _: &State, by: &Move) -> String {
        format!("{} {}", Item::new(GOAL, by.number), by.case.as_ref().map_or("fails", |case| &case.name))
    }

    fn read_move(&self, state: &State, text: &str) -> Option<Move> {
        let number = Item::parse(GOAL, text.split(' ').next()?)?;
        let moves = self.moves_on(state.open.iter().find(|goal| goal.0 == number)?, &Budget::default()).ok()?;
        moves.into_iter().find(|by| self.write_move(state, by) == text)
    }

    fn product(&self, step: Transition<Self>) -> String {
        step.by.goal.sides().map(|side| self.notation.source(side, 100)).join(" > ")
    }

    fn problem(&self) -> Text {
        format!("is {} ?", self.notation.pair(&self.claim, ">")).into()
    }

    fn describe(&self, step: Transition<Self>) -> Step {
        let shown = text![Item::new(GOAL, step.by.number), "  ", self.notation.pair(&step.by.goal, ">")];
        let Some(case) = &step.by.case else {
            let scope = if self.order.grows { ", under any precedence" } else { "" };
            let why = match self.order.interpretation() {
                Some(_) if self.is_decided => "For some values of the variables, the left side is not greater.".into(),
                Some(_) => "The coefficients do not show it, and no values were found that refute it.".into(),
                None => format!("No case of the definition applies{scope}."),
            };
            return Step::new("fails", shown, why).with_substeps(true);
        };
        let needs = Text::join(Self::new_goals(step), ", ");
        Step::new(&case.name, shown, &case.why).note(if needs.is_empty() { needs } else { text!["needs ", needs] })
    }

    fn substeps(&self, step: Transition<Self>, budget: &Budget) -> Result<Vec<SubStep>> {
        let mut lines = Vec::new();
        if step.by.case.is_none() {
            self.refutation(&step.by.goal, 0, &mut lines, budget)?;
        }
        Ok(lines)
    }

    fn lineage(&self, step: Transition<Self>) -> Lineage {
        Lineage::items([Item::new(GOAL, step.by.number)], Self::new_goals(step))
    }

    fn view(&self, state: &State, last: Option<Transition<Self>>, selected: Option<Item>) -> View {
        let picked = state.open.iter().find(|(number, _)| selected == Some(Item::new(GOAL, *number)));
        let shown = picked.map(|(_, goal)| goal).or(last.map(|step| &step.by.goal)).unwrap_or(&self.claim);
        let notation = self.notation.clone();
        let goals = Section::lazy("To show", state.open.iter().cloned().collect(), move |(number, goal)| {
            Row::labelled(Item::new(GOAL, *number), notation.pair(goal, ">"))
        });
        let plain = || vec![Section::new("Order", [Row::new(self.order.to_string())])];
        let mut sections = self.order.interpretation().map_or_else(plain, |found| found.sections());
        sections.push(goals);
        let tree = Some(self.notation.pair_tree("comparison", shown, ">"));
        View { title: self.order.name().to_uppercase(), tree, sections, details: Vec::new() }
    }
}
