//! Decomposes the normed symbols into primes, by the refinement of Czerwiński and Lasota.
//!
//! Each normed symbol is a prime, or equals a word of earlier symbols. Those equations are a straight-line program,
//! and two words are *alike* if it expands them to the same primes.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::fingerprint::Fingerprint;
use super::grammar::{Action, Grammar, Sym, Word};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};

/// `(x, y)` says that no equation `x = y …` is to be tried.
pub type Banned = HashSet<(Sym, Sym)>;

#[derive(Clone)]
pub struct Factor {
    /// Zero for an unnormed symbol.
    pub norm: Length,
    pub fingerprint: Fingerprint,
    /// None for a prime and for an unnormed symbol.
    pub parts: Option<Rc<[Sym]>>,
    /// Its first prime, unless it is transient.
    first: Sym,
}

/// By symbol.
#[derive(Clone)]
pub struct Factors(Vec<Factor>);

impl Factors {
    /// Starts from equal norms, and refines until no prime is added.
    ///
    /// All moves into ended words count as alike here: it is for the caller to check them, and to ban what fails.
    pub fn find(grammar: &Grammar, banned: &Banned, meter: &mut Meter) -> Metered<Self> {
        let mut factors = Self::by_norm(grammar);
        let mut primes = None;
        loop {
            factors = factors.refined(grammar, banned, meter)?;
            let count = factors.0.iter().filter(|factor| factor.parts.is_none()).count();
            if primes.replace(count).is_some_and(|before| count <= before) {
                return Ok(factors);
            }
        }
    }

    fn by_norm(grammar: &Grammar) -> Self {
        let factor = |symbol| {
            let norm = grammar.about(symbol).norm.clone().unwrap_or(Length::ZERO);
            Factor { norm, fingerprint: Fingerprint::MOVE.named(symbol), parts: None, first: 0 }
        };
        let mut factors = Self((0..grammar.symbols.len() as Sym).map(factor).collect());
        for &symbol in &grammar.normed {
            let about = grammar.about(symbol);
            let own = if about.transient.is_some() { Fingerprint::EMPTY } else { Fingerprint::MOVE };
            factors.0[symbol as usize].fingerprint =
                own * factors.fingerprint(&about.rules[about.shortest as usize].target);
        }
        factors
    }

    fn refined(&self, grammar: &Grammar, banned: &Banned, meter: &mut Meter) -> Metered<Self> {
        let mut new = self.clone();
        let mut primes = HashMap::<_, Vec<Sym>>::default();
        let mut earliest = HashMap::default();
        for &symbol in &grammar.normed {
            let about = grammar.about(symbol);
            let old = self.of(symbol);
            meter.spend(4 + about.rules.iter().map(|rule| 1 + rule.target.len()).sum::<usize>())?;
            if let Some(only) = about.transient {
                let parts = &about.rules[only as usize].target[..];
                new.0[symbol as usize] =
                    Factor { fingerprint: new.fingerprint(parts), parts: Some(parts.into()), ..old.clone() };
                continue;
            }
            let candidates = primes.entry((about.actions, old.first)).or_default();
            let allowed = candidates.iter().copied().filter(|&prime| !banned.contains(&(symbol, prime)));
            let Some(mut parts) = self.equation(&new, grammar, symbol, allowed, meter)? else {
                candidates.push(symbol);
                new.0[symbol as usize] =
                    Factor { fingerprint: old.fingerprint.named(symbol), parts: None, first: symbol, ..old.clone() };
                continue;
            };
            let first = parts[0];
            let fingerprint = new.fingerprint(&parts);
            // An equation between two symbols reads better, and is cheaper to use.
            let twin = *earliest.entry((fingerprint, &old.norm)).or_insert(symbol);
            if twin != symbol && parts.len() > 1 && !banned.contains(&(symbol, twin)) {
                parts = vec![twin];
            }
            new.0[symbol as usize] = Factor { fingerprint, parts: Some(parts.into()), first, ..old.clone() };
        }
        Ok(new)
    }

