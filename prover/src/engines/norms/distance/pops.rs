//! The fewest visible moves that pop each top into each state: Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{MoveRef, Way};

use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Pda, State, TopId};

/// A rule of `top` whose right side has been popped down to `depth`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cursor {
    pub top: TopId,
    pub rule: MoveRef,
    depth: u32,
}

pub struct Pops {
    /// By top, with the state that it is popped in. Once complete, in the order of the head's arguments.
    pub least: Vec<Vec<(State, Length)>>,
    /// By top: the rules that can bring it to the top, and after how many moves. The nearest come first.
    pub callers: Vec<Vec<(Cursor, Length)>>,
    /// Each follows earlier ones.
    pub ways: Vec<Way>,
    queue: BinaryHeap<Reverse<(Length, Cursor, State)>>,
    offered: HashMap<(Cursor, State), Length>,
    popped: HashSet<(TopId, State)>,
}

impl Pops {
    pub fn new(pda: &Pda) -> Self {
        let (ways, queue, offered, popped) = Default::default();
        let (least, callers) = (vec![Vec::new(); pda.tops.len()], vec![Vec::new(); pda.tops.len()]);
        let mut pops = Self { least, callers, ways, queue, offered, popped };
        for (top, about) in (0..).zip(&pda.tops) {
            for (position, rule) in (0..).zip(pda.rules(top)) {
                let length = Length::Small(u64::from(!about.is_alias && !pda.is_silent(rule.label)));
                pops.offer(length, Cursor { top, rule: position, depth: 0 }, rule.state);
            }
        }
        pops
    }

    /// Goes on where the last turn ended.
    pub fn complete(&mut self, pda: &Pda, meter: &mut Meter) -> Metered<()> {
        while let Some(Reverse((length, cursor, state))) = self.queue.pop() {
            let sums = if self.offered[&(cursor, state)] == length { self.fix(pda, &length, cursor, state) } else { 0 };
            meter.spend((4 + sums) * length.steps())?;
        }
        (self.offered, self.popped) = Default::default();
        self.least.iter_mut().for_each(|exits| exits.sort_unstable());
        let mut last_callee = vec![usize::MAX; pda.tops.len()];
        for (callee, callers) in self.callers.iter_mut().enumerate() {
            callers.retain(|(cursor, _)| std::mem::replace(&mut last_callee[cursor.top as usize], callee) != callee);
        }
        Ok(())
    }

    /// Takes the length as final, and returns how many sums followed from it.
    fn fix(&mut self, pda: &Pda, length: &Length, cursor: Cursor, state: State) -> usize {
        let rule = &pda.rules(cursor.top)[cursor.rule as usize];
        if let Some(&symbol) = pda.pushed(rule).get(cursor.depth as usize) {
            let (inner, next) = (pda.top(state, symbol) as usize, Cursor { depth: cursor.depth + 1, ..cursor });
            self.callers[inner].push((next, length.clone()));
            for position in 0..self.least[inner].len() {
                let (exit, pop) = &self.least[inner][position];
                self.offer(length + pop, next, *exit);
            }
            return self.least[inner].len();
        }
        if !self.popped.insert((cursor.top, state)) {
            return 0;
        }
        let top = cursor.top as usize;
        self.least[top].push((state, length.clone()));
        let position = pda.exits(cursor.top).partition_point(|&exit| exit < state) as u32;
        self.ways.extend(way(pda, cursor, Some(position)));
        for position in 0..self.callers[top].len() {
            let (next, before) = &self.callers[top][position];
            self.offer(before + length, *next, state);
        }
        self.callers[top].len()
    }

    fn offer(&mut self, length: Length, cursor: Cursor, state: State) {
        match self.offered.entry((cursor, state)) {
            Entry::Occupied(known) if *known.get() <= length => {}
            entry => {
                entry.insert_entry(length.clone());
                self.queue.push(Reverse((length, cursor, state)));
            }
        }
    }
}

/// None for an alias, which is no head of a certificate.
pub fn way(pda: &Pda, cursor: Cursor, to: Option<u32>) -> Option<Way> {
    let top = &pda.tops[cursor.top as usize];
    (!top.is_alias).then(|| Way { head: pda.head(top.state, top.symbol), to, first: cursor.rule })
}
