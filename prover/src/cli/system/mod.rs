//! The operating system: signals, memory and cores. All `unsafe` of the prover is here.

pub(super) mod allocator;
pub(super) mod interrupt;
pub(super) mod machine;
pub(super) mod pages;
