//! The length of the shortest word that a configuration accepts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};

use super::stacks::{Edge, Set, Stacks};
use super::steps::Steps;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{State, Symbol, TopId};

pub type Length = u32;
/// No word is accepted, or only words too long to be written into a certificate.
pub const NEVER: Length = Length::MAX;
const LONGEST_WORD: Length = 1 << 21;

pub fn sum(a: Length, b: Length) -> Length {
    a.checked_add(b).filter(|&sum| sum <= LONGEST_WORD).unwrap_or(NEVER)
}

/// Stands for acceptance where a state is expected.
const ACCEPT: State = State::MAX;

/// `top` can reach `state`, with the entry `rest` of `Lengths::rests` in place of its symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Item {
    top: TopId,
    state: State,
    rest: u32,
}

/// Knuth's generalisation of Dijkstra's algorithm finds the tops' lengths; those of stacks follow on demand.
pub struct Lengths {
    /// By top: the states in which it can be popped, and `ACCEPT`, each with the fewest letters that it takes.
    ways: Vec<Vec<(State, Length)>>,
    /// The right sides of the rules, each ended by none. The first entry is the empty one.
    rests: Vec<Option<Symbol>>,
    queue: BinaryHeap<Reverse<(Length, Item)>>,
    done: HashSet<Item>,
    /// By top: the items that go on once it is popped.
    waiting: Vec<Vec<(Length, Item)>>,
    of_stacks: HashMap<(State, Set), Length>,
}

impl Lengths {
    pub fn new(steps: &Steps) -> Self {
        let tops = steps.pda.tops.len();
        let (mut rests, mut queue) = (vec![None], Vec::new());
        for top in 0..tops as TopId {
            if steps.accepts(top) {
                queue.push(Reverse((0, Item { top, state: ACCEPT, rest: 0 })));
            }
            for (length, rule) in
                steps.silent(top).map(|rule| (0, rule)).chain(steps.reading(top).map(|(_, rule)| (1, rule)))
            {
                queue.push(Reverse((length, Item { top, state: rule.state, rest: rests.len() as u32 })));
                rests.extend(steps.pda.pushed(rule).iter().copied().map(Some).chain([None]));
            }
        }
        let (done, of_stacks) = Default::default();
        Self {
            ways: vec![Vec::new(); tops],
            rests,
            queue: queue.into(),
            done,
            waiting: vec![Vec::new(); tops],
            of_stacks,
        }
    }

    /// Must have succeeded once before [`Self::of`] is called. It resumes where a turn ended.
    pub fn prepare(&mut self, steps: &Steps, meter: &mut Meter) -> Metered<()> {
        while let Some(Reverse((length, mut item))) = self.queue.pop() {
            let symbol = self.rests[item.rest as usize].filter(|_| item.state != ACCEPT);
            if symbol.is_none() {
                item.rest = 0;
            }
            if length == NEVER || !self.done.insert(item) {
                meter.spend(2)?;
                continue;
            }
            let before = self.queue.len();
            let resume =
                |(length, item): (Length, Item), (state, more)| Reverse((sum(length, more), Item { state, ..item }));
            if let Some(symbol) = symbol {
                let inner = steps.pda.top(item.state, symbol) as usize;
                let caller = (length, Item { rest: item.rest + 1, ..item });
                self.queue.extend(self.ways[inner].iter().map(|&way| resume(caller, way)));
                self.waiting[inner].push(caller);
            } else {
                let way = (item.state, length);
                self.queue.extend(self.waiting[item.top as usize].iter().map(|&caller| resume(caller, way)));
                self.ways[item.top as usize].push(way);
            }
            meter.spend(4 + self.queue.len() - before)?;
        }
        (self.done, self.waiting) = Default::default();
        Ok(())
    }

    pub fn of(&mut self, steps: &Steps, stacks: &Stacks, config: (State, Set), meter: &mut Meter) -> Metered<Length> {
        meter.spend(1)?;
        if let Some(&length) = self.of_stacks.get(&config) {
            return Ok(length);
        }
        let table = &self.ways;
        let ways = |(state, set): (State, Set)| {
            let ways_of = move |&(symbol, below): &Edge| {
                table[steps.pda.top(state, symbol) as usize].iter().zip(std::iter::repeat(below))
            };
            stacks.edges(set).iter().flat_map(ways_of)
        };
        let mut found: HashMap<(State, Set), Length> = HashMap::from_iter([(config, NEVER)]);
        let (mut order, mut position) = (vec![config], 0);
        while let Some(&upper) = order.get(position) {
            meter.spend(2 + stacks.edges(upper.1).len())?;
            for (&(exit, _), below) in ways(upper) {
                meter.spend(1)?;
                let lower = (exit, below);
                if exit != ACCEPT && !self.of_stacks.contains_key(&lower) && found.insert(lower, NEVER).is_none() {
                    order.push(lower);
                }
            }
            position += 1;
        }
        // A set is newer than those below it, so one pass from the oldest is enough where there is no cycle.
        order.sort_unstable_by_key(|&(state, set)| (set, state));
        loop {
            let (mut has_changed, mut has_cycle) = (false, false);
            for &upper in &order {
                let mut least = NEVER;
                for (&(exit, length), below) in ways(upper) {
                    meter.spend(1)?;
                    has_cycle |= below >= upper.1;
                    let rest = self.of_stacks.get(&(exit, below)).or_else(|| found.get(&(exit, below)));
                    least = least.min(sum(length, if exit == ACCEPT { 0 } else { rest.copied().unwrap_or(NEVER) }));
                }
                has_changed |= found.insert(upper, least) != Some(least);
            }
            if !(has_changed && has_cycle) {
                break;
            }
        }
        let length = found[&config];
        self.of_stacks.extend(found);
        Ok(length)
    }
}
