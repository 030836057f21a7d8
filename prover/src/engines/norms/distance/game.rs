//! Attacker plays on until a table tells the two sides apart.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use foldhash::HashMap;
use pdacert_certs::proof::{Attack, Drift, MoveRef, Reached, Reason, RefutedPair, Side, TermRef};

use super::arena::Arena;
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::engines::norms::tuning::distance::{FAIR_SHARE_IN_DESCENT, SILENT_REACH, STALL};
use crate::pda::Label;
use crate::proof::refutation;

/// A position in [`DistanceGame::pairs`].
type PairId = u32;
/// A term and all that it reaches silently, each with its moves.
type Reach = Vec<(TermRef, Vec<(Label, TermRef)>)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// In no queue, since no open pair needed it.
    Idle,
    Queued,
    Expanded,
    Apart {
        table: u32,
    },
    Won {
        side: Side,
        attack: MoveRef,
    },
}

struct Pair {
    terms: [TermRef; 2],
    status: Status,
    /// The threats that need this pair refuted, as positions in [`DistanceGame::threats`].
    needed_by: Vec<u32>,
}

/// A move of Attacker's, which wins its pair once all answers to it are refuted.
struct Threat {
    pair: PairId,
    side: Side,
    attack: MoveRef,
    /// Defender's answers that are not refuted yet.
    open: u32,
}

/// The first pair is the claim.
#[derive(Default)]
pub struct DistanceGame {
    pairs: Vec<Pair>,
    index: HashMap<[TermRef; 2], PairId>,
    threats: Vec<Threat>,
    /// In the order in which they fell, so that each cites earlier ones.
    refuted: Vec<PairId>,
    /// The two queues take turns: the first is fair, and the second goes straight down a long stack.
    oldest: VecDeque<PairId>,
    shallowest: BinaryHeap<(Reverse<Length>, PairId)>,
    expanded: u64,
    /// The least depth that the second queue has come to, and how many pairs had been expanded by then.
    record: Option<(Length, u64)>,
}

impl DistanceGame {
    pub fn new(arena: &mut Arena, claim: [TermRef; 2], meter: &mut Meter) -> Metered<Self> {
        let mut game = Self::default();
        game.visit(arena, claim, meter)?;
        Ok(game)
    }

    pub fn is_won(&self) -> bool {
        self.is_refuted(0)
    }

    fn is_refuted(&self, pair: PairId) -> bool {
        matches!(self.pairs[pair as usize].status, Status::Apart { .. } | Status::Won { .. })
    }

    /// Whether the game has lately come further down the stacks.
    pub fn is_descending(&self) -> bool {
        self.record.as_ref().is_none_or(|(_, since)| self.expanded < since + STALL)
    }

    /// Looks at one more pair; false if none is left. In a hurry, the fair queue gets few turns.
    pub fn advance(&mut self, arena: &mut Arena, hurries: bool, meter: &mut Meter) -> Metered<bool> {
        let is_fair = self.expanded.is_multiple_of(if hurries { FAIR_SHARE_IN_DESCENT } else { 2 });
        loop {
            let dive = if is_fair { None } else { self.shallowest.pop() };
            if let Some((Reverse(depth), _)) = &dive
                && self.record.as_ref().is_none_or(|(least, _)| depth < least)
            {
                self.record = Some((depth.clone(), self.expanded));
            }
            let Some(id) = dive.map(|(_, id)| id).or_else(|| self.oldest.pop_front()) else { return Ok(false) };
            let pair = &self.pairs[id as usize];
            meter.spend(1 + pair.needed_by.len() / 8)?;
            if pair.status != Status::Queued {
                continue;
            }
            if id == 0 || pair.needed_by.iter().any(|&threat| !self.is_refuted(self.threats[threat as usize].pair)) {
                self.expanded += 1;
                self.expand(arena, id, meter)?;
                return Ok(true);
            }
            self.pairs[id as usize].status = Status::Idle;
        }
    }

    /// Finds or adds a pair, and sees to it that it is refuted, expanded or queued, unless its sides are one term.
    fn visit(&mut self, arena: &mut Arena, mut terms: [TermRef; 2], meter: &mut Meter) -> Metered<PairId> {
        terms.sort_unstable();
        meter.spend(4 + arena.tables.len())?;
        let id = *self.index.entry(terms).or_insert(self.pairs.len() as PairId);
        if id as usize == self.pairs.len() {
            let status = arena.separating_table(terms, meter)?.map_or(Status::Idle, |table| Status::Apart { table });
            self.pairs.push(Pair { terms, status, needed_by: Vec::new() });
            self.refuted.extend((status != Status::Idle).then_some(id));
        }
        if self.pairs[id as usize].status == Status::Idle && terms[0] != terms[1] {
            self.pairs[id as usize].status = Status::Queued;
            self.oldest.push_back(id);
            self.shallowest.push((Reverse(&arena.depth(terms[0], meter)? + &arena.depth(terms[1], meter)?), id));
        }
        Ok(id)
    }

