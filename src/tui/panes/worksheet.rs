//! The Worksheet: the statements so far, each with its result.

use ratatui::layout::Rect;

use super::title;
use crate::derivation::{Role, SHOWN, Stop, Text, Verdict, text};
use crate::session::{Body, Entry, Live};
use crate::tui::app::App;
use crate::tui::layout::Pane;
use crate::tui::screen::Target;
use crate::tui::widgets::canvas::{Canvas, pointer};

const INDENT: usize = 4;

pub fn verdict(verdict: Option<Verdict>) -> Text {
    let role = |verdict| match verdict {
        Verdict::Yes => Role::Good,
        Verdict::No => Role::Bad,
        Verdict::Maybe | Verdict::Partly => Role::Heading,
    };
    verdict.map(|verdict| text![Text::styled(role(verdict), verdict.to_string()), " "]).unwrap_or_default()
}

fn result(verdict: Text, count: Option<usize>, max: usize, item: impl Fn(usize) -> String) -> Vec<Text> {
    let lead = if verdict.is_empty() { Text::faint("= ") } else { verdict };
    let Some(count) = count else { return vec![text![lead, item(0)]] };
    let items: Vec<_> = (0..count.min(max.max(12))).map(item).collect();
    if count == items.len() && items.iter().map(|item| item.chars().count() + 2).sum::<usize>() <= 30 {
        return vec![text![lead, format!("[{}]", items.join(", "))]];
    }
    let shown = if count <= max { count } else { max.saturating_sub(1) };
    let more = (shown < count).then(|| Text::faint(format!("… {} more", count - shown)));
    let margin = " ".repeat(lead.to_string().chars().count());
    let lines = items.into_iter().take(shown).map(Text::from).chain(more);
    lines
        .enumerate()
        .map(|(index, line)| text![if index == 0 { lead.clone() } else { margin.as_str().into() }, line])
        .collect()
}

fn live_result(app: &App, live: &Live, max: usize) -> Vec<Text> {
    let goes_on = app.keys.fill("{Run} goes on");
    let stop = match live.unfinished() {
        Some(Stop::Paused) => return vec![Text::faint(format!("paused at step {}", live.steps()))],
        Some(Stop::StepLimit) => Some(format!("reached its limit at step {}; {goes_on}", live.steps())),
        Some(_) => Some(format!("stopped at step {}; {goes_on}", live.steps())),
        None => None,
    };
    if let Some(stop) = stop.as_ref().filter(|_| live.is_long()) {
        return vec![text![verdict(Some(Verdict::Maybe)), Text::faint(stop)]];
    }
    let outcome = live.outcome();
    let mut lines = result(verdict(outcome.verdict), outcome.value.count(), max, |index| outcome.value.shown(index));
    lines.extend((!outcome.conditions.is_empty()).then(|| text!["assuming ", Text::join(live.conditions(), ", ")]));
    lines.extend(outcome.remarks.iter().cloned().chain(stop).map(Text::faint));
    lines
}

fn outcome(app: &App, entry: &Entry, is_running: bool, max: usize) -> Vec<Text> {
    match (&entry.body, entry.failure()) {
        (_, Some(failure)) => vec![Text::styled(Role::Bad, format!("✗ {failure}"))],
        _ if is_running => vec![Text::faint(format!("running · step {}", entry.steps()))],
        // A definition that only names its input has nothing to add.
        (Body::Live(live), _) if live.derivation().is_none() && entry.names.is_literal => Vec::new(),
        (Body::Live(live), _) => live_result(app, live, max),
        (Body::Stored(stored, _), _)
            if stored.branches.get(entry.place.branch).is_some_and(|branch| branch.stop == Stop::Paused) =>
        {
            vec![Text::faint(format!("paused at step {}", entry.steps()))]
        }
        (Body::Stored(..), _) if entry.names.is_literal => Vec::new(),
        (Body::Stored(stored, _), _) => {
            let count = Some(stored.result.len()).filter(|count| *count != 1);
            let mut lines =
                result(verdict(stored.verdict), count, max, |index| stored.result[index].chars().take(SHOWN).collect());
            lines.extend(
                (!stored.conditions.is_empty())
                    .then(|| text!["assuming ", Text::join(stored.conditions.clone(), ", ")]),
            );
            lines
        }
        _ => Vec::new(),
    }
}

/// The indent of a wrapped line: further in than the items of a list, so that those can be told apart.
fn hanging(line: &Text) -> usize {
    match line.spans().next() {
        Some((Role::Good | Role::Bad | Role::Heading, verdict)) if verdict.len() <= 6 => INDENT + verdict.len() + 2,
        Some((Role::Faint, "= ")) => INDENT + 3,
        Some((_, start)) => INDENT + (start.len() - start.trim_start().len() + 1).max(2),
        None => INDENT,
    }
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let inner = canvas.frame(area, &title("Worksheet", ""), &Text::default(), app.focus == Pane::Worksheet);
    let (entries, theme, width, height) =
        (app.sheet.entries(), app.theme, usize::from(inner.width), usize::from(inner.height));
    if entries.is_empty() {
        return canvas.paragraph(inner, &super::welcome::advice(app));
    }
    let block = |index: usize| {
        let (entry, is_selected) = (&entries[index], index == app.sheet.selected);
        let input: String = entry.input.chars().take(if is_selected { 5 * SHOWN } else { SHOWN }).collect();
        if entry.is_comment() {
            return (
                theme.wrap(&text![pointer(is_selected), Text::styled(Role::Label, input)], width, 3, height),
                Target::Statement(index),
            );
        }
        let number = entries[..=index].iter().filter(|entry| !entry.is_comment()).count();
        let input = Text::styled(if is_selected { Role::Heading } else { Role::Plain }, input);
        let room = if !is_selected {
            2
        } else if app.zoomed {
            height
        } else {
            (height / 3).max(2)
        };
        let mut lines =
            theme.wrap(&text![pointer(is_selected), Text::faint(format!("{number:>2} ")), input], width, INDENT, room);
        let is_running =
            app.running().is_some_and(|job| job.has_progress) && entry.live().is_some_and(|live| live.is_growing());
        let items = if is_selected { height.saturating_sub(lines.len() + 2).max(2) } else { 3 };
        let results = outcome(app, entry, is_running, items);
        let wrapped = |most: usize| {
            let wrap = |line: &Text| theme.wrap(&text![" ".repeat(INDENT), line.clone()], width, hanging(line), most);
            results.iter().flat_map(wrap).collect::<Vec<_>>()
        };
        // The selected result takes all the room there is, shared evenly between its lines.
        let spare = height.saturating_sub(lines.len());
        let roomy = || (2..=spare).rev().map(wrapped).find(|all| all.len() <= spare);
        let usual = || wrapped(if results.len() > 3 && !app.zoomed { 1 } else { room.min(2) });
        lines.extend(is_selected.then(roomy).flatten().unwrap_or_else(usual));
        (lines, Target::Statement(index))
    };
    if app.focus == Pane::Worksheet && !app.zoomed {
        let (lines, _) = block(app.sheet.selected);
        if lines.len() > height || lines.iter().any(|line| line.to_string().contains('…')) {
            canvas.label(area, &Text::faint(app.keys.fill("{Zoom} shows more")), true);
        }
    }
    canvas.blocks(inner, (app.sheet.selected, entries.len()), 0.85, block);
}
