//! Counts the checker's work, so that no certificate can keep it busy without bound.

use pdacert_certs::limits;

use crate::Fault;
use crate::checked::Checked;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub work: u64,
    /// What is kept in memory: terms, their arguments, and the entries of tables.
    pub cells: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { work: limits::WORK, cells: limits::TERM_CELLS }
    }
}

/// What is left of the limits.
pub(crate) struct Budget(pub Limits);

impl Budget {
    pub fn spend(&mut self, work: usize) -> Checked<()> {
        self.0.work = self.0.work.checked_sub(work as u64).ok_or(Fault::WorkLimit)?;
        Ok(())
    }

    pub fn store(&mut self, cells: usize) -> Checked<()> {
        self.0.cells = self.0.cells.checked_sub(cells as u64).ok_or(Fault::SizeLimit)?;
        self.spend(cells)
    }
}
