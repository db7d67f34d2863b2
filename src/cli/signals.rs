//! Putting off the end that a signal asks for until the session is saved.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The number of the signal that has come, or 0. By default none is caught.
#[derive(Clone, Default)]
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    pub fn catching() -> io::Result<Self> {
        let (signals, mut caught) = (Self::default(), vec![SIGTERM]);
        // `nohup` takes the terminal away and has its signals ignored; catching them would undo that.
        if io::stdout().is_terminal() || io::stderr().is_terminal() {
            // A second Ctrl-C does not wait.
            let is_repeated = Arc::new(AtomicBool::new(false));
            flag::register_conditional_default(SIGINT, is_repeated.clone())?;
            flag::register(SIGINT, is_repeated)?;
            caught.push(SIGINT);
            #[cfg(unix)]
            caught.push(signal_hook::consts::SIGHUP);
        }
        for signal in caught {
            flag::register_usize(signal, signals.0.clone(), signal as usize)?;
        }
        Ok(signals)
    }

    pub fn has_come(&self) -> bool {
        self.0.load(SeqCst) != 0
    }

    /// Ends the process as the signal would have, if one has come.
    pub fn obey(&self) {
        if self.has_come() {
            _ = low_level::emulate_default_handler(self.0.load(SeqCst) as i32);
        }
    }
}
