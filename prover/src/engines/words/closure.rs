//! Everywhere that silent steps lead from a set of configurations, even if they push without end.
//!
//! As in Earley's parser, each top is visited once, and what may lie below it is gathered in one set.

use foldhash::{HashMap, HashSet};

use super::stacks::{Draft, Group, Set, Stacks};
use super::steps::Steps;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{State, Symbol, TopId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Below {
    Old(Set),
    /// All that lies below this entry of `Closure::visits`.
    Visit(u32),
    /// This entry of `Closure::cells`.
    Cell(u32),
}

struct Visit {
    top: TopId,
    below: Vec<Below>,
}

/// Scratch space, kept to save allocations.
#[derive(Default)]
pub struct Closure {
    visits: Vec<Visit>,
    positions: HashMap<TopId, u32>,
    /// A symbol that a silent rule has pushed, and what lies below it.
    cells: Vec<(Symbol, Below)>,
    pending: Vec<(State, Below)>,
    seen: HashSet<(State, Below)>,
}

impl Closure {
    /// The tops that can read a letter, each with the stacks below it.
    pub fn readers(
        &mut self,
        steps: Steps,
        stacks: &mut Stacks,
        configs: &[(State, Set)],
        meter: &mut Meter,
    ) -> Metered<Vec<(TopId, Set)>> {
        // Clearing a table takes as long as it has ever been large.
        if self.seen.capacity() > 4 * self.seen.len() + 64 {
            *self = Self::default();
        }
        self.visits.clear();
        self.positions.clear();
        self.cells.clear();
        self.seen.clear();
        self.pending = configs.iter().map(|&(state, set)| (state, Below::Old(set))).collect();
        while let Some((state, stack)) = self.pending.pop() {
            meter.spend(1)?;
            match stack {
                // Whoever visited that top has gone on through its silent exits.
                Below::Visit(_) => {}
                _ if !self.seen.insert((state, stack)) => {}
                Below::Cell(cell) => {
                    let (symbol, below) = self.cells[cell as usize];
                    self.visit(steps, steps.pda.top(state, symbol), below, meter)?;
                }
                Below::Old(set) => {
                    for &(symbol, below) in stacks.edges(set) {
                        self.visit(steps, steps.pda.top(state, symbol), Below::Old(below), meter)?;
                    }
                }
            }
        }
        self.finish(steps, stacks, meter)
    }

    fn visit(&mut self, steps: Steps, top: TopId, below: Below, meter: &mut Meter) -> Metered<()> {
        let pda = steps.pda;
        meter.spend(2)?;
        self.pending.extend(pda.silent_exits(top).iter().map(|&exit| (exit, below)));
        let next = self.visits.len() as u32;
        let position = *self.positions.entry(top).or_insert(next);
        if position == next {
            self.visits.push(Visit { top, below: Vec::new() });
            for rule in steps.silent(top) {
                let mut stack = Below::Visit(position);
                for &symbol in pda.pushed(rule).iter().rev() {
                    self.cells.push((symbol, stack));
                    stack = Below::Cell(self.cells.len() as u32 - 1);
                }
                self.pending.push((rule.state, stack));
                meter.spend(pda.pushed(rule).len())?;
            }
        }
        self.visits[position as usize].below.push(below);
        Ok(())
    }

    /// Stores the sets that a reading top needs.
    fn finish(&self, steps: Steps, stacks: &mut Stacks, meter: &mut Meter) -> Metered<Vec<(TopId, Set)>> {
        let mut members = Vec::new();
        let mut numbers = HashMap::default();
        let mut draft = |mut below, members: &mut Vec<Below>| {
            if let Below::Visit(visit) = below
                && let [only @ Below::Old(_)] = self.visits[visit as usize].below[..]
            {
                below = only;
            }
            match below {
                Below::Old(set) => Draft::Old(set),
                _ => Draft::New(*numbers.entry(below).or_insert_with(|| {
                    members.push(below);
                    members.len() as u32 - 1
                })),
            }
        };
        let mut reading: Vec<(TopId, u32)> = self.visits.iter().map(|visit| visit.top).zip(0..).collect();
        reading.retain(|&(top, _)| steps.reading(top).next().is_some());
        reading.sort_unstable();
        let readers: Vec<_> =
            reading.into_iter().map(|(top, visit)| (top, draft(Below::Visit(visit), &mut members))).collect();

        let mut group = Group::new();
        while let Some(&member) = members.get(group.len()) {
            let mut edges = Vec::new();
            let mut parts = vec![member];
            let mut included = HashSet::default();
            while let Some(part) = parts.pop() {
                meter.spend(1)?;
                match part {
                    _ if !included.insert(part) => {}
                    Below::Visit(visit) => parts.extend(&self.visits[visit as usize].below),
                    Below::Old(set) => {
                        edges.extend(stacks.edges(set).iter().map(|&(symbol, set)| (symbol, Draft::Old(set))))
                    }
                    Below::Cell(cell) => {
                        let (symbol, below) = self.cells[cell as usize];
                        edges.push((symbol, draft(below, &mut members)));
                    }
                }
            }
            meter.spend(4 + edges.len())?;
            edges.sort_unstable();
            edges.dedup();
            group.push(edges);
        }
        let sets = stacks.finish(&group);
        let resolve = |(top, draft)| match draft {
            Draft::Old(set) => (top, set),
            Draft::New(member) => (top, sets[member as usize]),
        };
        Ok(readers.into_iter().map(resolve).collect())
    }
}
