//! The untrusted side of pdacert: it searches for proofs, imports automata and explains certificates.

pub mod aut;
mod capped;
mod classify;
pub mod cli;
pub mod explain;
pub mod finite;
pub mod import;
pub mod lint;
pub mod meter;
mod minsky;
pub mod norms;
pub mod pda;
pub mod search;
pub mod settle;
pub mod terms;
pub mod words;
