//! Loading files.

use super::prelude::*;
use crate::formats::{Format, ari, locate, msolve, rec, tptp, wst};

pub const COMMANDS: &[Command] = &[Command {
    name: "load",
    parameters: &[one("\"file\"", Kind::File)],
    options: &[],
    help: "the contents of a file; the statements of a script or a session join the worksheet",
    example: "load(\"groups.tw\")",
    run: load,
}];

fn load(call: &mut Call) -> Parsed<Task> {
    let node = call.arguments[0];
    let Syntax::String(path) = &node.syntax else {
        return Err(Diagnostic::new(&node.span, "expected a file name in quotes"));
    };
    let (format, text) = (Format::of(&path[..]).at(&node.span)?, call.evaluator.file(path).at(&node.span)?);
    let value = match format {
        Format::Script | Format::Session => {
            return Err(Diagnostic::new(call.span, "this file is loaded by a statement of its own"));
        }
        Format::Agda => return crate::lang::modules::file(path, &text, call.budget()).at(&node.span),
        Format::Msolve => msolve::read(&text).map(Value::Ideal),
        Format::Trs => wst::read_terms(&text).map(Value::from),
        Format::Srs => wst::read_strings(&text).map(Value::from),
        Format::Ari => ari::read(&text).map(Value::from),
        Format::Tptp => tptp::read(path, &text, &|included| call.evaluator.file(included)).map(Value::Equations),
        Format::Curry => crate::formats::curry::read(&text).map(Value::Curry),
        Format::Rec => rec::read(path, &text, &|included| call.evaluator.file(included)).map(Value::from),
        Format::Kbmag => crate::formats::kbmag::read(&text).map(Value::Equations),
    };
    value.map(Task::from).map_err(|error| locate(path, &text, error)).at(&node.span)
}
