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
use super::space::{ANY, Conf};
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
    Guided(Guide),
}

impl Tactic {
    /// The tactic for the pairs that a round leaves. A silent move need not lower the oracle's level.
    fn next(self, is_silent_move: bool) -> Self {
        match self {
            Self::Levels(level) => Self::Levels(level - u32::from(!is_silent_move)),
            Self::Rounds(rounds) => Self::Rounds(rounds - 1),
            Self::Guided(guide) => Self::Guided(guide),
        }
    }
}

/// What is known of the game. The oracle is lent to it for each call, and must always be the same.
#[derive(Default)]
pub struct Game {
    pub strategy: Strategy,
    /// The most rounds that Defender is known to survive.
    survived: HashMap<[Conf; 2], u32>,
    /// The guides that have been tried on a pair.
    tried: HashSet<([Conf; 2], Option<WinId>)>,
}

pub struct Player<'s, 'a, 'w> {
    pub game: &'s mut Game,
    pub oracle: &'s mut Oracle<'a>,
    pub meter: &'s mut Meter<'w>,
}

fn sorted([s, t]: [Conf; 2]) -> [Conf; 2] {
    [s.min(t), s.max(t)]
}

impl Player<'_, '_, '_> {
    pub fn refute(&mut self, pair: [Conf; 2], tactic: Tactic) -> Metered<Option<WinId>> {
        self.meter.spend(2)?;
        self.oracle.space.pay(self.meter)?;
        deeper(|| match tactic {
            _ if pair[0] == pair[1] => Ok(None),
            Tactic::Levels(bound) => self.by_levels(pair, bound),
            Tactic::Rounds(rounds) => self.by_rounds(pair, rounds),
            Tactic::Guided(guide) => self.by_guide(pair, guide),
        })
    }

    fn by_levels(&mut self, pair: [Conf; 2], bound: u32) -> Metered<Option<WinId>> {
        let Some(level) = self.oracle.separation(pair, bound, self.meter)? else { return Ok(None) };
        let pair = self.cut_both(pair, Tactic::Levels(level))?;
        if let Some(win) = self.game.strategy.win_on(pair) {
            return Ok(Some(win));
        }
        let Some(opening) = self.opening_by_level(pair, level)? else { return Ok(None) };
        self.play(pair, opening, Tactic::Levels(level))
    }

    fn by_rounds(&mut self, pair: [Conf; 2], rounds: u32) -> Metered<Option<WinId>> {
        // A win in n rounds shows at level n.
        if self.oracle.separation(pair, rounds, self.meter)?.is_none() {
            return Ok(None);
        }
        let (pair, strategy) = (self.cut_both(pair, Tactic::Rounds(rounds))?, &self.game.strategy);
        if let Some(win) = strategy.win_on(pair).filter(|&win| strategy.get(win).rounds <= rounds) {
            return Ok(Some(win));
        } else if self.game.survived.get(&pair).is_some_and(|&survived| survived >= rounds) {
            return Ok(None);
        }
        for opening in self.all_openings(pair) {
            if let Some(win) = self.play(pair, opening, Tactic::Rounds(rounds))? {
                return Ok(Some(win));
            }
        }
        self.game.survived.insert(pair, rounds);
        Ok(None)
    }

    /// Follows Defender wherever she can go after this opening.
    fn play(&mut self, pair: [Conf; 2], opening: Opening, tactic: Tactic) -> Metered<Option<WinId>> {
        let (s, t) = (pair[opening.0], pair[1 - opening.0]);
        let rule = &self.oracle.space.rules(s)[opening.1 as usize];
        let (moved, is_silent) = (self.oracle.space.follow(s, rule), self.oracle.profile.is_silent(rule.label));
        let mut attack = Attack { side: Side::Left, attack: opening.1, stay: None, reach: Vec::new() };
        if is_silent {
            let Some(win) = self.refute([moved, t], tactic.next(true))? else { return Ok(None) };
            attack.stay = Some(win);
        }
        let (mut reach, mut positions) = (vec![t], HashMap::default());
        while let Some(&member) = reach.get(attack.reach.len()) {
            let mut reached = Reached { pattern: 0, replies: Vec::new(), drifts: Vec::new() };
            for reply in self.oracle.space.rules(member) {
                let is_drift = self.oracle.profile.is_silent(reply.label);
                if reply.label != rule.label && !is_drift {
                    continue;
                }
                let target = self.oracle.space.follow(member, reply);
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
        Ok(Some(self.game.strategy.add(Win { sides: [s, t], label: rule.label, attack, reach, rounds: 0 })))
    }

    fn cut_both(&mut self, [s, t]: [Conf; 2], tactic: Tactic) -> Metered<[Conf; 2]> {
        Ok(sorted([self.cut(s, tactic)?, self.cut(t, tactic)?]))
    }

    /// Where silent steps can lead to infinitely many stacks, puts `any` for the part that the tactic cannot reach.
    /// A part that takes k visible moves to reach changes no class up to level k.
    fn cut(&mut self, conf: Conf, tactic: Tactic) -> Metered<Conf> {
        let Oracle { space, profile, .. } = &mut *self.oracle;
        let (Tactic::Levels(horizon) | Tactic::Rounds(horizon), true) = (tactic, profile.grows_silently) else {
            return Ok(conf);
        };
        let (mut states, mut stack, mut kept) = (vec![(conf.state, 0)], conf.stack, Vec::new());
        while !states.is_empty() && stack > ANY {
            self.meter.spend(2 + states.len())?;
            kept.push(space.symbol(stack));
            states = profile.pop(space.pda, &states, space.symbol(stack));
            states.retain(|&(_, moves)| moves < horizon);
            stack = space.below(stack);
        }
        let stack = space.push_all(&kept, ANY);
        Ok(space.conf(conf.state, stack))
    }
}
