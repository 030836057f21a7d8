//! The cheapest way to pop each top into each state, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! An *item* is a rule whose right side has been popped down to some depth, in some state. Its weight counts from the
//! rule's own top. A sum is never less than its parts, so the lightest item in the queue has its final weight. Only the
//! tops that are demanded, and those that their rules can bring up, are ever looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::mem;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use pdacert_certs::proof::MoveRef;

use super::{Pda, Rule, State, TopId};
use crate::collections::budget::Budget;
use crate::collections::length::Length;

/// What a path costs. No weight is below `ZERO`, and a sum is at least as great as each part.
pub(crate) trait Weight: Clone + Ord {
    const ZERO: Self;

    fn plus(&self, other: &Self) -> Self;

    /// What one sum costs a [`Budget`].
    fn steps(&self) -> usize {
        1
    }
}

/// Asks only whether there is a path.
impl Weight for () {
    const ZERO: Self = ();

    fn plus(&self, (): &Self) {}
}

/// Sums stop at `u32::MAX`.
impl Weight for u32 {
    const ZERO: Self = 0;

    fn plus(&self, other: &Self) -> Self {
        self.saturating_add(*other)
    }
}

impl Weight for Length {
    const ZERO: Self = Length::ZERO;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn steps(&self) -> usize {
        Length::steps(self)
    }
}

/// The weight of one move, or none if paths may not take it. Aliases are free, and are not asked about.
pub(crate) type Cost<W> = fn(&Pda, &Rule) -> Option<W>;

/// The cheapest way to pop a top into one state.
pub(crate) struct Pop<W> {
    pub exit: State,
    pub weight: W,
    /// The rule that the way starts with.
    pub rule: MoveRef,
    /// The rest of the way is made of pops of a lower rank.
    pub rank: u32,
}

/// A rule of `top` brings another top up, by a path of this weight.
pub(crate) struct Call<W> {
    pub top: TopId,
    pub rule: MoveRef,
    pub weight: W,
    /// The position of `top` in [`Pops::tops`].
    slot: u32,
    /// The position of the other top's symbol in the rule's right side.
    depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    /// A position in [`Pops::tops`].
    slot: u32,
    rule: MoveRef,
    /// How many symbols of the right side are gone, or [`POPPED`] if all are.
    depth: u32,
    state: State,
}

const POPPED: u32 = u32::MAX;

impl Item {
    /// Finished items compete with those of the top's other rules.
    fn key(self) -> Self {
        if self.depth == POPPED { Self { rule: 0, ..self } } else { self }
    }
}

struct Summary<W> {
    pops: Vec<Pop<W>>,
    calls: Vec<Call<W>>,
}

/// Call [`Self::demand`] for some tops, then [`Self::complete`], and then read the results. This may be repeated.
pub(crate) struct Pops<'a, W> {
    pda: &'a Pda<'a>,
    cost: Cost<W>,
    tops: IndexMap<TopId, Summary<W>, FixedState>,
    /// The tops before this position have all their pops, in order.
    finished: usize,
    /// Items of weight zero, which need no sorting.
    free: Vec<Item>,
    queue: BinaryHeap<Reverse<(W, Item)>>,
    lightest: HashMap<Item, W>,
    next_rank: u32,
    /// Work that no budget has been told of yet.
    unpaid: usize,
    /// Gives the exits of tops that need no search, since an earlier one has found them.
    known: fn(&'a Pda<'a>, TopId) -> Option<&'a [State]>,
}

impl<'a> Pops<'a, ()> {
    pub(super) fn knowing(self, known: fn(&'a Pda<'a>, TopId) -> Option<&'a [State]>) -> Self {
        Self { known, ..self }
    }
}

impl<'a, W: Weight> Pops<'a, W> {
    /// Only a top's [own rules](Pda::own_rules) are followed, since the added ones never lead to a pop.
    pub fn new(pda: &'a Pda<'a>, cost: Cost<W>) -> Self {
        Self {
            pda,
            cost,
            tops: IndexMap::default(),
            finished: 0,
            free: Vec::new(),
            queue: BinaryHeap::new(),
            lightest: HashMap::default(),
            next_rank: 0,
            unpaid: 0,
            known: |_, _| None,
        }
    }

    /// Asks for the pops of this top, and so of all that its rules can bring up.
    pub fn demand(&mut self, top: TopId) {
        self.slot(top);
    }

