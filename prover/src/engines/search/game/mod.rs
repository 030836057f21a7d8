//! The bisimulation game: builds Attacker's strategy, pair by pair, by one of several tactics.

mod guided;
mod openings;
mod strategy;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Attack, Drift, Reached, Side};

use self::guided::Guide;
pub use self::strategy::WinId;
use self::strategy::{Strategy, Win};
use super::oracle::Oracle;
use super::terms::{Shape, Term};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};

/// The side that moves, as a position in the pair, and its move.
type Opening = (usize, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tactic {
    /// Follows the oracle, if it sees a difference up to this level.
    Levels(u32),
    /// Tries every move, to win within this many rounds.
    Rounds(u32),
    /// Follows the exact classes, where all runs end.
    Endings,
    Guided(Guide),
}

impl Tactic {
    /// The tactic for the pairs that a round leaves. A silent move need not lower the oracle's level.
    fn next(self, is_silent_move: bool) -> Self {
        match self {
            Self::Levels(level) => Self::Levels(level - u32::from(!is_silent_move)),
            Self::Rounds(rounds) => Self::Rounds(rounds - 1),
            Self::Endings | Self::Guided(_) => self,
        }
    }
}

/// What is known of the game. The oracle is lent to it for each call, and must always be the same.
#[derive(Default)]
pub struct Scoreboard {
    pub strategy: Strategy,
    /// The most rounds that Defender is known to survive.
    survived: HashMap<[Term; 2], u32>,
    /// The guides that have been tried on a pair.
    tried: HashSet<([Term; 2], Option<WinId>)>,
    /// The pattern of a term, by the number of visible moves that it must serve for.
    cuts: HashMap<(Term, u32), Term>,
}

pub struct Player<'s, 'a, 'w> {
    pub scores: &'s mut Scoreboard,
    pub oracle: &'s mut Oracle<'a>,
    pub meter: &'s mut Meter<'w>,
}

fn sorted([s, t]: [Term; 2]) -> [Term; 2] {
    [s.min(t), s.max(t)]
}

