//! `complete` and `prove`: a file of equations in; a verdict and its rules or its proof out.

use std::path::Path;

use anyhow::{Result, bail};

use super::batch::Batch;
use super::deadline::Cause;
use super::output::{Output, remark};
use super::script::{PRINTED_SO_FAR, each_step, remarks_of};
use super::{Computing, Status};
use crate::derivation::{Stop, Verdict};
use crate::formats::{Format, wst};
use crate::lang::Value;
use crate::session::Live;
use crate::term::{Equation, System};

fn last(batch: &Batch) -> Option<&Live> {
    batch.sheet.current()?.live().map(|live| &**live)
}

fn system_of(live: Option<&Live>) -> Option<System> {
    match &live?.outcome().value {
        Value::Rules(system) | Value::Equations(system) => Some(system.clone()),
        Value::Relative(rules) => Some(rules.system.clone()),
        _ => None,
    }
}

/// The verdict of the last statement; its remarks go to standard error.
pub fn conclude(batch: &Batch) -> Verdict {
    remarks_of(last(batch), batch.deadline.cause()).iter().for_each(|text| remark(text));
    last(batch).and_then(|live| live.outcome().verdict).unwrap_or(Verdict::Maybe)
}

/// The first rules of an unfinished run, as far as they are short enough to print.
fn printable(rules: &[Equation]) -> &[Equation] {
    let sizes = rules.iter().scan(0u64, |total, rule| {
        *total = total.saturating_add(rule.size());
        Some(*total)
    });
    &rules[..sizes.take_while(|total| *total <= PRINTED_SO_FAR as u64).count()]
}

pub fn complete(path: &Path, computing: &Computing, out: &mut Output) -> Result<Status> {
    let format = Format::of(path)?;
    let Some(name @ ("R" | "E")) = format.variable() else {
        bail!("complete reads .trs, .srs, .ari, .p and .rws files, but {} is none", path.display());
    };
    let mut batch = Batch::new(computing)?;
    batch.evaluate(&format.loading_statement(path))?;
    let axioms = system_of(last(&batch)).unwrap_or_default();
    batch.evaluate(&format!("complete({name})"))?;
    let verdict = conclude(&batch);
    let lines = if format == Format::Kbmag {
        let room = if verdict == Verdict::Yes { usize::MAX } else { PRINTED_SO_FAR };
        let rules = last(&batch).map(|live| live.outcome().value.print(room).lines().to_vec()).unwrap_or_default();
        // KBMAG writes names such as `a^-1` and `g.1` without quotes.
        rules.iter().map(|rule| rule.replace('`', "")).collect()
    } else {
        let rules = system_of(last(&batch)).unwrap_or_default().pairs;
        wst::write(if verdict == Verdict::Yes { &rules } else { printable(&rules) }, &axioms)
    };
    out.line(&verdict.to_string())?;
    lines.iter().try_for_each(|line| out.line(line))?;
    batch.finish(Status::Answered)
}

fn szs_status(verdict: Verdict, live: Option<&Live>, cause: Cause) -> &'static str {
    match (verdict, live.map_or(Some(Stop::Interrupted), Live::unfinished)) {
        (Verdict::Yes, _) => "Unsatisfiable",
        (Verdict::No, _) => "Satisfiable",
        (_, Some(Stop::Interrupted)) => match cause {
            Cause::Time => "Timeout",
            Cause::Memory => "ResourceOut",
            Cause::Signal => "GaveUp",
        },
        (_, Some(Stop::StepLimit)) => "ResourceOut",
        _ => "GaveUp",
    }
}

pub fn prove(path: &Path, computing: &Computing, out: &mut Output) -> Result<Status> {
    if Format::of(path)? != Format::Tptp {
        bail!("prove reads TPTP problems, which end in .p, but {} is none", path.display());
    }
    let mut batch = Batch::new(computing)?;
    batch.evaluate(&Format::Tptp.loading_statement(path))?;
    if system_of(last(&batch)).is_some_and(|axioms| axioms.goal.is_none()) {
        out.line("% SZS status Satisfiable")?;
        out.line("There is no negative clause, and every equation holds in an algebra with one element.")?;
        return batch.finish(Status::Answered);
    }
    batch.evaluate("prove(E)")?;
    let verdict = conclude(&batch);
    out.line(&format!("% SZS status {}", szs_status(verdict, last(&batch), batch.deadline.cause())))?;
    if let Some(entry) = batch.sheet.current().filter(|_| verdict != Verdict::Maybe) {
        each_step(entry, |step| out.line(&step))?;
    }
    batch.finish(Status::Answered)
}
