//! The text of the help window.

use super::keymap::Keymap;
use crate::derivation::{Role, Text, text};
use crate::lang::registry;

fn heading(title: &str) -> [Text; 2] {
    [Text::default(), Text::styled(Role::Heading, title)]
}

pub fn lines(keys: &Keymap) -> Vec<Text> {
    let mut lines = vec![Text::styled(Role::Heading, "Keys")];
    for binding in keys.bindings().iter().filter(|binding| !binding.keys.is_empty()) {
        let keys = Text::styled(Role::Label, format!("{:<10} ", binding.keys));
        lines.push(text![keys, Text::faint(format!("{:<17} ", binding.scope.description())), binding.help]);
    }
    lines.extend(heading("The language"));
    lines.extend(include_str!("../../assets/language.txt").lines().map(Text::from));
    for (topic, commands) in registry::topics() {
        lines.extend(heading(topic));
        for command in commands {
            lines.push(text![Text::styled(Role::Label, command.signature()), "  ", command.help]);
            lines.push(Text::faint(format!("    {}", command.example)));
        }
    }
    lines
}
