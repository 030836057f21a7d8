//! Reads Attacker's strategy off the history of a refinement.
//!
//! Two states that were parted at some time have an attack whose cited pairs were parted earlier, or were parted
//! then too and lie further down the silent moves. Those form no cycle between nodes, so the strategy is finite.
//!
//! As in spec.md, R is the set of places where Defender can silently go during one attack.

use pdacert_certs::proof::{Attack, Drift, Reached, Reason, RefutedPair, Side};

use super::graph::{Edge, SILENT, System};
use super::history::History;
use super::pairs::{Pair, PairMap};
use super::tuning::{CHOICES, REACH};
use crate::collections::lists::Lists;
use crate::engine::meter::{Halt, Meter, Metered};

/// An attack that has been chosen. Its R and the pairs that it cites are the tops of the strategy's two stacks.
#[derive(Clone, Copy)]
struct Plan {
    attacker: u32,
    attack: u32,
    /// Where R starts in [`Strategy::reach`]. Its first member is Defender.
    reach: u32,
    /// Where its pairs start in [`Strategy::needed`].
    needed: u32,
}

/// An attacker, the position of its move, and Defender.
type Choice = (u32, u32, u32);

/// The sum of the times at which an attack's cited pairs were parted: the earlier, the smaller their strategies.
type Cost = u64;

/// A refutation under construction. Its pairs name states, which the caller turns into the proof's terms.
pub struct Strategy<'a> {
    system: &'a System,
    history: &'a History,
    /// If the history is complete, its classes; a pair of them is then refuted just once. If not, a pair of nodes is.
    classes: Option<&'a Lists<u32>>,
    pairs: Vec<RefutedPair>,
    /// By pair of classes or nodes.
    attacks: PairMap,
    /// By pair of states.
    alike: PairMap,
    /// The sets R of the open plans.
    reach: Vec<u32>,
    /// The pairs that the open plans cite and that may still need a refutation.
    needed: Vec<Pair>,
    /// By state, its position in the R at hand; 0 for its first member too.
    position_in_reach: Vec<u32>,
    /// Defender's moves in the pair at hand, as a label and the target's block.
    offered: Vec<(u32, u32)>,
    work: usize,
}

