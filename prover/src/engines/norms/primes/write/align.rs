//! The short way to equate alike words: expand the greatest symbol, and cancel. It gives up where words keep growing.

use super::Writer;
use super::steps::{Equality, Rewriter};
use crate::collections::recursion::deeper;
use crate::engine::meter::Halt;
use crate::engines::norms::primes::grammar::{Grammar, Sym, Word};
use crate::engines::norms::tuning::primes::{ALIGNMENTS_PER_RULE, SPARE_RULES, WIDEST_ALIGNMENT};

pub enum Unaligned {
    Growing,
    Halted(Halt),
}

/// How many pairs of words may be looked at in a whole proof.
pub fn fuel(grammar: &Grammar) -> usize {
    ALIGNMENTS_PER_RULE * (SPARE_RULES + grammar.symbols.iter().map(|symbol| symbol.rules.len()).sum::<usize>())
}

impl Writer<'_, '_> {
    /// Equates two alike words above the variable.
    pub(super) fn align(&mut self, left: &[Sym], right: &[Sym]) -> Result<Equality, Unaligned> {
        if left == right {
            return Ok(None);
        }
        if left > right {
            return self.align(right, left).map(|lemma| self.steps.sym(lemma));
        }
        let key = [left.to_vec(), right.to_vec()];
        if let Some(&lemma) = self.aligned.get(&key) {
            return Ok(lemma);
        }
        self.fuel = self.fuel.checked_sub(1).ok_or(Unaligned::Growing)?;
        self.meter.spend(16 * (left.len() + right.len())).map_err(Unaligned::Halted)?;
        let lemma = deeper(|| self.align_anew(key.clone()))?;
        self.aligned.insert(key, lemma);
        Ok(lemma)
    }

    fn align_anew(&mut self, mut words: [Word; 2]) -> Result<Equality, Unaligned> {
        let [mut left, mut right] = words.each_ref().map(|word| self.rewriter(word));
        if let pieces @ [_, _, ..] = &self.pieces(&words[0], &words[1])[..] {
            let mut position = 0;
            for [from, to] in pieces {
                let lemma = self.align(from, to)?;
                left.replace(&mut self.steps, position, from.len(), to, lemma);
                position += to.len();
            }
            return Ok(left.finish(&mut self.steps));
        }
        if words[0].len() + words[1].len() > WIDEST_ALIGNMENT {
            return Err(Unaligned::Growing);
        }
        let symbols = || words.iter().flatten().copied();
        let parts = |symbol: &Sym| self.factors.of(*symbol).parts.as_ref().map(|parts| parts.len());
        let twin = symbols().find(|symbol| parts(symbol).is_some_and(|count| count <= 1));
        let greatest =
            symbols().filter(|symbol| parts(symbol).is_some()).max_by_key(|&x| (&self.factors.of(x).norm, x));
        let movable = if twin.is_none() { self.movable(&words) } else { None };
        for (word, rewriter) in words.iter_mut().zip([&mut left, &mut right]) {
            match movable {
                Some(symbol) => self.bring_to_front(word, rewriter, symbol)?,
                None => self.expand_all(word, rewriter, twin.or(greatest).ok_or(Unaligned::Growing)?),
            }
        }
        let first = left.finish(&mut self.steps);
        let between = self.align(&words[0], &words[1])?;
        let first = self.steps.trans(first, between);
        let second = right.finish(&mut self.steps);
        Ok(self.steps.meet(first, second))
    }

    /// A symbol of both words that commutes with all that come before it; of these, one with the fewest to pass.
    fn movable(&self, words: &[Word; 2]) -> Option<Sym> {
        let passed = |word: &Word, symbol: Sym| {
            let before = &word[..word.iter().position(|&other| other == symbol)?];
            let commutes =
                |&other: &Sym| self.factors.fingerprint(&[symbol, other]) == self.factors.fingerprint(&[other, symbol]);
            before.iter().all(commutes).then_some(before.len())
        };
        // Moving rests on the lemma `x y = y x`, so that lemma must be proved without moving.
        let candidates = words[0].iter().filter(|_| words[0].len() + words[1].len() > 4);
        candidates.filter_map(|&x| Some((passed(&words[0], x)? + passed(&words[1], x)?, x))).min().map(|(_, x)| x)
    }

    fn bring_to_front(&mut self, word: &mut Word, rewriter: &mut Rewriter, symbol: Sym) -> Result<(), Unaligned> {
        for position in (0..word.iter().take_while(|&&other| other != symbol).count()).rev() {
            let lemma = self.align(&[word[position], symbol], &[symbol, word[position]])?;
            word.swap(position, position + 1);
            rewriter.replace(&mut self.steps, position, 2, &word[position..position + 2], lemma);
        }
        Ok(())
    }

    fn expand_all(&mut self, word: &mut Word, rewriter: &mut Rewriter, symbol: Sym) {
        for position in (0..word.len()).rev() {
            if word[position] == symbol {
                word.splice(position..=position, self.expand(rewriter, position, symbol).iter().copied());
            }
        }
    }
}
