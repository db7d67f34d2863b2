//! The text of the Input pane with its history. The only file that knows `tui-textarea`.

use crossterm::event::KeyEvent;
use tui_textarea::{CursorMove, TextArea};

use super::history::History;

#[derive(Default)]
pub struct Editor {
    area: TextArea<'static>,
    history: Vec<String>,
    /// Where inputs are kept for later runs.
    lasting: Option<History>,
    /// While going through the history: where, and what was typed before.
    browsing: Option<(usize, String)>,
}

impl Editor {
    pub fn with_history(lasting: Option<History>) -> Self {
        Self { history: lasting.as_ref().map(History::read).unwrap_or_default(), lasting, ..Self::default() }
    }

    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    pub fn is_empty(&self) -> bool {
        self.area.is_empty()
    }

    /// The cursor as a byte offset into the text.
    pub fn cursor(&self) -> usize {
        let ((row, column), lines) = (self.area.cursor(), self.area.lines());
        let within = lines[row].char_indices().nth(column).map_or(lines[row].len(), |(offset, _)| offset);
        lines[..row].iter().map(|line| line.len() + 1).sum::<usize>() + within
    }

    /// Replaces the text, with the cursor at its end.
    pub fn set(&mut self, text: &str) {
        self.area = TextArea::from(text.split('\n'));
        self.area.move_cursor(CursorMove::Bottom);
        self.area.move_cursor(CursorMove::End);
    }

    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text);
    }

    /// Replaces so many characters before the cursor.
    pub fn replace_before(&mut self, count: usize, text: &str) {
        (0..count).for_each(|_| _ = self.area.delete_char());
        self.insert(text);
    }

    /// Whether the key changed the text.
    pub fn press(&mut self, key: KeyEvent) -> bool {
        self.area.input(key)
    }

    /// Remembers what the user has entered, for later runs too.
    pub fn record(&mut self, input: &str) {
        self.remember(input);
        self.lasting.iter().for_each(|history| history.add(input));
    }

    pub fn remember(&mut self, input: &str) {
        self.browsing = None;
        if self.history.last().is_none_or(|last| last != input) {
            self.history.push(input.into());
        }
    }

    /// A line up, or from the first line to the input before.
    pub fn earlier(&mut self) {
        let at = self.browsing.as_ref().map_or(self.history.len(), |(at, _)| *at);
        if self.area.cursor().0 > 0 {
            self.area.move_cursor(CursorMove::Up);
        } else if at > 0 {
            let draft = self.browsing.take().map_or_else(|| self.text(), |(_, draft)| draft);
            self.browsing = Some((at - 1, draft));
            self.set(&self.history[at - 1].clone());
        }
    }

    pub fn later(&mut self) {
        if self.area.cursor().0 + 1 < self.area.lines().len() {
            self.area.move_cursor(CursorMove::Down);
        } else if let Some((at, draft)) = self.browsing.take() {
            self.set(&self.history.get(at + 1).unwrap_or(&draft).clone());
            self.browsing = (at + 1 < self.history.len()).then_some((at + 1, draft));
        }
    }
}
