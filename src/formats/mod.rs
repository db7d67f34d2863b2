//! Files: how their bytes become text, and which format a name stands for.

pub mod ari;
pub mod curry;
mod decode;
pub mod kbmag;
pub mod msolve;
mod paths;
pub mod rec;
mod scanner;
pub mod tptp;
pub mod write;
pub mod wst;

pub use decode::{decode, encode_like, read_bytes, read_text};
pub use paths::{path_in, path_text};

use crate::derivation::{Error, Result};

/// An error with its byte offset in the file.
pub type Located = (usize, Error);

/// The error with the file and the line in its message.
pub fn locate(path: &str, text: &str, (offset, error): Located) -> Error {
    let message = format!("{path}, line {}: {error}", text[..offset].matches('\n').count() + 1);
    if matches!(error, Error::Limit(_)) { Error::Limit(message) } else { Error::Invalid(message) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Script,
    Session,
    Msolve,
    Trs,
    Srs,
    Ari,
    Tptp,
    Kbmag,
    Rec,
    Curry,
    Agda,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("tw", Format::Script),
    ("ron", Format::Session),
    ("ms", Format::Msolve),
    ("trs", Format::Trs),
    ("srs", Format::Srs),
    ("ari", Format::Ari),
    ("p", Format::Tptp),
    ("rws", Format::Kbmag),
    ("rec", Format::Rec),
    ("curry", Format::Curry),
    ("agda", Format::Agda),
];

impl Format {
    /// By the extension, in any letter case, and before the `.txt` that browsers and editors like to add.
    pub fn of(path: impl AsRef<std::path::Path>) -> Result<Self> {
        let is_text = path.as_ref().extension().is_some_and(|last| last.eq_ignore_ascii_case("txt"));
        let name = if is_text { path.as_ref().file_stem() } else { path.as_ref().file_name() };
        let extension = std::path::Path::new(name.unwrap_or_default()).extension().unwrap_or_default();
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

    /// The name that a file of this format gets in a worksheet, if it holds one value.
    pub fn variable(self) -> Option<&'static str> {
        match self {
            Self::Script | Self::Session => None,
            Self::Msolve => Some("I"),
            Self::Trs | Self::Srs | Self::Ari => Some("R"),
            Self::Tptp | Self::Kbmag => Some("E"),
            Self::Rec | Self::Curry => Some("P"),
            Self::Agda => Some("M"),
        }
    }

    /// The statement that brings a file of this format into a worksheet.
    pub fn loading_statement(self, path: &std::path::Path) -> String {
        let target = self.variable().map(|variable| format!("{variable} := ")).unwrap_or_default();
        format!("{target}load(\"{}\")", path_text(path))
    }
}