    /// After a stop, the next call goes on from there.
    pub fn complete<B: Budget>(&mut self, budget: &mut B) -> Result<(), B::Stop> {
        loop {
            budget.spend(mem::take(&mut self.unpaid))?;
            let free = self.free.pop().map(|item| (W::ZERO, item));
            let Some((weight, item)) = free.or_else(|| Some(self.queue.pop()?.0)) else { break };
            self.unpaid += 2;
            if item.depth == 0 || self.lightest[&item.key()] == weight {
                if item.depth == POPPED { self.add_pop(item, weight) } else { self.add_call(item, weight) }
            }
        }
        for summary in self.tops[self.finished..].values_mut() {
            summary.pops.sort_unstable_by_key(|pop| pop.exit);
        }
        self.finished = self.tops.len();
        self.lightest = HashMap::default();
        Ok(())
    }

    /// The tops that were demanded or brought up, in the order in which they were met.
    pub fn tops(&self) -> impl Iterator<Item = TopId> {
        self.tops.keys().copied()
    }

    /// By ascending exit; so if every move has a weight, in the order of the head's arguments.
    pub fn of(&self, top: TopId) -> &[Pop<W>] {
        self.tops.get(&top).map_or(&[], |summary| &summary.pops)
    }

    /// All the ways in which rules bring this top up.
    pub fn calls(&self, top: TopId) -> &[Call<W>] {
        self.tops.get(&top).map_or(&[], |summary| &summary.calls)
    }

    /// The top's position in [`Self::tops`]. The rules of a new one are queued.
    fn slot(&mut self, top: TopId) -> usize {
        if let Some(slot) = self.tops.get_index_of(&top) {
            return slot;
        }
        let pda = self.pda;
        let known = (self.known)(pda, top);
        let pops = known.into_iter().flatten().map(|&exit| Pop { exit, weight: W::ZERO, rule: 0, rank: 0 }).collect();
        let (slot, _) = self.tops.insert_full(top, Summary { pops, calls: Vec::new() });
        self.unpaid += 4 + known.map_or(0, <[State]>::len);
        let rules = if known.is_some() { &[] } else { pda.own_rules(top) };
        for (position, rule) in (0..).zip(rules) {
            let weight = if pda.alias(top).is_some() { Some(W::ZERO) } else { (self.cost)(pda, rule) };
            if let Some(weight) = weight {
                self.offer(weight, Item { slot: slot as u32, rule: position, depth: 0, state: rule.state }, top);
            }
        }
        slot
    }

    fn top_at(&self, slot: u32) -> TopId {
        *self.tops.get_index(slot as usize).expect("an item belongs to a demanded top").0
    }

    fn add_call(&mut self, Item { slot, rule, depth, state }: Item, weight: W) {
        let pda = self.pda;
        let top = self.top_at(slot);
        let symbol = pda.pushed(&pda.own_rules(top)[rule as usize])[depth as usize];
        let callee = self.slot(pda.top(state, symbol));
        let pops = mem::take(&mut self.tops[callee].pops);
        for pop in &pops {
            self.offer(weight.plus(&pop.weight), Item { slot, rule, depth: depth + 1, state: pop.exit }, top);
        }
        self.tops[callee].pops = pops;
        self.tops[callee].calls.push(Call { top, rule, weight, slot, depth });
    }

    fn add_pop(&mut self, item: Item, weight: W) {
        let callee = item.slot as usize;
        let calls = mem::take(&mut self.tops[callee].calls);
        for call in &calls {
            let next = Item { slot: call.slot, rule: call.rule, depth: call.depth + 1, state: item.state };
            self.offer(call.weight.plus(&weight), next, call.top);
        }
        self.tops[callee].calls = calls;
        self.tops[callee].pops.push(Pop { exit: item.state, weight, rule: item.rule, rank: self.next_rank });
        self.next_rank += 1;
    }

    /// Queues an item of this top, unless it is known at no greater weight.
    fn offer(&mut self, weight: W, mut item: Item, top: TopId) {
        self.unpaid += weight.steps();
        if item.depth as usize == self.pda.own_rules(top)[item.rule as usize].pushed.len() {
            item.depth = POPPED;
        }
        // The start of a rule is offered just once, so it needs no entry.
        if item.depth != 0 {
            match self.lightest.entry(item.key()) {
                Entry::Occupied(known) if *known.get() <= weight => return,
                entry => _ = entry.insert_entry(weight.clone()),
            }
        }
        if weight == W::ZERO { self.free.push(item) } else { self.queue.push(Reverse((weight, item))) }
    }
}
