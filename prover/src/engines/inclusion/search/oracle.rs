//! Tests inclusions on sample words. It may believe a false inclusion, but never denies a true one.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::super::grammar::{End, Form, Grammar, Sum, Symbol, sum};
use super::super::tuning::{MOST_PARSES_KEPT, SINGLE_COVERS};
use super::samples::{Samples, Word};
use crate::engine::meter::{Meter, Metered};

/// What is known of one form's samples in another form: a bit for each sample.
#[derive(Clone, Copy, Default)]
struct Trials {
    tried: u64,
    accepted: u64,
}

pub(super) struct Oracle {
    samples: Samples,
    /// The lengths of the word's prefixes that are words of the nonterminal, as bits.
    parses: HashMap<(Symbol, Word), u64>,
    trials: HashMap<(Form, Form), Trials>,
    /// How many samples a form has, once all are drawn.
    counts: HashMap<Form, u32>,
}

impl Oracle {
    pub fn new() -> Self {
        Self {
            samples: Samples::new(),
            parses: HashMap::default(),
            trials: HashMap::default(),
            counts: HashMap::default(),
        }
    }

    /// None if it is too long to be a sample.
    pub fn shortest_word(
        &mut self,
        grammar: &mut Grammar,
        symbol: Symbol,
        meter: &mut Meter,
    ) -> Metered<Option<Vec<Symbol>>> {
        Ok(self.samples.pool(grammar, symbol, meter)?.first().cloned())
    }

    /// Whether each sample of `left` is a word of some form of `right`.
    pub fn believes(&mut self, grammar: &mut Grammar, left: Form, right: &[Form], meter: &mut Meter) -> Metered<bool> {
        self.passes(grammar, left, right, u32::MAX, meter)
    }

    /// The same for the first `count` samples.
    pub fn passes(
        &mut self,
        grammar: &mut Grammar,
        left: Form,
        right: &[Form],
        count: u32,
        meter: &mut Meter,
    ) -> Metered<bool> {
        meter.spend(1 + right.len())?;
        if right.contains(&left) || right.is_empty() {
            return Ok(!right.is_empty());
        }
        if self.parses.len() > MOST_PARSES_KEPT {
            self.parses.clear();
        }
        let known = |&form: &Form| self.trials.get(&(left, form)).copied().unwrap_or_default();
        let mut trials: SmallVec<[Trials; 8]> = right.iter().map(known).collect();
        let mut accepted = trials.iter().fold(0, |bits, trials| bits | trials.accepted);
        let denied = trials.iter().fold(!accepted, |bits, trials| bits & trials.tried);
        if denied != 0 || self.counts.get(&left) == Some(&accepted.trailing_ones()) {
            return Ok(denied == 0);
        }
        let verdict = loop {
            let number = accepted.trailing_ones();
            if number >= count {
                break true;
            }
            let Some(word) = self.samples.get(grammar, left, number as usize, meter)? else {
                self.counts.insert(left, number);
                break true;
            };
            let bit = 1 << number;
            for (&form, trials) in right.iter().zip(&mut trials).filter(|(_, trials)| trials.tried & bit == 0) {
                trials.tried |= bit;
                if self.prefixes(grammar, form, word, meter)? >> self.samples.spelling(word).length == 1 {
                    trials.accepted |= bit;
                    accepted |= bit;
                    break;
                }
            }
            if accepted & bit == 0 {
                break false;
            }
        };
        self.trials.extend(right.iter().map(|&form| (left, form)).zip(trials));
        Ok(verdict)
    }

    /// Parts of `right` that seem to be enough for `left`: single forms if there are any, else one from which no form
    /// can be dropped.
    pub fn covers(
        &mut self,
        grammar: &mut Grammar,
        left: Form,
        right: &[Form],
        meter: &mut Meter,
    ) -> Metered<Vec<Sum>> {
        if right.contains(&left) {
            return Ok(vec![sum([left])]);
        }
        let mut forms = right.to_vec();
        forms.sort_by_key(|&form| grammar.len(form));
        let mut singles = Vec::new();
        for &form in &forms {
            if singles.len() < SINGLE_COVERS && self.believes(grammar, left, &[form], meter)? {
                singles.push(sum([form]));
            }
        }
        if !singles.is_empty() {
            return Ok(singles);
        }
        for position in (0..forms.len()).rev() {
            let form = forms.remove(position);
            if !self.believes(grammar, left, &forms, meter)? {
                forms.insert(position, form);
            }
        }
        Ok(vec![sum(forms)])
    }

    /// The lengths of the word's prefixes that are words of the form, as bits.
    fn prefixes(&mut self, grammar: &mut Grammar, form: Form, word: Word, meter: &mut Meter) -> Metered<u64> {
        let mut lengths: u64 = 1;
        for position in 0..grammar.len(form) {
            let symbol = grammar.view(form)[position];
            let mut starts = std::mem::take(&mut lengths);
            let mut suffix = word;
            let mut offset = 0;
            while starts != 0 {
                if starts & 1 == 1 {
                    lengths |= self.parse(grammar, symbol, suffix, meter)? << offset;
                }
                starts >>= 1;
                suffix = self.samples.spelling(suffix).remainder;
                offset += 1;
            }
            if lengths == 0 {
                break;
            }
        }
        Ok(lengths)
    }

    /// The same for one symbol.
    fn parse(&mut self, grammar: &mut Grammar, symbol: Symbol, word: Word, meter: &mut Meter) -> Metered<u64> {
        let spelling = self.samples.spelling(word);
        if grammar.is_letter(symbol) {
            return Ok(u64::from(spelling.first == symbol) << 1);
        }
        meter.spend(1)?;
        if let Some(&lengths) = self.parses.get(&(symbol, word)) {
            return Ok(lengths);
        }
        let openings = grammar.openings(End::Front, symbol, meter)?;
        let first = openings.partition_point(|opening| opening.letter < spelling.first);
        let mut lengths = u64::from(grammar.least_of(symbol) == 0);
        for opening in openings[first..].iter().take_while(|opening| opening.letter == spelling.first) {
            meter.spend(1)?;
            lengths |= self.prefixes(grammar, opening.after, spelling.remainder, meter)? << 1;
        }
        self.parses.insert((symbol, word), lengths);
        Ok(lengths)
    }
}
