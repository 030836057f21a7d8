//! The tactics that replace a factor of a goal's left side by something that includes it.
//!
//! They aim at the *native* symbols, which the goal's right side can reach: a goal within one grammar is the easier.

use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::super::tuning::{LONGEST_FACTOR, MOST_QUOTIENTS, MOST_SYMBOLS_TO_PAIR};
use super::goals::{Goals, Inference};
use super::tactics::{Proposal, Proposals};
use crate::engine::meter::{Meter, Metered};

impl Goals {
    fn rewrite(&mut self, left: Form, positions: Range<usize>, by: Sum, right: &Sum) -> Proposal {
        let factor = self.grammar.form(&self.grammar.symbols(left)[positions.clone()]);
        let context = self.grammar.splice(left, positions.clone(), Form::EMPTY);
        let mut premises = vec![(factor, by.clone(), !self.grammar.is_nullable(context))];
        premises.extend(by.iter().map(|&by| (self.grammar.splice(left, positions.clone(), by), right.clone(), false)));
        Proposal { inference: Inference::Rewrite(positions), premises }
    }

    /// The single symbols that seem to include the form, and the empty form if that does.
    fn bounds(&mut self, form: Form, meter: &mut Meter) -> Metered<Rc<[Form]>> {
        if let Some(bounds) = self.bounds.get(&form) {
            return Ok(bounds.clone());
        }
        let mut bounds = Vec::new();
        for position in 0..=self.vocabulary.len() {
            let bound = self.vocabulary.get(position).map_or(Form::EMPTY, |&symbol| self.grammar.single(symbol));
            if self.grammar.least(bound) <= self.grammar.least(form) && self.believes(form, &[bound], meter)? {
                bounds.push(bound);
            }
        }
        Ok(self.bounds.entry(form).or_insert(bounds.into()).clone())
    }

    /// A single nonterminal is replaced only by what is native. No factor is replaced by what is new to the goal.
    pub(super) fn fold(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let own = self.reach(&[left], meter)?;
        let native = self.reach(right, meter)?;
        let mut proposals = Vec::new();
        let longest = self.grammar.len(left).saturating_sub(1).min(LONGEST_FACTOR);
        for (positions, factor) in self.factors(left, longest, &native) {
            let mut bounds = self.bounds(factor, meter)?.to_vec();
            bounds.retain(|&bound| self.is_over(bound, &native) || positions.len() > 1 && self.is_over(bound, &own));
            if positions.len() == 1 {
                bounds.extend(right);
            }
            for bound in sum(bounds) {
                proposals.push(self.rewrite(left, positions.clone(), sum([bound]), right));
            }
        }
        Ok(proposals)
    }

    /// Whether all nonterminals of the form are among these symbols.
    fn is_over(&self, form: Form, symbols: &FixedBitSet) -> bool {
        self.grammar
            .view(form)
            .iter()
            .all(|&symbol| self.grammar.is_letter(symbol) || symbols.contains(symbol as usize))
    }

    /// The form's factors of at most this length, the longest first. Of single symbols, those not in `native`.
    fn factors(&mut self, form: Form, longest: usize, native: &FixedBitSet) -> Vec<(Range<usize>, Form)> {
        let symbols = self.grammar.symbols(form);
        let mut factors = Vec::new();
        for length in (1..=longest).rev() {
            for (start, factor) in symbols.windows(length).enumerate() {
                let factor = self.grammar.form(factor);
                if length > 1 || !self.is_over(factor, native) {
                    factors.push((start..start + length, factor));
                }
            }
        }
        factors
    }

    pub(super) fn distribute(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let native = self.reach(right, meter)?;
        let singles = native.ones().map(|symbol| self.grammar.single(symbol as Symbol));
        let singles = sum(singles.chain([Form::EMPTY]));
        let mut proposals = Vec::new();
        let longest = self.grammar.len(left).saturating_sub(1).min(LONGEST_FACTOR);
        for (positions, factor) in self.factors(left, longest, &native) {
            if self.believes(factor, &singles, meter)? {
                for cover in self.covers(factor, &singles, meter)?.into_iter().filter(|cover| cover.len() > 1) {
                    proposals.push(self.rewrite(left, positions.clone(), cover, right));
                }
            }
        }
        Ok(proposals)
    }

    /// The other forms of at most two symbols that seem to be included in the form.
    fn parts(&mut self, form: Form, meter: &mut Meter) -> Metered<Rc<[Form]>> {
        if let Some(parts) = self.parts.get(&form) {
            return Ok(parts.clone());
        }
        let mut singles: Vec<Form> = self.vocabulary.iter().map(|&symbol| self.grammar.single(symbol)).collect();
        singles.push(Form::EMPTY);
        let mut parts = Vec::new();
        for &first in &singles {
            for &second in &singles {
                let part = self.grammar.concat(&[first, second]);
                if part != form && self.believes(part, &[form], meter)? {
                    parts.push(part);
                }
            }
        }
        Ok(self.parts.entry(form).or_insert(sum(parts).into_vec().into()).clone())
    }

    pub(super) fn exchange(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let mut proposals = Vec::new();
        if self.vocabulary.len() > MOST_SYMBOLS_TO_PAIR {
            return Ok(proposals);
        }
        let native = self.reach(right, meter)?;
        for (positions, factor) in self.factors(left, 2, &native) {
            let mut parts = self.parts(factor, meter)?.to_vec();
            parts.retain(|&part| self.is_over(part, &native));
            if self.believes(factor, &parts, meter)? {
                for cover in self.covers(factor, &parts, meter)? {
                    proposals.push(self.rewrite(left, positions.clone(), cover, right));
                }
            }
        }
        Ok(proposals)
    }

    /// After Korenjak and Hopcroft: if `x y ≤ T`, then `y` is included in what `T` has after any word of `x`.
    pub(super) fn quotient(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let symbols = self.grammar.symbols(left);
        let mut proposals = Vec::new();
        for end in [End::Front, End::Back] {
            let mut quotient = right.clone();
            for count in 1..symbols.len() {
                let (symbol, far) = match end {
                    End::Front => (symbols[count - 1], count..symbols.len()),
                    End::Back => (symbols[symbols.len() - count], 0..symbols.len() - count),
                };
                quotient = self.after_shortest_word(end, symbol, quotient, meter)?;
                let factor = self.grammar.form(&symbols[far.clone()]);
                if self.believes(factor, &quotient, meter)? {
                    for cover in self.covers(factor, &quotient, meter)? {
                        proposals.push(self.rewrite(left, far.clone(), cover, right));
                    }
                }
            }
        }
        Ok(proposals)
    }

    /// What the forms have after a shortest word of the symbol; nothing if that is too much to be of use.
    fn after_shortest_word(&mut self, end: End, symbol: Symbol, mut forms: Sum, meter: &mut Meter) -> Metered<Sum> {
        let Some(mut word) = self.oracle.shortest_word(&mut self.grammar, symbol, meter)? else {
            return Ok(Sum::new());
        };
        if end == End::Back {
            word.reverse();
        }
        for letter in word {
            let found = self.grammar.derivatives(end, &forms, meter)?.into_iter().find(|(other, _)| *other == letter);
            forms = found.map(|(_, forms)| forms).filter(|forms| forms.len() <= MOST_QUOTIENTS).unwrap_or_default();
        }
        Ok(forms)
    }
}
