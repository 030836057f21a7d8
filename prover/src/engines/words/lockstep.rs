//! A shortest word that tells two deterministic automata apart, found by running them in lockstep.
//!
//! What two tops do together, until one of them is popped, does not depend on the stacks below. So each pair of tops is
//! explored once, as a *call*, and the ways in which it ends serve all its callers. This is Earley's algorithm on the
//! product of the automata, in Dijkstra's order: items are taken by the length of the shortest word that leads to them.
//!
//! If the two stacks rise and fall within a bounded distance of each other, as those of similar parsers do, there are
//! finitely many items, and the cost is near that of reading both tables, however long the word is. Otherwise there are
//! still finitely many for each length, so a difference is found in the end.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::mem;

use foldhash::HashMap;
use pdacert_certs::proof::{Side, Word};

use super::lengths::{Length, NEVER, sum};
use super::runs::{Place, Runs};
use super::steps::Steps;
use super::{Outcome, learn_same_below};
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Config, TopId};

/// A position in [`Lockstep::calls`].
type CallId = u32;
/// A position in [`Lockstep::items`].
type ItemId = u32;

/// The call whose stacks are those of the claim, which are never popped.
const OUTERMOST: CallId = 0;

#[derive(Default)]
struct Call {
    /// The length of the shortest word that leads to it, which is that of the first caller.
    distance: Length,
    items: HashMap<[Place; 2], ItemId>,
    callers: Vec<ItemId>,
    /// Its items in which a side is popped.
    returns: Vec<ItemId>,
}

/// From the tops of a call, a word leads the two sides to these places.
#[derive(Clone, Copy)]
struct Item {
    call: CallId,
    places: [Place; 2],
    length: Length,
    word: Derivation,
}

#[derive(Clone, Copy)]
enum Derivation {
    Empty,
    Letter(u32),
    /// The word of a caller, and then that of a return of the call which it makes.
    Resumed(ItemId, ItemId),
}

pub struct Lockstep<'a> {
    steps: Steps<'a>,
    runs: Runs<'a>,
    calls: Vec<Call>,
    /// A side whose run is over has no top.
    call_ids: HashMap<[Option<TopId>; 2], CallId>,
    items: Vec<Item>,
    /// By the length of the whole word. An item that has since been shortened stays here, and is skipped.
    queue: BTreeMap<Length, Vec<ItemId>>,
    /// Whether an item was dropped because its word is too long.
    has_gaps: bool,
}

impl<'a> Lockstep<'a> {
    /// Every top that the two sides can reach must be deterministic.
    pub fn new(steps: Steps<'a>, sides: [&Config; 2]) -> Self {
        let mut search = Self {
            steps,
            runs: Runs::new(steps),
            calls: vec![Call::default()],
            call_ids: HashMap::default(),
            items: Vec::new(),
            queue: BTreeMap::new(),
            has_gaps: false,
        };
        let places = sides.map(|side| search.runs.start(side.state, &side.stack));
        search.offer(Item { call: OUTERMOST, places, length: 0, word: Derivation::Empty });
        search
    }

    /// Looks for a word with fewer letters than `bound`. After a halt, the next call goes on from there.
    pub fn run(&mut self, bound: Length, meter: &mut Meter) -> Metered<Outcome<Word>> {
        while let Some(mut nearest) = self.queue.first_entry().filter(|nearest| *nearest.key() < bound) {
            let distance = *nearest.key();
            learn_same_below(distance, meter);
            meter.spend(mem::take(&mut self.runs.unpaid))?;
            let Some(id) = nearest.get_mut().pop() else {
                nearest.remove();
                continue;
            };
            let Item { call, places, length, .. } = self.items[id as usize];
            if self.calls[call as usize].distance + length != distance {
                continue;
            } else if places.iter().any(|place| place.is_popped()) {
                self.add_return(id);
                continue;
            }
            match places.map(|place| self.runs.accepts(place)) {
                [true, false] => return Ok(Outcome::Found(Word { letters: self.word(id), accepted_by: Side::Left })),
                [false, true] => return Ok(Outcome::Found(Word { letters: self.word(id), accepted_by: Side::Right })),
                _ => self.add_caller(id, distance),
            }
        }
        Ok(Outcome::Exhausted { is_complete: self.queue.is_empty() && !self.has_gaps })
    }

