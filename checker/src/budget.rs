//! Counts the checker's work, so that no certificate can keep it busy without bound.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use pdacert_certs::limits;

use crate::Fault;
use crate::checked::{Checked, require};

/// The caller is asked whether to stop once in this many units of work, which take about a millisecond at most.
const WORK_BETWEEN_POLLS: u64 = 1 << 14;

/// What the checker may spend on one claim. spec.md, section 10, says what counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Elementary operations.
    pub work: u64,
    /// What is kept in memory: terms, their arguments, and the entries of tables.
    pub cells: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: limits::WORK, cells: limits::TERM_CELLS }
    }
}

/// Says whether the caller wants the check to end now.
pub type Stop = Arc<dyn Fn() -> bool + Send + Sync>;

/// What is left of the limits.
pub(crate) struct Budget {
    left: Limits,
    /// It can only end a check early, so a panic inside it leaves nothing half done here.
    stop: AssertUnwindSafe<Stop>,
}

impl Clone for Budget {
    fn clone(&self) -> Self {
        Self::new(self.left, Arc::clone(&self.stop))
    }
}

impl Budget {
    pub fn new(limits: Limits, stop: Stop) -> Self {
        // Terms and their arguments are numbered in 32 bits.
        let left = Limits { work: limits.work, cells: limits.cells.min(u32::MAX.into()) };
        Self { left, stop: AssertUnwindSafe(stop) }
    }

    pub fn spend(&mut self, work: usize) -> Checked<()> {
        let before = self.left.work;
        self.left.work = before.checked_sub(work as u64).ok_or(Fault::WorkLimit)?;
        let is_time_to_poll = before / WORK_BETWEEN_POLLS != self.left.work / WORK_BETWEEN_POLLS;
        require(!(is_time_to_poll && (self.stop.0)()), Fault::WorkLimit)
    }

    pub fn store(&mut self, cells: usize) -> Checked<()> {
        self.left.cells = self.left.cells.checked_sub(cells as u64).ok_or(Fault::SizeLimit)?;
        self.spend(cells)
    }
}
