//! Certificates: the types of proofs, and their bytes.

mod encode;
pub mod file;
pub mod inclusion;
pub mod proof;
