//! Auxiliary heads for powers, and their arithmetic.
//!
//! `x^n` is `x x^h x^h` or `x x x^h x^h`. It starts with `x` itself, so its rules are hardly longer than those of `x`.

use super::Writer;
use super::steps::{Equality, Rewriter};
use crate::collections::length::Length;
use crate::collections::recursion::deeper;
use crate::engines::norms::primes::grammar::{Sym, Word};
use crate::engines::norms::tuning::primes::{LONG_RUN, RUN_PIECE};

impl Writer<'_, '_> {
    /// The symbol `x^count`, for a positive count.
    pub(super) fn power(&mut self, x: Sym, count: &Length) -> Sym {
        if *count == Length::ONE {
            return x;
        }
        if let Some(&power) = self.powers.get(&(x, count.clone())) {
            return power;
        }
        let (digit, half) = count.digit_and_half();
        let mut parts = vec![x; digit];
        if half != Length::ZERO {
            parts.extend([deeper(|| self.power(x, &half)); 2]);
        }
        let power = self.name(parts);
        self.powers.insert((x, count.clone()), power);
        power
    }

    /// Replaces `x^m x^n`, at this position, by `x^(m + n)`.
    pub(super) fn add(&mut self, rewriter: &mut Rewriter, position: usize, x: Sym, m: &Length, n: &Length) {
        let lemma = self.sum(x, m, n);
        let power = self.power(x, &(m + n));
        rewriter.replace(&mut self.steps, position, 2, &[power], lemma);
    }

    fn sum(&mut self, x: Sym, m: &Length, n: &Length) -> Equality {
        let key = (x, m.clone(), n.clone());
        if let Some(&lemma) = self.sums.get(&key) {
            return lemma;
        }
        let lemma = deeper(|| self.sum_anew(x, m, n));
        self.sums.insert(key, lemma);
        lemma
    }

    /// `x^m x^n` is `d h h e g g`, where the digits `d` and `e` are one or two `x`.
    fn sum_anew(&mut self, x: Sym, m: &Length, n: &Length) -> Equality {
        let (d, h) = m.digit_and_half();
        let (e, g) = n.digit_and_half();
        let word = [self.power(x, m), self.power(x, n)];
        let half = &h + &g;
        let mut rewriter = self.rewriter(&word);
        for position in [1, 0].into_iter().filter(|&position| word[position] != x) {
            self.expand(&mut rewriter, position, word[position]);
        }
        if h != Length::ZERO {
            // To `d e h h g g`.
            for position in (d..d + e).flat_map(|start| [start + 1, start]) {
                self.swap(&mut rewriter, position, x, &h, &Length::ONE);
            }
        }
        if h != Length::ZERO && g != Length::ZERO {
            // To `d e h g h g`, and on to `d e half half`.
            self.swap(&mut rewriter, d + e + 1, x, &h, &g);
            self.add(&mut rewriter, d + e + 2, x, &h, &g);
            self.add(&mut rewriter, d + e, x, &h, &g);
        }
        if d + e > 2 && half != Length::ZERO {
            // The carry: the last two `x` go into the halves.
            self.swap(&mut rewriter, d + e - 1, x, &Length::ONE, &half);
            self.add(&mut rewriter, d + e, x, &Length::ONE, &half);
            self.add(&mut rewriter, d + e - 2, x, &Length::ONE, &half);
        }
        let power = self.power(x, &(m + n));
        self.fold(&mut rewriter, 0, power);
        rewriter.finish(&mut self.steps)
    }

    /// Replaces `x^m x^n`, at this position, by `x^n x^m`.
    fn swap(&mut self, rewriter: &mut Rewriter, position: usize, x: Sym, m: &Length, n: &Length) {
        if m != n {
            let forth = self.sum(x, m, n);
            let back = self.sum(x, n, m);
            let swapped = [self.power(x, n), self.power(x, m)];
            let lemma = self.steps.meet(forth, back);
            rewriter.replace(&mut self.steps, position, 2, &swapped, lemma);
        }
    }

    /// Starts to rewrite an ended word, with a power for each long run. Also gives the new word, without its end.
    pub(super) fn without_runs(&mut self, word: &[Sym]) -> (Rewriter, Word) {
        let mut rewriter = Rewriter::new(self.steps.word(word));
        let mut word = word[..word.len() - 1].to_vec();
        loop {
            let mut shorter = Word::new();
            for run in word.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(RUN_PIECE)) {
                if run.len() < LONG_RUN {
                    shorter.extend(run);
                } else {
                    let (power, lemma) = self.run(run);
                    rewriter.replace(&mut self.steps, shorter.len(), run.len(), &[power], lemma);
                    shorter.push(power);
                }
            }
            if shorter.len() == word.len() {
                return (rewriter, word);
            }
            word = shorter;
        }
    }

    /// The power for copies of one symbol, and the lemma that they equal it. Each call halves the run.
    fn run(&mut self, run: &[Sym]) -> (Sym, Equality) {
        let half = (run.len() - 1) / 2;
        let power = self.power(run[0], &Length::Small(run.len() as u64));
        let mut rewriter = self.rewriter(run);
        let digit = run.len() - 2 * half;
        if half > 0 {
            let (inner, lemma) = self.run(&run[..half]);
            rewriter.replace(&mut self.steps, digit, half, &[inner], lemma);
            rewriter.replace(&mut self.steps, digit + 1, half, &[inner], lemma);
        }
        if run.len() > 1 {
            self.fold(&mut rewriter, 0, power);
        }
        (power, rewriter.finish(&mut self.steps))
    }
}
