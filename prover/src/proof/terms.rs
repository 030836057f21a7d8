//! The shared terms of a proof under construction.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::{Head, Node, TermRef};

use crate::collections::budget::Budget;
use crate::pda::stacks::{ANY, Conf, Stacks};
use crate::pda::{Config, Label, Pda, State, Symbol, TopId};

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
    /// The head and arguments of a term.
    pub fn node(&self, term: TermRef) -> &Node {
        &self.nodes[term as usize]
    }

    pub fn arguments(&self, term: TermRef) -> &[TermRef] {
        if let Node::App(_, arguments) = self.node(term) { arguments } else { &[] }
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// The position of this term, which is added if it is new.
    pub fn intern(&mut self, node: Node) -> TermRef {
        let nodes = &self.nodes;
        let next = nodes.len() as TermRef;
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

    /// The term of a configuration whose stack never empties, such as one from [`Pda::start`]. It can have states²
    /// arguments for each symbol.
    pub fn closed_within<B: Budget>(&mut self, pda: &Pda, config: &Config, budget: &mut B) -> Result<TermRef, B::Stop> {
        let below = |_| unreachable!("the bottom symbol is never popped");
        self.stack_within(pda, config.state, &config.stack, &below, budget)
    }

    /// The term of `state stack`, where `below` gives the term that goes on in each state once the stack is gone.
    pub fn stack_within<B: Budget>(
        &mut self,
        pda: &Pda,
        state: State,
        stack: &[Symbol],
        below: &dyn Fn(State) -> TermRef,
        budget: &mut B,
    ) -> Result<TermRef, B::Stop> {
        let levels = pda.levels(state, stack, budget)?;
        let mut lower: Vec<TermRef> = levels[stack.len() as u32].iter().map(|&state| below(state)).collect();
        for (depth, &symbol) in (0..stack.len() as u32).zip(stack).rev() {
            let next = |state| lower[levels[depth + 1].partition_point(|&other| other < state)];
            let terms = levels[depth].iter().map(|&state| self.top_within(pda, state, symbol, &next, budget));
            lower = terms.collect::<Result<_, _>>()?;
        }
        Ok(lower[0])
    }

    /// The term of one symbol in a state, over the terms `below`.
    fn top_within<B: Budget>(
        &mut self,
        pda: &Pda,
        state: State,
        symbol: Symbol,
        below: &dyn Fn(State) -> TermRef,
        budget: &mut B,
    ) -> Result<TermRef, B::Stop> {
        let top = pda.top(state, symbol);
        if let Some(rule) = pda.alias(top) {
            return self.stack_within(pda, rule.state, pda.pushed(rule), below, budget);
        }
        let exits = pda.exits(top);
        budget.spend(2 + exits.len() / 2)?;
        Ok(self.apply(pda.head(state, symbol), exits.iter().map(|&exit| below(exit)).collect()))
    }

    /// The top that the term starts with; none for a variable, `any` or an auxiliary head.
    pub fn top_of(&self, pda: &Pda, term: TermRef) -> Option<TopId> {
        let Node::App(head, _) = self.node(term) else { return None };
        let (state, symbol) = pda.state_and_symbol(*head)?;
        Some(pda.top(state, symbol))
    }

    /// The moves of a term that starts with a top, in the checker's order. Other terms get none.
    pub fn moves<B: Budget>(
        &mut self,
        pda: &Pda,
        term: TermRef,
        budget: &mut B,
    ) -> Result<Vec<(Label, TermRef)>, B::Stop> {
        let Some(top) = self.top_of(pda, term) else { return Ok(Vec::new()) };
        let arguments = self.arguments(term).to_vec();
        let below = |state| arguments[pda.exits(top).partition_point(|&exit| exit < state)];
        let moves = pda.live_rules(top).iter().chain(pda.sinks(top)).map(|rule| {
            budget.spend(4)?;
            Ok((rule.label, self.stack_within(pda, rule.state, pda.pushed(rule), &below, budget)?))
        });
        moves.collect()
    }
}

/// Translates configurations over [`Stacks`] to terms, each once.
#[derive(Default)]
pub(crate) struct ConfTerms {
    known: HashMap<Conf, TermRef>,
}

impl ConfTerms {
    /// Every variable must be defined before a term that holds it is asked for.
    pub fn define(&mut self, variable: Conf, term: TermRef) {
        self.known.insert(variable, term);
    }

    pub fn term<B: Budget>(
        &mut self,
        terms: &mut Terms,
        stacks: &mut Stacks,
        conf: Conf,
        budget: &mut B,
    ) -> Result<TermRef, B::Stop> {
        let mut pending = vec![conf];
        while let Some(&next) = pending.last() {
            if self.known.contains_key(&next) {
                pending.pop();
                continue;
            }
            let popped: Vec<Conf> = stacks.exits(next).iter().map(|&exit| stacks.popped(next, exit)).collect();
            budget.spend(2 + popped.len())?;
            match popped.iter().map(|argument| self.known.get(argument).copied()).collect() {
                Some(_) if next.stack == ANY => self.define(next, terms.intern(Node::Any)),
                Some(arguments) => {
                    debug_assert!(!next.is_leaf(), "a variable was not defined");
                    self.define(next, terms.apply(stacks.pda.head(next.state, stacks.symbol(next.stack)), arguments));
                }
                None => pending.extend(popped.into_iter().rev()),
            }
        }
        Ok(self.known[&conf])
    }
}
