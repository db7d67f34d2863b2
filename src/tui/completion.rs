//! What the text before the cursor is about to say: the names that complete it, and the command it is inside.

use crate::lang::lexer::{self, Kind};
use crate::lang::registry;
use crate::session::Worksheet;
use crate::term::is_name_part;

pub fn word_at_end(text: &str) -> &str {
    text[text.trim_end_matches(is_name_part).len()..].trim_start_matches(|c: char| c.is_ascii_digit())
}

/// The innermost command or known function whose bracket is still open.
fn enclosing(before: &str) -> Option<&str> {
    let calls = lexer::open_brackets(before).into_iter().rev().filter(|token| token.kind == Kind::Sign("("));
    calls.map(|token| word_at_end(&before[..token.span.start])).find(|name| registry::hint(name).is_some())
}

/// The signature and the help for what is being typed.
pub fn hint(before: &str) -> Option<(String, &'static str)> {
    enclosing(before).or(Some(word_at_end(before))).and_then(registry::hint)
}

/// What may replace the word before the cursor.
pub fn candidates(before: &str, sheet: &Worksheet) -> Vec<String> {
    let word = word_at_end(before);
    let options = enclosing(before).and_then(registry::find).map_or(&[][..], |command| command.options);
    let key = before[..before.len() - word.len()].trim_end().strip_suffix('=').map(|rest| word_at_end(rest.trim_end()));
    let mut all: Vec<String> =
        match options.iter().find(|option| Some(option.name) == key && !option.choices.is_empty()) {
            Some(option) => option.choices.iter().map(|choice| choice.to_string()).collect(),
            None => (options.iter().map(|option| format!("{}=", option.name)))
                .chain(sheet.names().map(|name| name.name().into()))
                .chain(registry::callable_names().map(|name| format!("{name}(")))
                .chain(registry::keywords().map(|keyword| format!("{keyword} ")))
                .collect(),
        };
    all.retain(|candidate| candidate.starts_with(word));
    all.sort();
    all.dedup();
    all
}

pub fn common_prefix(candidates: &[String]) -> &str {
    let Some(first) = candidates.first() else { return "" };
    let differs = |(offset, c): &(usize, char)| candidates.iter().any(|other| !other[*offset..].starts_with(*c));
    &first[..first.char_indices().find(differs).map_or(first.len(), |(offset, _)| offset)]
}
