//! The least fixpoint that says in which states a symbol can be popped.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};
use pdacert_certs::statement::Symbol;

use crate::budget::Budget;
use crate::checked::Checked;

/// Counts an item's hash entry and list entry against the limit on memory.
const ITEM_CELLS: usize = 16;

#[derive(Default)]
pub(crate) struct Summary<S> {
    /// For each state and top symbol that a start can reach, the states in which that symbol can be popped, sorted.
    pub exits: HashMap<(S, Symbol), Vec<S>>,
    /// The states in which a start can empty its stack.
    pub emptied: Vec<S>,
}

/// `successors` gives the right side of each rule of a state and a top symbol, or none for one that does not apply.
pub(crate) fn summarise<'a, S, I>(
    starts: impl Iterator<Item = (S, &'a [Symbol])>,
    successors: impl Fn(S, Symbol) -> I,
    budget: &mut Budget,
) -> Checked<Summary<S>>
where
    S: Copy + Default + Ord + Hash,
    I: Iterator<Item: Into<Option<(S, &'a [Symbol])>>>,
{
    let mut summary = Summary::default();
    // An item says that its owner (none for a start) can reach `state` with `rest` in place of its own symbol.
    let mut found: Vec<_> = starts.map(|(state, rest)| (None, state, rest)).collect();
    let (mut pending, mut seen) = (Vec::new(), HashSet::default());
    let mut waiting: HashMap<(S, Symbol), Vec<_>> = HashMap::default();
    loop {
        budget.spend(found.len())?;
        for (owner, state, rest) in found.drain(..) {
            // `rest` is told apart by its address, since hashing its symbols would take quadratic time.
            if seen.insert((owner, state, rest.len(), rest.first().map(std::ptr::from_ref))) {
                budget.store(ITEM_CELLS)?;
                pending.push((owner, state, rest));
            }
        }
        let Some((owner, state, rest)) = pending.pop() else { break };
        match (rest.split_first(), owner) {
            (Some((&top, below)), _) => {
                if !summary.exits.contains_key(&(state, top)) {
                    for successor in successors(state, top) {
                        budget.spend(1)?;
                        found.extend(successor.into().map(|(next, stack)| (Some((state, top)), next, stack)));
                    }
                }
                found.extend(summary.exits.entry((state, top)).or_default().iter().map(|&exit| (owner, exit, below)));
                waiting.entry((state, top)).or_default().push((owner, below));
            }
            (None, Some(head)) => {
                summary.exits.entry(head).or_default().push(state);
                found.extend(waiting[&head].iter().map(|&(caller, below)| (caller, state, below)));
            }
            (None, None) => summary.emptied.push(state),
        }
    }
    summary.exits.values_mut().for_each(|exits| exits.sort_unstable());
    Ok(summary)
}
