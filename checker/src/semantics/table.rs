//! The transitions of a plain pushdown automaton by their heads, and the exits of each head.
//!
//! Exits are computed on first use, for one head and all that it reaches, so a rule that no proof comes near costs
//! nothing. They are a least fixpoint, so they are the same whichever claim or thread asks first.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;
use pdacert_certs::statement::{Label, State, Symbol};

use crate::budget::Budget;
use crate::checked::Checked;
use crate::semantics::summary::{Rules, summarise};

/// Among more transitions of one symbol than this, a hash table finds a state faster than a binary search.
const FEW_TRANSITIONS: usize = 8;

/// A short stack lies inside its transition, which saves a large system a cache miss on every move.
pub(crate) type Stack = smallvec::SmallVec<[Symbol; 4]>;

pub(crate) struct Transition {
    pub from: (State, Symbol),
    /// None for an alias: the head *is* the right side, without a step, and has no other transition.
    pub label: Option<Label>,
    pub state: State,
    pub stack: Stack,
}

/// The states in which a head can be popped, in ascending order.
pub(crate) struct Exits {
    pub all: Vec<State>,
    /// By silent moves alone.
    pub silent: Vec<State>,
}

static NO_EXITS: Exits = Exits { all: Vec::new(), silent: Vec::new() };

/// What a [`Table`] is made of.
pub(crate) struct Parts {
    pub states: usize,
    pub symbols: usize,
    pub is_tau_silent: bool,
    /// Those of one head are in the order of its rules.
    pub transitions: Vec<Transition>,
    /// For each constant, the number of its components.
    pub components: HashMap<Symbol, usize>,
    /// For the state of each selector, its position among them.
    pub selectors: HashMap<State, usize>,
}

pub(crate) struct Table {
    /// Its transitions are sorted by symbol, then by state. If there are constants, one alias for each state follows:
    /// to that state with an empty stack. All constants that have no component for the state share it.
    parts: Parts,
    /// Symbol i has `transitions[starts[i]..starts[i + 1]]`. The shared aliases begin at the last entry.
    starts: Vec<u32>,
    /// The transitions of each head whose symbol has more than a few.
    crowded: HashMap<(State, Symbol), Range<usize>>,
    /// At the position of each head's first transition. It is empty if no transition pops.
    exits: Vec<OnceLock<Box<Exits>>>,
    /// Whether any silent transition or alias pops.
    pops_silently: bool,
}

impl Table {
    pub fn new(mut parts: Parts) -> Self {
        let transitions = &mut parts.transitions;
        if !transitions.is_sorted_by_key(|transition| (transition.from.1, transition.from.0)) {
            transitions.sort_by_key(|transition| (transition.from.1, transition.from.0));
        }
        let mut starts = Vec::with_capacity(parts.symbols + 1);
        for (position, transition) in transitions.iter().enumerate() {
            starts.resize(transition.from.1 as usize + 1, position as u32);
        }
        starts.resize(parts.symbols + 1, transitions.len() as u32);
        let mut crowded = HashMap::default();
        for ends in starts.windows(2).filter(|ends| (ends[1] - ends[0]) as usize > FEW_TRANSITIONS) {
            for (position, transition) in (ends[0] as usize..ends[1] as usize).zip(&transitions[ends[0] as usize..]) {
                crowded.entry(transition.from).or_insert(position..position).end += 1;
            }
        }
        if let Some(&constant) = parts.components.keys().next() {
            let pass = |state| Transition { from: (state, constant), label: None, state, stack: Stack::new() };
            transitions.extend((0..parts.states as State).map(pass));
        }
        let mut table = Self { parts, starts, crowded, exits: Vec::new(), pops_silently: false };
        let pops = || table.parts.transitions.iter().filter(|transition| transition.stack.is_empty());
        let slots = if pops().next().is_some() { table.parts.transitions.len() } else { 0 };
        table.pops_silently = pops().any(|transition| table.takes_no_visible_step(transition));
        table.exits.resize_with(slots, OnceLock::new);
        table
    }

    fn range(&self, state: State, symbol: Symbol) -> Range<usize> {
        let Some(&[start, end]) = self.starts.get(symbol as usize..symbol as usize + 2) else { return 0..0 };
        if let Some(&components) = self.parts.components.get(&symbol)
            && self.parts.selectors.get(&state).is_none_or(|&selector| selector >= components)
            && (state as usize) < self.parts.states
        {
            let shared = self.starts[self.parts.symbols] as usize + state as usize;
            return shared..shared + 1;
        }
        let of_symbol = &self.parts.transitions[start as usize..end as usize];
        if of_symbol.len() > FEW_TRANSITIONS {
            return self.crowded.get(&(state, symbol)).cloned().unwrap_or_default();
        }
        let first = of_symbol.partition_point(|other| other.from.0 < state);
        let last = of_symbol.partition_point(|other| other.from.0 <= state);
        start as usize + first..start as usize + last
    }

