//! Panics as messages for the screen.

pub use crate::derivation::is_guarded;

/// Runs `work`, turning a panic into a message. It must not leave shared state half changed.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    crate::derivation::guarded(work).map_err(|error| error.to_string())
}
