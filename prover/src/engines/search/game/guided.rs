//! Refutes a pair that the lemma search has found false, however deep the difference lies.
//!
//! Such a pair either has a move whose answers are all refuted already, or it equals, on one side, a pair that is.
//! In the second case Attacker plays the same labels as in that pair's strategy.

use super::{Player, Tactic, WinId, sorted};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Guide {
    /// The strategy whose current round is being copied.
    copied: Option<WinId>,
    /// How deep the oracle is asked, and for how many steps at most.
    test: (u32, u64),
}

impl Player<'_, '_, '_> {
    /// Refutes a pair as `like` does, or else in one round from what is known.
    pub fn confirm(&mut self, pair: [Term; 2], like: Option<WinId>, test: (u32, u64)) -> Metered<Option<WinId>> {
        self.scores.tried.clear();
        let (pair, plain) = (sorted(pair), Tactic::Guided(Guide { copied: None, test }));
        if let Some(win) = self.refute(pair, plain)? {
            return Ok(Some(win));
        } else if let Some(like) = like {
            return self.copy(pair, like, test);
        }
        for opening in self.all_openings(pair) {
            if let Some(win) = self.play(pair, opening, plain)? {
                return Ok(Some(win));
            }
        }
        Ok(None)
    }

    pub(super) fn by_guide(&mut self, pair: [Term; 2], guide: Guide) -> Metered<Option<WinId>> {
        let (pair, (depth, steps)) = (sorted(pair), guide.test);
        if let Some(win) = self.scores.strategy.win_on(pair) {
            return Ok(Some(win));
        }
        if self.scores.tried.insert((pair, None)) {
            let oracle = &mut *self.oracle;
            if let Some(are_alike) = self.meter.within(steps, |meter| oracle.are_alike(pair, meter))?.flatten() {
                return if are_alike { Ok(None) } else { self.refute(pair, Tactic::Endings) };
            } else if let Some(level) =
                self.meter.within(steps, |meter| oracle.separation(pair, depth, meter))?.flatten()
            {
                let win = self.refute(pair, Tactic::Levels(level))?;
                win.inspect(|&win| self.scores.strategy.also_wins(pair, win));
                return Ok(win);
            } else if let Some(opening) = self.opening_by_distance(pair)? {
                return self.play(pair, opening, Tactic::Guided(Guide { copied: None, ..guide }));
            }
        }
        // The lemmas speak of normal forms, so that is where their refutations are filed.
        let normal = self.scores.strategy.win_on(pair.map(|side| self.oracle.grammar.normal_form(side)));
        let cited = guide.copied.map_or(Vec::new(), |copied| self.scores.strategy.cited(copied));
        for like in normal.into_iter().chain(cited) {
            if let Some(win) = self.copy(pair, like, guide.test)? {
                return Ok(Some(win));
            }
        }
        Ok(None)
    }

    /// Plays the label with which `like` opens, on either side, perhaps after silent moves.
    fn copy(&mut self, pair: [Term; 2], like: WinId, test: (u32, u64)) -> Metered<Option<WinId>> {
        // The oracle has already looked as deep as a short strategy goes.
        if self.scores.strategy.get(like).rounds <= 1 || !self.scores.tried.insert((pair, Some(like))) {
            return Ok(None);
        }
        let (label, tactic) =
            (self.scores.strategy.get(like).label, Tactic::Guided(Guide { copied: Some(like), test }));
        for (side, position) in self.all_openings(pair) {
            let rule = &self.oracle.grammar.rules(pair[side])[position as usize];
            let is_playable = rule.label == label || self.prepares(pair, side, position, like, test)?;
            if is_playable && let Some(win) = self.play(pair, (side, position), tactic)? {
                return Ok(Some(win));
            }
        }
        // The silent move with which it opens may have no counterpart here.
        if self.oracle.grammar.profile.is_silent(label) { self.refute(pair, tactic) } else { Ok(None) }
    }

    /// Whether the move is silent, and `like` can be copied after it, wherever Defender has gone meanwhile.
    fn prepares(
        &mut self,
        pair: [Term; 2],
        side: usize,
        position: u32,
        like: WinId,
        test: (u32, u64),
    ) -> Metered<bool> {
        let rule = &self.oracle.grammar.rules(pair[side])[position as usize];
        if !self.oracle.grammar.profile.is_silent(rule.label) {
            return Ok(false);
        }
        let moved = self.oracle.grammar.follow(pair[side], position as usize);
        let Some(win) = self.copy_once(sorted([moved, pair[1 - side]]), like, test)? else { return Ok(false) };
        let won = self.scores.strategy.get(win);
        for member in if won.sides[0] == moved { won.reach.clone() } else { Vec::new() } {
            self.copy_once(sorted([moved, member]), like, test)?;
        }
        Ok(true)
    }

    fn copy_once(&mut self, pair: [Term; 2], like: WinId, test: (u32, u64)) -> Metered<Option<WinId>> {
        match self.refute(pair, Tactic::Guided(Guide { copied: None, test }))? {
            None if pair[0] != pair[1] => deeper(|| self.copy(pair, like, test)),
            win => Ok(win),
        }
    }
}
