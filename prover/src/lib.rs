//! The untrusted side of pdacert: it searches for proofs, imports automata and explains certificates.
//!
//! [`settle::settle`] settles one claim of a parsed model. The engines behind it are visible to the tests alone,
//! and are no part of the interface.

pub mod aut;
mod capped;
mod classify;
pub mod cli;
pub mod explain;
#[doc(hidden)]
pub mod finite;
pub mod import;
pub mod lint;
mod lists;
pub mod meter;
mod minsky;
#[doc(hidden)]
pub mod norms;
pub mod pda;
mod recursion;
mod refutation;
#[doc(hidden)]
pub mod search;
pub mod settle;
mod terms;
#[doc(hidden)]
pub mod words;
