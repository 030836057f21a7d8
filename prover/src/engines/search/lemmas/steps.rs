//! The steps of a tableau under construction, shared and without needless ones.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::{Step, StepRef, TermRef};

/// A step, or none where both sides are the same term.
pub type Derived = Option<StepRef>;

#[derive(Default)]
pub struct Steps {
    pub list: Vec<Step>,
    table: HashTable<(StepRef, u64)>,
}

impl Steps {
    pub fn add(&mut self, step: Step) -> StepRef {
        let (hash, next) = (FixedState::default().hash_one(&step), self.list.len() as StepRef);
        let is_step = |&(known, other): &(StepRef, u64)| other == hash && self.list[known as usize] == step;
        let position = self.table.entry(hash, is_step, |entry| entry.1).or_insert((next, hash)).get().0;
        self.list.extend((position == next).then_some(step));
        position
    }

    pub fn or_refl(&mut self, derived: Derived, term: TermRef) -> StepRef {
        derived.unwrap_or_else(|| self.add(Step::Refl(term)))
    }

    pub fn sym(&mut self, derived: Derived) -> Derived {
        derived
            .map(|step| if let Step::Sym(inner) = self.list[step as usize] { inner } else { self.add(Step::Sym(step)) })
    }

    pub fn trans(&mut self, first: Derived, second: Derived) -> Derived {
        first.zip(second).map(|(first, second)| self.add(Step::Trans(first, second))).or(first).or(second)
    }

    pub fn instance(&mut self, step: StepRef, substitution: &[(u32, TermRef)]) -> StepRef {
        if substitution.is_empty() { step } else { self.add(Step::Instance(step, substitution.to_vec())) }
    }
}
