//! Questions about a presentation as derivations, whose moves carry what the engine has found.

use std::sync::Arc;

use num_bigint::BigUint;

use super::automaton::{Automaton, Scratch};
use super::engine::{Derived, Engine};
use super::word::{Letter, Link, Pair, Word, reversed, shortlex};
use super::{Presentation, explain, proof};
use crate::derivation::{
    Algorithm, Budget, Error, Item, Outcome, Result, Selection, Step, SubStep, Text, Transition, Verdict, View, ensure,
};
use crate::term::{System, Term};

/// A completion counts as divergent past this many letters in its rules,
const MAX_LETTERS: usize = 4_000_000;
/// or when every waiting equation is this much longer than twice the longest word of the problem.
const MAX_GROWTH: usize = 200;
/// A proof is looked for until this many links have been recorded.
const MAX_RECORDED_LINKS: usize = 10_000_000;
const MAX_PROOF_LINKS: usize = 200_000;

pub enum Question {
    Complete,
    Count,
    Equal(Pair),
}

pub struct WordProblem {
    pub presentation: Presentation,
    pub question: Question,
    pub max_rounds: u64,
}

pub enum Answer {
    Rules(System),
    /// `None` for infinitely many.
    Count(Option<BigUint>),
    /// A chain of equal words, or two normal forms.
    Words(Vec<Term>),
    Unknown,
}

/// Why the engine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Convergent,
    /// The rules so far join the two words.
    Joining,
    Abandoned,
    Interrupted,
}

const STATUSES: [(&str, Status); 4] = [
    ("convergent", Status::Convergent),
    ("joining", Status::Joining),
    ("abandoned", Status::Abandoned),
    ("interrupted", Status::Interrupted),
];

pub struct Found {
    pub status: Status,
    pub rounds: u64,
    pub rules: Vec<Pair>,
}

#[derive(Clone)]
pub enum Move {
    Progress {
        round: u64,
        rules: usize,
        waiting: usize,
    },
    Rules(Arc<Found>),
    /// A word and a chain that starts at it.
    Lemma(Word, Vec<Link>),
    /// The next link of the chain from the left side of the goal.
    Link(Link),
}

#[derive(Clone, Default)]
pub struct State {
    pub found: Option<Arc<Found>>,
    /// The axioms, then the lemmas.
    pub facts: rpds::VectorSync<Pair>,
    pub chain: rpds::VectorSync<Word>,
    /// Of the two sides of the goal, under the rules found.
    pub normal_forms: Option<Pair>,
    /// The number of normal forms of a convergent system, if it is finite.
    pub count: Option<BigUint>,
}

impl State {
    pub fn status(&self) -> Option<Status> {
        self.found.as_ref().map(|found| found.status)
    }

    pub fn follow(&self, link: Link, word: &[Letter]) -> Result<Word> {
        let next = self.facts.get(link.fact).and_then(|fact| link.follow(fact, word));
        next.ok_or_else(|| Error::refused("the equation does not match there"))
    }
}

fn sorted(rules: &[Pair]) -> Vec<Pair> {
    let mut rules = rules.to_vec();
    rules.sort_by(|a, b| shortlex(&a.left, &b.left));
    rules
}

impl WordProblem {
    pub fn goal(&self) -> Option<&Pair> {
        if let Question::Equal(goal) = &self.question { Some(goal) } else { None }
    }

    pub fn is_chain_closed(&self, state: &State) -> bool {
        self.goal().is_some_and(|goal| state.chain.last() == Some(&goal.right))
    }

