//! Shared terms and steps over words, and a cursor that rewrites a word at a constant cost per position passed.

use std::hash::Hash;

use foldhash::HashMap;

use crate::engines::norms::primes::base::PairId;
use crate::engines::norms::primes::grammar::{Sym, VARIABLE};

/// A position in [`Steps::terms`].
pub type TermId = u32;
/// A position in [`Steps::steps`].
pub type StepId = u32;
/// The step that equates two words; none if they are the same word.
pub type Equality = Option<StepId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Inference {
    Refl(TermId),
    Unfold(TermId, TermId),
    Sym(StepId),
    Instance(StepId, TermId),
    Base(PairId),
    Trans(StepId, StepId),
    Decompose(Sym, StepId),
}

pub struct Numbered<T> {
    pub items: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: HashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Numbered<T> {
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() as u32 - 1
        })
    }
}

#[derive(Clone, Copy)]
pub struct Term {
    pub top: Sym,
    /// None at the end of a word.
    pub below: Option<TermId>,
}

/// All that was derived, whether the proof will need it or not.
#[derive(Default)]
pub struct Steps {
    pub terms: Vec<Term>,
    /// Those terms that do not directly follow the term below them. So a long word needs no table.
    branches: HashMap<(Sym, Option<TermId>), TermId>,
    pub steps: Numbered<Inference>,
}

impl Steps {
    /// The term of an ended word.
    pub fn term(&mut self, word: &[Sym]) -> TermId {
        let end = self.intern(word[word.len() - 1], None);
        self.above(&word[..word.len() - 1], end)
    }

    /// The term of a word above the variable.
    pub fn open_term(&mut self, word: &[Sym]) -> TermId {
        let variable = self.term(&[VARIABLE]);
        self.above(word, variable)
    }

    fn above(&mut self, word: &[Sym], below: TermId) -> TermId {
        word.iter().rev().fold(below, |below, &top| self.intern(top, Some(below)))
    }

    fn intern(&mut self, top: Sym, below: Option<TermId>) -> TermId {
        let (fresh, next) = (self.terms.len() as TermId, below.map_or(TermId::MAX, |below| below + 1));
        let follows =
            self.terms.get(next as usize).map_or(next == fresh, |term| (term.top, term.below) == (top, below));
        let term = if follows { next } else { *self.branches.entry((top, below)).or_insert(fresh) };
        if term == fresh {
            self.terms.push(Term { top, below });
        }
        term
    }

    pub fn infer(&mut self, inference: Inference) -> Equality {
        Some(self.steps.number(inference))
    }

    pub fn sym(&mut self, equality: Equality) -> Equality {
        match self.steps.items[equality? as usize] {
            Inference::Sym(premise) => Some(premise),
            Inference::Unfold(left, right) => self.infer(Inference::Unfold(right, left)),
            _ => self.infer(Inference::Sym(equality?)),
        }
    }

    pub fn trans(&mut self, first: Equality, second: Equality) -> Equality {
        first.zip(second).map_or(first.or(second), |(first, second)| self.infer(Inference::Trans(first, second)))
    }

    /// `a = b` from `a = c` and `b = c`.
    pub fn meet(&mut self, first: Equality, second: Equality) -> Equality {
        let back = self.sym(second);
        if first == second { None } else { self.trans(first, back) }
    }

    pub fn below(&mut self, prefix: &[Sym], equality: Equality) -> Equality {
        prefix.iter().rev().try_fold(equality?, |step, &top| self.infer(Inference::Decompose(top, step)))
    }
}

/// A word that is being rewritten, split at a cursor.
pub struct Rewriter {
    /// Each symbol before the cursor, with the rewriting that was done to the word that starts there.
    passed: Vec<(Sym, Equality)>,
    rest: TermId,
    /// What was done to the rest since the cursor came here from the left.
    done: Equality,
}

impl Rewriter {
    pub fn new(term: TermId) -> Self {
        Self { passed: Vec::new(), rest: term, done: None }
    }

    /// Replaces `length` symbols at `position` by a word, with a lemma that equates the two above the variable.
    pub fn replace(&mut self, steps: &mut Steps, position: usize, length: usize, word: &[Sym], lemma: Equality) {
        let Some(lemma) = lemma else { return };
        self.seek(steps, position);
        let tail = (0..length).fold(self.rest, |term, _| steps.terms[term as usize].below.expect("the end stays"));
        let is_variable = steps.terms[tail as usize].top == VARIABLE;
        let instance = if is_variable { Some(lemma) } else { steps.infer(Inference::Instance(lemma, tail)) };
        self.done = steps.trans(self.done, instance);
        self.rest = steps.above(word, tail);
    }

    /// Equates the first word with the last.
    pub fn finish(mut self, steps: &mut Steps) -> Equality {
        self.seek(steps, 0);
        self.done
    }

    fn seek(&mut self, steps: &mut Steps, position: usize) {
        while self.passed.len() < position {
            let Term { top, below } = steps.terms[self.rest as usize];
            self.passed.push((top, self.done.take()));
            self.rest = below.expect("the cursor stays in the word");
        }
        for (top, earlier) in self.passed.drain(position..).rev() {
            let later = steps.below(&[top], self.done);
            self.done = steps.trans(earlier, later);
            self.rest = steps.above(&[top], self.rest);
        }
    }
}
