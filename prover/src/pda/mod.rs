//! The prover's own reading of a statement, as one plain pushdown automaton.
//!
//! Three symbols beyond the statement's stand for the empty stack, the exit and nil, and the extra moves of
//! `relation language` are ordinary rules. So a head's rules here are the checker's moves, in the same order.

mod build;
mod pops;

use std::ops::Range;

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Relation;
pub use pdacert_certs::statement::{Config, Label, State, Symbol};

/// A position in [`Pda::tops`].
pub type TopId = u32;

#[derive(Clone, Debug)]
pub struct Rule {
    pub label: Label,
    pub state: State,
    /// See [`Pda::pushed`].
    pushed: Range<u32>,
    /// The top that it leads to, if it pushes.
    pub(crate) next: TopId,
}

/// A state with a top symbol.
#[derive(Clone, Debug)]
pub struct Top {
    pub state: State,
    pub symbol: Symbol,
    /// If so, it has one rule, whose label means nothing: the top *is* that right side, without a step.
    pub is_alias: bool,
    rules: Range<u32>,
}

enum Index {
    /// By `state * symbols + symbol`.
    Dense(Vec<TopId>),
    Sparse(HashMap<(State, Symbol), TopId>),
}

pub struct Pda<'a> {
    pub statement: &'a Statement,
    /// Under acceptance by final state, `2p` and `2p + 1` are `p` before and after a final state was passed.
    pub states: u32,
    /// The first two stand for all tops without a rule of the statement: in a plain and in an accepting state.
    pub tops: Vec<Top>,
    index: Index,
    rules: Vec<Rule>,
    pushed: Vec<Symbol>,
    exits: pops::Exits,
    silent_exits: pops::Exits,
}

impl<'a> Pda<'a> {
    /// The tops below this number stand for many.
    pub(crate) const STUCK_TOPS: TopId = 2;

    /// The symbol under every stack. It is an alias of an exit or of nil.
    pub fn bottom(&self) -> Symbol {
        self.statement.symbols.len() as Symbol
    }

    /// In state `p`, this symbol is `Head::Exit(p)`.
    pub fn exit(&self) -> Symbol {
        self.bottom() + 1
    }

    /// In state 0, this symbol is `Head::Nil`.
    pub fn nil(&self) -> Symbol {
        self.bottom() + 2
    }

    pub fn symbols(&self) -> u32 {
        self.bottom() + 3
    }

    /// A side of a claim, with the bottom symbol, so that its stack never empties.
    pub fn start(&self, config: &Config) -> Config {
        Config { state: self.enter(config.state, false), stack: [&config.stack[..], &[self.bottom()]].concat() }
    }

    #[inline]
    pub fn top(&self, state: State, symbol: Symbol) -> TopId {
        let found = match &self.index {
            Index::Dense(table) => table[state as usize * self.symbols() as usize + symbol as usize],
            Index::Sparse(table) => table.get(&(state, symbol)).copied().unwrap_or(0),
        };
        if found == 0 { u32::from(self.is_accepting(state)) } else { found }
    }

    #[inline]
    pub fn rules(&self, top: TopId) -> &[Rule] {
        let range = &self.tops[top as usize].rules;
        &self.rules[range.start as usize..range.end as usize]
    }

    /// What the top is another name for.
    #[inline]
    pub fn alias(&self, top: TopId) -> Option<&Rule> {
        self.tops[top as usize].is_alias.then(|| &self.rules(top)[0])
    }

    /// What a rule leaves in place of the top symbol, the new top first.
    #[inline]
    pub fn pushed(&self, rule: &Rule) -> &[Symbol] {
        &self.pushed[rule.pushed.start as usize..rule.pushed.end as usize]
    }

    /// The states in which the symbol can be popped, ascending: one per argument of its head.
    #[inline]
    pub fn exits(&self, top: TopId) -> &[State] {
        self.exits.of(top)
    }

    /// The states in which silent steps alone can pop it, ascending.
    #[inline]
    pub fn silent_exits(&self, top: TopId) -> &[State] {
        self.silent_exits.of(top)
    }

    #[inline]
    pub fn is_silent(&self, label: Label) -> bool {
        label == Label::Tau && self.statement.relation != Relation::Strong
    }

    /// The name that a certificate has for a top that is no alias.
    pub fn head(&self, state: State, symbol: Symbol) -> Head {
        match symbol {
            _ if symbol == self.nil() => Head::Nil,
            _ if symbol == self.exit() => Head::Exit(state),
            _ => Head::Top(state, symbol),
        }
    }

    /// The inverse of [`Self::head`]; none for an auxiliary head.
    pub fn state_and_symbol(&self, head: Head) -> Option<(State, Symbol)> {
        match head {
            Head::Nil => Some((0, self.nil())),
            Head::Exit(state) => Some((state, self.exit())),
            Head::Top(state, symbol) => Some((state, symbol)),
            Head::Aux(_) => None,
        }
    }

    fn finals(&self) -> Option<&'a [State]> {
        self.statement.finals.as_deref().filter(|_| self.statement.relation == Relation::Language)
    }

    /// Whether a final state has been passed since the last letter.
    #[inline]
    pub fn is_accepting(&self, state: State) -> bool {
        state % 2 == 1 && self.finals().is_some()
    }

    fn enter(&self, state: State, accepting: bool) -> State {
        self.finals().map_or(state, |finals| 2 * state + u32::from(accepting || finals.binary_search(&state).is_ok()))
    }
}
