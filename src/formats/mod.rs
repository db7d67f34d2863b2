//! Files: how their bytes become text, and which format a name stands for.

mod decode;
pub mod kbmag;
pub mod msolve;

pub use decode::{decode, read_bytes, read_text};

use crate::derivation::{Error, Result};

/// An error with its byte offset in the file.
pub type Located = (usize, Error);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Script,
    Session,
    Msolve,
}

const EXTENSIONS: &[(&str, Format)] = &[("tw", Format::Script), ("ron", Format::Session), ("ms", Format::Msolve)];

impl Format {
    /// By the extension, in any letter case.
    pub fn of(path: impl AsRef<std::path::Path>) -> Result<Self> {
        let extension = path.as_ref().extension().unwrap_or_default();
        EXTENSIONS
            .iter()
            .find(|(known, _)| extension.eq_ignore_ascii_case(known))
            .map(|(_, format)| *format)
            .ok_or_else(|| {
                let known: Vec<_> = EXTENSIONS.iter().map(|(known, _)| format!(".{known}")).collect();
                Error::Invalid(format!(
                    "cannot tell the format of {}; the known endings are {}",
                    path.as_ref().display(),
                    known.join(" ")
                ))
            })
    }

    /// The statement that brings a file of this format into a worksheet.
    pub fn loading_statement(self, path: &std::path::Path) -> Result<String> {
        let name = path.to_str().filter(|name| !name.contains(|c: char| c.is_control() || "\"“”".contains(c)));
        let name =
            name.ok_or_else(|| Error::invalid("a file name with quotes or control characters cannot be loaded"))?;
        let target = match self {
            Self::Script | Self::Session => "",
            Self::Msolve => "I := ",
        };
        Ok(format!("{target}load(\"{name}\")"))
    }
}
