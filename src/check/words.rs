//! Checks chains of words and convergent systems of words, without the index automaton.

use rustc_hash::FxHashMap;

use crate::derivation::{Assurance, Audited, Budget, Result, Transition, ensure};
use crate::words::{Letter, Link, Move, Pair, State, Status, Word, WordProblem, shortlex};

/// The left sides, spelt backwards in a tree whose nodes are numbered from 0 at the root.
#[derive(Default)]
struct Endings<'a> {
    children: FxHashMap<(usize, Letter), usize>,
    rules: FxHashMap<usize, &'a Pair>,
}

impl<'a> Endings<'a> {
    fn of(rules: &'a [Pair]) -> Result<Self> {
        let mut tree = Self::default();
        for rule in rules {
            ensure(shortlex(&rule.left, &rule.right).is_gt(), "a rule does not decrease")?;
            let node = rule.left.iter().rev().fold(0, |node, letter| {
                let new = tree.children.len() + 1;
                *tree.children.entry((node, *letter)).or_insert(new)
            });
            ensure(tree.rules.insert(node, rule).is_none(), "two rules have the same left side")?;
        }
        Ok(tree)
    }

    fn rule_ending(&self, word: &[Letter]) -> Option<&'a Pair> {
        let mut node = 0;
        for letter in word.iter().rev() {
            node = *self.children.get(&(node, *letter))?;
            if let Some(rule) = self.rules.get(&node) {
                return Some(rule);
            }
        }
        None
    }

    fn is_normal(&self, word: &[Letter]) -> bool {
        (1..=word.len()).all(|end| self.rule_ending(&word[..end]).is_none())
    }

    fn normal_form(&self, word: &[Letter], budget: &Budget) -> Result<Word> {
        let (mut done, mut unread): (Word, Word) = (Vec::new(), word.iter().rev().copied().collect());
        while let Some(letter) = unread.pop() {
            budget.tick()?;
            done.push(letter);
            if let Some(rule) = self.rule_ending(&done) {
                done.truncate(done.len() - rule.left.len());
                unread.extend(rule.right.iter().rev());
            }
        }
        Ok(done)
    }

    fn joins(&self, u: &[Letter], v: &[Letter], budget: &Budget) -> Result<bool> {
        Ok(self.normal_form(u, budget)? == self.normal_form(v, budget)?)
    }
}

fn ensure_convergent(rules: &[Pair], tree: &Endings, axioms: &[Pair], budget: &Budget) -> Result<()> {
    for axiom in axioms {
        ensure(tree.joins(&axiom.left, &axiom.right, budget)?, "an axiom does not follow from the rules")?;
    }
    let mut sorted: Vec<_> = rules.iter().collect();
    sorted.sort_by_key(|rule| &rule.left);
    for Pair { left, right } in rules {
        let parts = [&left[1..], &left[..left.len() - 1], right];
        ensure(parts.iter().all(|part| tree.is_normal(part)), "a rule is reducible")?;
        for (before, shared) in (1..left.len()).map(|at| left.split_at(at)) {
            let from = sorted.partition_point(|rule| &rule.left[..] < shared);
            for other in sorted[from..].iter().take_while(|rule| rule.left.starts_with(shared)) {
                budget.tick()?;
                let after = &other.left[shared.len()..];
                // With a third left side inside, the overlap joins if two shorter ones do.
                let is_composite = !tree.is_normal(&[&left[1..], &after[..after.len().saturating_sub(1)]].concat());
                let (u, v) = ([right, after].concat(), [before, &other.right].concat());
                ensure(is_composite || tree.joins(&u, &v, budget)?, "a critical pair does not join")?;
            }
        }
    }
    Ok(())
}

fn ensure_chain(state: &State, start: Option<&Word>, links: &[Link], end: Option<&Word>) -> Result<Assurance> {
    let follow = |word: Word, link: &Link| link.follow(state.facts.get(link.fact)?, &word);
    let reached = start.and_then(|start| links.iter().try_fold(start.clone(), follow));
    ensure(reached.is_some() && reached.as_ref() == end, "the chain leads elsewhere").map(|()| Assurance::Verified)
}

impl Audited for WordProblem {
    fn check_step(&self, Transition { before, by, after }: Transition<Self>, _: &Budget) -> Result<Assurance> {
        match by {
            Move::Progress { .. } => Ok(Assurance::Verified),
            // That the rules follow from the axioms has no certificate.
            Move::Rules(_) => Ok(Assurance::Recomputed),
            Move::Lemma(_, links) => {
                let lemma = after.facts.last();
                ensure_chain(before, lemma.map(|lemma| &lemma.left), links, lemma.map(|lemma| &lemma.right))
            }
            Move::Link(link) => ensure_chain(before, before.chain.last(), &[*link], after.chain.last()),
        }
    }

    fn check_outcome(&self, state: &State, budget: &Budget) -> Result<Assurance> {
        let Some(found) = &state.found else { return Ok(Assurance::Verified) };
        let tree = Endings::of(&found.rules)?;
        if found.status == Status::Convergent {
            ensure_convergent(&found.rules, &tree, &self.presentation.axioms, budget)?;
        }
        let (Some(goal), Some(forms)) = (self.goal(), &state.normal_forms) else { return Ok(Assurance::Recomputed) };
        if forms.left == forms.right {
            return Ok(Assurance::Recomputed);
        }
        let is_refuted = found.status != Status::Convergent || !tree.joins(&goal.left, &goal.right, budget)?;
        ensure(is_refuted, "the words have the same normal form").map(|()| Assurance::Verified)
    }
}