    fn engine<'a>(&self, records: bool, budget: &'a Budget) -> Result<Engine<'a>> {
        Engine::new(self.presentation.letters.len(), &self.presentation.axioms, records, budget)
    }

    /// `None` while the rules do not join the goal. The chain is empty unless the engine records proofs.
    fn joining_chain(&self, engine: &mut Engine) -> Result<Option<Vec<Link>>> {
        let Some(goal) = self.goal() else { return Ok(None) };
        let ((u, down), (v, up)) = (engine.look_up(goal.left.clone())?, engine.look_up(goal.right.clone())?);
        Ok((u == v).then(|| down.into_iter().chain(reversed(&up)).collect()))
    }

    /// Runs the engine, and keeps in `last` the rules after its last whole round.
    fn complete(
        &self,
        last: &mut Found,
        budget: &Budget,
        report: &mut dyn FnMut(Move) -> Result<()>,
    ) -> Result<Status> {
        let given = self.presentation.axioms.iter().chain(self.goal());
        let max_length = MAX_GROWTH + 2 * given.map(|pair| pair.left.len().max(pair.right.len())).max().unwrap_or(0);
        let mut engine = self.engine(false, budget)?;
        loop {
            if self.joining_chain(&mut engine)?.is_some() {
                return Ok(Status::Joining);
            } else if engine.is_complete() {
                return Ok(Status::Convergent);
            }
            let letters: usize = last.rules.iter().map(|rule| rule.left.len() + rule.right.len()).sum();
            if last.rounds >= self.max_rounds || letters > MAX_LETTERS || engine.shortest_waiting() > Some(max_length) {
                return Ok(Status::Abandoned);
            }
            engine.round()?;
            last.rounds += 1;
            engine.rules().clone_into(&mut last.rules);
            budget.report(format!("round {}, {} rules", last.rounds, last.rules.len()));
            if self.goal().is_none() && last.rounds.is_power_of_two() {
                report(Move::Progress { round: last.rounds, rules: last.rules.len(), waiting: engine.waiting() })?;
            }
        }
    }

    /// Repeats the rounds that joined the goal, this time with a record. `None` if that is too long to keep.
    fn prove(&self, rounds: u64, budget: &Budget) -> Result<Option<Vec<Move>>> {
        let mut engine = self.engine(true, budget)?;
        for _ in 0..rounds {
            engine.round()?;
            if engine.recorded_links() > MAX_RECORDED_LINKS {
                return Ok(None);
            }
        }
        let (Some(goal), Some(chain)) = (self.goal(), self.joining_chain(&mut engine)?) else { return Ok(None) };
        // Every word of the chain is kept, so long words leave room for fewer links.
        if chain.len().saturating_mul(goal.left.len().max(goal.right.len())) > MAX_LETTERS {
            return Ok(None);
        }
        let proof = proof::extract(engine.facts(), self.presentation.axioms.len(), &goal.left, &chain);
        let links = proof.chain.len() + proof.lemmas.iter().map(|lemma| lemma.links.len()).sum::<usize>();
        let lemmas = proof.lemmas.into_iter().map(|Derived { pair, links }| Move::Lemma(pair.left, links));
        Ok((links <= MAX_PROOF_LINKS).then(|| lemmas.chain(proof.chain.into_iter().map(Move::Link)).collect()))
    }

    fn take_rules(&self, state: &mut State, found: &Arc<Found>, budget: &Budget) -> Result<()> {
        (state.found, state.normal_forms, state.count) = (Some(found.clone()), None, None);
        if matches!(found.status, Status::Abandoned | Status::Interrupted) {
            return Ok(());
        }
        let index = Automaton::new(self.presentation.letters.len(), &found.rules, budget)?;
        state.normal_forms = self.goal().cloned();
        match &mut state.normal_forms {
            Some(Pair { left, right }) => [left, right]
                .into_iter()
                .try_for_each(|side| index.reduce(side, &found.rules, &mut Scratch::default(), budget, |_, _| {})),
            None => index.count_irreducible(budget).map(|count| state.count = count),
        }
    }

    fn decide(&self, state: &State) -> Outcome<Answer> {
        let words = |words: Vec<&Word>| Answer::Words(words.iter().map(|word| self.presentation.term(word)).collect());
        match &state.normal_forms {
            _ if self.is_chain_closed(state) => Outcome::new(Verdict::Yes, words(state.chain.iter().collect())),
            Some(Pair { left, right }) if left == right => Outcome::new(Verdict::Yes, words(vec![left]))
                .remark("both words reduce to this one; the chain is too long to keep"),
            Some(Pair { left, right }) if state.status() == Some(Status::Convergent) => {
                Outcome::new(Verdict::No, words(vec![left, right]))
                    .remark(format!("different normal forms in a convergent system for {}", self.presentation.order()))
            }
            _ => Outcome::new(Verdict::Maybe, Answer::Unknown),
        }
    }

    fn read_word(&self, text: &str) -> Option<Word> {
        let letter = |rank: &str| rank.parse().ok().filter(|rank| usize::from(*rank) < self.presentation.letters.len());
        text.split_whitespace().map(letter).collect()
    }

    fn read_rule(&self, text: &str) -> Option<Pair> {
        let (left, right) = text.split_once("->")?;
        let rule = Pair { left: self.read_word(left)?, right: self.read_word(right)? };
        shortlex(&rule.left, &rule.right).is_gt().then_some(rule)
    }
}

