//! Looks ever deeper for a difference, and turns it into Attacker's strategy.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::{Argument, Attack, Drift, Proof, Reached, Reason, Refutation, RefutedPair, Side};

use super::conf_terms::ConfTerms;
use super::oracle::Oracle;
use super::space::{ANY, Conf, deeper};
use crate::meter::{Meter, Metered};
use crate::settle::Question;
use crate::terms::Terms;

/// A position in [`Refuter::wins`].
type WinId = u32;

/// The side that moves, as a position in the pair, and its move.
type Opening = (usize, u32);

/// A refuted pair, with Attacker's side first. The patterns of `attack` are positions in `reach`.
struct Win {
    sides: [Conf; 2],
    attack: Attack,
    reach: Vec<Conf>,
    rounds: u32,
}

pub struct Refuter<'a> {
    oracle: Oracle<'a>,
    claim: [Conf; 2],
    /// Whether bounds count rounds of the game, not levels of the oracle.
    shortest: bool,
    bound: u32,
    wins: Vec<Win>,
    won: HashMap<[Conf; 2], WinId>,
    /// The most rounds that Defender is known to survive.
    survived: HashMap<[Conf; 2], u32>,
}

impl<'a> Refuter<'a> {
    pub fn new(mut oracle: Oracle<'a>, question: Question, shortest: bool) -> Self {
        let claim = [question.left, question.right].map(|side| oracle.space.load(side));
        let (won, survived) = Default::default();
        Self { oracle, claim, shortest, bound: 1, wins: Vec::new(), won, survived }
    }

    /// Returns only with a refutation, at the end of the turn, or with none if both sides are the same.
    pub fn search(&mut self, meter: &mut Meter) -> Metered<Option<Proof>> {
        while self.claim[0] != self.claim[1] {
            if let Some(win) = self.refute(self.claim, self.bound, meter)? {
                return Ok(Some(self.write(win)));
            }
            self.bound += if self.counts_rounds() { 1 } else { 1 + self.bound / 8 };
        }
        Ok(None)
    }

    /// Without silent steps, a level is a round.
    fn counts_rounds(&self) -> bool {
        self.shortest && self.oracle.profile.has_silence
    }

    fn refute(&mut self, pair: [Conf; 2], bound: u32, meter: &mut Meter) -> Metered<Option<WinId>> {
        let Some(level) = self.oracle.separation(pair, bound, meter)? else { return Ok(None) };
        let horizon = if self.counts_rounds() { bound } else { level };
        let mut pair = [self.cut(pair[0], horizon, meter)?, self.cut(pair[1], horizon, meter)?];
        pair.sort_unstable();
        let is_in_time = |&&win: &&WinId| !self.counts_rounds() || self.wins[win as usize].rounds <= bound;
        if let Some(&win) = self.won.get(&pair).filter(is_in_time) {
            return Ok(Some(win));
        }
        if self.survived.get(&pair).is_some_and(|&rounds| rounds >= bound) {
            return Ok(None);
        }
        let openings = if self.counts_rounds() { self.all_openings(pair) } else { self.opening(pair, level, meter)? };
        for opening in openings {
            if let Some(win) = deeper(|| self.play(pair, opening, horizon, meter))? {
                self.wins.push(win);
                self.won.insert(pair, self.wins.len() as WinId - 1);
                return Ok(Some(self.wins.len() as WinId - 1));
            }
        }
        self.survived.insert(pair, bound);
        Ok(None)
    }

    fn all_openings(&self, pair: [Conf; 2]) -> Vec<Opening> {
        let of = |side: usize| (0..self.oracle.space.rules(pair[side]).len() as u32).map(move |rule| (side, rule));
        of(0).chain(of(1)).collect()
    }

    /// The first move of a shortest way to a step that only one side's signature has. Being shortest, it leaves
    /// pairs that differ at a lower level or by a shorter way, so the strategy ends.
    fn opening(&mut self, pair: [Conf; 2], level: u32, meter: &mut Meter) -> Metered<Vec<Opening>> {
        let inside = self.oracle.class(pair[0], level - 1, meter)?;
        let classes = [self.oracle.class(pair[0], level, meter)?, self.oracle.class(pair[1], level, meter)?];
        let mut pending = VecDeque::from([(0, pair[0], None), (1, pair[1], None)]);
        let mut seen = HashSet::default();
        let mut best: Option<(usize, Opening)> = None;
        while let Some((side, conf, first)) = pending.pop_front() {
            if best.is_some() && first.is_some() {
                break;
            }
            for (rule, (label, target)) in (0..).zip(self.oracle.space.moves(conf)) {
                let class = self.oracle.class(target, level - 1, meter)?;
                let opening = (side, first.unwrap_or(rule));
                let is_silent = self.oracle.profile.is_silent(label);
                if is_silent && class == inside {
                    let target = self.cut(target, level, meter)?;
                    pending.extend(seen.insert((side, target)).then_some((side, target, Some(opening.1))));
                } else if !self.oracle.can_leave(classes[1 - side], label, class) {
                    let replies = self.oracle.space.rules(pair[1 - side]).iter().filter(|reply| reply.label == label);
                    let candidate = (replies.count() + usize::from(is_silent), opening);
                    best = Some(best.map_or(candidate, |best| best.min(candidate)));
                }
            }
        }
        Ok(best.map(|best| best.1).into_iter().collect())
    }

