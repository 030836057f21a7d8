//! Which terms are returning, and which are reading. The proof lists the heads; their rules must bear it out.

use foldhash::HashSet;
use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;

use super::rejection::{At, Checked, Fault, Place, Rejection, require};
use crate::{Action, Grammar, Shape, Term, Terms};

/// What holds of every run of a term.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    /// It ends in a variable, never in an exit.
    pub returning: bool,
    /// It has a letter.
    pub reading: bool,
}

pub(super) struct Guards {
    returning: HashSet<Head>,
    reading: HashSet<Head>,
    /// For the first terms of the store, in order.
    known: Vec<Guard>,
}

impl Guards {
    pub fn check(grammar: &mut Grammar, proof: &Inclusion) -> Result<Self, Rejection> {
        let mut guards = Self {
            returning: proof.returning.iter().copied().collect(),
            reading: proof.reading.iter().copied().collect(),
            known: Vec::new(),
        };
        for (position, &head) in proof.returning.iter().enumerate() {
            let returns = |label, target: Guard| !matches!(label, Label::Exit(_)) && target.returning;
            guards.check_rules(grammar, head, returns, Fault::NotReturning).at(Place::Returning(position))?;
        }
        for (position, &head) in proof.reading.iter().enumerate() {
            let reads =
                |label, target: Guard| matches!(label, Label::Letter(_)) || label == Label::Tau && target.reading;
            guards.check_rules(grammar, head, reads, Fault::NotReading).at(Place::Reading(position))?;
        }
        Ok(guards)
    }

    fn check_rules(
        &mut self,
        grammar: &mut Grammar,
        head: Head,
        allowed: impl Fn(Label, Guard) -> bool,
        otherwise: Fault,
    ) -> Checked<()> {
        // Only a head that exists has an arity.
        grammar.arity(head)?;
        for &(action, target) in grammar.rules(head)?.iter() {
            grammar.terms.budget.spend(1)?;
            let target = self.of(&grammar.terms, target);
            require(matches!(action, Action::Label(label) if allowed(label, target)), otherwise)?;
        }
        Ok(())
    }

    /// A term comes after its arguments, so one pass over the store serves all calls.
    pub fn of(&mut self, terms: &Terms, term: Term) -> Guard {
        for next in (self.known.len() as u32..=term.0).map(Term) {
            let mut arguments = terms.arguments(next).iter().map(|argument| self.known[argument.0 as usize]);
            let guard = match terms.shape(next) {
                Shape::App(head) => {
                    let returns = self.returning.contains(&head);
                    Guard {
                        returning: returns && arguments.clone().all(|argument| argument.returning),
                        reading: self.reading.contains(&head) || returns && arguments.all(|argument| argument.reading),
                    }
                }
                Shape::Var(_) | Shape::Any => Guard { returning: true, reading: false },
            };
            self.known.push(guard);
        }
        self.known[term.0 as usize]
    }
}
