//! The ways to search for a proof, one folder each. None uses another.

pub mod capped;
pub mod finite;
pub mod inclusion;
pub mod norms;
pub mod search;
pub mod words;
