//! Writes statements and certificates. A fault here can have a file refused, and never a false one accepted.

pub mod encode;
pub mod print;
mod spelling;
