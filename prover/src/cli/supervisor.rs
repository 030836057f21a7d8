//! Holds each search to the limits of time and memory, and shows how it is going.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use super::arguments::SearchArguments;
use super::console::{Console, Slot};
use super::system::allocator::{Gauge, heap_bytes};
use super::system::interrupt::Interrupt;
use super::system::machine::Machine;
use super::units::show_bytes;
use crate::engine::meter::{Limit, Progress, Watch};

/// The program itself, and the used parts of its stacks.
const BYTES_BESIDE_HEAP: u64 = 8 << 20;

pub(super) struct Supervisor {
    pub machine: Machine,
    pub console: Console,
    pub interrupt: Interrupt,
    pub timeout: Duration,
    pub claims_begun: AtomicUsize,
    pub claims_done: AtomicUsize,
    searches: AtomicU64,
    /// What the searches under way hold together.
    search_bytes: AtomicU64,
}

/// One attempt at a claim.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub slot: Slot,
    /// The time that earlier attempts took.
    pub spent: Duration,
    /// Whether to give way to other claims, having spent this time.
    pub gives_way: &'a dyn Fn(Duration) -> bool,
}

/// How one search went.
pub(super) struct Watched<T> {
    pub result: T,
    /// The time spent on the claim so far.
    pub spent: Duration,
    /// It gave way to other claims, in time or in memory, and deserves another attempt.
    pub gave_way: bool,
}

impl Supervisor {
    pub fn new(arguments: &SearchArguments, prints_results: bool) -> Self {
        Self {
            machine: Machine::new(arguments.jobs, arguments.memory),
            console: Console::new(prints_results),
            interrupt: Interrupt::listen(),
            timeout: arguments.timeout,
            claims_begun: AtomicUsize::new(0),
            claims_done: AtomicUsize::new(0),
            searches: AtomicU64::new(0),
            search_bytes: AtomicU64::new(0),
        }
    }

    /// `search` must not unwind.
    pub fn watch<T>(&self, name: &str, attempt: Attempt, search: impl FnOnce(Watch) -> T) -> Watched<T> {
        let Attempt { slot, spent, gives_way } = attempt;
        let (began, gauge) = (Instant::now(), Gauge::start());
        let (declared, gave_way) = (Cell::new(0u64), Cell::new(false));
        let watch = |progress: Progress| {
            let (now, held) = (Instant::now(), gauge.held_bytes());
            let spent = spent + (now - began);
            self.search_bytes.fetch_add(held.wrapping_sub(declared.replace(held)), Relaxed);
            if progress.steps > 0 {
                self.console.show_progress(slot, now, || self.progress_line(name, spent, progress));
            }
            if self.interrupt.has_come() {
                Some(Limit::Interrupt)
            } else if spent >= self.timeout {
                Some(Limit::Time)
            } else if gives_way(spent) {
                gave_way.set(true);
                Some(Limit::Time)
            } else if self.must_free_memory(&gauge) {
                gave_way.set(self.searches.load(Relaxed) > 1);
                Some(Limit::Memory)
            } else {
                None
            }
        };
        self.searches.fetch_add(1, Relaxed);
        self.console.search_begins(slot);
        let result = search(&watch);
        self.console.search_ends(slot);
        self.search_bytes.fetch_sub(declared.get(), Relaxed);
        self.searches.fetch_sub(1, Relaxed);
        Watched { result, spent: spent + began.elapsed(), gave_way: gave_way.get() }
    }

    /// Tables grow by doubling, and a hash table holds its old block while it fills the new one. So there must be room
    /// for all of that before the next look; if there is not, the searches that hold more than the average give way.
    fn must_free_memory(&self, gauge: &Gauge) -> bool {
        let search_bytes = self.search_bytes.load(Relaxed);
        let foreseen = BYTES_BESIDE_HEAP + heap_bytes() + search_bytes + gauge.largest_request();
        foreseen > self.machine.memory_limit() && gauge.held_bytes() * self.searches.load(Relaxed) >= search_bytes
    }

    fn progress_line(&self, name: &str, spent: Duration, progress: Progress) -> String {
        format!(
            "[{}/{}] {name}: {:.1} s, {}, round {} ({}); Ctrl-C keeps what is settled",
            self.claims_done.load(Relaxed),
            self.claims_begun.load(Relaxed),
            spent.as_secs_f64(),
            show_bytes(heap_bytes()),
            progress.round,
            progress.engine,
        )
    }
}
