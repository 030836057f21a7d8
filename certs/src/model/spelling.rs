//! The names of a statement as its text has them.

use std::borrow::Cow;

use crate::model::statement::{Label, State, Statement, Symbol};

pub trait Spelling {
    fn state(&self, state: State) -> Cow<'_, str>;
    fn symbol(&self, symbol: Symbol) -> Cow<'_, str>;
    fn label(&self, label: Label) -> Cow<'_, str>;
}

impl Spelling for Statement {
    fn state(&self, state: State) -> Cow<'_, str> {
        self.show_state(state)
    }

    fn symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        self.show_symbol(symbol)
    }

    fn label(&self, label: Label) -> Cow<'_, str> {
        self.show_label(label)
    }
}

/// Every name spelled once, and packed, since a million rules name their targets in no order.
pub struct Spelled<'a> {
    statement: &'a Statement,
    /// The states, then the letters, then the symbols.
    text: String,
    starts: Vec<usize>,
}

impl<'a> Spelled<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        let states = (0..statement.states.len() as State).map(|state| statement.show_state(state));
        let letters = (0..statement.letters.len() as u32).map(|letter| statement.show_label(Label::Letter(letter)));
        let symbols = (0..statement.symbols.len() as Symbol).map(|symbol| statement.show_symbol(symbol));
        let (mut text, mut starts) = (String::new(), vec![0]);
        for name in states.chain(letters).chain(symbols) {
            text += &name;
            starts.push(text.len());
        }
        Self { statement, text, starts }
    }

    #[inline]
    fn name(&self, position: usize) -> Cow<'_, str> {
        self.text[self.starts[position]..self.starts[position + 1]].into()
    }
}

impl Spelling for Spelled<'_> {
    fn state(&self, state: State) -> Cow<'_, str> {
        self.name(state as usize)
    }

    fn symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        self.name(self.statement.states.len() + self.statement.letters.len() + symbol as usize)
    }

    fn label(&self, label: Label) -> Cow<'_, str> {
        let Label::Letter(letter) = label else { return self.statement.show_label(label) };
        self.name(self.statement.states.len() + letter as usize)
    }
}
