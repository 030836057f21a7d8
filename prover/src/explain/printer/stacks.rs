//! Reads a term back as a configuration: `pX(q1 β, …, qk β)` is `p X β`.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{State, Symbol};
use pdacert_check::{Grammar, Shape, Term};

use crate::explain::names::Names;
use crate::explain::tuning::LANDMARKS;

/// For each state in which some part of a stack can come to the top, the term that goes on there. The states ascend.
pub type Tuple = Box<[(State, Term)]>;

/// A position in [`Stacks`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StackRef(u32);

#[derive(Clone, Copy)]
pub struct Stack {
    /// The top symbol, its number of copies, and what lies below them.
    pub run: Option<(Symbol, u32, StackRef)>,
    pub runs: u32,
    pub symbols: u32,
    /// Whether its last symbol is never popped, though the model may have others below it.
    pub may_hide_symbols: bool,
    bottom: u32,
}

/// Every stack that has been read. Equal stacks have equal positions.
#[derive(Default)]
pub struct Stacks {
    stacks: Vec<Stack>,
    runs: HashMap<(Symbol, u32, StackRef), StackRef>,
    /// The tuples that have no common top symbol.
    bottoms: Vec<Tuple>,
    /// The bottoms, and enough other tuples that a suffix which many terms share is not read again and again.
    known: HashMap<Tuple, StackRef>,
    /// The two results of [`Self::end`].
    ends: [Option<StackRef>; 2],
}

impl Stacks {
    pub fn get(&self, stack: StackRef) -> Stack {
        self.stacks[stack.0 as usize]
    }

    /// What is left under the last symbol.
    pub fn bottom(&self, stack: StackRef) -> &Tuple {
        &self.bottoms[self.get(stack).bottom as usize]
    }

    pub fn read(&mut self, grammar: &Grammar, names: Names, mut tuple: Tuple) -> StackRef {
        // Runs from the top down, each with the tuple that it starts with if that is to be remembered.
        let mut above: Vec<(Symbol, u32, Option<Tuple>)> = Vec::new();
        let mut below = loop {
            let popped = pop(grammar, names, &tuple);
            if let Some((symbol, _)) = popped.as_ref().filter(|(_, rest)| rest.is_empty()) {
                above.push((*symbol, 1, None));
                break self.end(names.covers_others[*symbol as usize]);
            }
            let is_landmark = popped.is_none() || FixedState::default().hash_one(tuple[0].1).is_multiple_of(LANDMARKS);
            if let Some(&stack) = is_landmark.then(|| self.known.get(&tuple)).flatten() {
                break stack;
            }
            let Some((symbol, rest)) = popped else { break self.add_bottom(tuple) };
            let upper = std::mem::replace(&mut tuple, rest);
            match above.last_mut() {
                Some((top, copies, _)) if *top == symbol && !is_landmark => *copies += 1,
                _ => above.push((symbol, 1, is_landmark.then_some(upper))),
            }
        };
        for (symbol, copies, landmark) in above.into_iter().rev() {
            below = self.push(symbol, copies, below);
            self.known.extend(landmark.map(|tuple| (tuple, below)));
        }
        below
    }

    /// What is below a symbol that is never popped.
    fn end(&mut self, may_hide_symbols: bool) -> StackRef {
        let end =
            self.ends[usize::from(may_hide_symbols)].unwrap_or_else(|| self.add(Tuple::default(), may_hide_symbols));
        *self.ends[usize::from(may_hide_symbols)].insert(end)
    }

    fn add_bottom(&mut self, tuple: Tuple) -> StackRef {
        let position = self.add(tuple.clone(), false);
        self.known.insert(tuple, position);
        position
    }

    fn add(&mut self, bottom: Tuple, may_hide_symbols: bool) -> StackRef {
        self.stacks.push(Stack { run: None, runs: 0, symbols: 0, may_hide_symbols, bottom: self.bottoms.len() as u32 });
        self.bottoms.push(bottom);
        StackRef(self.stacks.len() as u32 - 1)
    }

    fn push(&mut self, symbol: Symbol, copies: u32, below: StackRef) -> StackRef {
        let lower = self.get(below);
        let (run, runs) = match lower.run {
            Some((top, more, rest)) if top == symbol => ((symbol, copies + more, rest), lower.runs),
            _ => ((symbol, copies, below), lower.runs + 1),
        };
        *self.runs.entry(run).or_insert_with(|| {
            self.stacks.push(Stack { run: Some(run), runs, symbols: lower.symbols + copies, ..lower });
            StackRef(self.stacks.len() as u32 - 1)
        })
    }
}

/// The symbol that is on top in every state, and the tuple below it, if all states agree on both.
pub(super) fn pop(grammar: &Grammar, names: Names, tuple: &[(State, Term)]) -> Option<(Symbol, Tuple)> {
    let Shape::App(Head::Top(_, symbol)) = grammar.terms.shape(tuple.first()?.1) else { return None };
    let mut below = Vec::new();
    for &(state, term) in tuple {
        if grammar.terms.shape(term) != Shape::App(Head::Top(state, symbol)) || names.is_nil(symbol) {
            return None;
        }
        below.extend(grammar.exits(state, symbol).iter().copied().zip(grammar.terms.arguments(term).iter().copied()));
    }
    below.sort_unstable();
    below.dedup();
    below.is_sorted_by(|a, b| a.0 < b.0).then(|| (symbol, below.into()))
}
