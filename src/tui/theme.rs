//! Roles to styles. Only the terminal's own palette is used, so light and dark backgrounds both work, and every
//! colour that carries meaning comes with a word, a sign or an attribute.

use ratatui::style::{Color, Modifier, Style};

use crate::derivation::Role;

#[derive(Clone, Copy)]
pub struct Theme {
    pub colour: bool,
    pub ascii: bool,
}

impl Theme {
    pub fn from_environment(ascii: bool) -> Self {
        Self { colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()), ascii }
    }

    pub fn style(self, role: Role) -> Style {
        let (colour, modifier) = match role {
            Role::Plain => (None, Modifier::empty()),
            Role::Faint => (None, Modifier::DIM),
            Role::Heading => (None, Modifier::BOLD),
            Role::Label => (Some(Color::Cyan), Modifier::empty()),
            Role::Mark => (Some(Color::Magenta), Modifier::BOLD | Modifier::UNDERLINED),
            Role::Good => (Some(Color::Green), Modifier::empty()),
            Role::Bad => (Some(Color::Red), Modifier::BOLD),
        };
        Style { fg: colour.filter(|_| self.colour), ..Style::new().add_modifier(modifier) }
    }

    pub fn border(self, is_focused: bool) -> Style {
        if is_focused { self.style(Role::Label).add_modifier(Modifier::BOLD) } else { self.style(Role::Faint) }
    }

    pub fn cursor(self) -> Style {
        Style::new().add_modifier(Modifier::REVERSED)
    }
}
