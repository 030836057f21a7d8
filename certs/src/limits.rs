//! The limits that spec.md states. Past them, input is refused.

/// Bytes in a model or a certificate.
pub const FILE_BYTES: u64 = 1 << 30;
/// Stack symbols in a whole statement after expanding powers, plus the bytes of its tuples.
pub const STATEMENT_SIZE: usize = 1 << 25;
/// Parentheses open at once.
pub const NESTING: usize = 256;
/// Selectors, and so components of a tuple and parameters of a function.
pub const SELECTORS: usize = 9999;
/// Terms and their arguments that the checker holds for one claim.
pub const TERM_CELLS: u64 = 1 << 28;
/// Elementary operations of the checker on one claim, or on finding the exits that it needs.
pub const WORK: u64 = 1 << 32;
