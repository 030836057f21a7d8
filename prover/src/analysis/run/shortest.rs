//! The first few words of a start, by length and then by their letters.
//!
//! The items are those of the chart, without positions, and each keeps its first few words. That is enough: if `uv` is
//! among the first n words of an item, then `u` and `v` are among the first n of theirs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use foldhash::HashMap;
use pdacert_certs::statement::{Label, State, Symbol};

use super::machine::{Aim, Machine, Suffix};
use super::tuning::{LETTERS_PER_WORD, STORED_LETTERS};

/// The state of a run that has met its aim. It pops every symbol.
const DONE: State = State::MAX;

type Word = Rc<[Label]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Item {
    call: u32,
    state: State,
    rest: Suffix,
}

/// An item with one of its words, and that word's rank among them, from 1.
type Ranked = (Item, Word, usize);

#[derive(Default)]
struct Call {
    waiters: Vec<Ranked>,
    poppers: Vec<Ranked>,
}

pub(crate) struct Words {
    pub words: Vec<Vec<Label>>,
    /// Whether there are no others.
    pub is_all: bool,
    /// If the search met its limit: every word with fewer letters than this is listed.
    pub stopped_at: Option<usize>,
}

struct Search<'m> {
    machine: &'m Machine<'m>,
    wanted: usize,
    found: HashMap<Item, Vec<Word>>,
    calls: Vec<Call>,
    call_numbers: HashMap<(State, Symbol), u32>,
    agenda: BinaryHeap<Reverse<(usize, Word, Item)>>,
    stored: usize,
}

/// The first `wanted` words after which some run from one of the machine's starts meets the aim.
pub(crate) fn shortest_words(machine: &Machine, start: usize, aim: Aim, wanted: usize) -> Words {
    let mut search = Search {
        machine,
        // One more tells whether the list is whole.
        wanted: wanted + 1,
        found: HashMap::default(),
        calls: vec![Call::default()],
        call_numbers: HashMap::default(),
        agenda: BinaryHeap::new(),
        stored: 0,
    };
    let (state, rest) = machine.start(start);
    search.offer(Item { call: 0, state, rest }, &[], &[]);
    let mut longest = 0;
    let mut stopped_at = None;
    while let Some(Reverse((length, word, item))) =
        search.agenda.pop().filter(|_| search.calls[0].poppers.len() <= wanted)
    {
        longest = length.max(longest);
        if search.stored > STORED_LETTERS {
            stopped_at = Some(longest);
            break;
        }
        search.take(item, word, aim);
    }
    let poppers = &search.calls[0].poppers;
    let words = poppers.iter().take(wanted).map(|(_, word, _)| word.to_vec()).collect();
    Words { words, is_all: stopped_at.is_none() && poppers.len() <= wanted, stopped_at }
}

impl Search<'_> {
    fn offer(&mut self, item: Item, first: &[Label], second: &[Label]) {
        if self.found.get(&item).is_none_or(|words| words.len() < self.wanted) {
            let word: Word = first.iter().chain(second).copied().collect();
            self.stored += LETTERS_PER_WORD + word.len();
            self.agenda.push(Reverse((word.len(), word, item)));
        }
    }

    fn take(&mut self, item: Item, word: Word, aim: Aim) {
        let words = self.found.entry(item).or_default();
        if words.len() == self.wanted || words.contains(&word) {
            return;
        }
        words.push(Rc::clone(&word));
        let ranked = (item, Rc::clone(&word), words.len());
        match self.machine.split(item.rest) {
            None => {
                for waiter in self.calls[item.call as usize].waiters.clone() {
                    self.resume(&waiter, &ranked);
                }
                self.calls[item.call as usize].poppers.push(ranked);
            }
            Some((top, Suffix::EMPTY)) => {
                if self.machine.meets(aim, item.state, top) {
                    self.offer(Item { state: DONE, rest: Suffix::EMPTY, ..item }, &word, &[]);
                }
                for transition in self.machine.transitions(item.state, top) {
                    let next = Item { state: transition.state, rest: transition.pushed, ..item };
                    self.offer(next, &word, self.machine.letter(transition.label).as_slice());
                }
            }
            Some((top, _)) => {
                let call = self.call(item.state, top);
                for popper in self.calls[call].poppers.clone() {
                    self.resume(&ranked, &popper);
                }
                self.calls[call].waiters.push(ranked);
            }
        }
    }

    fn call(&mut self, state: State, top: Symbol) -> usize {
        let fresh = self.calls.len() as u32;
        let call = *self.call_numbers.entry((state, top)).or_insert(fresh);
        if call == fresh {
            self.calls.push(Call::default());
            self.offer(Item { call, state, rest: Suffix::single(top) }, &[], &[]);
        }
        call as usize
    }

    fn resume(&mut self, (waiter, before, first_rank): &Ranked, (popper, inside, second_rank): &Ranked) {
        // The earlier words of the two parts give this many words that come before.
        if first_rank + second_rank - 2 >= self.wanted {
            return;
        }
        let below = self.machine.split(waiter.rest).filter(|_| popper.state != DONE);
        let rest = below.map_or(Suffix::EMPTY, |(_, rest)| rest);
        self.offer(Item { call: waiter.call, state: popper.state, rest }, before, inside);
    }
}
