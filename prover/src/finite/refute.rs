//! Reads Attacker's strategy off the history of a refinement.
//!
//! Two states that were parted at some time have an attack whose cited pairs were parted earlier, or were parted
//! then too and lie further down the silent moves. Those form no cycle between nodes, so the strategy is finite.

use foldhash::HashMap;
use pdacert_certs::proof::{Attack, Drift, Reached, Reason, RefutedPair, Side};

use super::graph::{Edge, Lists, SILENT, System};
use super::history::History;
use crate::meter::{Halt, Meter, Metered};
use crate::refutation::citations;

/// Past this size R is cut off by pairs of their own, which other attacks can share.
const REACH: usize = 32;
/// The number of attacks among which the most promising is chosen.
const CHOICES: usize = 4;

type Pair = (u32, u32);

/// An attack whose citations are still positions in `cited`.
struct Plan {
    /// The attacker first.
    pair: Pair,
    attack: Attack,
    cited: Vec<Pair>,
    /// The sum of the times at which the cited pairs were parted: the earlier, the smaller their strategies.
    cost: u64,
}

/// Its pairs name states where a proof names terms.
pub struct Strategy<'a> {
    system: &'a System,
    history: &'a History,
    /// If the history is complete, its classes; a pair of them is then refuted just once. If not, a pair of nodes is.
    classes: Option<&'a Lists<u32>>,
    pairs: Vec<RefutedPair>,
    /// By pair of classes or nodes, the lower first.
    attacks: HashMap<Pair, u32>,
    /// By pair of states, the lower first.
    alike: HashMap<Pair, u32>,
    work: usize,
}

fn ordered((left, right): Pair) -> Pair {
    (left.min(right), left.max(right))
}