    /// Follows Defender wherever she can go after this opening.
    fn play(&mut self, pair: [Conf; 2], opening: Opening, horizon: u32, meter: &mut Meter) -> Metered<Option<Win>> {
        let (s, t) = (pair[opening.0], pair[1 - opening.0]);
        let rule = &self.oracle.space.rules(s)[opening.1 as usize];
        let (moved, is_silent) = (self.oracle.space.follow(s, rule), self.oracle.profile.is_silent(rule.label));
        let bound = horizon - u32::from(self.counts_rounds() || !is_silent);
        let mut attack = Attack { side: Side::Left, attack: opening.1, stay: None, reach: Vec::new() };
        if is_silent {
            let Some(win) = self.refute([moved, t], bound, meter)? else { return Ok(None) };
            attack.stay = Some(win);
        }
        let (mut reach, mut positions) = (vec![t], HashMap::default());
        while let Some(&member) = reach.get(attack.reach.len()) {
            let mut reached = Reached { pattern: attack.reach.len() as u32, replies: Vec::new(), drifts: Vec::new() };
            for reply in self.oracle.space.rules(member) {
                meter.spend(1)?;
                let target = self.oracle.space.follow(member, reply);
                if reply.label == rule.label {
                    let Some(win) = self.refute([moved, target], bound, meter)? else { return Ok(None) };
                    reached.replies.push(win);
                }
                if !self.oracle.profile.is_silent(reply.label) {
                } else if let Some(win) = self.refute([s, target], horizon - 1, meter)? {
                    reached.drifts.push(Drift::Refuted(win));
                } else {
                    let pattern = self.cut(target, horizon, meter)?;
                    let position = if pattern == t { 0 } else { *positions.entry(pattern).or_insert(reach.len()) };
                    reach.extend((position == reach.len()).then_some(pattern));
                    reached.drifts.push(Drift::Within(position as u32));
                }
            }
            attack.reach.push(reached);
        }
        let rounds = 1 + citations(&mut attack).map(|win| self.wins[*win as usize].rounds).max().unwrap_or(0);
        Ok(Some(Win { sides: [s, t], attack, reach, rounds }))
    }

    /// Puts `any` for the part of the stack that takes `horizon` visible moves to reach, if silent steps can
    /// lead to infinitely many stacks. That changes no class up to that level.
    fn cut(&mut self, conf: Conf, horizon: u32, meter: &mut Meter) -> Metered<Conf> {
        let Oracle { space, profile, .. } = &mut self.oracle;
        if !profile.grows_silently {
            return Ok(conf);
        }
        let (mut states, mut stack, mut kept) = (vec![(conf.state, 0)], conf.stack, Vec::new());
        while !states.is_empty() && stack > ANY {
            meter.spend(2 + states.len())?;
            kept.push(space.symbol(stack));
            states = profile.pop(space.pda, &states, space.symbol(stack));
            states.retain(|&(_, moves)| moves < horizon);
            stack = space.below(stack);
        }
        let stack = space.push_all(&kept, ANY);
        Ok(space.conf(conf.state, stack))
    }

    /// Writes the pairs that `last` rests on.
    fn write(&mut self, last: WinId) -> Proof {
        let mut is_used = vec![false; last as usize + 1];
        is_used[last as usize] = true;
        for win in (0..=last as usize).rev() {
            if is_used[win] {
                citations(&mut self.wins[win].attack).for_each(|cited| is_used[*cited as usize] = true);
            }
        }
        let (mut terms, mut known) = (Terms::default(), ConfTerms::default());
        let mut term = |conf| known.term(&mut terms, &mut self.oracle.space, conf);
        let (mut pairs, mut positions) = (Vec::new(), Vec::new());
        for (mut win, is_used) in self.wins.drain(..).zip(is_used) {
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

/// The earlier pairs that an attack cites.
fn citations(attack: &mut Attack) -> impl Iterator<Item = &mut u32> {
    attack.stay.iter_mut().chain(attack.reach.iter_mut().flat_map(|member| {
        let drifts = member.drifts.iter_mut().filter_map(|drift| match drift {
            Drift::Refuted(pair) => Some(pair),
            Drift::Within(_) => None,
        });
        member.replies.iter_mut().chain(drifts)
    }))
}
