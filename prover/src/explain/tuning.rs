//! How much a document shows, and how it is laid out. docs/explain.md lists the limits that `--full` lifts.

use super::Format;

/// The entries of a list that stands within one row, and the choices in a position of the game.
pub const ITEMS_IN_A_ROW: usize = 18;
/// What a chapter takes beside its sections.
pub const ROWS_PER_HEADING: usize = 10;
/// `--full` gives so many times more positions.
pub const FULL_GAME_FACTOR: usize = 10;

pub struct Limits {
    /// The rows of one section.
    pub section: usize,
    /// No chapter is begun after so many rows.
    pub document: usize,
    /// The positions of one game.
    pub game: usize,
    pub all_games: usize,
}

/// A terminal scrolls, paper is turned, and a page folds its rows away.
pub fn limits(format: Format) -> Limits {
    match format {
        Format::Text | Format::Dot | Format::Json => Limits { section: 120, document: 4000, game: 0, all_games: 0 },
        Format::Latex => Limits { section: 250, document: 4000, game: 0, all_games: 0 },
        Format::Html => Limits { section: 1000, document: 8000, game: 300, all_games: 1500 },
    }
}

// chapter.rs

/// A glossary of at most so many rows stands before the rows that use it.
pub const SHORT_GLOSSARY: usize = 12;
/// So many tops with names of a usual length fill a line.
pub const TOPS_IN_A_ROW: usize = 6;
/// A longer command is not offered for replaying a word.
pub const LONGEST_COMMAND: usize = 160;

// formats/dot.rs

/// A label is broken at the first blank past this column.
pub const LABEL_WIDTH: usize = 48;
/// The same for a node that holds many rows, and for a title or the legend.
pub const BLOCK_WIDTH: usize = 72;
pub const WIDE_LABEL_WIDTH: usize = 110;
/// A section with more rows gets a node for each row at the margin, and not for each row.
pub const ROWS_AS_NODES: usize = 30;
/// Those nodes stand at most so many side by side.
pub const COLUMNS: usize = 2;

// formats/html.rs

/// A section with more rows starts out folded.
pub const UNFOLDED_ROWS: usize = 60;

// formats/latex.rs

/// TeX reads a line at a time into a buffer of fixed size, so lines are broken at a blank past this length.
pub const SOURCE_WIDTH: usize = 200;

// formats/latex_letters.rs

/// A long name may be broken after each so many characters.
pub const PIECE: usize = 32;

// formats/text.rs

/// Prose is wrapped to this many columns; a row never is.
pub const PAGE_WIDTH: usize = 80;
/// Reasons are aligned, but no further right than this.
pub const REASON_COLUMN: usize = 72;

// formula.rs

/// A subformula with more modalities gets a name, which bounds the recursion of the printer.
pub const LARGEST_INLINE: usize = 12;
/// So does one with more than these, if it occurs twice.
pub const LARGEST_REPEATED: usize = 2;

// modalities/game.rs

/// The terms that Attacker's searches may visit, for each position that the game has room for.
pub const FORMULA_WORK_PER_POSITION: usize = 1 << 14;

// names.rs

/// A name is cut after this many characters for each item that a row has room for.
pub const CHARACTERS_PER_ITEM: usize = 10;

// partition.rs

/// The moves that Defender's searches may look at, for each position that the game has room for.
pub const CLASS_WORK_PER_POSITION: usize = 1 << 12;

// printer/abbreviations.rs

/// A tuple with more entries is wide.
pub const NARROW_TUPLE: usize = 3;
/// The symbols that each entry of a wide tuple may show.
pub const ENTRY_WIDTH: usize = 6;
/// A long stack is cut where a multiple of this many runs is left, so that stacks with one suffix share its name.
pub const STACK_STRIDE: u32 = 12;
/// The runs that are shown above any cut.
pub const STACK_TOP: u32 = 4;

// printer/mod.rs

/// The symbols that a term may show before its remaining arguments are abbreviated. It also bounds the recursion.
pub const TERM_WIDTH: usize = 24;

// printer/stacks.rs

/// One tuple in about so many is remembered, so that a suffix which many stacks share is read once.
pub const LANDMARKS: u64 = 32;

// printer/templates.rs

/// Each tuple that is shown is compared with every template, so there are few.
pub const MOST_TEMPLATES: usize = 64;
/// The subterms that a template may have, counted as a tree.
pub const LARGEST_TEMPLATE: usize = 256;
/// A tuple with fewer entries is easier to read than to look up.
pub const FEWEST_ENTRIES: usize = 2;

// tableau/exchanges.rs

/// The longest chain of forced moves that is looked for.
pub const FORCED_MOVES: usize = 12;

// tableau/goals.rs

/// A goal this deep becomes a lemma, which bounds both the indentation and the recursion.
pub const DEEPEST_GOAL: usize = 7;
/// From this depth on, a goal whose proof would fill much of the section is summarised.
pub const SUMMARY_DEPTH: usize = 2;
/// If a step has so many pairs below its top, one for each state, they are cited and not written out.
pub const FOLDED_PAIRS: usize = 3;

// tableau/matches.rs

/// A path with more moves gets a row for each.
pub const MOVES_IN_A_ROW: usize = 2;

// tableau/mod.rs

/// The tuples of this many pairs get names.
pub const PAIRS_WITH_NAMED_TUPLES: usize = 500;
/// A base up to this size is seen at a glance in the tableau, and gets no list of its own.
pub const SMALL_BASE: usize = 4;

// tableau/tidy.rs

/// Nested decompositions are merged as long as that leaves at most this many premises.
pub const MERGED_PREMISES: usize = 8;
/// Bounds on the search for a more general base pair. Past them, both pairs are shown.
pub const GENERAL_PAIR_CANDIDATES: usize = 32;
pub const MATCH_STEPS: usize = 256;

// trace.rs

/// Roughly the symbols that a search may push. Past it there is no word to show, though one may exist.
pub const WORD_SEARCH_WORK: usize = 100_000;
/// Following the strategy may cost this much more for each of its rounds.
pub const WORK_PER_LETTER: usize = 64;

// word.rs

/// The stack symbols that the game, or the list of all runs, may copy.
pub const COPIED_SYMBOLS: usize = 1 << 22;
/// The configurations that one row of that list may hold.
pub const MOST_CONFIGURATIONS: usize = 12;
/// An inclusion that would stand this deep under another gets a name instead, so that rows stay near the margin.
pub const DEEPEST_INCLUSION: usize = 4;