impl<'a> Strategy<'a> {
    /// Refutes a pair of states that the history parts. Gives up past `allowance` steps.
    pub fn build(
        (system, history, classes): (&'a System, &'a History, Option<&'a Lists<u32>>),
        claim: Pair,
        allowance: u64,
        meter: &mut Meter,
    ) -> Metered<Vec<RefutedPair>> {
        let (pairs, attacks, alike) = Default::default();
        let mut strategy = Self { system, history, classes, pairs, attacks, alike, work: 0 };
        let give_up = meter.spent().saturating_add(allowance);
        // Each plan with the number of its citations that are refuted.
        let mut open = vec![(strategy.plan(claim), 0)];
        while let Some((plan, done)) = open.last_mut() {
            match plan.cited.get(*done) {
                Some(&pair) if strategy.attacks.contains_key(&strategy.key(pair)) => *done += 1,
                Some(&pair) => open.push((strategy.plan(pair), 0)),
                None => open.pop().into_iter().for_each(|(plan, _)| strategy.finish(plan)),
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
        ordered((left, right))
    }

    /// The state itself, or a member of its class that has no inert move to another node.
    fn representative(&self, state: u32) -> u32 {
        let Some(classes) = self.classes else { return state };
        let (node, class_of) = (self.system.node(state), &self.history.block_of);
        let class = class_of[node as usize];
        let is_inert = |edge: &Edge| edge.label == SILENT && class_of[edge.target as usize] == class;
        let is_plain = self.system.cycle(&state).len() == 1 && !self.system.acyclic()[node].iter().any(is_inert);
        if is_plain { state } else { classes[class][0] }
    }

    /// Never, if the states are in one block.
    fn parted(&self, (left, right): Pair) -> u32 {
        self.history.parted(self.system.node(left), self.system.node(right)).unwrap_or(u32::MAX)
    }

    fn width(&self, state: u32) -> usize {
        self.system.cycle(&state).len() + self.system.acyclic()[self.system.node(state)].len()
    }

    fn plan(&mut self, (left, right): Pair) -> Plan {
        let (left, right) = (self.representative(left), self.representative(right));
        let time = self.parted((left, right));
        // All of Defender's moves are written down, so the narrower state had better defend.
        let (wide, narrow) = if self.width(left) >= self.width(right) { (left, right) } else { (right, left) };
        for walks in [false, true] {
            let first = self.best_attack(wide, narrow, time, walks);
            let is_enough = first.is_some() && self.width(wide) > REACH + 2 * self.width(narrow);
            let second = if is_enough { None } else { self.best_attack(narrow, wide, time, walks) };
            if let Some(plan) = first.into_iter().chain(second).min_by_key(|plan| plan.cost) {
                return plan;
            }
        }
        unreachable!("states are parted only for a move that one has and the other lacks, or for a way to it")
    }

    /// Tries the moves that Defender's node lacked at the time or, if `walks`, those that were inert.
    fn best_attack(&mut self, attacker: u32, defender: u32, time: u32, walks: bool) -> Option<Plan> {
        let (system, history) = (self.system, self.history);
        let inert = (SILENT, history.block_before(system.node(attacker), time));
        let entry = |edge: &Edge| (edge.label, history.block_before(edge.target, time));
        let mut offered: Vec<_> = system.acyclic()[system.node(defender)].iter().map(entry).collect();
        offered.sort_unstable();
        self.work += offered.len();
        let moves = |&state: &u32| (0..).zip(&system.moves[state]).map(move |(position, edge)| (state, position, edge));
        let attack = |(state, position, edge): (u32, u32, &Edge)| {
            self.work += 1;
            let target = system.node(edge.target);
            let entry = entry(&Edge { label: edge.label, target });
            let is_worth_trying = match walks {
                true => entry == inert && target != system.node(attacker),
                false => entry != inert && offered.binary_search(&entry).is_err(),
            };
            is_worth_trying.then(|| self.attack((state, defender), position, time)).flatten()
        };
        system.cycle(&attacker).iter().flat_map(moves).filter_map(attack).take(CHOICES).min_by_key(|plan| plan.cost)
    }

    /// The attack by this move, if it needs no pair that was parted too late.
    fn attack(&mut self, (s, t): Pair, position: u32, time: u32) -> Option<Plan> {
        let system = self.system;
        let Edge { label, target: moved } = system.moves[s][position as usize];
        let attack = Attack { side: Side::Left, attack: position, stay: None, reach: Vec::new() };
        let mut plan = Plan { pair: (s, t), attack, cited: Vec::new(), cost: 0 };
        if label == SILENT {
            plan.attack.stay = Some(self.demand(&mut plan, (moved, t), time)?);
        }
        let latest_reply = if label == SILENT { time } else { time - 1 };
        // The members of R after `t`, and their positions in R.
        let (mut others, mut positions) = (Vec::new(), HashMap::default());
        let mut next = Some(t);
        while let Some(member) = next {
            let mut reached = Reached { pattern: member, replies: Vec::new(), drifts: Vec::new() };
            self.work += 4 + system.moves[member].len();
            for &Edge { label: replied, target } in &system.moves[member] {
                if replied == label {
                    reached.replies.push(self.demand(&mut plan, (moved, target), latest_reply)?);
                }
                if replied != SILENT {
                    continue;
                }
                let joins = || {
                    let fits = others.len() + system.cycle(&target).len() < REACH;
                    system.node(target) == system.node(member) || (fits && self.parted((s, target)) == time)
                };
                reached.drifts.push(match positions.get(&target) {
                    _ if target == t => Drift::Within(0),
                    Some(&position) => Drift::Within(position),
                    None if joins() => {
                        others.push(target);
                        positions.insert(target, others.len() as u32);
                        Drift::Within(others.len() as u32)
                    }
                    None => Drift::Refuted(self.demand(&mut plan, (s, target), time)?),
                });
            }
            next = others.get(plan.attack.reach.len()).copied();
            plan.attack.reach.push(reached);
        }
        Some(plan)
    }

    fn demand(&self, plan: &mut Plan, pair: Pair, latest: u32) -> Option<u32> {
        let time = Some(self.parted(pair)).filter(|&time| time <= latest)?;
        plan.cost += u64::from(time);
        plan.cited.push(pair);
        Some(plan.cited.len() as u32 - 1)
    }

    fn finish(&mut self, Plan { pair, mut attack, cited, .. }: Plan) {
        citations(&mut attack).for_each(|citation| *citation = self.cite(cited[*citation as usize]));
        self.attacks.insert(self.key(pair), self.pairs.len() as u32);
        self.pairs.push(RefutedPair { left: pair.0, right: pair.1, reason: Reason::Attack(attack) });
    }

    /// The position of a pair whose classes have been refuted, which is added if other members stand for them.
    fn cite(&mut self, pair: Pair) -> u32 {
        let position = self.attacks[&self.key(pair)];
        let RefutedPair { left, right, .. } = self.pairs[position as usize];
        if ordered((left, right)) == ordered(pair) {
            return position;
        }
        *self.alike.entry(ordered(pair)).or_insert_with(|| {
            self.pairs.push(RefutedPair { left: pair.0, right: pair.1, reason: Reason::Alike(position) });
            self.pairs.len() as u32 - 1
        })
    }
}