fn write_word(word: &[Letter]) -> String {
    word.iter().map(Letter::to_string).collect::<Vec<_>>().join(" ")
}

fn write_link(link: &Link) -> String {
    format!("{}{}{}", link.fact, if link.is_forward { '>' } else { '<' }, link.at)
}

fn read_link(text: &str) -> Option<Link> {
    let (fact, at) = text.split_once(['>', '<'])?;
    Some(Link { fact: fact.parse().ok()?, at: at.parse().ok()?, is_forward: text.contains('>') })
}

impl Algorithm for WordProblem {
    type State = State;
    type Move = Move;
    type Answer = Answer;

    fn start(&self, _: &Budget) -> Result<State> {
        let chain = self.goal().map(|goal| goal.left.clone()).into_iter().collect();
        Ok(State { facts: self.presentation.axioms.iter().cloned().collect(), chain, ..State::default() })
    }

    /// The axioms and lemmas, in either direction, wherever they match the last word of the chain.
    fn moves(&self, state: &State, _: Option<&Selection>, budget: &Budget) -> Result<Vec<Move>> {
        let Some(word) = state.chain.last().filter(|_| !self.is_chain_closed(state)) else { return Ok(Vec::new()) };
        budget.spend((state.facts.len() * word.len()) as u64)?;
        let forward = (0..state.facts.len()).flat_map(|fact| (0..=word.len()).map(move |at| Link::forward(fact, at)));
        let links = forward.flat_map(|link| [link, link.flipped()]);
        let matching = links.filter(|link| word[link.at..].starts_with(link.sides(&state.facts[link.fact]).0));
        Ok(matching.take(crate::derivation::MAX_MOVES).map(Move::Link).collect())
    }

    fn choose(&self, _: &State, _: &Budget) -> Result<Option<Move>> {
        Ok(None)
    }

    fn can_search(&self, state: &State) -> bool {
        !self.is_chain_closed(state) && matches!(state.status(), None | Some(Status::Interrupted))
    }

    fn search(&self, state: &State, budget: &Budget, found: &mut dyn FnMut(Move) -> Result<()>) -> Result<()> {
        // The search goes on from where the user's own links have led, and may use the lemmas so far.
        let rest = Self {
            presentation: self.presentation.with_axioms(state.facts.iter().cloned().collect()),
            question: match (self.goal(), state.chain.last()) {
                (Some(goal), Some(word)) => Question::Equal(Pair { left: word.clone(), right: goal.right.clone() }),
                _ => Question::Complete,
            },
            max_rounds: self.max_rounds,
        };
        let mut last = Found { status: Status::Interrupted, rounds: 0, rules: Vec::new() };
        let ending = rest.complete(&mut last, budget, found);
        last.status = match ending {
            Ok(status) => status,
            Err(Error::Limit(_)) if last.rounds > 0 => Status::Abandoned,
            Err(Error::Stopped) if self.goal().is_none() => Status::Interrupted,
            Err(error) => return Err(error),
        };
        if last.status == Status::Joining
            && let Ok(Some(moves)) = rest.prove(last.rounds, budget)
        {
            return moves.into_iter().try_for_each(found);
        }
        if last.status == Status::Joining && state.chain.len() > 1 {
            // Rules that join the rest of the chain need not join the goal itself.
            return self.search(&self.start(budget)?, budget, &mut |by| match by {
                Move::Rules(_) => found(by),
                _ => Ok(()),
            });
        }
        found(Move::Rules(Arc::new(Found { rules: sorted(&last.rules), ..last })))?;
        if last.status == Status::Interrupted { Err(Error::Stopped) } else { Ok(()) }
    }

    fn search_again(&self, step: Transition<Self>, budget: &Budget) -> Result<()> {
        let Move::Rules(found) = step.by else { return Ok(()) };
        let facts: Vec<_> = step.before.facts.iter().cloned().collect();
        for axioms in [&facts, &self.presentation.axioms] {
            let mut engine = Engine::new(self.presentation.letters.len(), axioms, false, budget)?;
            for _ in 0..found.rounds {
                if !engine.is_complete() {
                    engine.round()?;
                }
            }
            if sorted(engine.rules()) == found.rules {
                return Ok(());
            }
        }
        ensure(false, "the completion finds other rules")
    }

