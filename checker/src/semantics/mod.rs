//! What a statement means: its automaton, and the terms and moves that proofs speak of.
//!
//! `automaton` compiles the statement into a `table`, whose exits `summary` finds. They give each head its arity in the
//! `signature`, over which `terms` are built, with `substitution`.
//! `grammar` gives terms their moves, with `stacks` for the term of a
//! configuration, `load` for a proof's own terms and heads, and `silent` for the silent positions.

pub mod automaton;
pub mod grammar;
mod load;
mod signature;
mod silent;
mod stacks;
mod substitution;
pub mod summary;
pub mod table;
pub mod terms;
