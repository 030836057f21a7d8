//! Shared words and steps that equate them, and a cursor that rewrites a word at a constant cost per position passed.
//!
//! These are not yet a tableau's terms and steps: each stands for one of those in every state of a block.

use foldhash::HashMap;

use crate::collections::interner::Interner;
use crate::engines::norms::primes::base::PairId;
use crate::engines::norms::primes::grammar::{Sym, VARIABLE};

/// A position in [`WordSteps::cells`].
pub type WordId = u32;
/// A position in [`WordSteps::steps`].
pub type StepId = u32;
/// The step that equates two words; none if they are the same word.
pub type Equality = Option<StepId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Inference {
    Unfold(WordId, WordId),
    Sym(StepId),
    Instance(StepId, WordId),
    Base(PairId),
    Trans(StepId, StepId),
    Decompose(Sym, StepId),
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub top: Sym,
    /// None at the end of a word.
    pub below: Option<WordId>,
}

/// All that was derived, whether the proof will need it or not.
#[derive(Default)]
pub struct WordSteps {
    cells: Vec<Cell>,
    /// Those words that do not directly follow the word below them. So a long word needs no table.
    branches: HashMap<(Sym, Option<WordId>), WordId>,
    steps: Interner<Inference>,
}

impl WordSteps {
    pub fn cell(&self, word: WordId) -> Cell {
        self.cells[word as usize]
    }

    pub fn inference(&self, step: StepId) -> Inference {
        self.steps[step]
    }

    /// The number of an ended word.
    pub fn word(&mut self, word: &[Sym]) -> WordId {
        let end = self.intern(word[word.len() - 1], None);
        self.above(&word[..word.len() - 1], end)
    }

    /// The number of a word above the variable.
    pub fn open_word(&mut self, word: &[Sym]) -> WordId {
        let variable = self.word(&[VARIABLE]);
        self.above(word, variable)
    }

    fn above(&mut self, word: &[Sym], below: WordId) -> WordId {
        word.iter().rev().fold(below, |below, &top| self.intern(top, Some(below)))
    }

    fn intern(&mut self, top: Sym, below: Option<WordId>) -> WordId {
        let fresh = self.cells.len() as WordId;
        let next = below.map_or(WordId::MAX, |below| below + 1);
        let follows =
            self.cells.get(next as usize).map_or(next == fresh, |term| (term.top, term.below) == (top, below));
        let term = if follows { next } else { *self.branches.entry((top, below)).or_insert(fresh) };
        if term == fresh {
            self.cells.push(Cell { top, below });
        }
        term
    }

    pub fn infer(&mut self, inference: Inference) -> Equality {
        Some(self.steps.number(inference))
    }

    pub fn sym(&mut self, equality: Equality) -> Equality {
        match self.inference(equality?) {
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
    rest: WordId,
    /// What was done to the rest since the cursor came here from the left.
    done: Equality,
}

impl Rewriter {
    pub fn new(term: WordId) -> Self {
        Self { passed: Vec::new(), rest: term, done: None }
    }

    /// Replaces `length` symbols at `position` by a word, with a lemma that equates the two above the variable.
    pub fn replace(&mut self, steps: &mut WordSteps, position: usize, length: usize, word: &[Sym], lemma: Equality) {
        let Some(lemma) = lemma else { return };
        self.seek(steps, position);
        let tail = (0..length).fold(self.rest, |term, _| steps.cells[term as usize].below.expect("the end stays"));
        let is_variable = steps.cells[tail as usize].top == VARIABLE;
        let instance = if is_variable { Some(lemma) } else { steps.infer(Inference::Instance(lemma, tail)) };
        self.done = steps.trans(self.done, instance);
        self.rest = steps.above(word, tail);
    }

    /// Equates the first word with the last.
    pub fn finish(mut self, steps: &mut WordSteps) -> Equality {
        self.seek(steps, 0);
        self.done
    }

    fn seek(&mut self, steps: &mut WordSteps, position: usize) {
        while self.passed.len() < position {
            let Cell { top, below } = steps.cells[self.rest as usize];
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