    fn expand(&mut self, arena: &mut Arena, id: PairId, meter: &mut Meter) -> Metered<()> {
        self.pairs[id as usize].status = Status::Expanded;
        let terms = self.pairs[id as usize].terms;
        let left = reach(arena, terms[0], meter)?;
        let right = reach(arena, terms[1], meter)?;
        for (side, mover, defender) in [(Side::Left, &left, &right), (Side::Right, &right, &left)] {
            for (attack, &played) in (0..).zip(&mover[0].1).filter(|_| defender.len() <= SILENT_REACH) {
                let threat = self.threats.len() as u32;
                let mut open = 0;
                for answer in answers(arena.pda.is_silent(played.0), played.0, defender) {
                    let next = self.visit(arena, [played.1, answer], meter)?;
                    if !self.is_refuted(next) {
                        self.pairs[next as usize].needed_by.push(threat);
                        open += 1;
                    }
                }
                self.threats.push(Threat { pair: id, side, attack, open });
                if open == 0 {
                    self.win(threat);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn win(&mut self, threat: u32) {
        let mut winning = VecDeque::from([threat]);
        while let Some(threat) = winning.pop_front() {
            let Threat { pair, side, attack, .. } = self.threats[threat as usize];
            if self.is_refuted(pair) {
                continue;
            }
            self.pairs[pair as usize].status = Status::Won { side, attack };
            self.refuted.push(pair);
            for waiting in std::mem::take(&mut self.pairs[pair as usize].needed_by) {
                self.threats[waiting as usize].open -= 1;
                winning.extend((self.threats[waiting as usize].open == 0).then_some(waiting));
            }
        }
    }

    /// The pairs that the claim's refutation cites, and the claim last.
    pub fn strategy(&self, arena: &mut Arena, meter: &mut Meter) -> Metered<Vec<RefutedPair>> {
        let mut ranks = vec![0; self.pairs.len()];
        (0..).zip(&self.refuted).for_each(|(rank, &id)| ranks[id as usize] = rank);
        refutation::gather(ranks[0], |rank| self.written(arena, self.refuted[rank as usize], &ranks, meter))
    }

    /// A refuted pair, citing others by their `ranks` in the order in which they fell.
    fn written(&self, arena: &mut Arena, id: PairId, ranks: &[u32], meter: &mut Meter) -> Metered<RefutedPair> {
        let [left, right] = self.pairs[id as usize].terms;
        let (side, attack) = match self.pairs[id as usize].status {
            Status::Won { side, attack } => (side, attack),
            Status::Apart { table } => return Ok(RefutedPair { left, right, reason: Reason::Distance(table) }),
            _ => unreachable!("only refuted pairs are cited"),
        };
        let (mover, defender) = if side == Side::Left { (left, right) } else { (right, left) };
        let (label, moved) = arena.moves(mover, meter)?[attack as usize];
        let members = reach(arena, defender, meter)?;
        let cite = |answer: TermRef| ranks[self.index[&[moved.min(answer), moved.max(answer)]] as usize];
        let within = |term| members.iter().take_while(|member| member.0 != term).count() as u32;
        let reach = members.iter().map(|(pattern, moves)| Reached {
            pattern: *pattern,
            replies: moves.iter().filter(|reply| reply.0 == label).map(|reply| cite(reply.1)).collect(),
            drifts: moves
                .iter()
                .filter(|drift| arena.pda.is_silent(drift.0))
                .map(|drift| Drift::Within(within(drift.1)))
                .collect(),
        });
        let stay = arena.pda.is_silent(label).then(|| cite(defender));
        Ok(RefutedPair { left, right, reason: Reason::Attack(Attack { side, attack, stay, reach: reach.collect() }) })
    }
}

/// The term comes first. The list is cut off once it is longer than [`SILENT_REACH`].
fn reach(arena: &mut Arena, term: TermRef, meter: &mut Meter) -> Metered<Reach> {
    let mut members = Reach::new();
    let mut found = vec![term];
    while let Some(&member) = found.get(members.len()).filter(|_| members.len() <= SILENT_REACH) {
        let moves = arena.moves(member, meter)?;
        for &(label, target) in &moves {
            if arena.pda.is_silent(label) && found.len() <= SILENT_REACH && !found.contains(&target) {
                found.push(target);
            }
        }
        members.push((member, moves));
    }
    Ok(members)
}

/// Where Defender can end up after a move with this label.
fn answers(may_stay: bool, label: Label, defender: &Reach) -> impl Iterator<Item = TermRef> {
    let replies = defender.iter().flat_map(|member| &member.1).filter(move |reply| reply.0 == label);
    may_stay.then_some(defender[0].0).into_iter().chain(replies.map(|reply| reply.1))
}