impl<'a> Strategy<'a> {
    /// Refutes a pair of states that the history parts. Gives up past `allowance` steps.
    pub fn build(
        (system, history, classes): (&'a System, &'a History, Option<&'a Lists<u32>>),
        claim: Pair,
        allowance: u64,
        meter: &mut Meter,
    ) -> Metered<Vec<RefutedPair>> {
        let [attacks, alike] = [(); 2].map(|()| PairMap::new(system.moves.count()));
        let position_in_reach = vec![0; system.moves.count() as usize];
        let mut strategy = Self {
            system,
            history,
            classes,
            pairs: Vec::new(),
            attacks,
            alike,
            reach: Vec::new(),
            needed: Vec::new(),
            position_in_reach,
            offered: Vec::new(),
            work: 0,
        };
        let give_up = meter.spent().saturating_add(allowance);
        let mut open = vec![strategy.plan(claim)];
        while let Some(&plan) = open.last() {
            if strategy.needed.len() == plan.needed as usize {
                strategy.finish(plan);
                open.pop();
            } else if let Some(pair) = strategy.needed.pop()
                && strategy.attacks.get(strategy.key(pair)).is_none()
            {
                open.push(strategy.plan(pair));
            }
            meter.spend(1 + std::mem::take(&mut strategy.work))?;
            if meter.spent() > give_up {
                return Err(Halt::TurnOver);
            }
        }
        strategy.cite(claim);
        Ok(strategy.pairs)
    }

    fn key(&self, (left, right): Pair) -> Pair {
        let [left, right] = [left, right].map(|state| match self.classes {
            Some(_) => self.history.block_of[self.system.node(state) as usize],
            None => self.system.node(state),
        });
        (left, right)
    }

    /// The state itself, or a member of its class that has no inert move to another node.
    fn representative(&self, state: u32) -> u32 {
        let Some(classes) = self.classes else { return state };
        let node = self.system.node(state);
        let class_of = &self.history.block_of;
        let class = class_of[node as usize];
        let is_inert = |edge: &Edge| edge.label == SILENT && class_of[edge.target as usize] == class;
        let is_plain = self.system.cycle(&state).len() == 1 && !self.system.acyclic()[node].iter().any(is_inert);
        if is_plain { state } else { classes[class][0] }
    }

    /// The time at which two states were parted; `u32::MAX` if they are still in one block.
    fn parted(&self, (left, right): Pair) -> u32 {
        self.history.parted(self.system.node(left), self.system.node(right)).unwrap_or(u32::MAX)
    }

    fn width(&self, state: u32) -> usize {
        self.system.cycle(&state).len() + self.system.acyclic()[self.system.node(state)].len()
    }

    fn plan(&mut self, (left, right): Pair) -> Plan {
        let left = self.representative(left);
        let right = self.representative(right);
        let time = self.parted((left, right));
        let choice @ (attacker, attack, _) = self.choose((left, right), time);
        let plan = Plan { attacker, attack, reach: self.reach.len() as u32, needed: self.needed.len() as u32 };
        self.push_attack(choice, time);
        self.needed[plan.needed as usize..].reverse();
        plan
    }

    fn choose(&mut self, (left, right): Pair, time: u32) -> Choice {
        // All of Defender's moves are written down, so the narrower state had better defend.
        let (wide, narrow) = if self.width(left) >= self.width(right) { (left, right) } else { (right, left) };
        if let ([only], [other]) = (&self.system.moves[wide], &self.system.moves[narrow])
            && only.label != SILENT
            && other.label != SILENT
        {
            return (wide, 0, narrow);
        }
        for walks in [false, true] {
            let first = self.best_attack(wide, narrow, time, walks);
            let is_enough = first.is_some() && self.width(wide) > REACH + 2 * self.width(narrow);
            let second = if is_enough { None } else { self.best_attack(narrow, wide, time, walks) };
            if let Some((_, choice)) = first.into_iter().chain(second).min_by_key(|&(cost, _)| cost) {
                return choice;
            }
        }
        unreachable!("states are parted only for a move that one has and the other lacks, or for a way to it")
    }

    /// Tries the moves that Defender's node lacked at the time or, if `walks`, those that were inert.
    fn best_attack(&mut self, attacker: u32, defender: u32, time: u32, walks: bool) -> Option<(Cost, Choice)> {
        let system = self.system;
        let history = self.history;
        let inert = (SILENT, history.block_before(system.node(attacker), time));
        let entry = |edge: &Edge| (edge.label, history.block_before(edge.target, time));
        self.offered.clear();
        self.offered.extend(system.acyclic()[system.node(defender)].iter().map(entry));
        self.offered.sort_unstable();
        self.work += self.offered.len();
        let moves = |&state: &u32| (0..).zip(&system.moves[state]).map(move |(position, edge)| (state, position, edge));
        let attempt = |(state, position, edge): (u32, u32, &Edge)| {
            self.work += 1;
            let target = system.node(edge.target);
            let entry = entry(&Edge { label: edge.label, target });
            let is_worth_trying = match walks {
                true => entry == inert && target != system.node(attacker),
                false => entry != inert && self.offered.binary_search(&entry).is_err(),
            };
            let choice = (state, position, defender);
            let reach = self.reach.len();
            let needed = self.needed.len();
            let cost = is_worth_trying.then(|| self.push_attack(choice, time))?;
            self.reach.truncate(reach);
            self.needed.truncate(needed);
            Some((cost?, choice))
        };
        system.cycle(&attacker).iter().flat_map(moves).filter_map(attempt).take(CHOICES).min_by_key(|&(cost, _)| cost)
    }

    /// Pushes an attack's R and the pairs that it cites. None if it needs a pair that was parted too late.
    fn push_attack(&mut self, choice: Choice, time: u32) -> Option<Cost> {
        let start = self.reach.len();
        let cost = self.close_reach(choice, time);
        self.reach[start..].iter().for_each(|&member| self.position_in_reach[member as usize] = 0);
        cost
    }

    fn close_reach(&mut self, (s, position, t): Choice, time: u32) -> Option<Cost> {
        let system = self.system;
        let start = self.reach.len();
        let Edge { label, target: moved } = system.moves[s][position as usize];
        let mut cost = if label == SILENT { self.demand((moved, t), time)? } else { 0 };
        let latest_reply = if label == SILENT { time } else { time - 1 };
        self.reach.push(t);
        let mut next = start;
        while let Some(&member) = self.reach.get(next) {
            next += 1;
            self.work += 4 + system.moves[member].len();
            for &Edge { label: replied, target } in &system.moves[member] {
                if replied == label {
                    cost += self.demand((moved, target), latest_reply)?;
                }
                if replied != SILENT || target == t || self.position_in_reach[target as usize] > 0 {
                    continue;
                }
                let size = self.reach.len() - start;
                let fits = size + system.cycle(&target).len() <= REACH;
                if system.node(target) == system.node(member) || (fits && self.parted((s, target)) == time) {
                    self.position_in_reach[target as usize] = size as u32;
                    self.reach.push(target);
                } else {
                    cost += self.demand((s, target), time)?;
                }
            }
        }
        Some(cost)
    }

    fn demand(&mut self, pair: Pair, latest: u32) -> Option<Cost> {
        let time = Some(self.parted(pair)).filter(|&time| time <= latest)?;
        self.needed.push(pair);
        Some(time.into())
    }

    /// Writes out a plan whose cited pairs have all been refuted.
    fn finish(&mut self, Plan { attacker: s, attack, reach: start, .. }: Plan) {
        let system = self.system;
        let members = start as usize..self.reach.len();
        let Edge { label, target: moved } = system.moves[s][attack as usize];
        let t = self.reach[members.start];
        (0..).zip(&self.reach[members.clone()]).for_each(|(at, &member)| self.position_in_reach[member as usize] = at);
        let stay = (label == SILENT).then(|| self.cite((moved, t)));
        let mut reach = Vec::with_capacity(members.len());
        for member in members {
            let mut reached = Reached { pattern: self.reach[member], replies: Vec::new(), drifts: Vec::new() };
            for &Edge { label: replied, target } in &system.moves[reached.pattern] {
                if replied == label {
                    reached.replies.push(self.cite((moved, target)));
                }
                if replied == SILENT {
                    reached.drifts.push(match self.position_in_reach[target as usize] {
                        0 if target != t => Drift::Refuted(self.cite((s, target))),
                        position => Drift::Within(position),
                    });
                }
            }
            reach.push(reached);
        }
        self.reach.drain(start as usize..).for_each(|member| self.position_in_reach[member as usize] = 0);
        self.attacks.insert(self.key((s, t)), self.pairs.len() as u32);
        let reason = Reason::Attack(Attack { side: Side::Left, attack, stay, reach });
        self.pairs.push(RefutedPair { left: s, right: t, reason });
    }

    /// The position of a pair whose classes have been refuted, which is added if other members stand for them.
    fn cite(&mut self, pair: Pair) -> u32 {
        let position = self.attacks.get(self.key(pair)).expect("a plan is finished after all that it cites");
        let RefutedPair { left, right, .. } = self.pairs[position as usize];
        if pair == (left, right) || pair == (right, left) {
            return position;
        }
        self.alike.get(pair).unwrap_or_else(|| {
            self.alike.insert(pair, self.pairs.len() as u32);
            self.pairs.push(RefutedPair { left: pair.0, right: pair.1, reason: Reason::Alike(position) });
            self.pairs.len() as u32 - 1
        })
    }
}
