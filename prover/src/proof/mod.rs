//! The parts of a proof under construction, for all engines.

pub mod prune;
pub mod refutation;
pub mod shorten;
pub mod steps;
pub mod terms;
