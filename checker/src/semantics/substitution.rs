//! Replaces the variables of terms, visiting each shared subterm once.

use crate::checked::Checked;
use crate::{Shape, Term, Terms};

/// The lists that a substitution works in. They are kept, since a large proof makes millions of small substitutions.
#[derive(Default)]
pub(super) struct Scratch {
    /// By term, its image under the present substitution. Only the entries of `done` are set.
    images: Vec<Option<Term>>,
    done: Vec<Term>,
    /// Terms whose images are wanted. Above each lie those of its arguments that lacked one.
    pending: Vec<Term>,
    arguments: Vec<Term>,
}

impl Terms {
    /// Replaces variables simultaneously; one for which `value` gives nothing stays.
    pub fn substitute(&mut self, mut root: Term, value: impl Fn(u32) -> Option<Term>) -> Checked<Term> {
        self.substitute_each([&mut root], |_, variable| value(variable)).map(|()| root)
    }

    /// Puts the arguments of `term` for the variables 0, 1, … in each of the right sides.
    pub(super) fn instantiate<'r>(
        &mut self,
        right_sides: impl IntoIterator<Item = &'r mut Term>,
        term: Term,
    ) -> Checked<()> {
        self.substitute_each(right_sides, |terms, variable| terms.arguments(term).get(variable as usize).copied())
    }

    fn substitute_each<'r>(
        &mut self,
        roots: impl IntoIterator<Item = &'r mut Term>,
        value: impl Fn(&Self, u32) -> Option<Term>,
    ) -> Checked<()> {
        let mut scratch = std::mem::take(&mut self.scratch);
        for root in roots {
            *root = self.image(*root, &value, &mut scratch)?;
        }
        // After a failure the lists are dropped instead, so no image outlives its substitution.
        scratch.done.drain(..).for_each(|term| scratch.images[term.0 as usize] = None);
        self.scratch = scratch;
        Ok(())
    }

    fn image(
        &mut self,
        root: Term,
        value: &impl Fn(&Self, u32) -> Option<Term>,
        scratch: &mut Scratch,
    ) -> Checked<Term> {
        let Scratch { images, done, pending, arguments } = scratch;
        let known = |terms: &Self, images: &[Option<Term>], term: Term| match terms.shape(term) {
            Shape::Var(variable) => Some(value(terms, variable).unwrap_or(term)),
            _ if terms.variable_bound(term) == 0 => Some(term),
            _ => images.get(term.0 as usize).copied().flatten(),
        };
        loop {
            let term = pending.last().copied().unwrap_or(root);
            if let Some(image) = known(self, images, term) {
                match pending.pop() {
                    Some(_) => continue,
                    None => return Ok(image),
                }
            }
            arguments.clear();
            for &argument in self.arguments(term) {
                match known(self, images, argument) {
                    Some(image) => arguments.push(image),
                    None => pending.push(argument),
                }
            }
            if arguments.len() == self.arguments(term).len() {
                images.resize(images.len().max(term.0 as usize + 1), None);
                let image = if arguments == self.arguments(term) {
                    self.budget.spend(1 + arguments.len()).map(|()| term)
                } else {
                    self.share(self.shape(term), arguments)
                };
                images[term.0 as usize] = Some(image?);
                done.push(term);
            }
        }
    }
}
