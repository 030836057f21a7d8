//! Silent positions: the arguments that a head can reach by silent moves alone.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::Head;

use crate::checked::Checked;
use crate::{Grammar, Shape, Term};

/// Counts an entry of a hash table and of a list against the limit on memory.
const ENTRY_CELLS: usize = 8;

impl Grammar<'_> {
    /// Whether the head can reach its argument at this position by silent moves alone.
    pub fn is_silent_position(&self, head: Head, position: u32) -> bool {
        let Head::Top(state, symbol) = head else { return self.silent.contains(&(head, position)) };
        // The exits of a head that stands in a term are known. For any other, true is the answer that proves less.
        let Some(exits) = self.exits_within_limits(state, symbol) else { return true };
        exits.all.get(position as usize).is_some_and(|exit| exits.silent.binary_search(exit).is_ok())
    }

    /// The least fixpoint of: a head reaches the right sides of its silent rules, and on through silent positions.
    pub(super) fn find_silent_positions(&mut self) -> Checked<()> {
        let mut pending = Vec::new();
        for head in (0..self.terms.signature.auxiliary_arities.len() as u32).map(Head::Aux) {
            let silent_rules = self.rules[&head].listed.iter().filter(|&&(action, _)| self.is_silent(action));
            pending.extend(silent_rules.map(|&(_, right_side)| (head, right_side)));
        }
        let mut seen = HashSet::default();
        // For a position that is not known to be silent, who reaches which term if it turns out to be.
        let mut waiting: HashMap<(Head, u32), Vec<(Head, Term)>> = HashMap::default();
        while let Some((head, term)) = pending.pop() {
            if !seen.insert((head, term)) {
                continue;
            }
            self.terms.budget.store(ENTRY_CELLS * (1 + self.terms.arguments(term).len()))?;
            if let Shape::Var(position) = self.terms.shape(term) {
                self.silent.insert((head, position));
                pending.extend(waiting.remove(&(head, position)).unwrap_or_default());
            } else if let Shape::App(inner) = self.terms.shape(term) {
                for (position, &argument) in (0..).zip(self.terms.arguments(term)) {
                    let is_silent = self.is_silent_position(inner, position);
                    let list = if is_silent { &mut pending } else { waiting.entry((inner, position)).or_default() };
                    list.push((head, argument));
                }
            }
        }
        Ok(())
    }

    /// The variables with *some* occurrence that is reached from one of these terms through silent positions alone.
    pub(crate) fn silent_variables(&mut self, mut pending: Vec<Term>) -> Checked<Vec<u32>> {
        let mut variables = Vec::new();
        let mut seen = HashSet::default();
        while let Some(term) = pending.pop() {
            match self.terms.shape(term) {
                Shape::Var(variable) if seen.insert(term) => variables.push(variable),
                Shape::App(head) if seen.insert(term) => {
                    self.terms.budget.spend(1 + self.terms.arguments(term).len())?;
                    let arguments = (0..).zip(self.terms.arguments(term).iter().copied());
                    pending.extend(arguments.filter(|(at, _)| self.is_silent_position(head, *at)).map(|(_, t)| t));
                }
                _ => {}
            }
        }
        self.terms.budget.store(variables.len())?;
        Ok(variables)
    }
}
