//! Prints results and warnings, under a line of progress if there is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use pdacert_check::cli::{Failure, print};

use crate::lint::Diagnostic;

const QUIET_START: Duration = Duration::from_millis(400);
const BETWEEN_FRAMES: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";
/// A line that wrapped could not be erased.
const WRAPPING_OFF: &str = "\x1b[?7l";
const WRAPPING_ON: &str = "\x1b[?7h";

static HAS_WARNED: AtomicBool = AtomicBool::new(false);

/// Writes to standard error, where a failure to write has nowhere to be reported.
pub(super) fn aside(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn complain(failure: &Failure) {
    aside(&format!("error: {failure}\n"));
}

pub(super) fn warn(warnings: &[Diagnostic]) {
    HAS_WARNED.fetch_or(!warnings.is_empty(), Relaxed);
    warnings.iter().for_each(|warning| aside(&format!("warning: {warning}\n")));
}

/// Whether [`warn`] has printed anything.
pub(super) fn has_warned() -> bool {
    HAS_WARNED.load(Relaxed)
}

pub(super) struct Console {
    prints_results: bool,
    /// None if no progress is shown.
    next_frame: Option<Instant>,
    progress_is_shown: bool,
    failure: Option<Failure>,
}

impl Console {
    pub fn new(prints_results: bool) -> Self {
        let shows_progress = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let next_frame = shows_progress.then(|| Instant::now() + QUIET_START);
        Self { prints_results, next_frame, progress_is_shown: false, failure: None }
    }

    pub fn result(&mut self, text: &str) {
        self.erase_progress();
        if self.prints_results && !text.is_empty() && self.failure.is_none() {
            self.failure = print(text).err();
        }
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        self.erase_progress();
        warn(warnings);
    }

    pub fn show_progress(&mut self, line: impl FnOnce() -> Option<String>) {
        let now = Instant::now();
        if let Some(line) = self.next_frame.filter(|&next| now >= next).and_then(|_| line()) {
            self.next_frame = Some(now + BETWEEN_FRAMES);
            self.progress_is_shown = true;
            // The cursor goes back, so that the echo of Ctrl-C cannot push it to the next line.
            aside(&format!("{ERASE_LINE}{WRAPPING_OFF}{line}{WRAPPING_ON}\r"));
        }
    }

    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.progress_is_shown) {
            aside(ERASE_LINE);
        }
    }

    /// Fails if some result could not be printed.
    pub fn close(self) -> Result<(), Failure> {
        self.failure.map_or(Ok(()), Err)
    }
}
