//! The constants of the finite engine. None affects a verdict: only how soon a proof is found, and of which kind.

/// What a new term costs, in steps: more than its time, so that an endless space takes little memory.
pub const TERM_STEPS: usize = 24;
/// A space that costs more steps than this is left to the other engines: some 8 million terms.
pub const LARGEST_SPACE: u64 = 1 << 28;
/// Turning one stack into terms cannot be resumed, so it may take this many turns' steps before it is put off.
pub const TURNS_PER_STACK: u64 = 8;

/// A strategy of this many steps is preferred to any other refutation, since a reader can play against it.
pub const SMALL_STRATEGY: u64 = 1 << 16;
/// The first try at a strategy may also take a step for so many states and moves, which is cheap beside refining them.
pub const SIZE_PER_EARLY_STEP: u64 = 16;
/// Later tries may take so many steps for each state and move: enough for a strategy that visits each state.
pub const STEPS_PER_SIZE: u64 = 16;
/// A strategy that costs more steps than this, and than its system allows, would fill the memory.
pub const LARGEST_STRATEGY: u64 = 1 << 26;
/// From this many states and moves, silent moves tend to make strategies huge, so a formula is tried first.
pub const LARGE_SYSTEM: u64 = 1 << 14;
/// A formula gets this many times the steps of a strategy, since its steps allocate less.
pub const FORMULA_FACTOR: u64 = 4;

/// Past this size, Defender's silent reach is cut off by pairs of their own, which other attacks can share.
pub const REACH: usize = 32;
/// The number of attacks among which the most promising is chosen. Each costs as much to judge as to write.
pub const CHOICES: usize = 4;

/// If no more nodes than this are reached by just one side, a formula tries the moves of all of them.
pub const FEW_NODES: usize = 2000;
/// The bits that the checker may have to keep: one for each modality and node. An unfinished modality takes as many.
pub const MOST_BITS: u64 = 1 << 33;
/// The checker reads the rules once, and follows the silent moves once for each modality. Up to this many modalities
/// the terms are listed in the order of the rules, and beyond it along the silent moves.
pub const FEW_MODALITIES: usize = 24;

/// What splitting a block may cost in any case. Each failure to make do with it multiplies it by four.
pub const LEAST_ALLOWANCE: usize = 64;
/// The number of such allowances. The last exceeds what any graph with 32-bit numbers needs.
pub const LEVELS: usize = 16;
/// The work for each node and move that may be done in the order of the queue, which keeps refutations shallow.
pub const FIRST_CREDIT: usize = 8;
