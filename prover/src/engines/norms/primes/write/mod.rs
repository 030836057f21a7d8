//! Writes the tableau of a base. The work is in proving alike words equal, though they may have 2^60 primes.

mod align;
mod canonical;
mod output;
mod powers;
mod steps;

use std::rc::Rc;

use foldhash::HashMap;
use pdacert_certs::proof::Proof;

use self::align::Unaligned;
use self::steps::{Equality, Inference, Rewriter, WordSteps};
use super::base::{Base, Hop, PairId};
use super::factors::Factors;
use super::grammar::{Grammar, Sym, Word};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};

pub fn proof(grammar: &Grammar, factors: Factors, base: &Base, meter: &mut Meter) -> Metered<Proof> {
    output::proof(Writer {
        grammar,
        base,
        factors,
        meter,
        steps: WordSteps::default(),
        names: HashMap::default(),
        powers: HashMap::default(),
        sums: HashMap::default(),
        aligned: HashMap::default(),
        fuel: align::fuel(grammar),
        forms: HashMap::default(),
    })
}

struct Writer<'a, 'm> {
    grammar: &'a Grammar,
    base: &'a Base,
    /// Past the grammar's symbols come the auxiliary heads. Each has the moves of its parts.
    factors: Factors,
    meter: &'a mut Meter<'m>,
    steps: WordSteps,
    /// The auxiliary head for each word that has one.
    names: HashMap<Word, Sym>,
    powers: HashMap<(Sym, Length), Sym>,
    /// For `(x, m, n)`, the lemma `x^m x^n = x^(m + n)`.
    sums: HashMap<(Sym, Length, Length), Equality>,
    aligned: HashMap<[Word; 2], Equality>,
    /// What the attempts at alignment may still spend.
    fuel: usize,
    forms: HashMap<Sym, canonical::Form>,
}

impl Writer<'_, '_> {
    /// Equates two ended words by a list of hops.
    fn chain(&mut self, from: &[Sym], hops: &[Hop], to: &[Sym]) -> Metered<Equality> {
        let mut reached = from.to_vec();
        let mut equality = None;
        for hop in hops {
            let [before, after] = [hop.is_flipped, !hop.is_flipped]
                .map(|side| [&hop.prefix[..], &self.base.pairs[hop.pair as usize].sides[usize::from(side)]].concat());
            let approach = self.alike(&reached, &before)?;
            let pair = self.pair(hop.pair, hop.is_flipped);
            let jump = self.steps.below(&hop.prefix, pair);
            equality = [approach, jump].into_iter().fold(equality, |first, second| self.steps.trans(first, second));
            reached = after;
        }
        let last = self.alike(&reached, to)?;
        Ok(self.steps.trans(equality, last))
    }

    fn pair(&mut self, pair: PairId, is_flipped: bool) -> Equality {
        let step = self.steps.infer(Inference::Base(pair));
        if is_flipped { self.steps.sym(step) } else { step }
    }

    /// Equates two alike words with the same end.
    fn alike(&mut self, left: &[Sym], right: &[Sym]) -> Metered<Equality> {
        self.meter.spend(left.len() + right.len())?;
        if left == right {
            return Ok(None);
        }
        let [(mut rewriter, left), (other, right)] = [left, right].map(|word| self.without_runs(word));
        let mut position = 0;
        for [from, to] in self.pieces(&left, &right) {
            let lemma = match self.align(from, to) {
                Ok(lemma) => lemma,
                Err(Unaligned::Growing) => self.by_canonical_form(from, to)?,
                Err(Unaligned::Halted(halt)) => return Err(halt),
            };
            self.meter.spend(4)?;
            rewriter.replace(&mut self.steps, position, from.len(), to, lemma);
            position += to.len();
        }
        let [first, second] = [rewriter, other].map(|rewriter| rewriter.finish(&mut self.steps));
        Ok(self.steps.meet(first, second))
    }

    /// Cuts two alike words wherever both have a boundary at the same norm.
    fn pieces<'w>(&self, mut left: &'w [Sym], mut right: &'w [Sym]) -> Vec<[&'w [Sym]; 2]> {
        let mut pieces = Vec::new();
        while !left.is_empty() || !right.is_empty() {
            let is_void = |word: &[Sym]| word.first().is_some_and(|&top| self.factors.of(top).norm == Length::ZERO);
            let mut lengths = match (is_void(left), is_void(right)) {
                _ if left.first() == right.first() => [1, 1],
                (true, _) => [1, 0],
                (_, true) => [0, 1],
                _ => [1, 1],
            };
            let mut norms = [&left[..lengths[0]], &right[..lengths[1]]].map(|word| self.factors.norm(word));
            while norms[0] != norms[1] {
                let side = usize::from(norms[1] < norms[0]);
                norms[side] = &norms[side] + &self.factors.of([left, right][side][lengths[side]]).norm;
                lengths[side] += 1;
            }
            pieces.push([&left[..lengths[0]], &right[..lengths[1]]]);
            left = &left[lengths[0]..];
            right = &right[lengths[1]..];
        }
        pieces
    }

    /// The auxiliary head that stands for a word.
    fn name(&mut self, parts: Word) -> Sym {
        *self.names.entry(parts).or_insert_with_key(|parts| self.factors.add(parts))
    }

    /// The parts of a symbol that is no prime, and the lemma that it equals them.
    fn expansion(&mut self, symbol: Sym) -> (Rc<[Sym]>, Equality) {
        let parts = self.factors.of(symbol).parts.clone().expect("the symbol has parts");
        let inference = match self.base.equations.get(&symbol) {
            Some(&pair) => Inference::Base(pair),
            None => Inference::Unfold(self.steps.open_word(&[symbol]), self.steps.open_word(&parts)),
        };
        (parts, self.steps.infer(inference))
    }

    /// Replaces the symbol at this position by its parts.
    fn expand(&mut self, rewriter: &mut Rewriter, position: usize, symbol: Sym) -> Rc<[Sym]> {
        let (parts, lemma) = self.expansion(symbol);
        rewriter.replace(&mut self.steps, position, 1, &parts, lemma);
        parts
    }

    /// Replaces the parts of a symbol, which start at this position, by the symbol.
    fn fold(&mut self, rewriter: &mut Rewriter, position: usize, symbol: Sym) {
        let (parts, lemma) = self.expansion(symbol);
        let lemma = self.steps.sym(lemma);
        rewriter.replace(&mut self.steps, position, parts.len(), &[symbol], lemma);
    }

    fn rewriter(&mut self, word: &[Sym]) -> Rewriter {
        Rewriter::new(self.steps.open_word(word))
    }
}
