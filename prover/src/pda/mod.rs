//! The prover's own reading of a statement, as one plain pushdown automaton.
//!
//! Three symbols beyond the statement's stand for the empty stack, the exit and nil, and the extra moves of
//! `relation language` are ordinary rules. So a head's rules here are the checker's moves, in the same order.
//!
//! Compiling is linear in the statement. What can cost more, such as the exits of a top, is found on first use.

mod build;
mod exits;
pub(crate) mod pops;
pub(crate) mod stacks;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Relation;
pub use pdacert_certs::statement::{Config, Label, State, Symbol};

/// A position in [`Pda::tops`].
pub type TopId = u32;

/// One move of a top.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What the move shows.
    pub label: Label,
    /// The state that it leads to.
    pub state: State,
    /// See [`Pda::pushed`].
    pushed: Range<u32>,
    /// The top that it leads to, if it pushes.
    pub(crate) next: TopId,
}

/// A state with a top symbol.
#[derive(Clone, Debug)]
pub struct Top {
    /// The control state.
    pub state: State,
    /// The symbol; for a top that stands for many, any one of theirs.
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

/// The constants that a state passes through, since it selects none of their components.
#[derive(Default)]
struct Passing {
    /// By symbol: the number of components, if it is a constant.
    widths: Vec<Option<u32>>,
    /// By state: its position among the selectors, or `u32::MAX`.
    positions: Vec<u32>,
    /// The alias `first_top + p` stands for every constant that `p` passes through.
    first_top: TopId,
}

impl Passing {
    fn top(&self, state: State, symbol: Symbol) -> Option<TopId> {
        let width = (*self.widths.get(symbol as usize)?)?;
        (self.positions[state as usize] >= width).then_some(self.first_top + state)
    }
}

/// A statement, compiled.
pub struct Pda<'a> {
    /// What it was compiled from.
    pub statement: &'a Statement,
    /// Under acceptance by final state, `2p` and `2p + 1` are `p` before and after a final state was passed.
    pub states: u32,
    /// The first two stand for all tops without a rule of the statement: in a plain and in an accepting state.
    pub tops: Vec<Top>,
    index: Index,
    /// The own rules of each top. Those of a top in an accepting state are followed by the move to the exit.
    rules: Vec<Rule>,
    pushed: Vec<Symbol>,
    passing: Passing,
    /// By top; empty if no rule pops.
    exits: Vec<OnceLock<exits::Exits>>,
    /// Under `relation language`, a move to nil for `tau` and then for each letter; otherwise empty.
    sinks: Vec<Rule>,
    /// By top, its live rules and then its sinks; empty under other relations.
    joined: Vec<OnceLock<Box<[Rule]>>>,
    /// See [`stacks::poppable_symbols`].
    poppable: OnceLock<Vec<bool>>,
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

    /// The number of symbols, with those three.
    pub fn symbols(&self) -> u32 {
        self.bottom() + 3
    }

    /// A side of a claim, with the bottom symbol, so that its stack never empties.
    pub fn start(&self, config: &Config) -> Config {
        Config { state: self.enter(config.state, false), stack: [&config.stack[..], &[self.bottom()]].concat() }
    }

    /// The top of the configurations that start with this state and symbol.
    #[inline]
    pub fn top(&self, state: State, symbol: Symbol) -> TopId {
        let found = match &self.index {
            Index::Dense(table) => table[state as usize * self.symbols() as usize + symbol as usize],
            Index::Sparse(table) => table.get(&(state, symbol)).copied().unwrap_or(0),
        };
        if found != 0 {
            return found;
        }
        self.passing.top(state, symbol).unwrap_or_else(|| u32::from(self.is_accepting(state)))
    }

    /// All moves of the top, numbered as a certificate numbers them.
    ///
    /// Under `relation language` that is at least one for each letter, and the list is stored on first use.
    #[inline]
    pub fn rules(&self, top: TopId) -> &[Rule] {
        match self.joined.get(top as usize) {
            Some(joined) => joined.get_or_init(|| [self.live_rules(top), self.sinks(top)].concat().into()),
            None => self.own_rules(top),
        }
    }

    /// The top's own rules, and then the silent move to the exit that `relation language` gives it if it accepts.
    #[inline]
    pub(crate) fn live_rules(&self, top: TopId) -> &[Rule] {
        let about = &self.tops[top as usize];
        let accepts = about.symbol < self.bottom() && self.is_accepting(about.state) && self.has_sinks(top);
        &self.rules[about.rules.start as usize..about.rules.end as usize + usize::from(accepts)]
    }

    /// Whether `relation language` gives the top moves to nil. It does unless the top is an alias or transient.
    #[inline]
    pub(crate) fn has_sinks(&self, top: TopId) -> bool {
        // Silent rules come first.
        let is_mute = || self.own_rules(top).last().is_some_and(|rule| rule.label == Label::Tau);
        !self.sinks.is_empty() && self.alias(top).is_none() && (!is_mute() || self.silent_exits(top).is_empty())
    }

    /// The moves that follow the live ones: to nil by `tau`, and then by each letter. All tops share one list.
    pub(crate) fn sinks(&self, top: TopId) -> &[Rule] {
        if self.has_sinks(top) { &self.sinks } else { &[] }
    }

    /// The moves that the statement gives the top, which are the first of [`Self::rules`].
    #[inline]
    pub(crate) fn own_rules(&self, top: TopId) -> &[Rule] {
        let range = &self.tops[top as usize].rules;
        &self.rules[range.start as usize..range.end as usize]
    }

    /// What the top is another name for.
    #[inline]
    pub fn alias(&self, top: TopId) -> Option<&Rule> {
        self.tops[top as usize].is_alias.then(|| &self.own_rules(top)[0])
    }

    /// What a rule leaves in place of the top symbol, the new top first.
    #[inline]
    pub fn pushed(&self, rule: &Rule) -> &[Symbol] {
        &self.pushed[rule.pushed.start as usize..rule.pushed.end as usize]
    }

    /// Whether a move with this label is silent under the statement's relation.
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
