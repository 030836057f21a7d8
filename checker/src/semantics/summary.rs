//! The least fixpoint that says in which states a symbol can be popped.
//!
//! A *word* is a stack to be popped: a start, or the right side of a rule. Its *owner* is the head whose rule it is.
//! An *item* says that some symbols of a word can be popped, ending in some state. The invariants:
//!
//! - Each item and each exit stands for a real path, and is handled once.
//! - Each item that has a head on top is carried on by every exit of that head: by those found before it at once, and
//!   by later ones through the head's `waiting` list. So when no item is pending, the exits are closed under the rules.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};
use pdacert_certs::statement::Symbol;

use crate::budget::Budget;
use crate::checked::Checked;

/// Counts an item's hash entry and list entry against the limit on memory.
const ITEM_CELLS: usize = 16;

/// An automaton whose states have the type `S`.
pub(crate) trait Rules<'a, S> {
    /// The right side of each rule of a head, or none for a rule that does not apply.
    fn right_sides(&self, state: S, top: Symbol) -> impl Iterator<Item = Option<(S, &'a [Symbol])>>;

    /// The exits of a head, if an earlier summary has found them.
    fn known_exits(&self, _state: S, _top: Symbol) -> Option<&[S]> {
        None
    }
}

pub(crate) struct Summary<S> {
    /// For each head that a start can reach and that was not known, the states in which it can be popped, sorted.
    pub exits: HashMap<(S, Symbol), Vec<S>>,
    /// The states in which a start can empty its stack.
    pub emptied: Vec<S>,
}

/// A word's number, and how many of its symbols have been popped.
type Position = (u32, u32);
/// A head's number in [`Fixpoint::owners`].
type Owner = u32;
/// The owner of the starts.
const START: Owner = 0;

struct OwnerEntry<S> {
    exits: Vec<S>,
    /// The positions at which words go on once this head is popped.
    waiting: Vec<Position>,
}

struct Fixpoint<'a, 'b, S> {
    words: Vec<(Owner, &'a [Symbol])>,
    owners: Vec<OwnerEntry<S>>,
    heads: HashMap<(S, Symbol), Owner>,
    /// Items that have been found, and perhaps not for the first time.
    found: Vec<(Position, S)>,
    seen_items: HashSet<(Position, S)>,
    seen_exits: HashSet<(Owner, S)>,
    /// New items that are still to be handled.
    pending: Vec<(Position, S)>,
    budget: &'b mut Budget,
}

pub(crate) fn summarise<'a, S: Copy + Ord + Hash>(
    starts: impl IntoIterator<Item = (S, &'a [Symbol])>,
    rules: &impl Rules<'a, S>,
    budget: &mut Budget,
) -> Checked<Summary<S>> {
    let mut fixpoint = Fixpoint {
        words: Vec::new(),
        owners: Vec::new(),
        heads: HashMap::default(),
        found: Vec::new(),
        seen_items: HashSet::default(),
        seen_exits: HashSet::default(),
        pending: Vec::new(),
        budget,
    };
    fixpoint.add_owner(starts.into_iter().map(Some))?;
    while let Some((position, state)) = fixpoint.next_item()? {
        fixpoint.handle(position, state, rules)?;
    }
    let mut sorted_exits = |owner: Owner| {
        let mut exits = std::mem::take(&mut fixpoint.owners[owner as usize].exits);
        exits.sort_unstable();
        exits
    };
    let emptied = sorted_exits(START);
    Ok(Summary {
        exits: fixpoint.heads.into_iter().map(|(head, owner)| (head, sorted_exits(owner))).collect(),
        emptied,
    })
}

impl<'a, S: Copy + Ord + Hash> Fixpoint<'a, '_, S> {
    fn add_owner(&mut self, words: impl Iterator<Item = Option<(S, &'a [Symbol])>>) -> Checked<Owner> {
        let owner = self.owners.len() as Owner;
        self.owners.push(OwnerEntry { exits: Vec::new(), waiting: Vec::new() });
        for word in words {
            self.budget.spend(1)?;
            let Some((state, stack)) = word else { continue };
            if stack.is_empty() {
                self.add_exit(owner, state)?;
            } else {
                self.found.push(((self.words.len() as u32, 0), state));
                self.words.push((owner, stack));
            }
        }
        Ok(owner)
    }

    fn add_exit(&mut self, owner: Owner, state: S) -> Checked<()> {
        if self.seen_exits.insert((owner, state)) {
            // A start ends where some head or rule does, which has paid.
            self.budget.store(if owner == START { 0 } else { ITEM_CELLS })?;
            let entry = &mut self.owners[owner as usize];
            entry.exits.push(state);
            self.found.extend(entry.waiting.iter().map(|&position| (position, state)));
        }
        Ok(())
    }

    /// Sorts what has been found into exits, new items and repeats, and then gives a new item.
    fn next_item(&mut self) -> Checked<Option<(Position, S)>> {
        while let Some(item @ ((word, popped), state)) = self.found.pop() {
            self.budget.spend(1)?;
            let (owner, stack) = self.words[word as usize];
            if popped as usize == stack.len() {
                self.add_exit(owner, state)?;
            } else if self.seen_items.insert(item) {
                self.budget.store(ITEM_CELLS)?;
                self.pending.push(item);
            }
        }
        Ok(self.pending.pop())
    }

    fn handle(&mut self, (word, popped): Position, state: S, rules: &impl Rules<'a, S>) -> Checked<()> {
        let top = self.words[word as usize].1[popped as usize];
        let below = (word, popped + 1);
        if let Some(exits) = rules.known_exits(state, top) {
            self.found.extend(exits.iter().map(|&exit| (below, exit)));
            return Ok(());
        }
        let head = match self.heads.get(&(state, top)) {
            Some(&head) => head,
            None => {
                let head = self.add_owner(rules.right_sides(state, top))?;
                self.heads.insert((state, top), head);
                head
            }
        };
        let entry = &mut self.owners[head as usize];
        entry.waiting.push(below);
        self.found.extend(entry.exits.iter().map(|&exit| (below, exit)));
        Ok(())
    }
}