    fn apply(&self, state: &State, by: &Move, budget: &Budget) -> Result<State> {
        let mut next = state.clone();
        match by {
            Move::Progress { .. } => {}
            Move::Rules(found) => self.take_rules(&mut next, found, budget)?,
            Move::Lemma(left, links) => {
                let right = links.iter().try_fold(left.clone(), |word, link| state.follow(*link, &word))?;
                next.facts.push_back_mut(Pair { left: left.clone(), right });
            }
            Move::Link(link) => {
                let word = state.chain.last().ok_or_else(|| Error::refused("there is no equation to prove"))?;
                next.chain.push_back_mut(state.follow(*link, word)?);
            }
        }
        Ok(next)
    }

    fn outcome(&self, state: &State) -> Outcome<Answer> {
        let is_convergent = state.status() == Some(Status::Convergent);
        let rules = || Answer::Rules(self.presentation.system(state.found.as_ref().map_or(&[], |found| &found.rules)));
        let outcome = match self.question {
            Question::Equal(_) => self.decide(state),
            Question::Complete if is_convergent => Outcome::new(Verdict::Yes, rules())
                .remark(format!("order: {}", self.presentation.order()))
                .remark(explain::count(state)),
            Question::Complete => Outcome::new(Verdict::Maybe, rules()),
            Question::Count if is_convergent => Outcome::plain(Answer::Count(state.count.clone())),
            Question::Count => Outcome::new(Verdict::Maybe, Answer::Unknown),
        };
        match state.status() {
            Some(Status::Abandoned) if outcome.verdict == Some(Verdict::Maybe) => outcome.remark(format!(
                "the rules reached a limit under {}; another order may give a finite system",
                self.presentation.order()
            )),
            _ => outcome,
        }
    }

    fn write_move(&self, _: &State, by: &Move) -> String {
        match by {
            Move::Progress { round, rules, waiting } => format!("round {round}: {rules} {waiting}"),
            Move::Rules(found) => {
                let status = STATUSES.iter().find(|(_, status)| *status == found.status).map_or("", |(name, _)| name);
                let rule = |rule: &Pair| format!("{} -> {}", write_word(&rule.left), write_word(&rule.right));
                format!("{status} {}: {}", found.rounds, found.rules.iter().map(rule).collect::<Vec<_>>().join(", "))
            }
            Move::Lemma(left, links) => {
                format!("lemma {}: {}", write_word(left), links.iter().map(write_link).collect::<Vec<_>>().join(" "))
            }
            Move::Link(link) => format!("link {}", write_link(link)),
        }
    }

    fn read_move(&self, _: &State, text: &str) -> Option<Move> {
        let (name, rest) = text.split_once(' ')?;
        let Some((head, body)) = rest.split_once(':') else {
            return read_link(rest).filter(|_| name == "link").map(Move::Link);
        };
        Some(match name {
            "round" => {
                let (rules, waiting) = body.trim().split_once(' ')?;
                Move::Progress { round: head.parse().ok()?, rules: rules.parse().ok()?, waiting: waiting.parse().ok()? }
            }
            "lemma" => {
                Move::Lemma(self.read_word(head)?, body.split_whitespace().map(read_link).collect::<Option<_>>()?)
            }
            _ => {
                let status = STATUSES.iter().find(|(known, _)| *known == name)?.1;
                let rules =
                    body.trim().split_terminator(',').map(|rule| self.read_rule(rule)).collect::<Option<_>>()?;
                Move::Rules(Arc::new(Found { status, rounds: head.parse().ok()?, rules }))
            }
        })
    }

    fn product(&self, step: Transition<Self>) -> String {
        explain::product(self, step)
    }

    fn problem(&self) -> Text {
        explain::problem(self)
    }

    fn describe(&self, step: Transition<Self>) -> Step {
        explain::describe(self, step)
    }

    fn substeps(&self, step: Transition<Self>, _: &Budget) -> Result<Vec<SubStep>> {
        explain::substeps(self, step)
    }

    fn view(&self, state: &State, _: Option<Transition<Self>>, selected: Option<Item>) -> View {
        explain::view(self, state, selected)
    }
}
