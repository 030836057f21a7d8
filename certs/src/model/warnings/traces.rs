//! Compares the short traces of the two sides of a claim, to see whether they differ in more than the names of exits.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::runs::Runs;
use crate::model::statement::{Claim, Config, Label, Relation, State};

/// What the traces show, as far as they were followed.
pub(super) enum Comparison {
    /// The sides differ even if all exits count as one action, or all traces were followed and none differs.
    NotExitNames,
    /// No other difference was seen than that, after some trace, the sides exit in these states.
    ExitNames([BTreeSet<State>; 2]),
    /// No difference was seen before the steps ran out.
    Undecided,
}

/// What one side can do after some trace.
#[derive(Default)]
struct Future {
    exits: BTreeSet<State>,
    targets: BTreeMap<Label, BTreeSet<Config>>,
}

/// Goes breadth first through the pairs of sets of configurations that a trace leads to.
pub(super) fn compare(runs: &Runs, claim: &Claim, mut steps_left: usize) -> Comparison {
    if claim.left.stack.len() + claim.right.stack.len() > steps_left {
        return Comparison::Undecided;
    }
    let mut pending = VecDeque::from([[&claim.left, &claim.right].map(|side| BTreeSet::from([side.clone()]))]);
    let mut seen = BTreeSet::new();
    let mut exit_names = None;
    while let Some(pair) = pending.pop_front() {
        if pair[0] == pair[1] || !seen.insert(pair.clone()) {
            continue;
        }
        let [Some(left), Some(right)] = pair.map(|side| future(runs, side, &mut steps_left)) else {
            return exit_names.map_or(Comparison::Undecided, Comparison::ExitNames);
        };
        if left.exits.is_empty() != right.exits.is_empty() || left.targets.keys().ne(right.targets.keys()) {
            return Comparison::NotExitNames;
        }
        if left.exits != right.exits {
            exit_names.get_or_insert([left.exits, right.exits]);
        }
        pending.extend(left.targets.into_values().zip(right.targets.into_values()).map(<[_; 2]>::from));
    }
    exit_names.map_or(Comparison::NotExitNames, Comparison::ExitNames)
}

/// None once the steps run out, as they do where silent moves push for ever.
fn future(runs: &Runs, mut reached: BTreeSet<Config>, steps_left: &mut usize) -> Option<Future> {
    let mut future = Future::default();
    let mut pending = Vec::from_iter(reached.clone());
    while let Some(Config { state, stack }) = pending.pop() {
        let Some((&top, below)) = stack.split_first() else {
            future.exits.insert(state);
            continue;
        };
        for step in runs.steps((state, top)) {
            *steps_left = steps_left.checked_sub(1 + step.stack.len() + below.len())?;
            let target = Config { state: step.state, stack: [&step.stack, below].concat() };
            match step.label.filter(|&label| label != Label::Tau || runs.statement.relation == Relation::Strong) {
                Some(visible) => _ = future.targets.entry(visible).or_default().insert(target),
                None if reached.insert(target.clone()) => pending.push(target),
                None => {}
            }
        }
    }
    Some(future)
}
