//! The parts of a proof under construction, for all engines.

pub mod refutation;
pub mod terms;
