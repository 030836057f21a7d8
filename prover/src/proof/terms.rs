//! The shared terms of a proof under construction.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::{Head, Node, TermRef};

use crate::pda::{Config, Pda, State, Symbol};

/// Two terms are equal exactly if their positions are, and arguments come first, as `Proof::terms` demands.
#[derive(Default)]
pub struct Terms {
    nodes: Vec<Node>,
    /// For each term, the first whose greatest argument it is. So a long stack needs no table.
    first_parents: Vec<Option<TermRef>>,
    /// All other terms.
    table: HashTable<TermRef>,
}

impl Terms {
    pub fn node(&self, term: TermRef) -> &Node {
        &self.nodes[term as usize]
    }

    pub fn arguments(&self, term: TermRef) -> &[TermRef] {
        if let Node::App(_, arguments) = self.node(term) { arguments } else { &[] }
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    pub fn intern(&mut self, node: Node) -> TermRef {
        let (nodes, next) = (&self.nodes, self.nodes.len() as TermRef);
        let greatest = if let Node::App(_, arguments) = &node { arguments.iter().max() } else { None };
        let first_parent = greatest.map(|&argument| *self.first_parents[argument as usize].get_or_insert(next));
        let term = first_parent.filter(|&term| term == next || nodes[term as usize] == node).unwrap_or_else(|| {
            let hash = |node: &Node| FixedState::default().hash_one(node);
            let entry = self.table.entry(hash(&node), |&t| nodes[t as usize] == node, |&t| hash(&nodes[t as usize]));
            *entry.or_insert(next).get()
        });
        if term == next {
            self.nodes.push(node);
            self.first_parents.push(None);
        }
        term
    }

    pub fn apply(&mut self, head: Head, arguments: Vec<TermRef>) -> TermRef {
        self.intern(Node::App(head, arguments))
    }

    /// The term of a configuration whose stack never empties, such as one from [`Pda::start`].
    pub fn closed(&mut self, pda: &Pda, config: &Config) -> TermRef {
        self.stack(pda, config.state, &config.stack, &|_| unreachable!("the bottom symbol is never popped"))
    }

    /// The term of `state stack`, where `below` gives the term that goes on in each state once the stack is gone.
    pub fn stack(&mut self, pda: &Pda, state: State, stack: &[Symbol], below: &dyn Fn(State) -> TermRef) -> TermRef {
        // `states[starts[i]..starts[i + 1]]` are the states in which symbol i can come to the top.
        let (mut states, mut starts, mut level) = (vec![state], vec![0, 1], Vec::new());
        for (depth, &symbol) in stack.iter().enumerate() {
            level.extend(states[starts[depth]..].iter().flat_map(|&state| pda.exits(pda.top(state, symbol))));
            level.sort_unstable();
            level.dedup();
            states.append(&mut level);
            starts.push(states.len());
        }
        let at = |depth: usize| &states[starts[depth]..starts[depth + 1]];
        let mut lower: Vec<TermRef> = at(stack.len()).iter().map(|&state| below(state)).collect();
        for (depth, &symbol) in stack.iter().enumerate().rev() {
            let next = |state| lower[at(depth + 1).partition_point(|&other| other < state)];
            lower = at(depth).iter().map(|&state| self.top(pda, state, symbol, &next)).collect();
        }
        lower[0]
    }

    /// The term of one symbol in a state, over the terms `below`.
    pub fn top(&mut self, pda: &Pda, state: State, symbol: Symbol, below: &dyn Fn(State) -> TermRef) -> TermRef {
        let top = pda.top(state, symbol);
        match pda.alias(top) {
            Some(rule) => self.stack(pda, rule.state, pda.pushed(rule), below),
            None => self.apply(pda.head(state, symbol), pda.exits(top).iter().map(|&exit| below(exit)).collect()),
        }
    }
}
