//! The steps of a tableau under construction, shared and without needless ones.

use pdacert_certs::proof::{Step, StepRef, TermRef};

use crate::collections::interner::Interner;

/// A step, or none where both sides are the same term.
pub(crate) type Derived = Option<StepRef>;

/// Equal steps have one position, and premises come first, as `Tableau::steps` demands.
#[derive(Default)]
pub(crate) struct Steps(Interner<Step>);

impl Steps {
    pub fn add(&mut self, step: Step) -> StepRef {
        self.0.number(step)
    }

    pub fn get(&self, step: StepRef) -> &Step {
        &self.0[step]
    }

    pub fn into_list(self) -> Vec<Step> {
        self.0.into_values()
    }

    /// A step even where none was needed; `term` is then both its sides.
    pub fn or_refl(&mut self, derived: Derived, term: TermRef) -> StepRef {
        derived.unwrap_or_else(|| self.add(Step::Refl(term)))
    }

    pub fn sym(&mut self, derived: Derived) -> Derived {
        derived.map(|step| if let Step::Sym(inner) = *self.get(step) { inner } else { self.add(Step::Sym(step)) })
    }

    pub fn trans(&mut self, first: Derived, second: Derived) -> Derived {
        first.zip(second).map(|(first, second)| self.add(Step::Trans(first, second))).or(first).or(second)
    }

    /// The variables of the substitution must ascend.
    pub fn instance(&mut self, step: StepRef, substitution: &[(u32, TermRef)]) -> StepRef {
        if substitution.is_empty() { step } else { self.add(Step::Instance(step, substitution.to_vec())) }
    }
}
