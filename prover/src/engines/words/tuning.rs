//! The constants that steer the search for a word. They affect its speed and the word's length, never a verdict.

/// A longer word would take the checker too long, so the search treats it as none.
pub const LONGEST_WORD: u32 = 1 << 21;

/// Between deterministic automata, the searches by prefix get one part in this many of a turn. The search in lockstep
/// gets the rest, since the others are better only where the difference lies very deep.
pub const PREFIX_SHARE: u64 = 4;

/// The steps that one search by prefix takes before the next has its go.
pub const SLICE: u64 = 1 << 10;

/// The steps for each way of shortening a word that is known: a few hundredths of a second.
pub const SHORTENING: u64 = 1 << 21;

/// The steps for each rule in which the search in lockstep ends on most pairs of similar parsers. Until it has had
/// them, it runs alone and in longer turns.
pub const HEAD_START_PER_RULE: u64 = 256;

/// How much longer those turns are.
pub const HEAD_START_WEIGHT: u64 = 8;

/// The longest phase of a random walk has 2 to this power times [`SHORTEST_PHASE`] letters.
pub const PHASE_DOUBLINGS: u32 = 16;

/// The most letters in a phase of the most frequent walks.
pub const SHORTEST_PHASE: u32 = 16;

/// The outline of a residual takes in this many states, stacks of a state and symbols of a stack at most, so that it is
/// cheap to compute.
pub const OUTLINED_PARTS: usize = 8;

/// A new pair is followed along its shortest word only if that has no more letters, so that few pairs hold up the rest.
pub const LONGEST_COMPLETION: u32 = 256;