    /// The first word `prime rest` that was alike to the symbol before, and has alike moves.
    fn equation(
        &self,
        new: &Self,
        grammar: &Grammar,
        symbol: Sym,
        primes: impl Iterator<Item = Sym>,
        meter: &mut Meter,
    ) -> Metered<Option<Word>> {
        let wanted = self.moves(new, grammar, symbol, &[]);
        for prime in primes {
            let mut steps = 4 + grammar.about(prime).rules.iter().map(|rule| 1 + rule.target.len()).sum::<usize>();
            let rest = grammar.rest(symbol, &self.of(prime).norm, &mut steps);
            meter.spend(steps)?;
            let was_alike = self.of(prime).fingerprint * self.fingerprint(&rest) == self.of(symbol).fingerprint;
            if was_alike && self.moves(new, grammar, prime, &rest) == wanted {
                return Ok(Some([&[prime], &rest[..]].concat()));
            }
        }
        Ok(None)
    }

    /// The set of moves of `top rest`. Those that shorten it lead to symbols that are already refined.
    fn moves(&self, new: &Self, grammar: &Grammar, top: Sym, rest: &[Sym]) -> Vec<(Action, Option<Fingerprint>)> {
        let old_rest = self.fingerprint(rest);
        let new_rest = new.fingerprint(rest);
        let moves = grammar.about(top).rules.iter().filter(|rule| !rule.is_idle).map(|rule| {
            let (factors, rest) = if rule.is_shortest { (new, new_rest) } else { (self, old_rest) };
            (rule.action, (!grammar.is_ended(&rule.target)).then(|| factors.fingerprint(&rule.target) * rest))
        });
        let mut moves: Vec<_> = moves.collect();
        moves.sort_unstable();
        moves.dedup();
        moves
    }

    pub fn of(&self, symbol: Sym) -> &Factor {
        &self.0[symbol as usize]
    }

    pub fn fingerprint(&self, word: &[Sym]) -> Fingerprint {
        word.iter().fold(Fingerprint::EMPTY, |product, &symbol| product * self.of(symbol).fingerprint)
    }

    /// The norm of a word without its end.
    pub fn norm(&self, word: &[Sym]) -> Length {
        word.iter().fold(Length::ZERO, |sum, &symbol| &sum + &self.of(symbol).norm)
    }

    /// What alike words share. The exact norm is part of it, since the writing of a proof relies on that.
    pub fn identity(&self, word: &[Sym]) -> (Fingerprint, Length) {
        (self.fingerprint(word), self.norm(word))
    }

    /// A new symbol that stands for a word.
    pub fn add(&mut self, parts: &[Sym]) -> Sym {
        let norm = self.norm(parts);
        let first = self.of(parts[0]).first;
        self.0.push(Factor { norm, fingerprint: self.fingerprint(parts), parts: Some(parts.into()), first });
        self.0.len() as Sym - 1
    }

    /// Takes the longest alike prefixes off two ended words, and returns one of them.
    pub fn strip(&self, sides: &mut [Word; 2], steps: &mut usize) -> Word {
        let mut prefix = Word::new();
        sides.iter_mut().for_each(|side| side.reverse());
        while let [left, right] = sides
            && let [_, .., top] = left[..]
        {
            let factor = self.of(top);
            if self.take(right, factor, steps) {
                prefix.extend(left.pop());
            } else if let Some(parts) = &factor.parts {
                left.pop();
                left.extend(parts.iter().rev());
            } else {
                break;
            }
        }
        sides.iter_mut().for_each(|side| side.reverse());
        prefix
    }

    /// If the stack, whose top comes last, starts with a word alike to `wanted`, takes that off.
    fn take(&self, stack: &mut Vec<Sym>, wanted: &Factor, steps: &mut usize) -> bool {
        let mut height = stack.len();
        let mut opened = Vec::new();
        let mut missing = wanted.norm.clone();
        let mut taken = Fingerprint::EMPTY;
        while missing != Length::ZERO {
            *steps += missing.steps();
            if opened.is_empty() && height == 1 {
                return false;
            }
            let next = self.of(opened.pop().unwrap_or_else(|| {
                height -= 1;
                stack[height]
            }));
            match (missing.minus(&next.norm), &next.parts) {
                (Some(less), _) => {
                    missing = less;
                    taken = taken * next.fingerprint;
                }
                (None, Some(parts)) => opened.extend(parts.iter().rev()),
                (None, None) => return false,
            }
        }
        *steps += 1 + opened.len();
        if taken == wanted.fingerprint {
            stack.truncate(height);
            stack.append(&mut opened);
        }
        taken == wanted.fingerprint
    }
}
