//! What every format shows: one chapter per claim, made of indented rows, and a game.

use std::hash::Hash;

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use indexmap::set::Slice;
use pdacert_certs::statement::Verdict;

use super::formula::Formula;
use super::phrase::{Mark, Phrase, Sign, Span, phrase};
use crate::analysis::draw::Diagram;

pub struct Document {
    /// The relation, and the statement's hash.
    pub preface: Vec<Phrase>,
    /// For the formats that can show a picture.
    pub diagram: Option<Diagram>,
    pub model: Section,
    pub chapters: Vec<Chapter>,
    /// The verdicts of the claims for whose chapters there was no room.
    pub other_claims: Section,
    /// The meaning of each notation that the chapters use.
    pub legend: Vec<Phrase>,
}

pub struct Chapter {
    pub name: String,
    /// The name as it is shown.
    pub title: Phrase,
    pub verdict: Option<Verdict>,
    /// The claim's sides, and the verdict in words.
    pub headline: Phrase,
    pub body: Body,
}

/// What one kind of proof has to say.
#[derive(Default)]
pub struct Body {
    pub paragraphs: Vec<Phrase>,
    pub sections: Vec<Section>,
    pub game: ReaderGame,
    pub word: Option<super::trace::Trace>,
    pub formula: Option<Formula>,
    /// Whether the proof is valid but not shown at all.
    pub is_left_out: bool,
}

impl Document {
    /// Whether anything but a part of the game was left out for lack of room.
    pub fn is_abridged(&self) -> bool {
        !self.other_claims.rows.is_empty() || self.chapters.iter().any(|chapter| chapter.body.is_abridged())
    }
}

impl Body {
    pub fn is_abridged(&self) -> bool {
        self.is_left_out
            || self.paragraphs.iter().any(Phrase::is_abridged)
            || self.sections.iter().any(Section::is_abridged)
    }
}

impl Chapter {
    pub fn has_powers(&self) -> bool {
        let rows = self.body.sections.iter().flat_map(|section| &section.rows);
        let phrases = rows.flat_map(|row| [&row.lead, &row.text]).chain(&self.body.paragraphs).chain([&self.headline]);
        phrases.flat_map(|phrase| &phrase.0).any(|span| matches!(span, Span::Power(_)))
    }

    /// A link to any other mark leads to a row that had no room.
    pub fn anchors(&self) -> HashSet<Mark> {
        self.body.sections.iter().flat_map(|section| &section.rows).filter_map(|row| row.anchor).collect()
    }
}

pub struct Section {
    pub title: &'static str,
    /// Whether the rows and their links are the proof's graph.
    pub is_graph: bool,
    pub rows: Vec<Row>,
    /// Whether some rows were left out for lack of room.
    pub is_cut: bool,
    room: usize,
}

/// A row belongs to the nearest row above it that is less deep.
#[derive(Default)]
pub struct Row {
    pub depth: usize,
    pub anchor: Option<Mark>,
    /// Whether the text itself starts with the anchor.
    pub is_definition: bool,
    /// How the row is reached from the one that it belongs to, such as a move.
    pub lead: Phrase,
    pub text: Phrase,
    /// The rule, or the row where the argument goes on.
    pub reason: Phrase,
}

impl Row {
    pub fn root(anchor: Mark, text: Phrase) -> Self {
        Self { anchor: Some(anchor), text, ..Self::default() }
    }

    pub fn definition(anchor: Mark, text: Phrase) -> Self {
        Self { is_definition: true, ..Self::root(anchor, text) }
    }

    /// What stands in the margin.
    pub fn name(&self) -> Option<Mark> {
        self.anchor.filter(|_| !self.is_definition)
    }

    pub fn plain(depth: usize, text: Phrase) -> Self {
        Self { depth, text, ..Self::default() }
    }

