//! The constants that decide how fast proofs by inclusion are found. None of them bears on a verdict.

use super::search::bounded::Plan;
use super::search::tactics::Tactic::{
    Cases, Distribute, Exchange, Fold, Induct, Lower, Match, Narrow, Quotient, Split, Unfold,
};

/// The round of the first turn. The other engines have some hundredths of a second before it, so that what is plainly
/// bisimilar gets a certificate of format version 1.
pub(super) const FIRST_ROUND: u32 = 5;
/// The same for the search on grammars if the automata are deterministic, where bisimilarity serves better.
pub(super) const FIRST_ROUND_IF_DETERMINISTIC: u32 = 10;
/// The length of a turn, in the round's units. Where automata have choices, the other engines seldom find a proof.
pub(super) const WEIGHT: u64 = 2;

/// The steps that turning both sides into a grammar may take. A larger grammar is beyond the search anyway.
pub(super) const TRANSLATION_STEPS: u64 = 1 << 23;
/// A nonterminal's only body replaces it up to this length. Without a bound, forms could grow exponentially.
pub(super) const LONGEST_INLINED: usize = 8;

/// The orders in which tactics are tried. A search gets lost in large goals, and each order does so on other pairs.
pub(super) const PLANS: &[Plan] = &[
    // Leans on how words begin. It suits automata, and grammars in Greibach's form.
    Plan { tactics: &[Split, Narrow, Fold, Match], slack: 9 },
    // Leans on the rules. It suits ambiguous grammars.
    Plan { tactics: &[Split, Narrow, Induct, Fold, Distribute, Exchange, Match, Unfold, Cases], slack: 6 },
    // Translates the left side before any induction.
    Plan { tactics: &[Split, Narrow, Fold, Distribute, Exchange, Induct, Match, Cases], slack: 9 },
    // Reshapes the right side, where the two sides cut a word at different places.
    Plan { tactics: &[Split, Narrow, Fold, Distribute, Exchange, Quotient, Match, Unfold, Lower], slack: 6 },
    // Pairs off the bodies of two nonterminals. It suits large grammars that differ in a few rules.
    Plan { tactics: &[Split, Narrow, Cases, Unfold], slack: 40 },
];
/// What a nonterminal adds to the size of a goal, where a letter adds 1. Letters are soon split off.
pub(super) const NONTERMINAL_SIZE: usize = 2;
/// The size of a goal with one nonterminal on each side.
pub(super) const FIRST_LIMIT: usize = 2 * NONTERMINAL_SIZE + 1;
/// The fewest steps that one plan takes before the next has its go.
pub(super) const SLICE: u64 = 1 << 14;
/// The most symbols that are folded into one.
pub(super) const LONGEST_FACTOR: usize = 3;
/// A quotient with more forms than this is given up: ambiguity can double them with every letter.
pub(super) const MOST_QUOTIENTS: usize = 64;
/// An induction is given up if one body has more cases than this.
pub(super) const MOST_INDUCTION_CASES: usize = 27;
/// Exchange tries all pairs of symbols, so it is left out if there are more symbols than this.
pub(super) const MOST_SYMBOLS_TO_PAIR: usize = 40;
/// How many single forms of a right side are tried in place of all of it.
pub(super) const SINGLE_COVERS: usize = 3;

/// A symbol's sample words exceed its shortest word by up to this many letters.
pub(super) const USUAL_SURPLUS: usize = 7;
/// They exceed it by more if there would be fewer than this.
pub(super) const FEWEST_IN_POOL: usize = 8;
/// For each bound on their length, this many words are drawn.
pub(super) const DRAWS_PER_LENGTH: usize = 16;
/// Of those, this many new ones are kept.
pub(super) const WORDS_PER_LENGTH: usize = 5;
/// How often a sample of a form is drawn. Fewer let false goals pass, and more slow down every true one.
pub(super) const DRAWS_PER_FORM: usize = 40;
/// A proposed premise is tried on this many samples. Most steps are never taken, so the others can wait.
pub(super) const FIRST_SAMPLES: u32 = 8;
/// The table of parsed suffixes is emptied at this size, to stay near the processor's cache.
pub(super) const MOST_PARSES_KEPT: usize = 1 << 19;

/// The steps that one pair of a finite automaton may spend on following from other pairs, before it is explored.
pub(super) const SATURATION_STEPS: usize = 1 << 12;
