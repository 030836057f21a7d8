//! The numbers that steer the search. None of them decides a verdict.

/// The least that the search spends on each symbol of a claim. It starts with the first turn that is this long.
pub const STEPS_PER_SYMBOL: u64 = 8;

/// One goal may take this many steps, or as many as the claim has had so far. Past that the unification is given up,
/// so that it cannot starve the other engines.
pub const STEPS_PER_GOAL: u64 = 1 << 20;

/// Down a taller term the same lemmas serve again and again, so distances are test enough until a guess fails.
pub const TALL_TERM: u32 = 256;

/// Goals of this size and more wait in one queue.
pub const LARGE_GOAL: u32 = 63;

/// After this many clashes, and each time that their number doubles, the tests go deeper.
pub const CLASHES_BEFORE_DEEPENING: u32 = 8;

/// The refutation of a goal may always take this many times the steps of a study.
pub const STUDIES_PER_REFUTATION: u64 = 64;

/// How many times further than usual Defender walks before she gives up.
pub const LAST_RESORT: usize = 16;

/// With fewer goals than this, it does not pay to look for those that nothing needs.
pub const FIRST_SWEEP: usize = 256;

/// A deeper lemma opens the variables of a value that is taller than this. Opening all makes several times as many
/// lemmas, and opening none lets some values grow for ever.
pub const LOW_VALUE: u32 = 3;

/// Two heads get this many lemmas before their goals are sifted.
pub const LEMMAS_BEFORE_SIFTING: usize = 2;

/// Sifting tries this many of the newest lemmas for one that turns a head into the other.
pub const REWRITING_LEMMAS: usize = 8;

/// The exact class of an argument may take this many steps. Past that, the argument stands for itself.
pub const STEPS_PER_ARGUMENT: u64 = 1000;

/// One test may spend this many steps on exact classes.
pub const STEPS_PER_EXACT_TEST: u64 = 1 << 18;

/// Few claims need lockstep pairs, so the rest are spared their preparation until this round.
pub const LOCKSTEP_ROUND: u32 = 2;

/// How hard guesses are tested at first: the deepest level of the approximants, and the most steps.
pub const FIRST_GLANCE: (u32, u64) = (2, 200);
pub const FIRST_STUDY: (u32, u64) = (5, 1000);
/// How many of Defender's silent successors are considered at first.
pub const FIRST_REACH: usize = 8;

/// The length of the lemmas' turns, where other engines have 1.
pub mod weight {
    /// They settle most true claims, and false ones that others cannot.
    pub const USUAL: u64 = 12;
    /// Exponential norms are not to be settled before `primes` has had a turn, since its proofs are smaller.
    pub const FIRST: u64 = 3;
    /// After a failure, and where equal languages need not be bisimilar.
    pub const DOUBTFUL: u64 = 1;
}

/// The parts of the time, as divisors, that side work may take.
pub mod share {
    /// Looking for a plain difference, which would make all else needless.
    pub const COMPARING: u64 = 64;
    /// Each unification with other habits. They matter on small automata, where little time is enough.
    pub const OTHER_HABIT: u64 = 16;
    /// Exact classes end all guessing, but there may be too many of them.
    pub const EXACT_CLASSES: u64 = 2;
    /// A goal that took long to reach may take long to refute.
    pub const VAIN_REFUTATIONS: u64 = 4;
}

/// What an answer costs by the goal that it leaves. Small goals, and those that are needed anyway, leave a lemma most
/// general. The heights of a new goal's sides are added.
pub mod cost {
    pub const KNOWN_GOAL: u32 = 8;
    pub const SAME_HEADS: u32 = 24;
    pub const NEW_GOAL: u32 = 32;
    /// Added where Defender moves although she would rather stay, or the other way round.
    pub const AGAINST_HABIT: u32 = 16;
}
