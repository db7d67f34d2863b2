//! Loading files.

use super::prelude::*;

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
    let format = crate::formats::Format::of(&path[..]).at(&node.span)?;
    let _text = call.evaluator.file(path).at(&node.span)?;
    Err(Diagnostic::new(call.span, format!("{} is loaded by a statement of its own", format.description())))
}
