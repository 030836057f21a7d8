//! A shortest run on a word, or on as much of it as can be read, by Earley's method with Knuth's priorities.
//!
//! A *call* is a state and a top symbol at some position of the word. An *item* says that moves lead from a call to a
//! state, with a suffix of some right side in place of the call's symbol.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use foldhash::HashMap;
use pdacert_certs::statement::{Config, Label, State, Symbol};

use super::machine::{Aim, Machine, Suffix, Transition};
use super::tuning::{CHART_ITEMS, LONGEST_SILENT_POP};

type ItemId = u32;
type CallId = u32;

#[derive(Clone, Copy)]
struct Item {
    call: CallId,
    state: State,
    rest: Suffix,
    /// The steps since the call.
    steps: u64,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Call,
    Move(ItemId, Transition),
    /// The top of the `waiter` was popped as `popper` shows.
    Pop {
        waiter: ItemId,
        popper: ItemId,
        is_silent: bool,
    },
}

struct Call {
    position: usize,
    /// The fewest steps from the start to the call, which lead through its first waiter.
    steps: u64,
    waiters: Vec<ItemId>,
    /// The items that pop the symbol without reading a letter.
    silent_poppers: Vec<ItemId>,
}

/// The search has met its limit on memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge;

/// How a run gets from one configuration to the next.
#[derive(Clone, Copy)]
pub(crate) enum Stride {
    Step(Label),
    /// So many silent steps, or more if it is the highest number, which together pop one symbol.
    Silence(u64),
}

/// Replaces the top symbol. Without a stride, a tuple or a constant gives way to its component.
type Change = (Option<Stride>, State, Suffix);

/// A run that meets the aim after the whole word or, if there is none, one that reads as much as any.
pub(crate) struct Run {
    pub meets_aim: bool,
    /// The number of letters that it reads.
    pub read: usize,
    /// If it misses the aim: the labels with which some run that has read as much can go on.
    pub expected: BTreeSet<Label>,
    start: (State, Suffix),
    changes: Vec<Change>,
}

struct Chart<'m> {
    machine: &'m Machine<'m>,
    items: Vec<Item>,
    calls: Vec<Call>,
    /// The items of the current position that are still to be looked at, by their steps from the start.
    agenda: BinaryHeap<Reverse<(u64, ItemId)>>,
    /// Of the current position's items that differ only in their origins, the one with the fewest steps.
    best: HashMap<(CallId, State, Suffix), ItemId>,
}

/// Runs one of the machine's starts on a word.
pub(crate) fn run(machine: &Machine, start: usize, word: &[Label], aim: Aim) -> Result<Run, TooLarge> {
    let (state, rest) = machine.start(start);
    let root = Call { position: 0, steps: 0, waiters: Vec::new(), silent_poppers: Vec::new() };
    let mut chart =
        Chart { machine, items: Vec::new(), calls: vec![root], agenda: BinaryHeap::new(), best: HashMap::default() };
    let mut scanned = vec![Item { call: 0, state, rest, steps: 0, origin: Origin::Call }];
    let mut read = 0;
    loop {
        chart.best.clear();
        scanned.drain(..).for_each(|item| chart.add(item));
        let heads = chart.close(read)?;
        let mut expected = BTreeSet::new();
        // A run is best shown stuck where it has no silent move left.
        let mut resting = None;
        for &(id, top) in &heads {
            let item = chart.items[id as usize];
            if read == word.len() && machine.meets(aim, item.state, top) {
                let changes = chart.changes(id);
                return Ok(Run { meets_aim: true, read, expected: BTreeSet::new(), start: (state, rest), changes });
            }
            let transitions = machine.transitions(item.state, top);
            if transitions.iter().all(|transition| machine.letter(transition.label).is_some()) {
                resting.get_or_insert(id);
            }
            for transition in transitions {
                let Some(letter) = machine.letter(transition.label) else { continue };
                expected.insert(letter);
                if word.get(read) == Some(&letter) {
                    scanned.push(item.after(id, transition));
                }
            }
        }
        if scanned.is_empty() {
            let changes = chart.changes(resting.unwrap_or(heads[0].0));
            return Ok(Run { meets_aim: false, read, expected, start: (state, rest), changes });
        }
        read += 1;
    }
}

impl Item {
    fn after(self, id: ItemId, transition: Transition) -> Self {
        let steps = self.steps.saturating_add(transition.label.is_some().into());
        Self { state: transition.state, rest: transition.pushed, steps, origin: Origin::Move(id, transition), ..self }
    }
}

