//! Copies of work that has no file of its own, or whose file cannot be written.
//!
//! A running workbench holds a lock beside its copy. A copy without a held lock was left by one that was killed.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::file::write_atomically;

pub struct Recovery {
    folder: PathBuf,
    /// The copy and its held lock, once there is one.
    own: Option<(PathBuf, File)>,
}

/// A copy that an earlier workbench left behind.
#[derive(Clone, Debug)]
pub struct Recovered {
    pub path: PathBuf,
    pub modified: SystemTime,
}

fn lock(copy: &Path) -> std::io::Result<File> {
    let file = File::create(copy.with_extension("lock"))?;
    file.try_lock()?;
    Ok(file)
}

impl Recovery {
    pub fn in_folder(folder: PathBuf) -> Self {
        Self { folder, own: None }
    }

    /// In the user's state folder, or else among the temporary files.
    pub fn for_user() -> Self {
        let project = directories::ProjectDirs::from("", "", "termwerk");
        let state = project.map(|dirs| dirs.state_dir().unwrap_or(dirs.data_local_dir()).to_path_buf());
        Self::in_folder(state.unwrap_or_else(|| std::env::temp_dir().join("termwerk")).join("recovery"))
    }

    /// The newest first.
    pub fn abandoned(&self) -> Vec<Recovered> {
        let is_abandoned = |path: &PathBuf| {
            path.extension().is_some_and(|extension| extension == "ron")
                && File::open(path.with_extension("lock")).map_or(true, |lock| lock.try_lock().is_ok())
        };
        let copies = std::fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(is_abandoned);
        let mut found: Vec<_> = copies
            .filter_map(|path| Some(Recovered { modified: path.metadata().ok()?.modified().ok()?, path }))
            .collect();
        found.sort_by_key(|copy| std::cmp::Reverse(copy.modified));
        found
    }

    /// Goes on with an abandoned copy as this workbench's own.
    pub fn adopt(&mut self, copy: &Path) -> std::io::Result<()> {
        let lock = lock(copy)?;
        self.discard();
        self.own = Some((copy.into(), lock));
        Ok(())
    }

    pub fn write(&mut self, text: &str) -> std::io::Result<()> {
        if self.own.is_none() {
            std::fs::create_dir_all(&self.folder)?;
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
            self.adopt(&self.folder.join(format!("{now}-{}.ron", std::process::id())))?;
        }
        self.own.as_ref().map_or(Ok(()), |(path, _)| write_atomically(path, text))
    }

    /// Removes the copy, because the work is saved or the user has given it up.
    pub fn discard(&mut self) {
        if let Some((path, lock)) = self.own.take() {
            _ = std::fs::remove_file(&path);
            drop(lock);
            _ = std::fs::remove_file(path.with_extension("lock"));
        }
    }
}
