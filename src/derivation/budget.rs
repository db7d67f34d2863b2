//! Cancellation, a measure of work done, and a progress sink. Engines poll this instead of a clock.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Error, Result};

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: Mutex<String>,
}

/// A clone is cancelled together with its original, and counts its own work.
pub struct Budget {
    shared: Arc<Shared>,
    work: AtomicU64,
    max_work: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self::of(u64::MAX)
    }
}

impl Clone for Budget {
    fn clone(&self) -> Self {
        self.share(self.max_work)
    }
}

impl Budget {
    /// A budget that ends after `max_work` units, each roughly one visit to a term node.
    pub fn of(max_work: u64) -> Self {
        Self { shared: Arc::default(), work: AtomicU64::new(0), max_work }
    }

    /// A budget for one attempt: it ends with this one, or after `max_work` units of its own.
    pub fn share(&self, max_work: u64) -> Self {
        Self { shared: self.shared.clone(), work: AtomicU64::new(0), max_work }
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    #[inline]
    pub fn tick(&self) -> Result<()> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&self, units: u64) -> Result<()> {
        // No atomic addition: a count lost between threads is harmless, and this is in every inner loop.
        let work = self.work().saturating_add(units);
        self.work.store(work, Relaxed);
        if work > self.max_work || self.is_cancelled() { Err(Error::Stopped) } else { Ok(()) }
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn report(&self, progress: String) {
        *self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }

    pub fn progress(&self) -> String {
        self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
