//! What a statement means: its automaton, and the terms and moves that proofs speak of.

pub mod automaton;
pub mod grammar;
pub mod summary;
pub mod terms;
