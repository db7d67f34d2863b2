//! Sessions: the worksheet, its file format, and saving it safely.

mod atomic;
mod directions;
mod entry;
mod evaluation;
mod export;
mod file;
mod format;
mod lessons;
mod recovery;
mod replay;
mod worksheet;

pub use entry::{Body, Entry, Live};
pub use evaluation::Context;
pub use export::{Detail, Export, Exported, Format};
pub use file::{SessionFile, replace_file};
pub use lessons::LESSONS;
pub use recovery::{Recovered, Recovery};
pub use worksheet::Worksheet;
