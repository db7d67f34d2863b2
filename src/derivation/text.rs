//! A line of text with roles instead of colours, so that any front end can draw it.

use std::fmt;

/// How many characters of a term or polynomial a description shows.
pub const SHOWN: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Faint,
    /// The name of a rule, an equation or a basis element.
    Label,
    /// The redex or leading term that a step acts on.
    Mark,
    Heading,
    Good,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    spans: Vec<(Role, String)>,
}

/// Concatenates anything that converts into [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut text = $crate::derivation::Text::default();
        $(text.append($part);)*
        text
    }};
}
pub(crate) use text;

impl Text {
    pub fn styled(role: Role, content: impl Into<String>) -> Self {
        Self { spans: vec![(role, content.into())] }
    }

    pub fn faint(content: impl Into<String>) -> Self {
        Self::styled(Role::Faint, content)
    }

    pub fn push(&mut self, role: Role, content: &str) {
        match self.spans.last_mut() {
            Some((last, text)) if *last == role => text.push_str(content),
            _ if content.is_empty() => {}
            _ => self.spans.push((role, content.into())),
        }
    }

    pub fn append(&mut self, other: impl Into<Text>) {
        for (role, content) in other.into().spans {
            self.push(role, &content);
        }
    }

    /// The parts with a separator between them, cut off once they fill a description.
    pub fn join<T: Into<Text>>(parts: impl IntoIterator<Item = T>, separator: &str) -> Self {
        let mut joined = Self::default();
        for (i, part) in parts.into_iter().enumerate() {
            joined.push(Role::Plain, if i > 0 { separator } else { "" });
            if joined.spans.iter().map(|(_, content)| content.len()).sum::<usize>() > 2 * SHOWN {
                joined.push(Role::Faint, "…");
                break;
            }
            joined.append(part);
        }
        joined
    }

    pub fn spans(&self) -> impl Iterator<Item = (Role, &str)> {
        self.spans.iter().map(|(role, content)| (*role, content.as_str()))
    }

    pub fn is_empty(&self) -> bool {
        self.spans.iter().all(|(_, content)| content.is_empty())
    }
}

impl From<&str> for Text {
    fn from(content: &str) -> Self {
        Self::styled(Role::Plain, content)
    }
}

impl From<String> for Text {
    fn from(content: String) -> Self {
        Self::styled(Role::Plain, content)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.spans.iter().try_for_each(|(_, content)| f.write_str(content))
    }
}

/// "1 rule", "2 rules".
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