    /// A row that only leads on to another.
    pub fn edge(depth: usize, lead: Phrase, reason: Phrase) -> Self {
        Self { depth, lead, reason, ..Self::default() }
    }
}

impl Section {
    pub fn list(title: &'static str, room: Room) -> Self {
        Self { title, is_graph: false, rows: Vec::new(), is_cut: false, room: room.rows }
    }

    pub fn graph(title: &'static str, room: Room) -> Self {
        Self { is_graph: true, ..Self::list(title, room) }
    }

    /// Whether a row, or a part of one, was left out for lack of room.
    pub fn is_abridged(&self) -> bool {
        self.is_cut || self.rows.iter().flat_map(|row| [&row.lead, &row.text, &row.reason]).any(Phrase::is_abridged)
    }

    /// Asked before each of a list's rows, with the number still to come. If there is no room, a row says so.
    pub fn has_room_for(&mut self, depth: usize, remaining: usize, noun: &str) -> bool {
        if self.rows.len() >= self.room {
            self.is_cut = true;
            let what = pdacert_check::count(remaining, &format!("more {noun}"));
            self.rows.push(Row::plain(depth, phrase![Sign::Ellipsis, format!(" {what}")]));
            return false;
        }
        true
    }
}

/// How much is shown of one claim before the rest is summarised.
#[derive(Clone, Copy)]
pub struct Room {
    /// Rows in a section.
    pub rows: usize,
    /// Entries of a list that stands within one row, or choices in a position.
    pub items: usize,
    /// Positions in the game.
    pub positions: usize,
}

impl Room {
    /// For a section that is of little use unless it is short.
    pub fn brief(self) -> Self {
        Self { rows: self.rows.min(self.items.saturating_mul(2)), ..self }
    }

    /// For a section of at least so many rows: if it cannot fit, it is shown just far enough to give the idea.
    pub fn for_rows(self, rows: usize) -> Self {
        if rows > self.rows { Self { rows: self.rows / 5, ..self } } else { self }
    }
}

/// The reader plays the losing side, starting at the first position.
#[derive(Default)]
pub struct ReaderGame {
    pub rules: Phrase,
    pub positions: Vec<Position>,
}

/// The sides of a position, with a sign between them if there are two.
pub struct Board {
    pub left: Pile,
    pub right: Option<(Sign, Pile)>,
}

/// A configuration that is drawn as a stack.
pub struct Pile {
    /// Empty if the notation has no states.
    pub state: Phrase,
    /// The top first.
    pub cells: Vec<Phrase>,
}

impl Pile {
    /// The symbols that get a cell of their own. One more cell holds the rest.
    pub const HEIGHT: usize = 8;
}

impl From<Pile> for Board {
    fn from(left: Pile) -> Self {
        Self { left, right: None }
    }
}

pub struct Position {
    pub board: Board,
    pub prompt: Phrase,
    /// The reader has lost if there is none.
    pub choices: Vec<Choice>,
    /// The choices that had no room.
    pub left_out: usize,
}

/// A number past the last position stands for one that had no room.
pub enum Choice {
    Go(Phrase, usize),
    /// The reader's move, the opponent's reply, and the ways to go on. The reader has lost if there is none.
    Answered(Phrase, Phrase, Vec<(Phrase, usize)>),
}

/// Numbers things in the order in which they are first mentioned, and so serves as the queue of those to be shown.
pub struct Numbering<K>(IndexSet<K, RandomState>);

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Self(IndexSet::default())
    }
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    pub fn starting_with(key: K) -> Self {
        Self(IndexSet::from_iter([key]))
    }

    pub fn number(&mut self, key: K) -> usize {
        self.0.insert_full(key).0
    }

    pub fn contains(&self, key: K) -> bool {
        self.0.contains(&key)
    }

    pub fn get(&self, number: usize) -> Option<K> {
        self.0.get_index(number).copied()
    }

    pub fn keys(&self) -> &Slice<K> {
        self.0.as_slice()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
