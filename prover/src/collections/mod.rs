//! Containers and helpers that know nothing of automata.

pub mod budget;
pub mod interner;
pub mod length;
pub mod lists;
pub mod recursion;
