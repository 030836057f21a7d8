//! The constants of both engines. None affects what a proof may say: only how soon one is found, and its size.

use crate::collections::length::Length;

/// Most claims are settled before this round, and so pay nothing for these engines.
pub const FIRST_ROUND: u32 = 1;
/// Until this round, what is short enough for the general search is left to it, since its proofs read better.
pub const PATIENCE: u32 = 7;
/// From this height, a stack in the model earns extra steps, since other engines would need a move for each symbol.
pub const LONG_STACK: u64 = 256;

/// For `primes`.
pub mod primes {
    use super::Length;

    /// With a norm as great as this, the engine does not wait for the general search.
    pub const LONG_NORM: Length = Length::Small(1 << 12);
    /// The steps that its first turn then gains: enough to decompose some thousand rules at once.
    pub const HEAD_START: u64 = 1 << 22;
    /// What it gains for each symbol of a long stack, which it reads several times.
    pub const STEPS_PER_SYMBOL: u64 = 64;
    /// After this round, a base that keeps growing is given up, to leave the time to other engines.
    pub const LAST_ROUND: u32 = 14;
    /// The pairs that may be tried for one equation in the first round, besides two for each symbol. The number
    /// doubles every other round, more slowly than the turns, so that a base without end cannot use up each of them.
    pub const SPARE_PAIRS: usize = 8;
    /// How often a goal is reduced to the tails of a pair with the same tops, before it joins the base itself.
    /// Reductions can go on for ever.
    pub const REDUCTIONS: u32 = 4;
    /// Alignment gives up on two words that have no common boundary and together more symbols than this. Words that
    /// grow so far seldom shrink again.
    pub const WIDEST_ALIGNMENT: usize = 48;
    /// The pairs of words that alignment may look at, for each rule. This keeps its failures linear in the grammar.
    pub const ALIGNMENTS_PER_RULE: usize = 256;
    /// A tiny grammar may align as much as one with this many more rules.
    pub const SPARE_RULES: usize = 16;
    /// One level of recompression in this many merges runs. A level of pairs shortens a word by just a quarter, so
    /// these are the more frequent.
    pub const RUN_LEVELS: u32 = 4;
    /// A symbol that a word repeats this often is replaced by a power. Shorter runs cost less as they are.
    pub const LONG_RUN: usize = 16;
    /// Runs are replaced in pieces of this length, since the checker substitutes much faster into a short lemma.
    pub const RUN_PIECE: usize = 1024;
}

/// For `distance`.
pub mod distance {
    use super::Length;

    /// The steps that the tables gain for each symbol of a long stack. The game's way down it gains as many.
    pub const STEPS_PER_SYMBOL: u64 = 256;
    /// A difference that is this many moves away does not wait for the general search.
    pub const DEEP: Length = Length::Small(64);
    /// The game keeps this many tables whatever their size: those of the exit and of deadlock tell the most.
    pub const KEPT_TABLES: usize = 2;
    /// It keeps more while all together have fewer entries than this, which take some 64 MB.
    pub const KEPT_ENTRIES: usize = 1 << 22;
    /// The game never ends on a true claim, so it takes just one part in this many of a turn.
    pub const GAME_SHARE: u64 = 4;
    /// A side with more silent successors than this is not attacked against, since each adds pairs to every attack.
    pub const SILENT_REACH: usize = 64;
    /// A descent is over once this many pairs have brought it no further.
    pub const STALL: u64 = 256;
    /// During a descent, only one pair in this many is taken in breadth-first order; otherwise every other one is.
    pub const FAIR_SHARE_IN_DESCENT: u64 = 16;
}
