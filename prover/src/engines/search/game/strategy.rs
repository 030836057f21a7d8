//! The pairs that Attacker has won, and the refutation that they make.

use foldhash::HashMap;
use pdacert_certs::proof::{Argument, Attack, Proof, Reason, Refutation, RefutedPair};

use super::sorted;
use crate::engines::search::conf_terms::ConfTerms;
use crate::engines::search::space::{Conf, Space};
use crate::pda::Label;
use crate::proof::refutation::citations;
use crate::proof::terms::Terms;

pub type WinId = u32;

/// A refuted pair, with Attacker's side first. `reach` has the patterns that `attack` lacks.
pub struct Win {
    pub sides: [Conf; 2],
    pub label: Label,
    pub attack: Attack,
    pub reach: Vec<Conf>,
    pub rounds: u32,
}

#[derive(Default)]
pub struct Strategy {
    wins: Vec<Win>,
    /// By pair, in ascending order.
    won: HashMap<[Conf; 2], WinId>,
}

impl Strategy {
    pub(super) fn get(&self, win: WinId) -> &Win {
        &self.wins[win as usize]
    }

    pub fn win_on(&self, pair: [Conf; 2]) -> Option<WinId> {
        self.won.get(&sorted(pair)).copied()
    }

    /// Counts the win's rounds, too.
    pub(super) fn add(&mut self, mut win: Win) -> WinId {
        win.rounds = 1 + citations(&mut win.attack).map(|cited| self.get(*cited).rounds).max().unwrap_or(0);
        let id = self.wins.len() as WinId;
        self.won.insert(sorted(win.sides), id);
        self.wins.push(win);
        id
    }

    /// Notes a pair that the patterns of a win cover.
    pub(super) fn also_wins(&mut self, pair: [Conf; 2], win: WinId) {
        self.won.insert(sorted(pair), win);
    }

    /// The wins that one rests on, the longest first.
    pub(super) fn cited(&mut self, win: WinId) -> Vec<WinId> {
        let mut cited: Vec<WinId> = citations(&mut self.wins[win as usize].attack).map(|cited| *cited).collect();
        cited.sort_unstable_by_key(|&win| std::cmp::Reverse((self.get(win).rounds, win)));
        cited.dedup();
        cited
    }

    /// Writes the pairs that `last` rests on.
    pub fn into_proof(mut self, last: WinId, space: &mut Space) -> Proof {
        let mut is_used = vec![false; last as usize + 1];
        is_used[last as usize] = true;
        for win in (0..=last as usize).rev() {
            if is_used[win] {
                citations(&mut self.wins[win].attack).for_each(|cited| is_used[*cited as usize] = true);
            }
        }
        let (mut terms, mut known) = (Terms::default(), ConfTerms::default());
        let mut term = |conf| known.term(&mut terms, space, conf);
        let (mut pairs, mut positions) = (Vec::new(), Vec::new());
        for (mut win, is_used) in self.wins.into_iter().zip(is_used) {
            positions.push(pairs.len() as u32);
            if is_used {
                citations(&mut win.attack).for_each(|cited| *cited = positions[*cited as usize]);
                win.attack.reach.iter_mut().zip(win.reach).for_each(|(member, conf)| member.pattern = term(conf));
                let [left, right] = win.sides.map(&mut term);
                pairs.push(RefutedPair { left, right, reason: Reason::Attack(win.attack) });
            }
        }
        Proof {
            terms: terms.into_nodes(),
            argument: Argument::Refutation(Refutation { pairs, ..Refutation::default() }),
        }
    }
}
