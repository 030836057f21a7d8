//! The pairs that Attacker has won, and the refutation that they make.

use std::convert::Infallible;

use foldhash::HashMap;
use pdacert_certs::proof::{Argument, Attack, Proof, Reason, Refutation, RefutedPair};

use super::sorted;
use crate::engines::search::export::Export;
use crate::engines::search::grammar::Grammar;
use crate::engines::search::terms::Term;
use crate::pda::Label;
use crate::proof::refutation::{citations, gather};

pub type WinId = u32;

/// A refuted pair, with Attacker's side first. `reach` has the patterns that `attack` lacks.
pub struct Win {
    pub sides: [Term; 2],
    pub label: Label,
    pub attack: Attack,
    pub reach: Vec<Term>,
    pub rounds: u32,
}

#[derive(Default)]
pub struct Strategy {
    wins: Vec<Win>,
    /// By pair, in ascending order.
    won: HashMap<[Term; 2], WinId>,
}

impl Strategy {
    pub(super) fn get(&self, win: WinId) -> &Win {
        &self.wins[win as usize]
    }

    pub fn win_on(&self, pair: [Term; 2]) -> Option<WinId> {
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
    pub(super) fn also_wins(&mut self, pair: [Term; 2], win: WinId) {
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
    pub fn proof(&self, last: WinId, grammar: &Grammar) -> Proof {
        let mut export = Export::default();
        let Ok(pairs) = gather::<Infallible>(last, |win| {
            let Win { sides, attack, reach, .. } = self.get(win);
            let mut attack = attack.clone();
            for (member, &pattern) in attack.reach.iter_mut().zip(reach) {
                member.pattern = export.term(grammar, pattern);
            }
            let [left, right] = sides.map(|side| export.term(grammar, side));
            Ok(RefutedPair { left, right, reason: Reason::Attack(attack) })
        });
        Proof { terms: export.nodes, argument: Argument::Refutation(Refutation { pairs, ..Refutation::default() }) }
    }
}
