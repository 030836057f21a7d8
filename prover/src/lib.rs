//! The untrusted side of pdacert: it searches for proofs, imports automata and explains certificates.
//!
//! [`settle::settle`] settles one claim of a parsed model. The engines behind it are visible to the tests alone,
//! and are no part of the interface.

mod analysis;
#[cfg(feature = "cli")]
pub mod cli;
mod collections;
mod engine;
mod engines;
pub mod explain;
pub mod import;
pub mod lint;
pub mod pda;
mod proof;
pub mod settle;

pub use crate::engine::meter;
#[doc(hidden)]
pub use crate::engines::{finite, norms, search, words};
pub use crate::import::aut;
#[doc(hidden)]
pub use crate::proof::shorten::shorten;
