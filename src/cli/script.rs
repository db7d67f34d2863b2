//! `eval` and `run`: statements in, results out.

use std::path::Path;

use anyhow::Result;
use serde::Serialize;

use super::deadline::Deadline;
use super::output::{Output, remark, report};
use super::{Computing, Status};
use crate::derivation::{Budget, Place, Stop, Verdict};
use crate::lang::{self, Printed, Value};
use crate::session::{Context, Entry, Live, SessionFile, Worksheet};

/// A result is cut off after so many characters: sharing can make a term too long to print at all.
const PRINTED_ANSWER: usize = 1 << 29;
pub const PRINTED_SO_FAR: usize = 1 << 20;
const STEPS_AT_A_TIME: u64 = 1_000;

#[derive(clap::Args)]
pub struct Style {
    /// Print the steps too
    #[arg(long)]
    steps: bool,
    /// Print one line of JSON for each statement
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    input: &'a str,
    verdict: Option<Verdict>,
    result: Printed,
    conditions: Vec<String>,
    steps: u64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    remarks: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<Vec<String>>,
}

impl<'a> Line<'a> {
    fn of(entry: &'a Entry) -> Self {
        let (verdict, result, remarks) = (Some(Verdict::Maybe), Printed::List(Vec::new()), vec!["out of time".into()]);
        let stopped =
            Self { input: &entry.input, verdict, result, conditions: Vec::new(), steps: 0, remarks, derivation: None };
        let Some(live) = entry.live() else { return stopped };
        let outcome = live.outcome();
        let result = outcome.value.print(if outcome.verdict == verdict { PRINTED_SO_FAR } else { PRINTED_ANSWER });
        Self {
            verdict: outcome.verdict,
            result,
            conditions: live.conditions(),
            steps: live.steps(),
            remarks: remarks_of(live),
            ..stopped
        }
    }
}

pub fn remarks_of(live: &Live) -> Vec<String> {
    let stop = live.unfinished().map(|stop| match stop {
        Stop::StepLimit => format!("stopped at step {}; limit= allows more", live.steps()),
        _ => "out of time".into(),
    });
    live.outcome().remarks.iter().cloned().chain(stop).collect()
}

/// Gives `print` each step as a line, followed by its sub-steps.
pub fn each_step(entry: &Entry, mut print: impl FnMut(String) -> Result<()>) -> Result<()> {
    let (Some(derivation), budget) = (entry.derivation(), Budget::default()) else { return Ok(()) };
    let branch = entry.place.branch;
    // A run that met its time limit has more steps than there is time left to print.
    let last =
        if derivation.stop(branch) == Stop::Interrupted { entry.steps().min(STEPS_AT_A_TIME) } else { entry.steps() };
    for first in (1..=last).step_by(STEPS_AT_A_TIME as usize) {
        for (number, (step, _)) in
            (first..).zip(derivation.steps(branch, first, last.min(first + STEPS_AT_A_TIME - 1), &budget)?)
        {
            let note = if step.note.is_empty() { String::new() } else { format!("   ({})", step.note) };
            print(format!("{number:>4}. {}: {}{note}", step.name, step.text))?;
            for sub in if step.has_substeps {
                derivation.substeps(Place { branch, step: number }, &budget)?
            } else {
                Vec::new()
            } {
                print(format!("{}{}   {}", "  ".repeat(sub.depth + 4), sub.text, sub.note).trim_end().into())?;
            }
        }
    }
    Ok(())
}

fn print(entry: &Entry, style: &Style, out: &mut Output) -> Result<()> {
    let mut line = Line::of(entry);
    if style.json {
        if style.steps {
            let steps = line.derivation.insert(Vec::new());
            each_step(entry, |step| {
                steps.push(step);
                Ok(())
            })?;
        }
        return out.verbatim(&serde_json::to_string(&line)?);
    }
    if style.steps {
        each_step(entry, |step| out.line(&step))?;
    }
    line.remarks.iter().for_each(|text| remark(text));
    line.verdict.map_or(Ok(()), |verdict| out.line(&verdict.to_string()))?;
    match entry.live().map(|live| &live.outcome().value) {
        None => {}
        Some(Value::Rules(_) | Value::Equations(_) | Value::Ideal(_) | Value::Picture(..) | Value::Module(_))
            if !line.result.lines().is_empty() =>
        {
            line.result.lines().iter().try_for_each(|item| out.line(item))?;
        }
        Some(value) if value.is_list_of_lines() => {
            line.result.lines().iter().try_for_each(|item| out.line(item))?;
        }
        Some(_) => out.line(&line.result.joined())?,
    }
    if line.conditions.is_empty() { Ok(()) } else { out.line(&format!("assuming {}", line.conditions.join(", "))) }
}

/// A worksheet that a batch command fills, with the options that all of them share.
pub struct Batch {
    pub sheet: Worksheet,
    pub deadline: Deadline,
    file: Option<SessionFile>,
}

impl Batch {
    pub fn new(computing: &Computing) -> Result<Self> {
        let deadline = Deadline::after(computing.timeout);
        if let Some(threads) = computing.threads {
            rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread().build_global()?;
        }
        // Opened now, so that a file that must not be overwritten is refused before any work is done.
        let file = computing.save.as_deref().map(SessionFile::open).transpose()?.map(|(file, _)| file);
        Ok(Self { sheet: Worksheet::default(), deadline, file })
    }

    pub fn finish(self, status: Status) -> Result<Status> {
        if let Some(mut file) = self.file {
            file.save(&self.sheet.print()?)?;
        }
        // Freeing millions of nodes one by one would only delay the exit.
        std::mem::forget(self.sheet);
        Ok(status)
    }
}

pub fn run(text: &str, path: Option<&Path>, style: &Style, computing: &Computing, out: &mut Output) -> Result<Status> {
    let mut batch = Batch::new(computing)?;
    let folder = path.and_then(Path::parent).unwrap_or(Path::new(""));
    for span in lang::split(text) {
        let (input, known) = (&text[span.clone()], batch.sheet.entries().len());
        let context = Context::new(batch.deadline.next(), Some(folder));
        if let Err(diagnostic) = batch.sheet.append(input, &context).map_err(|error| error.shifted(span.start)) {
            let (line, column) = diagnostic.line_and_column(text);
            if style.json {
                let error = serde_json::json!({"message": diagnostic.to_string(), "line": line, "column": column});
                out.verbatim(&format!("{{\"input\":{},\"error\":{error}}}", serde_json::to_string(input)?))?;
            }
            report(&diagnostic, text, &path.map_or("input".into(), |path| path.display().to_string()));
            return batch.finish(Status::BadInput);
        }
        for index in known..batch.sheet.entries().len() {
            match batch.sheet.wake(index, context.budget) {
                Err(error) if batch.sheet.entries()[index].is_flawed() => return Err(error.into()),
                _ if batch.sheet.entries()[index].is_comment() => {}
                _ => print(&batch.sheet.entries()[index], style, out)?,
            }
        }
    }
    batch.finish(Status::Answered)
}
