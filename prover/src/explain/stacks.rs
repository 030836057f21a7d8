//! Reads a term back as a configuration: `pX(q1 β, …, qk β)` is `p X β`.

use foldhash::HashMap;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{State, Symbol};
use pdacert_check::{Grammar, Shape, Term};

use super::names::Names;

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
    bottom: u32,
}

/// Every stack that has been read, so that a common suffix is read once, however many terms share it.
#[derive(Default)]
pub struct Stacks {
    stacks: Vec<Stack>,
    /// The tuples that have no common top symbol.
    bottoms: Vec<Tuple>,
    known: HashMap<Tuple, StackRef>,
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
        let mut above = Vec::new();
        let mut below = loop {
            if let Some(&stack) = self.known.get(&tuple) {
                break stack;
            }
            let Some((symbol, rest)) = pop(grammar, names, &tuple) else {
                self.bottoms.push(tuple.clone());
                let bottom = self.bottoms.len() as u32 - 1;
                break self.add(tuple, Stack { run: None, runs: 0, symbols: 0, bottom });
            };
            above.push((symbol, std::mem::replace(&mut tuple, rest)));
        };
        for (symbol, tuple) in above.into_iter().rev() {
            let lower = self.get(below);
            let (run, runs) = match lower.run {
                Some((top, copies, rest)) if top == symbol => ((symbol, copies + 1, rest), lower.runs),
                _ => ((symbol, 1, below), lower.runs + 1),
            };
            below = self.add(tuple, Stack { run: Some(run), runs, symbols: lower.symbols + 1, bottom: lower.bottom });
        }
        below
    }

    fn add(&mut self, tuple: Tuple, stack: Stack) -> StackRef {
        let position = StackRef(self.stacks.len() as u32);
        self.stacks.push(stack);
        self.known.insert(tuple, position);
        position
    }
}

/// The symbol that is on top in every state, and the tuple below it, if all states agree on both.
fn pop(grammar: &Grammar, names: Names, tuple: &[(State, Term)]) -> Option<(Symbol, Tuple)> {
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
