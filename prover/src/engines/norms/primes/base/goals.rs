//! Reduces a goal, two ended words, to pairs of the base.

use super::{BaseSearch, Hop, Key, PairId};
use crate::engine::meter::Metered;
use crate::engines::norms::primes::grammar::{Sym, VARIABLE, Word};
use crate::engines::norms::tuning::primes::REDUCTIONS;

impl BaseSearch<'_, '_> {
    /// Hops from one word to the other that cite at most one pair, and nothing else.
    pub(super) fn exactly(&mut self, mut goal: [Word; 2]) -> Option<Vec<Hop>> {
        if goal[0] == goal[1] {
            return Some(Vec::new());
        }
        let is_flipped = goal[0] > goal[1];
        goal.sort();
        let key = Key::Exact(goal.clone());
        if self.is_hopeless(&goal) || self.failed.contains(&key) {
            return None;
        }
        let pair = self.find(&key).unwrap_or_else(|| self.add(goal, Some(key)));
        Some(vec![Hop { prefix: Word::new(), pair, is_flipped }])
    }

    /// Hops from one ended word to the other, unless they are known to differ. New pairs are left to be matched.
    pub(super) fn equate(&mut self, mut goal: [Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let mut steps = 4 + goal[0].len() + goal[1].len();
        self.meter.spend(steps)?;
        if self.are_alike(&goal) {
            return Ok(Some(Vec::new()));
        } else if self.is_hopeless(&goal) {
            return Ok(None);
        }
        let prefix = self.factors.strip(&mut goal, &mut steps);
        self.meter.spend(steps)?;
        let [Some(before), Some(after)] = goal.each_mut().map(|side| self.open(side)) else { return Ok(None) };
        let Some(between) = self.equate_opened(goal, reductions)? else { return Ok(None) };
        let hops: Vec<Hop> = before.into_iter().chain(between).chain(backwards(after)).collect();
        self.meter.spend(hops.len() * prefix.len())?;
        Ok(Some(below(&prefix, hops).collect()))
    }

    /// Rewrites the word until its top is a prime, or unnormed and not transient. None if it diverges.
    fn open(&self, word: &mut Word) -> Option<Vec<Hop>> {
        let mut hops = Vec::new();
        word.reverse();
        while let Some(&top) = word.last()
            && let Some(&pair) = self.base.equations.get(&top)
        {
            word.pop();
            word.extend(self.base.pairs[pair as usize].sides[1].iter().rev().filter(|&&part| part != VARIABLE));
            hops.extend(self.grammar.about(top).norm.is_none().then(|| Hop {
                prefix: Word::new(),
                pair,
                is_flipped: false,
            }));
            if hops.len() > self.grammar.symbols.len() {
                return None;
            }
        }
        word.reverse();
        Some(hops)
    }

    fn equate_opened(&mut self, mut goal: [Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let (is_flipped, key) = {
            let order = |word: &Word| (word[0], self.factors.fingerprint(word));
            let is_flipped = order(&goal[0]) > order(&goal[1]);
            goal.rotate_left(usize::from(is_flipped));
            (is_flipped, Key::Alike(goal.each_ref().map(|side| self.factors.identity(side))))
        };
        let tops = [goal[0][0], goal[1][0]];
        if self.grammar.about(tops[0]).actions != self.grammar.about(tops[1]).actions || self.failed.contains(&key) {
            return Ok(None);
        }
        let hop = |pair| vec![Hop { prefix: Word::new(), pair, is_flipped: false }];
        let hops = if self.are_alike(&goal) {
            Vec::new()
        } else if let Some(pair) = self.find(&key) {
            hop(pair)
        } else if let Some(hops) = self.reduce(&goal, reductions)? {
            hops
        } else {
            let pair = self.add(goal, Some(key));
            self.by_tops.insert(tops, pair);
            hop(pair)
        };
        Ok(Some(if is_flipped { backwards(hops).collect() } else { hops }))
    }

    /// `P a = Q b` follows from a pair `P c = Q d`, if `a = c` and `d = b`.
    fn reduce(&mut self, goal: &[Word; 2], reductions: u32) -> Metered<Option<Vec<Hop>>> {
        let tops = [goal[0][0], goal[1][0]];
        let Some(&pair) = self.by_tops.get(&tops).filter(|_| reductions < REDUCTIONS) else { return Ok(None) };
        let Some(known) = self.base.pairs.get(pair as usize).map(|pair| pair.sides.clone()) else { return Ok(None) };
        let size = |sides: &[Word; 2]| &self.factors.norm(&sides[0]) + &self.factors.norm(&sides[1]);
        // A smaller goal that came of a reduction makes the better pair.
        if [known[0][0], known[1][0]] != tops || (reductions > 0 && size(goal) < size(&known)) {
            return Ok(None);
        }
        let start = self.base.pairs.len();
        let mut hops = Vec::new();
        for (side, [from, to]) in [[&goal[0], &known[0]], [&known[1], &goal[1]]].into_iter().enumerate() {
            let Some(tails) = self.equate([from[1..].to_vec(), to[1..].to_vec()], reductions + 1)? else {
                self.base.pairs.truncate(start);
                return Ok(None);
            };
            hops.extend(below(&from[..1], tails));
            hops.extend((side == 0).then(|| Hop { prefix: Word::new(), pair, is_flipped: false }));
        }
        Ok(Some(hops))
    }

    pub(super) fn are_alike(&self, goal: &[Word; 2]) -> bool {
        self.factors.identity(&goal[0]) == self.factors.identity(&goal[1])
    }

    /// Words above the variable are equal only if they are alike, unless the decomposition is wrong.
    fn is_hopeless(&self, goal: &[Word; 2]) -> bool {
        goal.iter().any(|side| side.last() == Some(&VARIABLE)) && !self.are_alike(goal)
    }

    fn find(&self, key: &Key) -> Option<PairId> {
        let holds =
            |pair: &PairId| self.base.pairs.get(*pair as usize).is_some_and(|pair| pair.key.as_ref() == Some(key));
        self.index.get(key).copied().filter(holds)
    }
}

fn backwards(hops: Vec<Hop>) -> impl Iterator<Item = Hop> {
    hops.into_iter().rev().map(|hop| Hop { is_flipped: !hop.is_flipped, ..hop })
}

fn below(prefix: &[Sym], hops: Vec<Hop>) -> impl Iterator<Item = Hop> {
    hops.into_iter().map(move |hop| Hop { prefix: [prefix, &hop.prefix].concat(), ..hop })
}
