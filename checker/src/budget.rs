//! Counts the checker's work, so that no certificate can keep it busy without bound.

use pdacert_certs::limits;

use crate::fault::{Checked, Fault, require};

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
        require(work as u64 <= self.0.work, Fault::WorkLimit)?;
        self.0.work -= work as u64;
        Ok(())
    }

    pub fn store(&mut self, cells: usize) -> Checked<()> {
        require(cells as u64 <= self.0.cells, Fault::SizeLimit)?;
        self.0.cells -= cells as u64;
        self.spend(cells)
    }
}
