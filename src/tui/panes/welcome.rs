//! What an empty session shows.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::derivation::{Role, Text, text};
use crate::tui::app::App;
use crate::tui::layout::Pane;
use crate::tui::screen::Target;
use crate::tui::widgets::canvas::{Canvas, pointer};

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let is_focused = app.focus == Pane::Steps;
    let keys = if is_focused {
        "Up and Down pick a lesson, Enter opens it."
    } else {
        "Type below, or press Esc to pick a lesson."
    };
    let [top, list] =
        Layout::vertical([Constraint::Length(if area.height > 10 { 2 } else { 1 }), Constraint::Fill(1)]).areas(area);
    canvas.paragraph(top, &text![Text::styled(Role::Heading, "Welcome to termwerk. "), keys]);
    let (lines, selected) = &app.welcome;
    let block = |index: usize| {
        (vec![text![pointer(is_focused && index == *selected), " ", lines[index].text.clone()]], Target::Line(index))
    };
    canvas.blocks(list, (*selected, lines.len()), 0.5, block);
}

/// The Inspector's part.
pub fn suggestions() -> Text {
    text![Text::styled(Role::Heading, "Try typing\n"), include_str!("../../../assets/welcome.txt")]
}
