//! The constants of the capped game.

/// Claims that other engines settle quickly should not pay for this one.
pub const FIRST_ROUND: u32 = 6;
/// The least height that is tried: one symbol of the claim over the bottom.
pub const LEAST_HEIGHT: usize = 2;
/// A silent loop over two symbols makes more stacks of this height than any memory holds.
pub const GREATEST_HEIGHT: usize = 32;
