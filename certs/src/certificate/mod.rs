//! Certificates: the types of proofs, and their bytes.

pub(crate) mod any;
mod encode;
pub mod file;
pub mod inclusion;
pub mod proof;
