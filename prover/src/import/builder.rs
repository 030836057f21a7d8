//! Collects named rules into a canonical statement.

use indexmap::IndexSet;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Claim, Config, Label, MADE_UP, Notation, Relation, Rule, State, Symbol};
use pdacert_certs::text::is_invisible;
use unicode_normalization::UnicodeNormalization;

/// Of the names of the two sides in a combined model. They sort in this order, so the names and rules of two canonical
/// statements stay sorted when joined.
pub(super) const PREFIXES: [&str; 2] = ["L.", "R."];

/// The one claim of a combined model.
pub(super) fn the_claim(left: Config, right: Config) -> Claim {
    Claim { name: "compare".to_owned(), left, right, expected: None }
}

/// Adds the names that are new, and gives the position of each.
pub(super) fn merge_names(names: &mut Vec<String>, more: Vec<String>) -> Vec<u32> {
    let positions: foldhash::HashMap<String, u32> = names.iter().cloned().zip(0..).collect();
    let position = |name: String| {
        positions.get(&name).copied().unwrap_or_else(|| {
            names.push(name);
            names.len() as u32 - 1
        })
    };
    more.into_iter().map(position).collect()
}

/// Names, numbered in the order in which they come.
#[derive(Default)]
pub(super) struct Names(IndexSet<String, foldhash::fast::RandomState>);

impl Names {
    /// The number of a name, which is added if it is new.
    pub fn number(&mut self, name: &str) -> u32 {
        self.0.insert_full(writable(name)).0 as u32
    }

    /// Adds a name that differs from all so far: the wish, with a number after it if it is taken.
    pub fn fresh(&mut self, wish: &str) -> u32 {
        let wish = writable(wish);
        let mut suffix = self.0.len();
        let mut name = wish.clone();
        while self.0.contains(&name) {
            name = format!("{wish}.{suffix}");
            suffix += 1;
        }
        self.0.insert_full(name).0 as u32
    }
}

/// The name as a model can hold it: composed, and with code points for the characters that a reader cannot see.
pub(super) fn writable(name: &str) -> String {
    if name.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return name.to_owned();
    }
    name.nfc().map(spell).collect::<String>().nfc().collect()
}

/// A character that no name may hold is spelled as its code point.
fn spell(c: char) -> String {
    if is_invisible(c) || (c.is_whitespace() && c != ' ') { format!("U+{:04X}", c as u32) } else { c.to_string() }
}

/// A statement under `relation language`, in the making. Every name that is added must be used.
#[derive(Default)]
pub(super) struct Builder {
    /// Empty for a stateless model, whose only state is 0.
    pub states: Names,
    pub symbols: Names,
    pub letters: Names,
    rules: Vec<Rule>,
}

impl Builder {
    pub fn label(&mut self, letter: Option<&str>) -> Label {
        letter.map_or(Label::Tau, |letter| Label::Letter(self.letters.number(letter)))
    }

    pub fn rule(&mut self, (state, symbol): (State, Symbol), label: Label, next: State, pushed: Vec<Symbol>) {
        self.rules.push(Rule { state, symbol, label, target: Config { state: next, stack: pushed } });
    }

    /// Without `finals`, it accepts by empty stack.
    pub fn finish(self, start: Config, finals: Option<Vec<State>>) -> Statement {
        self.fill(Statement { start: Some(start), finals, ..Statement::default() })
    }

    /// It has no start, and accepts by empty stack.
    pub fn finish_with(self, claims: Vec<Claim>) -> Statement {
        self.fill(Statement { claims, ..Statement::default() })
    }

    fn fill(self, frame: Statement) -> Statement {
        let mut statement = Statement {
            relation: Relation::Language,
            states: self.states.0.into_iter().collect(),
            symbols: self.symbols.0.into_iter().collect(),
            letters: self.letters.0.into_iter().collect(),
            rules: self.rules,
            ..frame
        };
        if statement.states.is_empty() {
            statement.notation = Notation::Stateless;
            statement.states = vec![format!("{MADE_UP}0001")];
            statement.selectors = vec![0];
        }
        statement.canonical()
    }
}
