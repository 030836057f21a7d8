//! Finds the norms, and with them a guess at which silent moves are inert.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pdacert_certs::proof::MoveRef;

use super::{Action, Grammar, Sym};
use crate::collections::interner::Interner;
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};

/// A rule whose length is being added up.
struct Sum {
    symbol: Sym,
    rule: MoveRef,
    length: Length,
    /// The symbols of its right side whose norm is not known yet.
    unknown: usize,
}

impl Grammar {
    /// Sets all that depends on which rules may still be skipped. It starts afresh on each call.
    pub fn analyse(&mut self, meter: &mut Meter) -> Metered<()> {
        self.find_norms(&vec![false; self.symbols.len()], meter)?;
        let could_skip = self.symbols.iter().map(|about| {
            let keeps_norm = |target| !self.is_ended(target) && about.norm == Some(self.norm(target));
            about.rules.iter().any(|rule| rule.family.is_some() && keeps_norm(&rule.target))
        });
        let could_skip: Vec<bool> = could_skip.collect();
        if could_skip.contains(&true) {
            self.find_norms(&could_skip, meter)?;
        }
        self.find_silent_loops();
        let mut action_sets = Interner::<Vec<Action>>::default();
        for about in &mut self.symbols {
            meter.spend(4 + about.rules.len())?;
            let mut actions: Vec<Action> =
                about.rules.iter().filter(|rule| !rule.is_idle).map(|rule| rule.action).collect();
            actions.sort_unstable();
            actions.dedup();
            about.actions = action_sets.number(actions);
        }
        self.skips_silent_moves =
            self.symbols.iter().any(|about| about.transient.is_some() || about.rules.iter().any(|rule| rule.is_idle));
        Ok(())
    }

    /// A rule's length is known once the norms of all its symbols are, and the least such length is a norm.
    ///
    /// A rule of a family has no length of its own, and makes its symbol transient if it gives the norm. Among equal
    /// lengths, the other rules of a symbol that `could_skip` come last, so that it is transient unless that is circular.
    fn find_norms(&mut self, could_skip: &[bool], meter: &mut Meter) -> Metered<()> {
        let mut sums = Vec::new();
        let mut users = vec![Vec::new(); self.symbols.len()];
        for (symbol, about) in (0..).zip(&mut self.symbols) {
            about.norm = None;
            about.transient = None;
            for (position, rule) in (0..).zip(&mut about.rules) {
                meter.spend(1 + rule.target.len())?;
                rule.is_shortest = false;
                rule.target.iter().for_each(|&inner| users[inner as usize].push(sums.len() as u32));
                let length = Length::Small(u64::from(rule.family.is_none()));
                sums.push(Sum { symbol, rule: position, length, unknown: rule.target.len() });
            }
        }
        self.normed.clear();
        let entry = |grammar: &Self, sum: &Sum| {
            let waits = could_skip[sum.symbol as usize] && grammar.rule(sum.symbol, sum.rule).family.is_none();
            Reverse((sum.length.clone(), waits, sum.symbol, sum.rule))
        };
        let mut ready: BinaryHeap<_> = sums.iter().filter(|sum| sum.unknown == 0).map(|sum| entry(self, sum)).collect();
        while let Some(Reverse((length, _, symbol, position))) = ready.pop() {
            let about = &mut self.symbols[symbol as usize];
            let rule = &mut about.rules[position as usize];
            rule.is_shortest = rule.family.is_none() && about.norm.as_ref().is_none_or(|norm| *norm == length);
            if about.norm.is_some() {
                continue;
            }
            about.norm = Some(length.clone());
            about.shortest = position;
            about.transient = rule.family;
            self.normed.push(symbol);
            for &user in &users[symbol as usize] {
                meter.spend(length.steps())?;
                let sum = &mut sums[user as usize];
                sum.length = &sum.length + &length;
                sum.unknown -= 1;
                ready.extend((sum.unknown == 0).then(|| entry(self, sum)));
            }
        }
        Ok(())
    }

    /// Makes each unnormed symbol transient by its first silent rule that closes no loop, and marks the loops as idle.
    fn find_silent_loops(&mut self) {
        // A transient symbol points to the symbol that it equals, if it equals just one.
        let mut equal: Vec<Sym> = (0..self.symbols.len() as Sym).collect();
        let mut unnormed: Vec<Sym> = equal.iter().copied().filter(|&x| self.about(x).norm.is_none()).collect();
        // Of the symbols on a loop, the one with the most moves should be left to stand for the others.
        unnormed.sort_by_key(|&symbol| self.about(symbol).rules.len());
        for symbol in self.normed.clone().into_iter().chain(unnormed) {
            let about = self.about(symbol);
            let mut families = about.rules.iter().filter_map(|rule| rule.family).filter(|_| about.norm.is_none());
            let mut sole = |position| self.sole_symbol(&self.rule(symbol, position).target, &mut equal);
            let transient = about.transient.or_else(|| families.find(|&family| sole(family) != Some(symbol)));
            let sole = transient.and_then(sole);
            equal[symbol as usize] = sole.unwrap_or(symbol);
            self.symbols[symbol as usize].transient = transient;
        }
        for symbol in 0..self.symbols.len() as Sym {
            for position in 0..self.about(symbol).rules.len() {
                let rule = self.rule(symbol, position as MoveRef);
                let is_idle = rule.may_be_inert && self.sole_symbol(&rule.target, &mut equal) == Some(symbol);
                self.symbols[symbol as usize].rules[position].is_idle = is_idle;
            }
        }
    }

    /// The one symbol that the word equals, if all its others vanish silently.
    fn sole_symbol(&self, word: &[Sym], equal: &mut [Sym]) -> Option<Sym> {
        let mut lasting = word.iter().filter(|&&symbol| self.about(symbol).norm != Some(Length::ZERO));
        let mut symbol = *lasting.next().filter(|_| lasting.next().is_none())? as usize;
        while equal[symbol] as usize != symbol {
            equal[symbol] = equal[equal[symbol] as usize];
            symbol = equal[symbol] as usize;
        }
        Some(symbol as Sym)
    }
}
