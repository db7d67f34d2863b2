//! `export`: prints a saved session as a document.

use std::path::Path;

use anyhow::{Context, Result};

use super::Status;
use super::output::Output;
use crate::derivation::Budget;
use crate::formats::read_text;
use crate::session::{Export, Worksheet};

pub fn run(path: &Path, export: Export, out: &mut Output) -> Result<Status> {
    let name = || path.display().to_string();
    let mut sheet = Worksheet::parse(&read_text(path)?).with_context(name)?;
    let document = sheet.export(export, &Budget::default()).with_context(name)?;
    out.verbatim(&document).map(|()| Status::Answered)
}