    pub fn transitions(&self, state: State, symbol: Symbol) -> &[Transition] {
        &self.parts.transitions[self.range(state, symbol)]
    }

    /// What a head is another name for. Only a constant can be one.
    pub fn alias(&self, state: State, symbol: Symbol) -> Option<&Transition> {
        self.parts.components.get(&symbol)?;
        self.transitions(state, symbol).first().filter(|transition| transition.label.is_none())
    }

    /// The first transition of each head that has any, without the shared aliases.
    pub fn heads(&self) -> impl Iterator<Item = &Transition> {
        let own = &self.parts.transitions[..self.starts[self.parts.symbols] as usize];
        own.chunk_by(|a, b| a.from == b.from).map(|transitions| &transitions[0])
    }

    pub fn symbols(&self) -> usize {
        self.parts.symbols
    }

    pub fn is_silent(&self, label: Label) -> bool {
        label == Label::Tau && self.parts.is_tau_silent
    }

    fn takes_no_visible_step(&self, transition: &Transition) -> bool {
        transition.label.is_none_or(|label| self.is_silent(label))
    }

    /// Whether this is a finite system written out, in which no head has an argument.
    pub fn never_pops(&self) -> bool {
        self.exits.is_empty()
    }

    /// None for a head that has no exits for want of transitions.
    fn slot(&self, state: State, symbol: Symbol) -> Option<&OnceLock<Box<Exits>>> {
        if self.never_pops() {
            return None;
        }
        self.range(state, symbol).next().map(|first| &self.exits[first])
    }

    pub fn known_exits(&self, state: State, symbol: Symbol) -> Option<&Exits> {
        self.slot(state, symbol).map_or(Some(&NO_EXITS), |slot| slot.get().map(Box::as_ref))
    }

    /// The budget pays only for heads that nobody has asked about yet.
    pub fn exits(&self, state: State, symbol: Symbol, budget: &mut Budget) -> Checked<&Exits> {
        loop {
            match self.known_exits(state, symbol) {
                Some(exits) => return Ok(exits),
                None => self.find_exits(state, symbol, budget)?,
            }
        }
    }

    /// Makes known the exits of this head, and of all that it reaches.
    fn find_exits(&self, state: State, symbol: Symbol, budget: &mut Budget) -> Checked<()> {
        let all = summarise([(state, &[symbol][..])], &Paths { table: self, is_silent: false }, budget)?.exits;
        let popped = all.iter().filter(|(_, exits)| self.pops_silently && !exits.is_empty());
        let starts = popped.map(|((state, symbol), _)| (*state, std::slice::from_ref(symbol)));
        let mut silent = summarise(starts, &Paths { table: self, is_silent: true }, budget)?.exits;
        for (head, all) in all {
            let exits = Exits { all, silent: silent.remove(&head).unwrap_or_default() };
            // If the silent summary has passed over this head as known, then it is known, and this changes nothing.
            _ = self.slot(head.0, head.1).map(|slot| slot.set(Box::new(exits)));
        }
        Ok(())
    }
}

/// All paths of a table, or the silent ones.
struct Paths<'t> {
    table: &'t Table,
    is_silent: bool,
}

impl<'a, 't: 'a> Rules<'a, State> for Paths<'t> {
    fn right_sides(&self, state: State, top: Symbol) -> impl Iterator<Item = Option<(State, &'a [Symbol])>> {
        let transitions = self.table.transitions(state, top).iter();
        let applying = transitions.filter(|transition| !self.is_silent || self.table.takes_no_visible_step(transition));
        let mut right_sides = Vec::from_iter(applying.map(|transition| (transition.state, &*transition.stack)));
        // Many letters may lead to one right side, as the keywords of a parser do.
        right_sides.sort_unstable();
        right_sides.dedup();
        right_sides.into_iter().map(Some)
    }

    fn known_exits(&self, state: State, top: Symbol) -> Option<&[State]> {
        self.table.known_exits(state, top).map(|exits| if self.is_silent { &*exits.silent } else { &*exits.all })
    }
}