impl Player<'_, '_, '_> {
    pub fn refute(&mut self, pair: [Term; 2], tactic: Tactic) -> Metered<Option<WinId>> {
        self.meter.spend(2)?;
        self.oracle.grammar.pay(self.meter)?;
        deeper(|| match tactic {
            _ if pair[0] == pair[1] => Ok(None),
            Tactic::Levels(bound) => self.by_levels(pair, bound),
            Tactic::Rounds(rounds) => self.by_rounds(pair, rounds),
            Tactic::Endings => self.by_endings(sorted(pair)),
            Tactic::Guided(guide) => self.by_guide(pair, guide),
        })
    }

    fn by_levels(&mut self, pair: [Term; 2], bound: u32) -> Metered<Option<WinId>> {
        let Some(level) = self.oracle.separation(pair, bound, self.meter)? else { return Ok(None) };
        let pair = self.cut_both(pair, Tactic::Levels(level))?;
        if let Some(win) = self.scores.strategy.win_on(pair) {
            return Ok(Some(win));
        }
        let Some(opening) = self.opening_by_level(pair, level)? else { return Ok(None) };
        self.play(pair, opening, Tactic::Levels(level))
    }

    /// Every play ends, so some opening wins if the classes differ.
    fn by_endings(&mut self, pair: [Term; 2]) -> Metered<Option<WinId>> {
        if let Some(win) = self.scores.strategy.win_on(pair) {
            return Ok(Some(win));
        } else if self.oracle.are_alike(pair, self.meter)? != Some(false) {
            return Ok(None);
        }
        for opening in self.openings_by_ending(pair)? {
            if let Some(win) = self.play(pair, opening, Tactic::Endings)? {
                return Ok(Some(win));
            }
        }
        Ok(None)
    }

    fn by_rounds(&mut self, pair: [Term; 2], rounds: u32) -> Metered<Option<WinId>> {
        // A win in n rounds shows at level n.
        if self.oracle.separation(pair, rounds, self.meter)?.is_none() {
            return Ok(None);
        }
        let (pair, strategy) = (self.cut_both(pair, Tactic::Rounds(rounds))?, &self.scores.strategy);
        if let Some(win) = strategy.win_on(pair).filter(|&win| strategy.get(win).rounds <= rounds) {
            return Ok(Some(win));
        } else if self.scores.survived.get(&pair).is_some_and(|&survived| survived >= rounds) {
            return Ok(None);
        }
        for opening in self.all_openings(pair) {
            if let Some(win) = self.play(pair, opening, Tactic::Rounds(rounds))? {
                return Ok(Some(win));
            }
        }
        self.scores.survived.insert(pair, rounds);
        Ok(None)
    }

    /// Follows Defender wherever she can go after this opening.
    fn play(&mut self, pair: [Term; 2], opening: Opening, tactic: Tactic) -> Metered<Option<WinId>> {
        let (s, t) = (pair[opening.0], pair[1 - opening.0]);
        let rule = &self.oracle.grammar.rules(s)[opening.1 as usize];
        let moved = self.oracle.grammar.follow(s, opening.1 as usize);
        let is_silent = self.oracle.grammar.profile.is_silent(rule.label);
        let mut attack = Attack { side: Side::Left, attack: opening.1, stay: None, reach: Vec::new() };
        if is_silent {
            let Some(win) = self.refute([moved, t], tactic.next(true))? else { return Ok(None) };
            attack.stay = Some(win);
        }
        let mut reach = vec![t];
        let mut positions = HashMap::default();
        while let Some(&member) = reach.get(attack.reach.len()) {
            let mut reached = Reached { pattern: 0, replies: Vec::new(), drifts: Vec::new() };
            // A win under `relation language` only guides the lemmas, so it need not cite this pair.
            let sunk = [moved, self.oracle.grammar.nil];
            if self.oracle.grammar.sink(member, rule.label).is_some()
                && self.refute(sunk, tactic.next(is_silent))?.is_none()
            {
                return Ok(None);
            }
            for (position, reply) in self.oracle.grammar.rules(member).iter().enumerate() {
                let is_drift = self.oracle.grammar.profile.is_silent(reply.label);
                if reply.label != rule.label && !is_drift {
                    continue;
                }
                let target = self.oracle.grammar.follow(member, position);
                if reply.label == rule.label {
                    let Some(win) = self.refute([moved, target], tactic.next(is_silent))? else { return Ok(None) };
                    reached.replies.push(win);
                }
                if !is_drift {
                    continue;
                }
                if let Some(win) = self.refute([s, target], tactic.next(false))? {
                    reached.drifts.push(Drift::Refuted(win));
                } else {
                    let pattern = self.cut(target, tactic)?;
                    let position = if pattern == t { 0 } else { *positions.entry(pattern).or_insert(reach.len()) };
                    reach.extend((position == reach.len()).then_some(pattern));
                    reached.drifts.push(Drift::Within(position as u32));
                }
            }
            attack.reach.push(reached);
        }
        Ok(Some(self.scores.strategy.add(Win { sides: [s, t], label: rule.label, attack, reach, rounds: 0 })))
    }

    fn cut_both(&mut self, [s, t]: [Term; 2], tactic: Tactic) -> Metered<[Term; 2]> {
        Ok(sorted([self.cut(s, tactic)?, self.cut(t, tactic)?]))
    }

    /// Where silent steps can lead to infinitely many stacks, puts `any` for the part that the tactic cannot reach.
    /// A part that takes k visible moves to reach changes no class up to level k.
    fn cut(&mut self, term: Term, tactic: Tactic) -> Metered<Term> {
        match tactic {
            Tactic::Levels(horizon) | Tactic::Rounds(horizon) if self.oracle.grammar.profile.grows_silently => {
                self.cut_at(term, horizon.max(1))
            }
            _ => Ok(term),
        }
    }

    fn cut_at(&mut self, term: Term, horizon: u32) -> Metered<Term> {
        if horizon == 0 {
            return Ok(self.oracle.grammar.terms.make(Shape::Any, &[]));
        } else if let Some(&pattern) = self.scores.cuts.get(&(term, horizon)) {
            return Ok(pattern);
        }
        let mut arguments = self.oracle.grammar.terms.arguments(term).to_vec();
        self.meter.spend(2 + arguments.len())?;
        for pop in self.oracle.grammar.traits(term).pops.clone() {
            let argument = &mut arguments[pop.position as usize];
            *argument = deeper(|| self.cut_at(*argument, horizon.saturating_sub(pop.moves)))?;
        }
        let terms = &mut self.oracle.grammar.terms;
        let pattern = terms.make(terms.shape(term), &arguments);
        self.scores.cuts.insert((term, horizon), pattern);
        Ok(pattern)
    }
}
