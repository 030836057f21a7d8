//! Solves the game on the fly. Defender keeps an answer until it is lost, and Attacker looks one round deeper at a time.

use foldhash::{HashMap, HashSet};

use super::space::{Aim, CappedSpace, Place, Reply};
use crate::collections::recursion::deeper;
use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;

/// Two places, the lower first.
pub(super) type Pair = [Place; 2];

pub(super) fn pair(first: Place, second: Place) -> Pair {
    [first.min(second), first.max(second)]
}

/// The move `rule` of `attacker`, with `label` to `moved`, against `defender`.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub attacker: Place,
    pub defender: Place,
    pub rule: u32,
    pub label: Label,
    pub moved: Place,
    /// Defender's present answer. Those before it are lost; 0 is standing still, and the replies follow.
    choice: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Stay,
    Reply(Reply),
}

impl Opening {
    /// The two pairs from which Attacker may go on: after the answer, and before its last move.
    pub fn sequels(&self, answer: Answer) -> [Pair; 2] {
        let (from, target) = match answer {
            Answer::Stay => (self.defender, self.defender),
            Answer::Reply(reply) => (reply.from, reply.target),
        };
        [pair(self.moved, target), pair(self.attacker, from)]
    }
}

#[derive(Default)]
struct Standing {
    /// Defender lasts this many rounds, as far as is known.
    rounds: u32,
    /// Those that Attacker might still win by, if the aim is to refute; else all.
    openings: Vec<Opening>,
}

pub(super) struct CappedGame<'a> {
    pub space: CappedSpace<'a>,
    pub claim: [Place; 2],
    standings: HashMap<Pair, Standing>,
    /// Attacker's winning openings, each resting on earlier ones.
    pub wins: Vec<Opening>,
    pub won: HashMap<Pair, u32>,
}

impl<'a> CappedGame<'a> {
    pub fn new(mut space: CappedSpace<'a>, question: Question, meter: &mut Meter) -> Metered<Self> {
        let claim = [space.load(question.left, meter)?, space.load(question.right, meter)?];
        Ok(Self { space, claim, standings: HashMap::default(), wins: Vec::new(), won: HashMap::default() })
    }

    pub fn root(&self) -> Pair {
        pair(self.claim[0], self.claim[1])
    }

    /// Can be resumed after a halt.
    pub fn defender_wins(&mut self, meter: &mut Meter) -> Metered<bool> {
        let root = self.root();
        while self.lasts(root, self.standings.get(&root).map_or(0, |standing| standing.rounds) + 1, meter)? {
            let (pairs, is_closed) = self.pairs_in_play();
            meter.spend(8 * pairs.len())?;
            if is_closed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The pairs that Defender's present answers lead to, and whether she has an answer to every opening of each.
    pub fn pairs_in_play(&self) -> (Vec<Pair>, bool) {
        let mut pairs: Vec<Pair> = [self.root()].into_iter().filter(|[left, right]| left != right).collect();
        let mut seen = HashSet::from_iter(pairs.iter().copied());
        let mut next = 0;
        while let Some(pair) = pairs.get(next) {
            if self.standings.get(pair).is_none_or(|standing| standing.rounds == 0) {
                return (pairs, false);
            }
            let sequels = self.answers(*pair).flat_map(|(opening, answer)| opening.sequels(answer));
            pairs.extend(sequels.filter(|&sequel| sequel[0] != sequel[1] && seen.insert(sequel)));
            next += 1;
        }
        (pairs, true)
    }

    /// Defender's present answers in a pair that has lasted a round.
    pub fn answers(&self, pair: Pair) -> impl Iterator<Item = (&Opening, Answer)> {
        self.standings[&pair].openings.iter().filter_map(|opening| Some((opening, self.answer(opening)?)))
    }

    fn answer(&self, opening: &Opening) -> Option<Answer> {
        let Some(position) = (opening.choice as usize).checked_sub(1) else { return Some(Answer::Stay) };
        self.space.known_reach(opening.defender).replies(opening.label).get(position).copied().map(Answer::Reply)
    }

    fn lasts(&mut self, pair: Pair, rounds: u32, meter: &mut Meter) -> Metered<bool> {
        meter.spend(2)?;
        if pair[0] == pair[1] {
            return Ok(true);
        }
        let mut known = match self.standings.get(&pair) {
            Some(standing) => standing.rounds,
            None if self.won.contains_key(&pair) || pair.iter().any(|&side| self.space.is_too_high(side)) => {
                return Ok(false);
            }
            None if rounds == 0 => return Ok(true),
            None => {
                let openings = self.openings(pair, meter)?;
                self.standings.insert(pair, Standing { rounds: 0, openings });
                0
            }
        };
        // One round at a time, so that Attacker takes a quick win before she explores a long one.
        while known < rounds {
            if let Some(win) = deeper(|| self.winning_opening(pair, known, meter))? {
                self.standings.remove(&pair);
                self.won.insert(pair, self.wins.len() as u32);
                self.wins.push(win);
                return Ok(false);
            }
            known += 1;
            self.standings.entry(pair).or_default().rounds = known;
        }
        Ok(true)
    }

    /// An opening after which no answer lasts `rounds` more rounds.
    fn winning_opening(&mut self, pair: Pair, rounds: u32, meter: &mut Meter) -> Metered<Option<Opening>> {
        for position in 0..self.standings[&pair].openings.len() {
            let mut opening = self.standings[&pair].openings[position];
            loop {
                let Some(answer) = self.answer(&opening) else { return Ok(Some(opening)) };
                let [after, before] = opening.sequels(answer);
                if self.lasts(after, rounds, meter)? && self.lasts(before, rounds, meter)? {
                    break;
                }
                opening.choice += 1;
                self.standings.entry(pair).or_default().openings[position] = opening;
            }
        }
        Ok(None)
    }

    fn openings(&mut self, sides: Pair, meter: &mut Meter) -> Metered<Vec<Opening>> {
        let mut openings = Vec::new();
        for [attacker, defender] in [sides, [sides[1], sides[0]]] {
            let reach = self.space.reach(defender, meter)?;
            for (rule, &(label, moved)) in (0..).zip(self.space.moves(attacker, meter)?.iter()) {
                let replies = reach.replies(label);
                let is_silent = self.space.pda.is_silent(label);
                meter.spend(4 + replies.len() / 8)?;
                // An answer that makes both sides the same is never lost, and brings no new pair into play.
                let copies =
                    |reply: &Reply| reply.target == moved && (reply.from == attacker || reply.from == defender);
                let copy = if is_silent && moved == defender {
                    Some(0)
                } else {
                    replies.iter().position(copies).map(|at| at as u32 + 1)
                };
                if self.space.aim == Aim::Prove || !(reach.is_open || copy.is_some()) {
                    let choice = copy.unwrap_or(u32::from(!is_silent));
                    openings.push(Opening { attacker, defender, rule, label, moved, choice });
                }
            }
        }
        Ok(openings)
    }
}
