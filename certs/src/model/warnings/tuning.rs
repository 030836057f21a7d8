//! How much the warnings say, and how far they look. They must cost little beside reading the model.

/// More warnings than this of one kind about one file are counted, not listed.
pub const MOST_WARNINGS: usize = 20;

/// Longer names are not tried as several names run together, which takes quadratic time.
pub const LONGEST_SPLIT: usize = 64;

/// The steps that finding what the claims reach may take in any model: a tenth of a second, and some 20 MB.
pub const REACH_STEPS: usize = 1 << 19;
/// And the further steps for each rule, so that a large model of the usual shape is still seen whole.
pub const REACH_STEPS_PER_RULE: usize = 8;

/// The stack symbols that comparing the traces of one claim may copy: enough for a dozen letters with choices.
pub const TRACE_STEPS: usize = 1 << 15;
/// The same for all claims together.
pub const ALL_TRACE_STEPS: usize = 1 << 22;
