//! Containers and helpers that know nothing of automata.

pub mod lists;
pub mod recursion;
