//! A session's file on disk. It is replaced in one move, and never if it is not what was last seen there.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Worksheet;
use crate::derivation::{Error, Result};
use crate::formats::{decode, read_bytes};

#[derive(Clone, Debug)]
pub struct SessionFile {
    path: PathBuf,
    /// A hash of the contents when they were last read or written; `None` if there was no file.
    seen: Option<u64>,
}

fn fingerprint(bytes: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(bytes)
}

fn contents(path: &Path) -> Result<Option<Vec<u8>>> {
    match std::fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(metadata) if !metadata.is_file() => Err(Error::Invalid(format!("{} is not a regular file", path.display()))),
        _ => read_bytes(path).map(Some),
    }
}

/// Writes beside the file and renames, so that a crash leaves either the old contents or the new.
pub(super) fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let permissions = std::fs::metadata(&target).ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that the umask decides who may read it.
    let mut temporary =
        tempfile::Builder::new().prefix(".termwerk-").make_in(folder, |path| std::fs::File::create_new(path))?;
    temporary.write_all(contents.as_ref())?;
    permissions.map_or(Ok(()), |permissions| temporary.as_file().set_permissions(permissions))?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

pub fn replace_file(path: &Path, contents: &[u8]) -> Result<()> {
    write_atomically(path, contents)
        .map_err(|error| Error::Invalid(format!("cannot write {}: {}", path.display(), describe(&error))))
}

impl SessionFile {
    /// Reads a session. A missing or empty file gives an empty one, and nothing is written.
    pub fn open(path: &Path) -> Result<(Self, Worksheet)> {
        let bytes = contents(path)?;
        let sheet = match bytes.as_deref().filter(|bytes| !bytes.is_empty()) {
            Some(bytes) => Worksheet::parse(&decode(bytes))
                .map_err(|error| Error::Invalid(format!("{}: {error}", path.display())))?,
            None => Worksheet::default(),
        };
        Ok((Self { path: path.into(), seen: bytes.as_deref().map(fingerprint) }, sheet))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn exists(&self) -> bool {
        self.seen.is_some()
    }

    pub fn save(&mut self, text: &str) -> Result<()> {
        let (now, new) = (contents(&self.path)?.as_deref().map(fingerprint), fingerprint(text.as_bytes()));
        if now.is_some() && now != self.seen {
            return Err(Error::Invalid(format!(
                "{} has changed on disk, so it was not overwritten",
                self.path.display()
            )));
        }
        if now != Some(new) {
            replace_file(&self.path, text.as_bytes())?;
        }
        self.seen = Some(new);
        Ok(())
    }
}

/// The cause without the name of the temporary file.
fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".into(),
        _ => error.to_string().split(" at path ").next().unwrap_or_default().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_or_is_read_only_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (path, text) = (folder.path().join("work.ron"), Worksheet::default().print().unwrap());
        let (mut first, mut second) = (SessionFile::open(&path).unwrap().0, SessionFile::open(&path).unwrap().0);
        first.save(&text).unwrap();
        assert!(second.save("other").unwrap_err().to_string().contains("changed on disk"));
        let mut permissions = std::fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions).unwrap();
        assert!(first.save("other").unwrap_err().to_string().contains("read-only"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
