//! Regular sets of stacks, shared.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::engine::meter::{Meter, Metered};
use crate::pda::Symbol;

/// A set of stacks: for each of its edges, that symbol over each stack of that set.
pub type Set = u32;
pub type Edge = (Symbol, Set);

/// Lies under the bottom symbol, which is never popped.
pub const FLOOR: Set = 0;

/// A set of a group whose members may lie below each other: a finished one, or a position in the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Draft {
    Old(Set),
    New(u32),
}

pub type Group = Vec<Vec<(Symbol, Draft)>>;

/// Sets that are built alike are the same set, so a single stack has a single name.
pub struct Stacks {
    edges: Vec<Edge>,
    /// Set `s` has `edges[starts[s]..starts[s + 1]]`.
    starts: Vec<usize>,
    table: HashTable<Set>,
    /// The first set of each group that has a cycle.
    cyclic: HashMap<Group, Set>,
}

impl Default for Stacks {
    fn default() -> Self {
        Self { edges: Vec::new(), starts: vec![0, 0], table: HashTable::new(), cyclic: HashMap::default() }
    }
}

fn range(starts: &[usize], set: Set) -> Range<usize> {
    starts[set as usize]..starts[set as usize + 1]
}

impl Stacks {
    pub fn edges(&self, set: Set) -> &[Edge] {
        &self.edges[range(&self.starts, set)]
    }

    fn next_set(&self) -> Set {
        self.starts.len() as Set - 1
    }

    fn add(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        self.starts.push(self.edges.len());
    }

    /// The edges must be sorted and distinct.
    fn intern(&mut self, wanted: &[Edge]) -> Set {
        let next = self.next_set();
        let hash = |edges: &[Edge]| FixedState::default().hash_one(edges);
        let edges = |&set: &Set| &self.edges[range(&self.starts, set)];
        let set =
            *self.table.entry(hash(wanted), |set| edges(set) == wanted, |set| hash(edges(set))).or_insert(next).get();
        if set == next {
            self.add(wanted.iter().copied());
        }
        set
    }

    /// `symbols`, the top first, over each stack of `below`.
    pub fn push(&mut self, symbols: &[Symbol], below: Set) -> Set {
        symbols.iter().rev().fold(below, |below, &symbol| self.intern(&[(symbol, below)]))
    }

    pub fn union(&mut self, sets: &[Set], meter: &mut Meter) -> Metered<Set> {
        if let [set] = sets {
            return Ok(*set);
        }
        let mut edges: Vec<Edge> = sets.iter().flat_map(|&set| self.edges(set)).copied().collect();
        meter.spend(edges.len())?;
        edges.sort_unstable();
        edges.dedup();
        Ok(self.intern(&edges))
    }

    /// The set that each member of the group stands for.
    pub fn finish(&mut self, group: &Group) -> Vec<Set> {
        let mut waits_for = vec![0; group.len()];
        let mut above = vec![Vec::new(); group.len()];
        for (member, edges) in group.iter().enumerate() {
            for &(_, below) in edges {
                if let Draft::New(below) = below {
                    waits_for[member] += 1;
                    above[below as usize].push(member);
                }
            }
        }
        let mut sets = vec![FLOOR; group.len()];
        let mut ready: Vec<usize> = (0..group.len()).filter(|&member| waits_for[member] == 0).collect();
        while let Some(member) = ready.pop() {
            let resolve = |below| match below {
                Draft::Old(set) => set,
                Draft::New(below) => sets[below as usize],
            };
            let mut edges: Vec<Edge> = group[member].iter().map(|&(symbol, below)| (symbol, resolve(below))).collect();
            edges.sort_unstable();
            edges.dedup();
            sets[member] = self.intern(&edges);
            for &upper in &above[member] {
                waits_for[upper] -= 1;
                ready.extend((waits_for[upper] == 0).then_some(upper));
            }
        }
        let left: Vec<usize> = (0..group.len()).filter(|&member| waits_for[member] > 0).collect();
        if !left.is_empty() {
            self.finish_cycles(group, &left, &mut sets);
        }
        sets
    }

    /// The members `left` lie on or above a cycle. They are shared as a whole.
    fn finish_cycles(&mut self, group: &Group, left: &[usize], sets: &mut [Set]) {
        let renumber = |&(symbol, below): &(Symbol, Draft)| match below {
            Draft::New(member) => match left.binary_search(&(member as usize)) {
                Ok(position) => (symbol, Draft::New(position as u32)),
                Err(_) => (symbol, Draft::Old(sets[member as usize])),
            },
            old => (symbol, old),
        };
        let key: Group = left.iter().map(|&member| group[member].iter().map(renumber).collect()).collect();
        let first = self.cyclic.get(&key).copied().unwrap_or_else(|| {
            let first = self.next_set();
            for edges in &key {
                self.add(edges.iter().map(|&(symbol, below)| match below {
                    Draft::Old(set) => (symbol, set),
                    Draft::New(position) => (symbol, first + position),
                }));
            }
            self.cyclic.insert(key, first);
            first
        });
        left.iter().zip(first..).for_each(|(&member, set)| sets[member] = set);
    }
}
