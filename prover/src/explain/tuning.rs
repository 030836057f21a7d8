//! How much a document shows without `--full`. docs/explain.md lists these limits.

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
