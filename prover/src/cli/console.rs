//! Prints results in a fixed order as threads deliver them, under a line of progress if there is a terminal.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pdacert_check::cli::{Failure, print};

const QUIET_START: Duration = Duration::from_millis(400);
const BETWEEN_FRAMES: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";
/// A line that wrapped could not be erased.
const WRAPPING_OFF: &str = "\x1b[?7l";
const WRAPPING_ON: &str = "\x1b[?7h";

/// A place in the output.
pub(super) type Slot = usize;

pub(super) struct Console {
    prints_results: bool,
    shows_progress: bool,
    state: Mutex<State>,
}

struct State {
    reserved: Slot,
    printed: Slot,
    waiting: BTreeMap<Slot, String>,
    searching: BTreeSet<Slot>,
    next_frame: Instant,
    progress_is_shown: bool,
    failure: Option<Failure>,
}

/// Writes to standard error, where a failure to write has nowhere to be reported.
pub(super) fn aside(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

impl Console {
    pub fn new(prints_results: bool) -> Self {
        let shows_progress = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let state = State {
            reserved: 0,
            printed: 0,
            waiting: BTreeMap::new(),
            searching: BTreeSet::new(),
            next_frame: Instant::now() + QUIET_START,
            progress_is_shown: false,
            failure: None,
        };
        Self { prints_results, shows_progress, state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first of `count` slots. Nothing after them is printed until each has been filled.
    pub fn reserve(&self, count: usize) -> Slot {
        let mut state = self.state();
        state.reserved += count;
        state.reserved - count
    }

    pub fn fill(&self, slot: Slot, text: String) {
        let state = &mut *self.state();
        state.waiting.insert(slot, text);
        state.erase_progress();
        while let Some(text) = state.waiting.remove(&state.printed) {
            state.printed += 1;
            if self.prints_results && !text.is_empty() && state.failure.is_none() {
                state.failure = print(&text).err();
            }
        }
    }

    pub fn append(&self, text: String) {
        self.fill(self.reserve(1), text);
    }

    pub fn search_begins(&self, slot: Slot) {
        self.state().searching.insert(slot);
    }

    pub fn search_ends(&self, slot: Slot) {
        self.state().searching.remove(&slot);
    }

    /// Of the searches under way, only the one that the output waits for is shown.
    pub fn show_progress(&self, slot: Slot, now: Instant, line: impl FnOnce() -> String) {
        if !self.shows_progress {
            return;
        }
        let mut state = self.state();
        if now >= state.next_frame && state.searching.first() == Some(&slot) {
            state.next_frame = now + BETWEEN_FRAMES;
            state.progress_is_shown = true;
            // The cursor goes back, so that the echo of Ctrl-C cannot push it to the next line.
            aside(&format!("{ERASE_LINE}{WRAPPING_OFF}{}{WRAPPING_ON}\r", line()));
        }
    }

    /// Fails if some result could not be printed.
    pub fn close(&self) -> Result<(), Failure> {
        self.state().failure.take().map_or(Ok(()), Err)
    }
}

impl State {
    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.progress_is_shown) {
            aside(ERASE_LINE);
        }
    }
}
