//! A session as a document. Each format is one file, with a function from the statements to the text.

mod dot;
mod figure;

use super::{Entry, Worksheet};
use crate::derivation::{Budget, Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Graphviz: one digraph for each statement that has something to draw
    Dot,
}

/// What to export, and how.
#[derive(Clone, Copy)]
pub struct Export {
    pub format: Format,
    /// The number of the only statement to export.
    pub statement: Option<usize>,
    pub ascii: bool,
}

/// An entry that has been replayed.
struct Numbered<'a> {
    /// Statements count from 1, as in the Worksheet pane. A comment has no number.
    number: Option<usize>,
    entry: &'a Entry,
}

impl Worksheet {
    /// Fails if the saved steps of an exported statement do not replay.
    pub fn export(&mut self, export: Export, budget: &Budget) -> Result<String> {
        let chosen = self.chosen(export.statement)?;
        for &(index, number) in &chosen {
            // A statement that failed when it ran is part of the session, unlike one whose steps were changed.
            if let (Some(number), true) = (number, self.entries[index].is_asleep()) {
                self.wake(index, budget).map_err(|error| Error::Invalid(format!("statement {number}: {error}")))?;
            }
        }
        let entries: Vec<_> =
            chosen.iter().map(|&(index, number)| Numbered { number, entry: &self.entries[index] }).collect();
        match export.format {
            Format::Dot => dot::write(&entries, export, budget),
        }
    }

    /// The indices of the entries to export, with their numbers.
    fn chosen(&self, only: Option<usize>) -> Result<Vec<(usize, Option<usize>)>> {
        let (mut chosen, mut count) = (Vec::new(), 0);
        for (index, entry) in self.entries.iter().enumerate() {
            count += usize::from(!entry.is_comment());
            let number = (!entry.is_comment()).then_some(count);
            chosen.extend((only.is_none() || only == number).then_some((index, number)));
        }
        match only {
            Some(number) if chosen.is_empty() => {
                Err(Error::Invalid(format!("there is no statement {number}; the session has {count}")))
            }
            _ => Ok(chosen),
        }
    }
}
