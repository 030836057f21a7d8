//! Builds a modal formula that tells two nodes apart.
//!
//! A strategy lists pairs, and needs quadratically many where both sides can go far by silent moves. A formula is
//! evaluated on the whole system instead, so each of its parts costs a pass, and serves for all pairs that it parts.

use foldhash::HashSet;
use pdacert_certs::proof::{Literal, Modality};

use super::graph::{Edge, Graph, Lists, SILENT};
use super::refine::Refiner;
use super::space::label_of;
use crate::meter::{Halt, Meter, Metered};

/// Bounds the depth of the recursion too.
const MOST_MODALITIES: usize = 2000;

/// A move of a node that is reached silently.
type Move = (u32, Edge);

pub struct Formula<'a> {
    graph: &'a Graph,
    refiner: &'a Refiner,
    modalities: Vec<Modality>,
    /// By modality and node.
    truth: Vec<Vec<bool>>,
    /// By label, the source and target of each move.
    labelled: Lists<(u32, u32)>,
    /// The meter's reading at which to give up.
    deadline: u64,
}

impl<'a> Formula<'a> {
    /// The last modality holds of just one of two nodes that the refiner has parted. Gives up past `allowance` steps.
    pub fn build(
        (graph, refiner): (&'a Graph, &'a Refiner),
        (left, right): (u32, u32),
        allowance: u64,
        meter: &mut Meter,
    ) -> Metered<Vec<Modality>> {
        let labels = graph.items().iter().map(|edge| edge.label + 1).max().unwrap_or(0);
        let labelled = Lists::grouped(labels, graph.entries().map(|(node, edge)| (edge.label, (node, edge.target))));
        let deadline = meter.spent().saturating_add(allowance);
        let mut formula = Self { graph, refiner, modalities: Vec::new(), truth: Vec::new(), labelled, deadline };
        let whole = formula.separate(left, right, 0, meter)?;
        formula.modalities.truncate(whole.modality as usize + 1);
        Ok(formula.modalities)
    }

    fn parted(&self, left: u32, right: u32) -> u32 {
        self.refiner.history.parted(left, right).unwrap_or(u32::MAX)
    }

    fn holds(&self, literals: &[Literal], node: u32) -> bool {
        literals.iter().all(|literal| self.truth[literal.modality as usize][node as usize] == literal.holds)
    }

    /// A literal that is true of `s` and false of `t`.
    fn separate(&mut self, s: u32, t: u32, depth: usize, meter: &mut Meter) -> Metered<Literal> {
        if !self.truth.iter().any(|truth| truth[s as usize] != truth[t as usize]) {
            if self.modalities.len() + depth >= MOST_MODALITIES || meter.spent() > self.deadline {
                return Err(Halt::TurnOver);
            }
            let modality = self.modality(s, t, depth, meter)?;
            meter.spend((self.graph.count() as usize + self.labelled[modality.label].len()) / 4)?;
            self.truth.push(self.evaluate(&modality));
            self.modalities.push(to_proof(modality));
        }
        let found = self.truth.iter().position(|truth| truth[s as usize] != truth[t as usize]);
        let modality = found.expect("a new modality parts the nodes that it is made for");
        Ok(Literal { modality: modality as u32, holds: self.truth[modality][s as usize] })
    }

