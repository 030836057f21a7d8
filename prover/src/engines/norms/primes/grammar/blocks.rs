//! Groups of control states that the grammar treats as one.
//!
//! The states in which one symbol can be popped lie in one *block*. A state's position in its block is a *component*.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use smallvec::{SmallVec, smallvec};

use crate::engine::meter::{Meter, Metered};
use crate::pda::stacks::Stacks;
use crate::pda::{Config, Pda, State};

/// A position in a block.
pub type Component = u8;
/// The members of a block, by component.
pub type Block = SmallVec<[State; 4]>;

/// The most states in a block, so that a set of components fits in a word.
const WIDEST: usize = u64::BITS as usize;

/// A partition of the states, in which most are alone.
#[derive(Clone, Default)]
pub struct Blocks {
    /// For each state that is not alone.
    members: HashMap<State, Block>,
}

impl Blocks {
    pub fn of(&self, state: State) -> Block {
        self.members.get(&state).cloned().unwrap_or_else(|| smallvec![state])
    }

    pub fn are_all_single(&self) -> bool {
        self.members.is_empty()
    }

    /// Puts these states in one block. None if that would be too wide.
    pub fn merge(&mut self, states: &[State]) -> Option<()> {
        let mut merged = Block::new();
        for &state in states {
            if !merged.contains(&state) {
                merged.extend(self.of(state));
            }
            if merged.len() > WIDEST {
                return None;
            }
        }
        self.members.extend(merged.iter().map(|&state| (state, merged.clone())));
        Some(())
    }

    /// The same partition, with the members of each block in the order in which they first occur in `order`.
    pub fn arranged(&self, order: &[State]) -> Self {
        let ranks: HashMap<State, usize> = order.iter().enumerate().rev().map(|(rank, &state)| (state, rank)).collect();
        let mut arranged = self.clone();
        for block in arranged.members.values_mut() {
            block.sort_unstable_by_key(|state| (ranks.get(state).copied().unwrap_or(usize::MAX), *state));
        }
        arranged
    }
}

/// The states in the order in which a breadth-first search by labels meets them, where each top is expanded once.
///
/// This order ignores the states' names, so it tends to put states that behave alike at the same component.
pub fn order_of_states(pda: &Pda, side: &Config, meter: &mut Meter) -> Metered<Vec<State>> {
    let mut stacks = Stacks::new(pda);
    let mut queue = VecDeque::from([stacks.load(side, meter)?]);
    let mut expanded = HashSet::default();
    let mut is_met = HashSet::from_iter([side.state]);
    let mut order = vec![side.state];
    while let Some(conf) = queue.pop_front() {
        let top = stacks.top(conf);
        meter.spend(2)?;
        if expanded.insert(top) {
            for rule in pda.own_rules(top).iter().filter(|rule| pda.pushed(rule) != [pda.nil()]) {
                order.extend(is_met.insert(rule.state).then_some(rule.state));
                queue.push_back(stacks.follow(conf, rule));
                stacks.pay(meter)?;
            }
        }
    }
    Ok(order)
}
