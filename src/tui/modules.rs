//! Agda files on disk: writing a module back when asked, and picking up what another program has written.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use super::app::App;
use super::files::question;
use super::job::Effect;
use super::popup::{Choice, Purpose};
use crate::derivation::{Error, Result};
use crate::formats::{Format, decode, encode_like, path_in, read_bytes, read_text};
use crate::session::{Entry, replace_file};

/// When a file was modified, and its length.
type Stamp = (Option<SystemTime>, u64);

/// What the workbench knows about a module's file.
#[derive(Default)]
pub struct Watch {
    stamp: Option<Stamp>,
    /// Whether the file has been read since it got that stamp.
    is_read: bool,
    seen: Option<Arc<str>>,
    written: Option<Arc<str>>,
}

pub type Watches = FxHashMap<PathBuf, Watch>;

impl Watch {
    /// The text of the file, if it is new. It is read one poll after a change, so that an editor can finish writing.
    fn news(&mut self, path: &Path, loaded: &Arc<str>) -> Option<Arc<str>> {
        let metadata = std::fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
        let stamp = Some((metadata.modified().ok(), metadata.len()));
        if stamp != self.stamp {
            (self.stamp, self.is_read) = (stamp, false);
            return None;
        }
        if std::mem::replace(&mut self.is_read, true) {
            return None;
        }
        let text: Arc<str> = read_text(path).ok()?.into();
        (self.seen.replace(text.clone()).as_ref().unwrap_or(loaded) != &text).then_some(text)
    }
}

impl App {
    /// Loads a changed file in a new statement, so that the moves in the old one stay. `true` if it has started to.
    pub fn pick_up_changes(&mut self) -> bool {
        // An open list or prompt refers to the statement that is selected now.
        if self.popup.is_some() || self.editing.is_some() {
            return false;
        }
        let (folder, mut polled) = (self.folder(), Vec::new());
        let changed = self.sheet.entries().iter().rev().find_map(|entry| {
            let (name, loaded) = entry.module_file().filter(|(name, _)| !polled.contains(name))?;
            polled.push(name);
            let (path, current) = (path_in(&folder, name), entry.module()?);
            let text = self.watches.entry(path.clone()).or_default().news(&path, loaded)?;
            (text != current.text).then(|| (name.to_string(), entry.input.clone()))
        });
        let Some((name, statement)) = changed else { return false };
        let back = self.keys.fill("{PreviousStatement} goes back to your moves.");
        self.start(move |sheet, context| match sheet.append(&statement, context) {
            Ok(()) => Ok(Effect::Say(format!("{name} changed on disk and was loaded again. {back}"))),
            Err(mistake) => {
                let mistake = mistake.to_string();
                Err(Error::Invalid(format!(
                    "Changed on disk, but not loaded: {}",
                    mistake.lines().next().unwrap_or_default()
                )))
            }
        });
        true
    }

    pub fn write_module(&mut self) {
        match self.sheet.current().filter(|entry| entry.module().is_some()).map(Entry::module_file) {
            None => self.say("The selected statement is no Agda module."),
            Some(None) => self.prompt("Write the module to".into(), Purpose::WriteModule),
            Some(Some((name, _))) => self.write_module_to(&path_in(&self.folder(), name), false),
        }
    }

    pub fn write_module_as(&mut self, name: &str) {
        match name.trim() {
            "" => self.write_module(),
            name if Format::of(name) == Ok(Format::Agda) => self.write_module_to(Path::new(name), false),
            name => self.write_module_to(Path::new(&format!("{name}.agda")), false),
        }
    }

    pub fn write_module_to(&mut self, path: &Path, overwrites: bool) {
        if self.is_free()
            && let Err(error) = self.try_writing(path, overwrites)
        {
            self.complain(error);
        }
    }

    fn try_writing(&mut self, path: &Path, overwrites: bool) -> Result<()> {
        let Some((entry, draft)) = self.sheet.current().and_then(|entry| Some((entry, entry.module()?))) else {
            return Ok(());
        };
        let (text, loaded) = (draft.text.clone(), entry.module_file().map(|(_, loaded)| loaded));
        let old = path.is_file().then(|| read_bytes(path)).transpose()?;
        let watch = self.watches.entry(path.into()).or_default();
        let is_known = |old: String| {
            [loaded, watch.written.as_ref(), Some(&text)].into_iter().flatten().any(|known| **known == old)
        };
        if !overwrites && !old.as_deref().map(decode).map_or(!path.exists(), is_known) {
            let state = if loaded.is_some() { "has changed on disk" } else { "exists" };
            let answers = vec![("overwrite it", Choice::OverwriteModule(path.into()))];
            self.popup = question(format!("{} {state}", path.display()), answers);
            return Ok(());
        }
        replace_file(path, &encode_like(&text, &old.unwrap_or_default()))?;
        (watch.seen, watch.written) = (Some(text.clone()), Some(text));
        // The result is that of the last step, so the panes show that one.
        self.sheet.go_to(u64::MAX);
        self.say(format!("Wrote {}.", path.display()));
        Ok(())
    }
}
