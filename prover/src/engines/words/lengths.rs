//! The length of the shortest word that a configuration accepts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use foldhash::HashMap;

use super::stacks::{Edge, Set, Stacks};
use super::steps::Steps;
use super::tuning::LONGEST_WORD;
use crate::engine::meter::{Meter, Metered};
use crate::pda::pops::Pops;
use crate::pda::{Label, State, TopId};

pub type Length = u32;
/// No word is accepted, or only words too long to be written into a certificate.
pub const NEVER: Length = Length::MAX;

pub fn sum(a: Length, b: Length) -> Length {
    a.checked_add(b).filter(|&sum| sum <= LONGEST_WORD).unwrap_or(NEVER)
}

/// Stands for acceptance where a state is expected.
const ACCEPT: State = State::MAX;

/// The lengths of the tops are found first; those of stacks follow on demand.
pub struct Lengths<'a> {
    /// The tops that are yet to be demanded of `pops`.
    tops: Vec<TopId>,
    /// None once `ways` is complete.
    pops: Option<Pops<'a, Length>>,
    /// By top: the states in which it can be popped, and `ACCEPT`, each with the fewest letters that it takes.
    ways: Vec<Vec<(State, Length)>>,
    of_stacks: HashMap<(State, Set), Length>,
    /// Whether a word has been taken for none because it is too long.
    pub has_gaps: bool,
}

impl<'a> Lengths<'a> {
    /// `tops` are all that can be reached.
    pub fn new(steps: Steps<'a>, tops: Vec<TopId>) -> Self {
        let pops = Pops::new(steps.pda, |_, rule| match rule.label {
            Label::Tau => Some(0),
            Label::Letter(_) => Some(1),
            Label::Exit(_) => None,
        });
        Self { tops, pops: Some(pops), ways: Vec::new(), of_stacks: HashMap::default(), has_gaps: false }
    }

    /// Must have succeeded once before [`Self::of`] is called. It resumes where a turn ended.
    pub fn prepare(&mut self, steps: Steps, meter: &mut Meter) -> Metered<()> {
        let Some(pops) = &mut self.pops else { return Ok(()) };
        mem::take(&mut self.tops).into_iter().for_each(|top| pops.demand(top));
        pops.complete(meter)?;

        // A top accepts by bringing up one that does, so Dijkstra's algorithm runs backwards along the calls.
        let mut ways = vec![Vec::new(); steps.pda.tops.len()];
        let mut queue: BinaryHeap<_> =
            pops.tops().filter(|&top| steps.accepts(top)).map(|top| Reverse((0, top))).collect();
        while let Some(Reverse((length, top))) = queue.pop() {
            if ways[top as usize].is_empty() {
                ways[top as usize].push((ACCEPT, length));
                meter.spend(1 + pops.calls(top).len())?;
                queue
                    .extend(pops.calls(top).iter().map(|call| Reverse((call.weight.saturating_add(length), call.top))));
            }
        }
        for top in pops.tops() {
            ways[top as usize].extend(pops.of(top).iter().map(|pop| (pop.exit, pop.weight)));
        }
        self.ways = ways;
        self.pops = None;
        Ok(())
    }

    pub fn of(&mut self, steps: Steps, stacks: &Stacks, config: (State, Set), meter: &mut Meter) -> Metered<Length> {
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
        let mut order = vec![config];
        let mut position = 0;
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
            let mut has_changed = false;
            let mut has_cycle = false;
            for &upper in &order {
                let mut least = NEVER;
                for (&(exit, length), below) in ways(upper) {
                    meter.spend(1)?;
                    has_cycle |= below >= upper.1;
                    let rest = self.of_stacks.get(&(exit, below)).or_else(|| found.get(&(exit, below)));
                    let rest = if exit == ACCEPT { 0 } else { rest.copied().unwrap_or(NEVER) };
                    self.has_gaps |= rest != NEVER && sum(length, rest) == NEVER;
                    least = least.min(sum(length, rest));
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
