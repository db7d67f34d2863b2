//! The Inspector: a picture if there is one, and the sections of the current state, sharing the height fairly.

use ratatui::layout::Rect;

use super::{title, welcome};
use crate::derivation::{Drawing, Role, Section, Text, text};
use crate::tui::app::App;
use crate::tui::layout::Pane;
use crate::tui::screen::Target;
use crate::tui::widgets::canvas::{Canvas, pointer, window_start};

/// A section with so few rows wraps them all; a longer one only the selected row.
const WRAPPED_ROWS: usize = 2;
/// In a lower pane, a picture that is being moved takes the place of the rows.
const ROOMY_HEIGHT: usize = 16;

struct Part<'a> {
    section: &'a Section,
    /// Its number, if the cursor can enter it.
    number: Option<usize>,
    cursor: Option<usize>,
}

impl Part<'_> {
    /// At most `room` lines of rows, and how many rows they show.
    fn lines(&self, app: &App, width: usize, room: usize) -> (Vec<(Text, Option<Target>)>, usize) {
        let len = self.section.len;
        let block = |index: usize| {
            let (row, is_selected) = (self.section.row(index), self.cursor == Some(index));
            let most = if is_selected || len <= WRAPPED_ROWS || app.zoomed || self.section.is_prose {
                (room / len.min(WRAPPED_ROWS)).max(1)
            } else {
                1
            };
            let lines = app.theme.with_note(&text![pointer(is_selected), " ", row.text], &row.note, width, 6, most);
            lines
                .into_iter()
                .map(|line| (line, self.number.map(|number| Target::Row(number, index))))
                .collect::<Vec<_>>()
        };
        let anchor = self.cursor.unwrap_or(self.section.in_sight).min(len.saturating_sub(1));
        let mut blocks: Vec<_> =
            (window_start(anchor, len, room)..len).take(room).map(|index| (index, block(index))).collect();
        while blocks.len() > 1 && blocks.iter().map(|(_, lines)| lines.len()).sum::<usize>() > room {
            let last = blocks.len() - 1;
            blocks.remove(if blocks[last].0 > anchor { last } else { 0 });
        }
        let rows = blocks.len();
        (blocks.into_iter().flat_map(|(_, lines)| lines).collect(), rows)
    }
}

/// Hands out lines one at a time to every part that still wants some.
fn share(wanted: &[usize], mut room: usize) -> Vec<usize> {
    let mut given = vec![0; wanted.len()];
    while room > 0 && given != wanted {
        for (given, wanted) in given.iter_mut().zip(wanted) {
            let more = usize::from(*given < *wanted && room > 0);
            (*given, room) = (*given + more, room - more);
        }
    }
    given
}

/// Draws the picture at the top, and returns the area that is left for the rows.
fn draw_picture(app: &App, drawing: &dyn Drawing, canvas: &mut Canvas, area: Rect) -> Rect {
    let (columns, height) = (usize::from(area.width).saturating_sub(2), usize::from(area.height));
    let wanted: usize = app.scene.view.sections.iter().filter(|s| s.len > 0).map(|section| section.len + 1).sum();
    let for_rows = match (app.holds_picture() && height < ROOMY_HEIGHT, app.zoomed) {
        (true, _) => 0,
        (false, true) => (height / 5).max(2),
        (false, false) => (height / 3).max(2),
    };
    // A character is twice as high as wide, so a picture of more rows would be higher than wide.
    let rows = height.saturating_sub(for_rows.min(wanted)).min(columns / 2);
    if rows < 2 {
        return area;
    }
    let lines = drawing.draw(columns, rows, &app.scene.picture.pose);
    let used = lines.len().min(rows) as u16;
    canvas.lines(Rect { height: used, ..area }, lines.into_iter().map(|line| (text![" ", line], None)));
    Rect { y: area.y + used, height: area.height - used, ..area }
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect, footer: Text) {
    let (view, is_focused) = (&app.scene.view, app.focus == Pane::Inspector);
    let inner = canvas.frame(area, &title("Inspector", &view.title), &footer, is_focused);
    if app.is_welcoming() {
        return canvas.paragraph(inner, &welcome::suggestions());
    }
    let inner = view.drawing().map_or(inner, |drawing| draw_picture(app, drawing, canvas, inner));
    let (width, height) = (usize::from(inner.width).saturating_sub(1), usize::from(inner.height));
    let cursor = |number| Some(app.scene.inspected.1).filter(|_| app.scene.inspects && app.scene.inspected.0 == number);
    let mut parts: Vec<_> = view
        .sections
        .iter()
        .enumerate()
        .filter(|(_, section)| section.drawing.is_none())
        .map(|(n, section)| Part { section, number: Some(n), cursor: cursor(n) })
        .collect();
    if view.drawing().is_some() {
        // Under a picture there may be no room for every heading, so the sections scroll with the cursor.
        let (kept, at) = ((height / 3).max(1), parts.iter().position(|part| part.cursor.is_some()).unwrap_or(0));
        parts.drain(..window_start(at, parts.len(), kept));
        parts.truncate(kept);
    }
    let need = |part: &Part| part.lines(app, width, height).0.len();
    let mut wanted: Vec<_> = parts.iter().map(need).collect();
    // A detail is a picture or a formula: it is shown whole, and only if the sections keep a few rows each.
    let mut spare = height.saturating_sub(wanted.iter().map(|lines| 1 + (*lines).min(4)).sum());
    let mut reserved = Vec::new();
    for section in view.details.iter().filter(|section| section.len > 0) {
        let part = Part { section, number: None, cursor: None };
        let lines =
            if section.len <= WRAPPED_ROWS { need(&part).min((height / 4).max(section.len)) } else { need(&part) };
        if lines < spare {
            spare -= lines + 1;
            reserved.push(lines);
            parts.push(part);
        }
    }
    wanted = share(&wanted, height.saturating_sub(parts.len() + reserved.iter().sum::<usize>()));
    let is_roomy = parts.len() * 2 + wanted.iter().chain(&reserved).sum::<usize>() <= height + 1;
    let mut lines = Vec::new();
    for (part, room) in parts.iter().zip(wanted.into_iter().chain(reserved)) {
        let (body, rows) = part.lines(app, width, room);
        let note = match part.section.len {
            0 => "none".into(),
            len if rows < len => format!("+{} more", len - rows),
            _ => String::new(),
        };
        let heading = text![" ", Text::styled(Role::Heading, &part.section.title), "  ", Text::faint(note)];
        lines.extend([(heading, None)].into_iter().chain(body).chain(is_roomy.then(|| (Text::default(), None))));
    }
    canvas.lines(inner, lines);
}
