//! What the sides of the claims can reach: the states in which their stacks empty, and whether any state is final.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::runs::{Head, Runs};
use super::tuning::{REACH_STEPS, REACH_STEPS_PER_RULE};
use crate::model::statement::{Config, State, Symbol};

/// What is known of a side, or of a head alone on the stack.
#[derive(Default)]
pub(super) struct Reach {
    /// The states in which it can empty its stack.
    pub exits: Vec<State>,
    pub meets_final: bool,
    /// The places where this head comes to the top, each with the position below the head.
    callers: Vec<Position>,
}

/// A word of [`Search::words`], and how many of its symbols have been popped.
type Position = (u32, u32);

#[derive(Default)]
struct Search<'a> {
    /// The sides first, then the heads as they are met.
    owners: Vec<Reach>,
    heads: HashMap<Head, usize>,
    /// The stack of a side or the right side of a step, and its owner.
    words: Vec<(Cow<'a, [Symbol]>, usize)>,
    pending: Vec<(Position, State)>,
}

/// One entry for each side, or none if finding them would take much longer than reading the model.
pub(super) fn of_sides(runs: &Runs, sides: &[&Config]) -> Option<Vec<Reach>> {
    let statement = runs.statement;
    let mut search = Search::default();
    for side in sides {
        search.add_owner([(side.state, Cow::Borrowed(&side.stack[..]))]);
    }
    let mut steps_left = REACH_STEPS + REACH_STEPS_PER_RULE * (statement.rules.len() + sides.len());
    let mut seen = HashSet::default();
    let mut exits = HashSet::default();
    while let Some(((word, popped), state)) = search.pending.pop() {
        steps_left = steps_left.checked_sub(1).filter(|&left| left >= search.pending.len())?;
        if !seen.insert((word, popped, state)) {
            continue;
        }
        let (stack, owner) = &search.words[word as usize];
        let owner = *owner;
        search.owners[owner].meets_final |= statement.finals.iter().any(|all| all.binary_search(&state).is_ok());
        if let Some(&top) = stack.get(popped as usize) {
            let head = search.head(runs, (state, top));
            let below = (word, popped + 1);
            search.owners[head].callers.push(below);
            search.pending.extend(search.owners[head].exits.iter().map(|&exit| (below, exit)));
        } else if exits.insert((owner, state)) {
            search.owners[owner].exits.push(state);
            search.pending.extend(search.owners[owner].callers.iter().map(|&below| (below, state)));
        }
    }
    search.spread_finals();
    search.owners.truncate(sides.len());
    Some(search.owners)
}

impl<'a> Search<'a> {
    fn add_owner(&mut self, starts: impl IntoIterator<Item = (State, Cow<'a, [Symbol]>)>) -> usize {
        let owner = self.owners.len();
        self.owners.push(Reach::default());
        for (state, stack) in starts {
            self.pending.push(((self.words.len() as u32, 0), state));
            self.words.push((stack, owner));
        }
        owner
    }

    fn head(&mut self, runs: &Runs<'a>, head: Head) -> usize {
        self.heads.get(&head).copied().unwrap_or_else(|| {
            let owner = self.add_owner(runs.steps(head).map(|step| (step.state, step.stack)));
            self.heads.insert(head, owner);
            owner
        })
    }

    /// Whatever brings a head to the top meets the final states that the head meets.
    fn spread_finals(&mut self) {
        let mut pending: Vec<usize> = (0..self.owners.len()).filter(|&owner| self.owners[owner].meets_final).collect();
        while let Some(head) = pending.pop() {
            for (word, _) in std::mem::take(&mut self.owners[head].callers) {
                let caller = self.words[word as usize].1;
                if !std::mem::replace(&mut self.owners[caller].meets_final, true) {
                    pending.push(caller);
                }
            }
        }
    }
}
