//! One file for each rule of spec.md.

pub mod cancel;
pub mod derivation;
pub mod distance;
pub mod formula;
pub mod inclusion;
pub mod partition;
pub mod refutation;
pub mod tableau;
pub mod word;
