//! The sure way to equate alike words: rewrite both to a short form that depends on their primes alone.
//!
//! This is Jeż's recompression. Level by level, runs of one letter or pairs of neighbours become new letters. At each
//! level, the letters at either end that might merge with a neighbour outside the word are set aside first. The form
//! is all that was set aside, so joining two forms only has work to do where they meet.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Writer;
use super::steps::{Equality, Rewriter};
use crate::collections::length::Length;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::norms::primes::fingerprint::scramble;
use crate::engines::norms::primes::grammar::{Sym, Word};
use crate::engines::norms::tuning::primes::RUN_LEVELS;

/// Copies of a letter, written as one power.
#[derive(Clone)]
pub struct Token {
    letter: Sym,
    count: Length,
    /// Where it was set aside. The levels of a form rise, then fall.
    level: u32,
}

/// The form of a symbol, with the lemma that it equals that.
pub type Form = (Rc<[Token]>, Equality);

fn letter(letter: Sym, level: u32) -> Token {
    Token { letter, count: Length::ONE, level }
}

/// At each level, a random half of the letters may start a pair, and the others may end one.
fn starts_pair(token: &Token) -> bool {
    scramble(u64::from(token.level) << 32 | u64::from(token.letter)) & 1 == 1
}

impl Writer<'_, '_> {
    /// Equates two alike words above the variable.
    pub(super) fn by_canonical_form(&mut self, left: &[Sym], right: &[Sym]) -> Metered<Equality> {
        let first = self.form_of_word(left)?.1;
        let second = self.form_of_word(right)?.1;
        Ok(self.steps.meet(first, second))
    }

    fn form(&mut self, symbol: Sym) -> Metered<Form> {
        if self.factors.of(symbol).parts.is_none() {
            return Ok(([letter(symbol, 0)].into(), None));
        }
        if !self.forms.contains_key(&symbol) {
            let (parts, expansion) = self.expansion(symbol);
            let (tokens, lemma) = deeper(|| self.form_of_word(&parts))?;
            self.forms.insert(symbol, (tokens, self.steps.trans(expansion, lemma)));
        }
        Ok(self.forms[&symbol].clone())
    }

    /// Joins the forms of the symbols one by one, from the lighter end. Words that double level by level mostly share
    /// that end, and so they share the lemmas about its powers.
    fn form_of_word(&mut self, word: &[Sym]) -> Metered<Form> {
        let half = word.len() / 2;
        let goes_backwards = self.factors.norm(&word[..half]) > self.factors.norm(&word[word.len() - half..]);
        let mut rewriter = self.rewriter(word);
        let mut joined = VecDeque::new();
        for done in 0..word.len() {
            let index = if goes_backwards { word.len() - 1 - done } else { done };
            let (tokens, lemma) = self.form(word[index])?;
            let spelled: Word = tokens.iter().map(|token| self.power(token.letter, &token.count)).collect();
            self.meter.spend(8 * (joined.len() + tokens.len()))?;
            let tokens = tokens.iter().cloned().collect();
            let (start, position, [left, right]) =
                if goes_backwards { (index, index, [tokens, joined]) } else { (0, joined.len(), [joined, tokens]) };
            rewriter.replace(&mut self.steps, position, 1, &spelled, lemma);
            joined = self.join(&mut rewriter, start, left, right).into();
        }
        Ok((Vec::from(joined).into(), rewriter.finish(&mut self.steps)))
    }

    /// Rewrites two forms, which follow each other from the position `start`, to the form of both together.
    fn join(
        &mut self,
        rewriter: &mut Rewriter,
        start: usize,
        mut left: VecDeque<Token>,
        mut right: VecDeque<Token>,
    ) -> Vec<Token> {
        // From `start`, the word is `front left seam right back`, with `back` in reverse.
        let mut front = Vec::new();
        let mut seam = VecDeque::new();
        let mut back = Vec::new();
        let mut level = 0;
        while !(left.is_empty() && seam.is_empty() && right.is_empty()) {
            let is_due = |token: Option<&Token>| token.is_some_and(|token| token.level == level);
            while is_due(left.back()) {
                left.pop_back().into_iter().for_each(|token| seam.push_front(token));
            }
            while is_due(right.front()) {
                seam.extend(right.pop_front());
            }
            while is_due(left.front()) {
                front.extend(left.pop_front());
            }
            while is_due(right.back()) {
                back.extend(right.pop_back());
            }
            let merges_runs = level % RUN_LEVELS == 0;
            if merges_runs {
                seam = self.merge_runs(rewriter, start + front.len() + left.len(), seam);
            }
            if left.is_empty() && seam.front().is_some_and(|first| merges_runs || !starts_pair(first)) {
                front.extend(seam.pop_front());
            }
            if right.is_empty() && seam.back().is_some_and(|last| merges_runs || starts_pair(last)) {
                back.extend(seam.pop_back());
            }
            if !merges_runs {
                seam = self.merge_pairs(rewriter, start + front.len() + left.len(), seam);
            }
            level += 1;
            seam.iter_mut().for_each(|token| *token = letter(self.power(token.letter, &token.count), level));
        }
        front.extend(back.into_iter().rev());
        front
    }

    fn merge_runs(&mut self, rewriter: &mut Rewriter, start: usize, seam: VecDeque<Token>) -> VecDeque<Token> {
        let mut merged = VecDeque::<Token>::new();
        for token in seam {
            let end = start + merged.len();
            match merged.back_mut() {
                Some(last) if last.letter == token.letter => {
                    self.add(rewriter, end - 1, token.letter, &last.count, &token.count);
                    last.count = &last.count + &token.count;
                }
                _ => merged.push_back(token),
            }
        }
        merged
    }

    fn merge_pairs(&mut self, rewriter: &mut Rewriter, start: usize, mut seam: VecDeque<Token>) -> VecDeque<Token> {
        let mut merged = VecDeque::new();
        while let Some(mut token) = seam.pop_front() {
            if let Some(next) = seam.front().filter(|next| starts_pair(&token) && !starts_pair(next)) {
                token.letter = self.name(vec![token.letter, next.letter]);
                self.fold(rewriter, start + merged.len(), token.letter);
                seam.pop_front();
            }
            merged.push_back(token);
        }
        merged
    }
}
