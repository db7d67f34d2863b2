//! The real terminal: setting it up, the event loop, and restoring it on every way out.

use std::io::{IsTerminal, Write, stdout};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::{Result, bail};
use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::App;
use super::popup::Destination;
use super::storage::Storage;
use super::theme::Theme;
use super::{guard, screen};
use crate::session::Recovery;

/// Keys wait this long for a job that has just started, so that typing ahead of a quick one loses nothing.
const TYPE_AHEAD: Duration = Duration::from_millis(80);
const BUSY_FRAME: Duration = Duration::from_millis(40);
const IDLE_POLL: Duration = Duration::from_millis(100);

/// The terminal in raw mode on the alternate screen, until this is dropped.
struct Taken;

impl Taken {
    fn new() -> Result<Self> {
        let (report, main) = (std::panic::take_hook(), std::thread::current().id());
        std::panic::set_hook(Box::new(move |panic| {
            if !guard::is_guarded() && std::thread::current().id() == main {
                restore();
                report(panic);
            }
        }));
        terminal::enable_raw_mode()?;
        let taken = Self;
        execute!(stdout(), EnterAlternateScreen, EnableBracketedPaste, EnableMouseCapture)?;
        Ok(taken)
    }
}

impl Drop for Taken {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        _ = execute!(stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
        _ = terminal::disable_raw_mode();
    }
}

/// A flag that is set when the program is told to end.
fn termination_flag() -> Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, flag.clone())?;
    for signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(*signal, flag.clone())?;
    }
    Ok(flag)
}

/// Reads events on a thread of its own: when the terminal closes, reading may never return.
fn events() -> std::sync::mpsc::Receiver<std::io::Result<event::Event>> {
    let (sender, receiver) = std::sync::mpsc::sync_channel(1024);
    std::thread::spawn(move || while sender.send(event::read()).is_ok() {});
    receiver
}

fn event_loop(app: &mut App) -> Result<()> {
    let (terminated, _taken, events) = (termination_flag()?, Taken::new()?, events());
    // Its own drop would write to a terminal that may be gone.
    let mut terminal = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(stdout()))?);
    let mut is_stale = true;
    while !app.has_quit && !terminated.load(Ordering::Relaxed) {
        if std::mem::take(&mut is_stale) {
            terminal.draw(|frame| app.hits = screen::draw(app, frame))?;
        }
        let wait = if app.job.is_some() || app.storage.is_saving() { BUSY_FRAME } else { IDLE_POLL };
        let is_new_job = |app: &App| app.job.as_ref().and_then(|job| TYPE_AHEAD.checked_sub(job.started.elapsed()));
        let mut next = if is_new_job(app).is_some() { None } else { events.recv_timeout(wait).ok() };
        while let Some(event) = next {
            app.handle(event?);
            is_stale = true;
            next = if is_new_job(app).is_some() || app.has_quit { None } else { events.try_recv().ok() };
        }
        is_stale |= app.poll(is_new_job(app).unwrap_or_default());
        if std::mem::take(&mut app.has_new_copy) {
            // OSC 52 hands text to the terminal's clipboard, even over SSH.
            write!(stdout(), "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(&app.copied))?;
        }
    }
    Ok(())
}

pub fn run(file: Option<&Path>, ascii: bool) -> Result<()> {
    let mut app = App::new(Theme::from_environment(ascii), Storage::with_recovery(Recovery::for_user()));
    if let Some(path) = file {
        app.arrive(Destination::File(path.into()))?;
    }
    if !stdout().is_terminal() || !std::io::stdin().is_terminal() {
        bail!("the workbench needs a terminal; without one, use `termwerk run` or `termwerk eval`");
    }
    app.refresh();
    let ended = guard::guarded(|| event_loop(&mut app));
    if !app.has_quit {
        app.wind_up();
    }
    std::mem::forget(app);
    ended.map_err(anyhow::Error::msg)?
}
