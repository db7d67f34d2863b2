//! From events to actions, and from actions to state.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::app::App;
use super::completion;
use super::job::Effect;
use super::keys::{self, Action, Scope};
use super::layout::Pane;
use super::popup::{Choice, Destination, Line, Picker, Popup, Purpose, Question, Typing};
use crate::derivation::{Error, Reach, Role, Selection, Text};
use crate::formats::decode;
use crate::lang::{lexer, registry};
use crate::session::Entry;

pub const PAGE: isize = 10;

/// The text after a key that edits one line, if it is such a key.
fn edited(text: &str, key: KeyEvent) -> Option<String> {
    match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
        (KeyCode::Char('u'), true) => Some(String::new()),
        (KeyCode::Char(c), false) => Some(format!("{text}{c}")),
        (KeyCode::Backspace, _) => Some(text[..text.char_indices().last()?.0].into()),
        _ => None,
    }
}

fn scrolling(key: KeyEvent) -> isize {
    match key.code {
        KeyCode::Up | KeyCode::BackTab | KeyCode::Char('k') => -1,
        KeyCode::Down | KeyCode::Tab | KeyCode::Char('j') => 1,
        KeyCode::PageUp => -PAGE,
        KeyCode::PageDown | KeyCode::Char(' ') => PAGE,
        KeyCode::Home | KeyCode::Char('g') => -isize::MAX,
        KeyCode::End | KeyCode::Char('G') => isize::MAX,
        _ => 0,
    }
}

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            // Esc and a key right after it arrive as one key with Alt.
            Event::Key(key)
                if key.modifiers == KeyModifiers::ALT
                    && (self.focus != Pane::Input || key.code == KeyCode::Char('i')) =>
            {
                self.press(KeyCode::Esc.into());
                self.press(key.code.into());
            }
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Paste(text) => self.paste(&decode(text.as_bytes())),
            Event::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
        self.refresh();
    }

    fn paste(&mut self, text: &str) {
        match &mut self.popup {
            Some(Popup::Prompt { text: typed, .. }) => *typed += text.trim(),
            Some(Popup::Pick(picker)) if matches!(picker.typing, Typing::Filters | Typing::Path) => {
                picker.set_query(format!("{}{}", picker.query, text.trim()));
            }
            _ => {
                self.popup = None;
                self.focus_on(Pane::Input);
                self.editor.insert(text);
                self.input_changed();
            }
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.message = None;
        let binding = keys::binding(key, self.focus);
        let is_global =
            binding.is_some_and(|binding| matches!(binding.scope, Scope::Anywhere)) && key.code != KeyCode::BackTab;
        match (self.popup.take(), binding) {
            (Some(_), _) if key.code == KeyCode::Esc => {}
            (Some(popup), _) if !is_global => self.press_in(popup, key),
            (_, Some(binding)) => self.perform(binding.action),
            (_, None) if self.focus == Pane::Input => {
                if self.editor.press(key) {
                    self.input_changed();
                }
            }
            (_, None) => self.say("That key does nothing here. i goes to Input, ? shows all keys."),
        }
    }

    fn press_in(&mut self, popup: Popup, key: KeyEvent) {
        self.popup = match popup {
            Popup::Help { .. } if matches!(key.code, KeyCode::Char('q' | '?') | KeyCode::Enter) => None,
            Popup::Help { scroll } => {
                Some(Popup::Help { scroll: scroll.saturating_add_signed(scrolling(key)).min(self.hits.help_end) })
            }
            Popup::Prompt { text, purpose: Purpose::Search, .. } if key.code == KeyCode::Enter => {
                return self.search(text);
            }
            Popup::Prompt { text, purpose: Purpose::GoTo, .. } if key.code == KeyCode::Enter => {
                return self.go_to_step(&text);
            }
            Popup::Prompt { text, purpose: Purpose::SaveAs(then), .. } if key.code == KeyCode::Enter => {
                return self.save_as(&text, then);
            }
            Popup::Prompt { text, purpose: Purpose::WriteModule, .. } if key.code == KeyCode::Enter => {
                return self.write_module_as(&text);
            }
            Popup::Prompt { text, purpose: Purpose::Move(question), .. } if key.code == KeyCode::Enter => {
                return self.answer(question, text);
            }
            Popup::Prompt { title, text, purpose } => {
                Some(Popup::Prompt { title, text: edited(&text, key).unwrap_or(text), purpose })
            }
            Popup::Pick(mut picker) => {
                let is_initial =
                    |line: &&Line| matches!(key.code, KeyCode::Char(c) if line.text.to_string().starts_with(c));
                let picked = match (key.code, picker.typing) {
                    (KeyCode::Enter, _) => picker.lines.get(picker.selected),
                    (_, Typing::Initials) => picker.lines.iter().find(is_initial),
                    _ => None,
                };
                match (picked.map(|line| line.choice.clone()), edited(&picker.query, key)) {
                    (Some(Choice::Refuse(reason)), _) => self.complain(reason),
                    (Some(choice), _) => return self.choose(choice),
                    (None, Some(query)) if matches!(picker.typing, Typing::Filters | Typing::Path) => {
                        picker.set_query(query)
                    }
                    (None, _)
                        if matches!(key.code, KeyCode::Char(_) | KeyCode::Backspace)
                            && picker.typing == Typing::PassesThrough =>
                    {
                        return self.press(key);
                    }
                    (None, _) => picker.move_by(scrolling(key)),
                }
                Some(Popup::Pick(picker))
            }
        };
    }

    fn answer(&mut self, question: Question, text: String) {
        self.start(move |sheet, context| {
            Ok(match sheet.make(&format!("{}{text}", question.written), context) {
                Ok(()) => Effect::None,
                Err(reason) => Effect::AskAgain(
                    Question { advice: Text::styled(Role::Bad, format!("✗ {reason}")), ..question },
                    text,
                ),
            })
        });
    }

    pub fn choose(&mut self, choice: Choice) {
        match choice {
            Choice::Action(action) => self.perform(action),
            Choice::Type(text) => self.paste(&text),
            Choice::Complete(name) => self.complete_with(&name),
            Choice::Move(written) => {
                self.start(move |sheet, context| sheet.make(&written, context).map(|()| Effect::None))
            }
            Choice::Ask(question) => self.popup = Some(question.prompt(String::new())),
            Choice::Go(destination) => self.leave_for(destination),
            Choice::SaveThen(destination) => self.ask_name(Some(destination)),
            Choice::Discard(destination) => self.go(destination),
            Choice::Overwrite(path, then) => self.save_to(&path, true, then),
            Choice::OverwriteModule(path) => self.write_module_to(&path, true),
            Choice::Refuse(reason) => self.complain(reason),
            Choice::Cancel => {}
        }
    }

    pub fn perform(&mut self, action: Action) {
        use Action::*;
        match action {
            Submit => self.enter(),
            Complete => self.complete(),
            Earlier | Later => {
                if action == Earlier {
                    self.editor.earlier()
                } else {
                    self.editor.later()
                }
                self.input_changed();
            }
            PasteCopy => self.paste(&self.copied.clone()),
            Leave if self.holds_picture() => self.scene.picture.let_go(),
            Leave => self.escape(),
            ToInput => self.focus_on(Pane::Input),
            NextPane => self.focus_on(self.focus.cycled(1)),
            PreviousPane => self.focus_on(self.focus.cycled(-1)),
            Up if self.holds_picture() => self.push_picture([0.0, 1.0]),
            Down if self.holds_picture() => self.push_picture([0.0, -1.0]),
            Fold if self.holds_picture() => self.push_picture([-1.0, 0.0]),
            Unfold if self.holds_picture() => self.push_picture([1.0, 0.0]),
            NextHandle | Pan | Magnify | Shrink | ResetPicture => self.act_on_picture(action),
            Up => self.move_in(self.focus, -1),
            Down => self.move_in(self.focus, 1),
            PageUp => self.move_in(self.focus, -PAGE),
            PageDown => self.move_in(self.focus, PAGE),
            NextStatement => self.move_statements(1),
            PreviousStatement => self.move_statements(-1),
            Fold => self.fold(),
            Unfold => self.unfold(),
            Activate => self.activate(),
            NextStep | PreviousStep | Run | First | Last | Moves | MovesHere | NextBranch | Why => self.steer(action),
            Undo | Redo => self.travel(action == Undo),
            Edit => self.edit(),
            Delete => self.delete(),
            Zoom => self.zoomed = !self.zoomed && self.focus != Pane::Input,
            Search => self.prompt(format!("Search {}", self.focus.name()), Purpose::Search),
            GoTo => self.prompt("Go to step".into(), Purpose::GoTo),
            Copy => self.copy(),
            Help => self.popup = Some(Popup::Help { scroll: 0 }),
            Palette => self.popup = Some(Popup::Pick(Picker::palette())),
            Save => self.save(),
            SaveAs => self.ask_name(None),
            WriteModule => self.write_module(),
            Open => self.popup = Some(Popup::Pick(Picker::open())),
            New => self.leave_for(Destination::New),
            Stop => match &mut self.job {
                Some(job) => job.stop(),
                None => self.say("Nothing is running. Ctrl-Q quits."),
            },
            Quit => self.leave_for(Destination::Quit),
        }
    }

    fn enter(&mut self) {
        let text = self.editor.text();
        if !lexer::open_brackets(&text).is_empty() {
            self.editor.insert("\n");
            self.input_changed();
        } else if !text.trim().is_empty() && self.is_free() {
            self.editor.remember(text.trim());
            self.editor.set("");
            self.input_changed();
            self.submit(text);
        }
    }

    pub fn submit(&mut self, text: String) {
        let (editing, input) = (self.editing, text.clone());
        self.start(move |sheet, context| {
            let evaluated = match editing {
                Some(index) => sheet.replace(index, &text, context).map_err(|mistake| (0, mistake)),
                None => sheet.append_all(&text, context),
            };
            Ok(evaluated.map_or_else(|(offset, mistake)| Effect::Rejected(offset, mistake), |()| Effect::None))
        });
        if let Some(job) = &mut self.job {
            job.input = Some(input);
        }
    }

    fn complete(&mut self) {
        let text = self.editor.text();
        let before = &text[..self.editor.cursor()];
        let candidates = completion::candidates(before, &self.sheet);
        let prefix = completion::common_prefix(&candidates);
        if candidates.is_empty() {
            self.say("No name starts like this.");
        } else if prefix.len() > completion::word_at_end(before).len() || candidates.len() == 1 {
            self.complete_with(prefix);
        } else {
            let line = |name: &String| {
                let help = name.strip_suffix('(').and_then(registry::hint).map(|(_, help)| help);
                Line::new(name.as_str(), help.unwrap_or_default(), Choice::Complete(name.clone()))
            };
            self.popup = Some(Popup::Pick(Picker::new(
                "Complete",
                Typing::PassesThrough,
                candidates.iter().map(line).collect(),
            )));
        }
    }

    fn complete_with(&mut self, name: &str) {
        let typed = completion::word_at_end(&self.editor.text()[..self.editor.cursor()]).chars().count();
        self.editor.replace_before(typed, name);
        self.input_changed();
    }

    pub fn prompt(&mut self, title: String, purpose: Purpose) {
        self.popup = Some(Popup::Prompt { title, text: String::new(), purpose });
    }

    fn escape(&mut self) {
        if self.focus == Pane::Input && self.editing.take().is_some() {
            self.editor.set("");
            self.input_changed();
            return self.focus_on(Pane::Worksheet);
        }
        if !std::mem::take(&mut self.zoomed) && (self.focus == Pane::Input || self.scene.why.take().is_none()) {
            self.focus_on(Pane::Steps);
        }
    }

    /// The actions on the steps of the selected statement.
    fn steer(&mut self, action: Action) {
        let Some(entry) = self.sheet.current().cloned() else {
            return self.say("Type a statement first: i goes to Input.");
        };
        let Some(derivation) = entry.derivation() else { return self.without_steps(&entry) };
        let (place, len) = (entry.place, entry.steps());
        let selection = match (action, self.focus) {
            (Action::MovesHere, Pane::Tree) if !self.scene.tree_shows_item() => {
                self.scene.tree().map(|tree| Selection::Subterm(tree.offset.join(&self.scene.tree_cursor.0)))
            }
            (Action::MovesHere, _) | (Action::Why, Pane::Inspector) => self.scene.item().map(Selection::Item),
            _ => None,
        };
        match action {
            Action::PreviousStep => self.move_steps(-1),
            Action::First => self.move_steps(-isize::MAX),
            Action::Last => self.move_steps(isize::MAX),
            Action::NextStep if place.step < len || self.scene.why.is_some() => self.move_steps(1),
            Action::NextStep if derivation.stop(place.branch) == crate::derivation::Stop::Finished => self.finished(),
            Action::NextStep => {
                self.start(|sheet, context| sheet.run(Some(Reach::OneStep), context).map(|()| Effect::None))
            }
            Action::Run => self.start(|sheet, context| sheet.run(None, context).map(|()| Effect::None)),
            Action::NextBranch => self.start(|sheet, context| sheet.next_branch(context).map(|()| Effect::None)),
            Action::Why if self.focus != Pane::Inspector && self.scene.why.take().is_some() => {}
            Action::Why => {
                let (derivation, item) = (derivation.snapshot(), selection.and_then(|selection| selection.item()));
                let subject = item.map_or(format!("step {}", place.step), |item| item.to_string());
                self.start(move |_, context| Ok(Effect::Why(derivation.why(place, item, context.budget)?, subject)));
            }
            _ => {
                let derivation = derivation.snapshot();
                self.start(move |_, context| {
                    derivation.offers(place, selection.as_ref(), context.budget).map(Effect::Offers)
                });
            }
        }
    }

    /// Whether a later statement exists, as in a lesson, decides what comes after the last step.
    fn finished(&mut self) {
        let has_more = self.sheet.entries()[self.sheet.selected + 1..].iter().any(|entry| !entry.is_comment());
        let has_holes =
            self.sheet.current().and_then(Entry::module).is_some_and(|draft| !draft.module.goals.is_empty());
        self.say(if has_holes {
            "The remaining holes are yours: m lists the moves."
        } else if has_more {
            "That was the last step. ] goes to the next statement."
        } else {
            "That was the last step."
        });
    }

    fn without_steps(&mut self, entry: &Entry) {
        let index = self.sheet.selected;
        match entry.failure() {
            Some(failure) => self.complain(failure),
            None if entry.is_asleep() => {
                self.start(move |sheet, context| sheet.wake(index, context.budget).map(|()| Effect::None))
            }
            None => self.say("No steps here. [ and ] go to other statements."),
        }
    }

    fn travel(&mut self, back: bool) {
        if !self.is_free() {
            return;
        }
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let Some(sheet) = from.pop() else {
            return self.say(if back { "Nothing to undo." } else { "Nothing to redo." });
        };
        to.push(std::mem::replace(&mut self.sheet, sheet));
        (self.editing, self.too_long) = (None, None);
        self.storage.touch(true);
    }

    fn edit(&mut self) {
        if let Some(input) = self.sheet.current().map(|entry| entry.input.clone()).filter(|_| self.is_free()) {
            if !self.editor.is_empty() {
                self.editor.remember(&self.editor.text());
            }
            self.editing = Some(self.sheet.selected);
            self.editor.set(&input);
            self.input_changed();
            self.focus_on(Pane::Input);
        }
    }

    fn delete(&mut self) {
        let index = self.sheet.selected;
        self.editing = None;
        self.start(move |sheet, context| match sheet.current() {
            Some(_) => sheet
                .replace(index, "", context)
                .map(|()| Effect::Say("Deleted. u undoes it.".into()))
                .map_err(|mistake| mistake.error),
            None => Err(Error::invalid("there is nothing to delete")),
        });
    }
}