    fn add_return(&mut self, id: ItemId) {
        let call = self.items[id as usize].call as usize;
        self.calls[call].returns.push(id);
        for position in 0..self.calls[call].callers.len() {
            self.resume(self.calls[call].callers[position], id);
        }
    }

    fn add_caller(&mut self, id: ItemId, distance: Length) {
        let tops = self.items[id as usize].places.map(|place| self.runs.top(place));
        let next = self.calls.len() as CallId;
        let call = *self.call_ids.entry(tops).or_insert(next);
        if call == next {
            self.calls.push(Call { distance, ..Call::default() });
            self.read_letters(call, tops);
        }
        self.calls[call as usize].callers.push(id);
        for position in 0..self.calls[call as usize].returns.len() {
            self.resume(id, self.calls[call as usize].returns[position]);
        }
    }

    fn read_letters(&mut self, call: CallId, tops: [Option<TopId>; 2]) {
        let steps = self.steps;
        let mut moves = BTreeMap::new();
        for (side, top) in tops.into_iter().enumerate() {
            for (letter, rule) in top.into_iter().flat_map(|top| steps.reading(top)) {
                let places = moves.entry(letter).or_insert([Place::DEAD; 2]);
                places[side] = self.runs.start(rule.state, steps.pda.pushed(rule));
            }
        }
        for (letter, places) in moves {
            self.offer(Item { call, places, length: 1, word: Derivation::Letter(letter) });
        }
    }

    fn resume(&mut self, caller: ItemId, returned: ItemId) {
        let outer = self.items[caller as usize];
        let inner = self.items[returned as usize];
        let places = [0, 1].map(|side| self.runs.resume(outer.places[side], inner.places[side]));
        self.offer(Item {
            call: outer.call,
            places,
            length: sum(outer.length, inner.length),
            word: Derivation::Resumed(caller, returned),
        });
    }

    /// Queues an item, unless it is known by a word that is no longer, or its sides can show no difference.
    fn offer(&mut self, item: Item) {
        self.runs.unpaid += 2;
        let [left, right] = item.places;
        if left == right && (left.is_over() || item.call == OUTERMOST) {
            return;
        }
        let distance = sum(self.calls[item.call as usize].distance, item.length);
        if distance == NEVER {
            self.has_gaps = true;
            return;
        }
        let id = match self.calls[item.call as usize].items.entry(item.places) {
            Entry::Occupied(known) if self.items[*known.get() as usize].length <= item.length => return,
            Entry::Occupied(known) => {
                self.items[*known.get() as usize] = item;
                *known.get()
            }
            Entry::Vacant(new) => {
                self.items.push(item);
                self.runs.unpaid += 6;
                *new.insert(self.items.len() as ItemId - 1)
            }
        };
        self.queue.entry(distance).or_default().push(id);
    }

    /// The whole word that leads to an item: that of its call's first caller, and then its own.
    fn word(&self, id: ItemId) -> Vec<u32> {
        let first_caller = |&id: &ItemId| self.calls[self.items[id as usize].call as usize].callers.first().copied();
        let mut pending: Vec<ItemId> = std::iter::successors(Some(id), first_caller).collect();
        let mut letters = Vec::new();
        while let Some(id) = pending.pop() {
            match self.items[id as usize].word {
                Derivation::Empty => {}
                Derivation::Letter(letter) => letters.push(letter),
                Derivation::Resumed(caller, returned) => pending.extend([returned, caller]),
            }
        }
        letters
    }
}
