//! What the computing commands share: a worksheet to fill, the limits, and `--save` on every way out.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::deadline::{Cause, Deadline};
use super::output::remark;
use super::signals::Signals;
use super::{Computing, Status};
use crate::lang::Diagnostic;
use crate::session::{Context, Recovery, SessionFile, Worksheet};

pub struct Batch {
    pub sheet: Worksheet,
    pub deadline: Deadline,
    file: Option<SessionFile>,
}

fn complain(error: &anyhow::Error) {
    remark(&format!("error: {error}"));
}

impl Batch {
    pub fn new(computing: &Computing) -> Result<Self> {
        let signals = if computing.save.is_some() { Signals::catching()? } else { Signals::default() };
        let deadline = Deadline::after(computing.timeout, signals);
        if let Some(threads) = computing.threads {
            rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread().build_global()?;
        }
        // Opened now, so that a file that cannot or must not be written is refused before any work is done.
        let file = computing.save.as_deref().map(SessionFile::open).transpose()?.map(|(file, _)| file);
        file.as_ref().map(SessionFile::ensure_writable).transpose()?;
        Ok(Self { sheet: Worksheet::default(), deadline, file })
    }

    /// Appends a statement. Being stopped is no error: the statement then has no value, or a MAYBE.
    pub fn append(&mut self, statement: &str, folder: &Path) -> Result<(), Diagnostic> {
        let known = self.sheet.entries().len();
        self.sheet.append(statement, &Context::new(&self.deadline.budget, Some(folder)))?;
        // Printing or saving the steps that filled the memory would take as much again.
        if self.deadline.cause() == Cause::Memory {
            self.sheet.give_up(known);
        }
        Ok(())
    }

    /// The same, with files looked for in the current folder.
    pub fn evaluate(&mut self, statement: &str) -> Result<()> {
        Ok(self.append(statement, Path::new(""))?)
    }

    /// Says why there is no answer.
    pub fn stopped(&self) -> Status {
        remark(&self.deadline.cause().to_string());
        Status::Stopped
    }

    /// A run that came to nothing leaves the file as it is.
    fn save(&mut self) -> Result<()> {
        let Some(mut file) = self.file.take().filter(|file| !(file.exists() && self.sheet.entries().is_empty())) else {
            return Ok(());
        };
        let text = self.sheet.print()?;
        file.save(&text).map_err(|error| match Recovery::for_user().write(&text) {
            Ok(copy) => anyhow!("{error}; the session is in {}, and the workbench will offer it", copy.display()),
            Err(_) => error.into(),
        })
    }

    /// A failure is reported here, since a signal that has been put off ends the process on the way out.
    pub fn finish(mut self, status: Status) -> Result<Status> {
        Ok(self.save().inspect_err(complain).map_or(Status::BadInput, |()| status))
    }
}

impl Drop for Batch {
    /// An error, such as output that cannot be written, does not cost what has been computed.
    fn drop(&mut self) {
        if !self.sheet.entries().is_empty()
            && !std::thread::panicking()
            && let Err(error) = self.save()
        {
            complain(&error);
        }
        // Freeing millions of nodes one by one would only delay the exit.
        std::mem::forget(std::mem::take(&mut self.sheet));
        self.deadline.signals.obey();
    }
}
