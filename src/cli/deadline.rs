//! Turning `--timeout` into budgets that are cancelled on time.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::derivation::Budget;

/// After the time is up, the remaining statements share this much, so that quick ones still get their answers.
const GRACE: Duration = Duration::from_millis(300);

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds".into())
}

pub struct Deadline {
    pub budget: Budget,
    is_limited: bool,
    in_grace: bool,
    /// Dropping it ends the timer's thread.
    _timer: mpsc::Sender<()>,
}

impl Deadline {
    pub fn after(time: Option<Duration>) -> Self {
        let (budget, (timer, dropped)) = (Budget::default(), mpsc::channel());
        let time = time.filter(|time| Instant::now().checked_add(*time).is_some());
        if let Some(time) = time {
            let budget = budget.clone();
            std::thread::spawn(move || {
                if dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
                    budget.cancel();
                }
            });
        }
        Self { budget, is_limited: time.is_some(), in_grace: false, _timer: timer }
    }

    /// The budget for the next statement.
    pub fn next(&mut self) -> &Budget {
        if self.is_limited && self.budget.is_cancelled() && !self.in_grace {
            *self = Self::after(Some(GRACE));
            self.in_grace = true;
        }
        &self.budget
    }
}