impl Chart<'_> {
    fn steps_from_start(&self, item: Item) -> u64 {
        self.calls[item.call as usize].steps.saturating_add(item.steps)
    }

    fn add(&mut self, item: Item) {
        let key = (item.call, item.state, item.rest);
        if self.best.get(&key).is_some_and(|&known| self.items[known as usize].steps <= item.steps) {
            return;
        }
        let id = self.items.len() as ItemId;
        self.best.insert(key, id);
        self.agenda.push(Reverse((self.steps_from_start(item), id)));
        self.items.push(item);
    }

    /// Follows all silent moves. Gives the items that have one symbol left, with that symbol, the nearest first.
    fn close(&mut self, position: usize) -> Result<Vec<(ItemId, Symbol)>, TooLarge> {
        let mut heads = Vec::new();
        let mut calls: HashMap<(State, Symbol), CallId> = HashMap::default();
        while let Some(Reverse((_, id))) = self.agenda.pop() {
            if self.items.len() > CHART_ITEMS {
                return Err(TooLarge);
            }
            let item = self.items[id as usize];
            if self.best[&(item.call, item.state, item.rest)] != id {
                continue;
            }
            match self.machine.split(item.rest) {
                None => self.finish_call(id, position),
                Some((top, Suffix::EMPTY)) => {
                    heads.push((id, top));
                    for transition in self.machine.transitions(item.state, top) {
                        if self.machine.letter(transition.label).is_none() {
                            self.add(item.after(id, transition));
                        }
                    }
                }
                Some((top, _)) => {
                    let call = *calls.entry((item.state, top)).or_insert_with(|| self.open_call(item, top, position));
                    self.calls[call as usize].waiters.push(id);
                    for popper in self.calls[call as usize].silent_poppers.clone() {
                        self.resume(id, popper, true);
                    }
                }
            }
        }
        Ok(heads)
    }

    fn open_call(&mut self, waiter: Item, top: Symbol, position: usize) -> CallId {
        let call = self.calls.len() as CallId;
        let steps = self.steps_from_start(waiter);
        self.calls.push(Call { position, steps, waiters: Vec::new(), silent_poppers: Vec::new() });
        self.add(Item { call, state: waiter.state, rest: Suffix::single(top), steps: 0, origin: Origin::Call });
        call
    }

    fn finish_call(&mut self, popper: ItemId, position: usize) {
        let call = &mut self.calls[self.items[popper as usize].call as usize];
        let is_silent = call.position == position;
        call.silent_poppers.extend(is_silent.then_some(popper));
        for waiter in call.waiters.clone() {
            self.resume(waiter, popper, is_silent);
        }
    }

    fn resume(&mut self, waiter: ItemId, popper: ItemId, is_silent: bool) {
        let [outer, inner] = [waiter, popper].map(|id| self.items[id as usize]);
        let (_, rest) = self.machine.split(outer.rest).expect("a waiter has a top symbol");
        let steps = outer.steps.saturating_add(inner.steps);
        let origin = Origin::Pop { waiter, popper, is_silent };
        self.add(Item { call: outer.call, state: inner.state, rest, steps, origin });
    }

    /// The way from the start to an item.
    fn changes(&self, end: ItemId) -> Vec<Change> {
        let caller = |&id: &ItemId| self.calls[self.items[id as usize].call as usize].waiters.first().copied();
        let mut pending: Vec<ItemId> = std::iter::successors(Some(end), caller).collect();
        pending.reverse();
        let mut backwards = Vec::new();
        while let Some(id) = pending.pop() {
            match self.items[id as usize].origin {
                Origin::Call => {}
                Origin::Move(earlier, Transition { label, state, pushed }) => {
                    backwards.push((label.map(Stride::Step), state, pushed));
                    pending.push(earlier);
                }
                Origin::Pop { waiter, popper, is_silent } => {
                    pending.push(waiter);
                    let Item { state, steps, .. } = self.items[popper as usize];
                    if is_silent && !(1..=LONGEST_SILENT_POP).contains(&steps) {
                        backwards.push(((steps > 0).then_some(Stride::Silence(steps)), state, Suffix::EMPTY));
                    } else {
                        pending.push(popper);
                    }
                }
            }
        }
        backwards.reverse();
        backwards
    }
}

impl Run {
    /// The number of its strides.
    pub fn len(&self) -> usize {
        self.changes.iter().filter(|change| change.0.is_some()).count()
    }

    /// Shows `visit` each stride whose position is wanted, with that position and the configuration that it leads to.
    pub fn replay(
        &self,
        machine: &Machine,
        is_wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize, Stride, Config),
    ) {
        let mut stack: Vec<Symbol> = machine.symbols(self.start.1).iter().rev().copied().collect();
        let mut position = 0;
        for &(stride, state, pushed) in &self.changes {
            stack.pop();
            stack.extend(machine.symbols(pushed).iter().rev());
            let Some(stride) = stride else { continue };
            if is_wanted(position) {
                visit(position, stride, Config { state, stack: stack[1..].iter().rev().copied().collect() });
            }
            position += 1;
        }
    }
}
