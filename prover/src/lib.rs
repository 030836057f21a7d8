#![doc = include_str!("../README.md")]
// Parts of the lower layers serve only the commands.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
#![warn(missing_docs)]

mod analysis;
#[cfg(feature = "cli")]
pub mod cli;
mod collections;
mod engine;
mod engines;
pub mod explain;
mod front;
pub mod import;
pub mod lint;
pub mod pda;
mod proof;
pub mod settle;

pub use pdacert_certs::Statement;
pub use pdacert_certs::statement::Verdict;
pub use {pdacert_certs as certs, pdacert_check as checker};

pub use crate::engine::meter;
#[doc(hidden)]
pub use crate::engines::{finite, norms, search, words};
pub use crate::explain::Format;
pub use crate::front::{Checked, Error, Finding, Findings, Prover, check, parse};
pub use crate::import::aut;
#[doc(hidden)]
pub use crate::proof::shorten::shorten;
