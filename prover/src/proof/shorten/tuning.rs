//! The bounds that keep shortening cheap beside the search.

/// Nobody reads a tableau with more steps, and shortening would have it checked twice more.
pub(super) const LARGEST_TABLEAU: usize = 4_000;
/// The terms that each of the two phases may look at: this many, and [`WORK_PER_STEP`] for each step of the tableau.
pub(super) const WORK_FOR_ANY_PROOF: usize = 20_000;
pub(super) const WORK_PER_STEP: usize = 100;
/// One goal may take this much of the work, so that a hopeless one leaves some to the others.
pub(super) const WORK_PER_GOAL: usize = 4_000;
/// Building an instance costs about as much as looking at so many terms.
pub(super) const WORK_PER_INSTANCE: usize = 8;
/// The base pairs that may be applied in a row without bringing the two sides' tops together. Each multiplies the
/// search, and is worth more where it can save a whole Match.
pub(super) const REWRITES_FOR_PAIR: u8 = 2;
pub(super) const REWRITES_FOR_GOAL: u8 = 1;
/// Bounds the recursion.
pub(super) const DEEPEST_GOAL: usize = 24;