    /// Takes a move that one node can reach, and rules out each move with that label that the other can reach.
    fn modality(&mut self, s: u32, t: u32, depth: usize, meter: &mut Meter) -> Metered<Draft> {
        let time = self.parted(s, t);
        let reach = [s, t].map(|node| self.reach(node, |_| true));
        meter.spend(2 * (reach[0].len() + reach[1].len()))?;
        // Best is a move that needs no condition on its source. Else there is one from within the block that was split.
        let (latest, side, (source, Edge { label, target })) = match self.rarest_move(&reach, [s, t], time) {
            Some(best) => best,
            None => {
                let block = |node| self.refiner.history.block_before(node, time);
                let within = [s, t].map(|node| self.reach(node, |other| block(other) == block(node)));
                self.rarest_move(&within, [s, t], time).expect("nodes are parted for a move, or for a way to one")
            }
        };
        let (defender, moves) = ([t, s][side], &reach[1 - side]);
        let replies = moves.iter().filter(|(_, edge)| edge.label == label).map(|(from, edge)| (*from, edge.target));
        let mut replies: Vec<(u32, u32)> = replies.collect();
        if label == SILENT {
            let places: Vec<u32> = replies.iter().map(|reply| reply.1).chain([defender]).collect();
            replies.extend(places.into_iter().map(|place| (place, place)));
        }
        // What rules out the most similar reply tends to rule out others.
        replies.sort_by_cached_key(|&(_, to)| std::cmp::Reverse(self.parted(target, to)));
        let mut draft = Draft { before: Vec::new(), label, after: Vec::new() };
        for (from, to) in replies {
            if !self.holds(&draft.after, to) || !self.holds(&draft.before, from) {
                continue;
            } else if self.parted(target, to) <= latest {
                draft.after.push(self.separate(target, to, depth + 1, meter)?);
            } else {
                draft.before.push(self.separate(source, from, depth + 1, meter)?);
            }
        }
        Ok(draft)
    }

    /// The moves of all nodes that silent moves reach through allowed nodes.
    fn reach(&self, start: u32, is_allowed: impl Fn(u32) -> bool) -> Vec<Move> {
        let mut seen = HashSet::default();
        let (mut moves, mut next): (Vec<Move>, _) = (self.graph[start].iter().map(|&edge| (start, edge)).collect(), 0);
        while let Some(&(_, Edge { label, target })) = moves.get(next) {
            if label == SILENT && seen.insert(target) && is_allowed(target) {
                moves.extend(self.graph[target].iter().map(|&edge| (target, edge)));
            }
            next += 1;
        }
        moves
    }

    /// The move of either side whose target was the first to be parted from those of all replies, with that time and
    /// the side. The time is before `limit`, or at it if the move is silent, so that the recursion ends.
    fn rarest_move(&self, reach: &[Vec<Move>; 2], starts: [u32; 2], limit: u32) -> Option<(u32, usize, Move)> {
        // Every block ever made is a range of positions, so the last reply to be parted is a neighbour.
        let key = |edge: &Edge| (edge.label, self.refiner.position(edge.target));
        let mut best = None;
        for side in 0..2 {
            let stay = Edge { label: SILENT, target: starts[1 - side] };
            let replies = reach[1 - side].iter().map(|(_, edge)| edge).chain([&stay]);
            let mut replies: Vec<_> = replies.map(|edge| (key(edge), edge.target)).collect();
            replies.sort_unstable();
            for &(source, edge) in &reach[side] {
                let at = replies.partition_point(|reply| reply.0 < key(&edge));
                let neighbours = replies[at.saturating_sub(1)..].iter().take(2).filter(|reply| reply.0.0 == edge.label);
                let time = neighbours.map(|reply| self.parted(edge.target, reply.1)).max().unwrap_or(0);
                let is_allowed = time < limit || (time == limit && edge.label == SILENT);
                if is_allowed && best.is_none_or(|(least, _, _)| time < least || (time == least && time == limit)) {
                    best = Some((time, side, (source, edge)));
                }
            }
        }
        best
    }

    fn evaluate(&self, Draft { before, label, after }: &Draft) -> Vec<bool> {
        let stays = (0..if *label == SILENT { self.graph.count() } else { 0 }).map(|node| (node, node));
        let moves = self.labelled[*label].iter().copied().chain(stays);
        let fitting = moves.filter(|&(from, to)| self.holds(after, to) && self.holds(before, from));
        let (mut truth, mut pending) = (vec![false; self.graph.count() as usize], Vec::new());
        let mut reach = |node: u32| !std::mem::replace(&mut truth[node as usize], true);
        pending.extend(fitting.map(|(from, _)| from).filter(|&node| reach(node)));
        let mut next = 0;
        while let Some(&node) = pending.get(next) {
            pending.extend(self.refiner.silent_sources(node).iter().filter(|&&source| reach(source)));
            next += 1;
        }
        truth
    }
}

/// A modality with the graph's number for its label.
struct Draft {
    before: Vec<Literal>,
    label: u32,
    after: Vec<Literal>,
}

fn to_proof(Draft { before, label, after }: Draft) -> Modality {
    Modality { before, label: label_of(label), after }
}
