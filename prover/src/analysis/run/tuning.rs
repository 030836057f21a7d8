//! The bounds on searching for a run, and on showing it.

/// The items of one chart, at about 60 bytes each.
pub(super) const CHART_ITEMS: usize = 1 << 24;
/// A silent pop that takes more steps is one stride of a run. A run can be exponentially long, but not its strides.
pub(super) const LONGEST_SILENT_POP: u64 = 100;
/// The letters that the search for shortest words may store, where each word counts [`LETTERS_PER_WORD`] more.
pub(super) const STORED_LETTERS: usize = 1 << 27;
pub(super) const LETTERS_PER_WORD: usize = 16;
/// The letters of a word that is typed, after its powers are expanded.
pub(super) const LONGEST_WORD: usize = 1 << 24;
/// The runs of equal symbols, or the functions of a term, that are shown of one configuration.
pub(super) const SHOWN_SYMBOLS: usize = 40;
/// A longer run is shown by its two ends.
pub(super) const SHOWN_STRIDES: usize = 200;
/// Of the letters that a stuck run could read instead.
pub(super) const SHOWN_LETTERS: usize = 12;
/// The configurations of a run are aligned, but not behind an arrow that is wider.
pub(super) const WIDEST_ARROW: usize = 24;
/// More copies of a letter are written as a power.
pub(super) const LONGEST_SPELLED_RUN: usize = 12;
