//! Chooses Attacker's move.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::{Opening, Player, Tactic};
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;

impl Player<'_, '_, '_> {
    /// The visible moves come first.
    pub(super) fn all_openings(&self, pair: [Term; 2]) -> Vec<Opening> {
        let rules = pair.map(|side| self.oracle.grammar.rules(side));
        let of = |side: usize| (0..rules[side].len() as u32).map(move |rule| (side, rule));
        let mut openings: Vec<Opening> = of(0).chain(of(1)).collect();
        openings.sort_by_key(|&(side, rule)| self.oracle.grammar.profile.is_silent(rules[side][rule as usize].label));
        openings
    }

    /// The first move of a shortest way to a step that only one side's signature has. Being shortest, it leaves
    /// pairs that differ at a lower level or by a shorter way, so the strategy ends.
    pub(super) fn opening_by_level(&mut self, pair: [Term; 2], level: u32) -> Metered<Option<Opening>> {
        let inside = self.oracle.class(pair[0], level - 1, self.meter)?;
        let classes = [self.oracle.class(pair[0], level, self.meter)?, self.oracle.class(pair[1], level, self.meter)?];
        let mut pending = VecDeque::from([(0, pair[0], None), (1, pair[1], None)]);
        let mut seen = HashSet::default();
        let mut best: Option<(usize, Opening)> = None;
        while let Some((side, term, first)) = pending.pop_front() {
            if best.is_some() && first.is_some() {
                break;
            }
            for (rule, (label, target)) in (0..).zip(self.oracle.grammar.moves(term)) {
                let class = self.oracle.class(target, level - 1, self.meter)?;
                let opening = (side, first.unwrap_or(rule));
                let is_silent = self.oracle.grammar.profile.is_silent(label);
                if is_silent && class == inside {
                    let target = self.cut(target, Tactic::Levels(level))?;
                    pending.extend(seen.insert((side, target)).then_some((side, target, Some(opening.1))));
                } else if !self.oracle.can_leave(classes[1 - side], label, class)
                    && !self.oracle.is_sunk(label, class, self.meter)?
                {
                    let replies = self.oracle.grammar.rules(pair[1 - side]).iter().filter(|reply| reply.label == label);
                    let candidate = (replies.count() + usize::from(is_silent), opening);
                    best = Some(best.map_or(candidate, |best| best.min(candidate)));
                }
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// The moves that the other side's exact class lacks, those with the fewest replies first.
    pub(super) fn openings_by_ending(&mut self, pair: [Term; 2]) -> Metered<Vec<Opening>> {
        let mut openings = Vec::new();
        for (side, position) in self.all_openings(pair) {
            let label = self.oracle.grammar.rules(pair[side])[position as usize].label;
            let target = self.oracle.grammar.follow(pair[side], position as usize);
            let classes = (self.oracle.ending(pair[1 - side], self.meter)?, self.oracle.ending(target, self.meter)?);
            if let (Some(other), Some(target)) = classes
                && !self.oracle.endings.can_leave(other, label, target)
            {
                let replies = self.oracle.grammar.rules(pair[1 - side]).iter().filter(|reply| reply.label == label);
                openings.push((self.oracle.grammar.profile.is_silent(label), replies.count(), (side, position)));
            }
        }
        openings.sort_unstable();
        Ok(openings.into_iter().map(|entry| entry.2).collect())
    }

    /// If one side is nearer to some goal, the first move of a shortest way there; no answer keeps up with it.
    pub(super) fn opening_by_distance(&mut self, pair: [Term; 2]) -> Metered<Option<Opening>> {
        let [left, right] = [self.oracle.distances(pair[0], self.meter)?, self.oracle.distances(pair[1], self.meter)?];
        let differing = (0..left.len()).filter(|&goal| left[goal] != right[goal]);
        let Some((distance, goal)) = differing.map(|goal| (left[goal].min(right[goal]), goal)).min() else {
            return Ok(None);
        };
        let side = usize::from(right[goal] < left[goal]);
        let (mut pending, mut seen) = (VecDeque::from([(pair[side], None)]), HashSet::default());
        while let Some((term, first)) = pending.pop_front().filter(|_| distance > 0) {
            for (rule, (label, target)) in (0..).zip(self.oracle.grammar.moves(term)) {
                let left = self.oracle.distances(target, self.meter)?[goal];
                if left < distance {
                    return Ok(Some((side, first.unwrap_or(rule))));
                } else if left == distance && self.oracle.grammar.profile.is_silent(label) && seen.insert(target) {
                    pending.push_back((target, first.or(Some(rule))));
                }
            }
        }
        Ok(None)
    }
}
