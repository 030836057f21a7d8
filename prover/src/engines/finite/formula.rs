//! Builds a modal formula that tells two nodes apart.
//!
//! A strategy lists pairs, and needs quadratically many where both sides can go far by silent moves. A formula is
//! evaluated on the whole system instead, so each of its parts costs a pass, and serves for all pairs that it parts.

use fixedbitset::FixedBitSet;
use pdacert_certs::proof::{Literal, Modality};

use super::graph::{Graph, SILENT, label_of};
use super::paths::{Paths, Rank};
use super::refine::Refiner;
use super::similar::{Move, Rare, Similar};
use super::truths::Truths;
use super::tuning::{FEW_NODES, MOST_BITS};
use crate::collections::lists::Lists;
use crate::collections::recursion::deeper;
use crate::engine::meter::{Halt, Meter, Metered};

pub struct Formula<'a> {
    graph: &'a Graph,
    refiner: &'a Refiner,
    paths: &'a Paths,
    similar: Similar<'a>,
    /// By label, with ascending sources.
    labelled: Lists<Move>,
    modalities: Vec<Modality>,
    truth: Truths,
    /// The meter's reading at which to give up.
    deadline: u64,
}

/// The literals of one side of a modality, and the ranks that fail one. Without literals it takes no memory.
#[derive(Default)]
struct Condition {
    literals: Vec<Literal>,
    excluded: FixedBitSet,
}

impl Condition {
    fn add(&mut self, literal: Literal, truth: &FixedBitSet) {
        let mut failing = truth.clone();
        if literal.holds {
            failing.toggle_range(..);
        }
        self.excluded.union_with(&failing);
        self.literals.push(literal);
    }
}

fn fits(Move { from, to }: Move, before: &Condition, after: &Condition) -> bool {
    !after.excluded.contains(to as usize) && !before.excluded.contains(from as usize)
}

impl<'a> Formula<'a> {
    /// The last modality holds of just one of two nodes that the refiner has parted. Gives up past `allowance` steps.
    pub fn build(
        (graph, refiner, paths): (&'a Graph, &'a Refiner, &'a Paths),
        (left, right): (u32, u32),
        allowance: u64,
        meter: &mut Meter,
    ) -> Metered<Vec<Modality>> {
        let labels = graph.items().iter().map(|edge| edge.label + 1).max().unwrap_or(1);
        let moves = (0..).zip(&paths.nodes).flat_map(|(from, &node)| {
            let moves = graph[node].iter().map(move |edge| (edge.label, Move { from, to: paths.rank(edge.target) }));
            moves.chain([(SILENT, Move { from, to: from })])
        });
        let labelled = Lists::grouped(labels, moves);
        let similar = Similar::new(&labelled, refiner, paths);
        let deadline = meter.spent().saturating_add(allowance);
        let mut formula = Self {
            graph,
            refiner,
            paths,
            similar,
            labelled,
            modalities: Vec::new(),
            truth: Truths::default(),
            deadline,
        };
        let whole = formula.separate([left, right].map(|node| paths.rank(node)), 0, meter)?;
        Ok(parts_of(whole.modality, formula.modalities))
    }

    /// A literal that is true of the first and false of the second.
    fn separate(&mut self, pair: [Rank; 2], depth: usize, meter: &mut Meter) -> Metered<Literal> {
        let known = self.truth.count();
        meter.spend(known / 4)?;
        let modality = match self.truth.parting(pair, 0) {
            Some(modality) => modality,
            None if meter.spent() > self.deadline => return Err(Halt::TurnOver),
            None if known.max(depth) as u64 * u64::from(self.graph.count()) > MOST_BITS => return Err(Halt::TurnOver),
            None => deeper(|| self.add_modality(pair, depth, meter))?,
        };
        Ok(Literal { modality: modality as u32, holds: self.truth[modality][pair[0] as usize] })
    }

    /// Takes a move that one node can reach, and rules out each move with that label that the other can reach.
    /// Gives the first new modality that parts the two, which may be one made on the way.
    fn add_modality(&mut self, pair: [Rank; 2], depth: usize, meter: &mut Meter) -> Metered<usize> {
        let (rare, replying) = self.choose(pair, meter)?;
        let mut gap = self.similar.gap_around(&rare);
        let mut before = Condition::default();
        let mut after = Condition::default();
        // What rules out the most similar reply tends to rule out others.
        loop {
            let is_open = |reply: Move| replying[reply.from as usize] && fits(reply, &before, &after);
            let Some((reply, time)) = self.similar.nearest(&mut gap, is_open, meter)? else { break };
            let (condition, sides) = match time <= rare.time {
                true => (&mut after, [rare.attack.to, reply.to]),
                false => (&mut before, [rare.attack.from, reply.from]),
            };
            let known = self.truth.count();
            let literal = self.separate(sides, depth + 1, meter)?;
            if let Some(modality) = self.truth.parting(pair, known) {
                return Ok(modality);
            }
            condition.add(literal, &self.truth[literal.modality as usize]);
        }
        let moves = &self.labelled[rare.label];
        let (truth, steps) = self.paths.reaching(moves, |step| fits(step, &before, &after));
        meter.spend(moves.len() / 16 + self.graph.count() as usize / 128 + steps / 4)?;
        self.truth.push(truth);
        self.modalities.push(Modality { before: before.literals, label: label_of(rare.label), after: after.literals });
        Ok(self
            .truth
            .parting(pair, self.truth.count() - 1)
            .expect("a new modality parts the nodes that it is made for"))
    }

    /// The move to take, and all that the other side silently reaches.
    fn choose(&self, pair: [Rank; 2], meter: &mut Meter) -> Metered<(Rare, FixedBitSet)> {
        let time = self.similar.parted(pair[0], pair[1]);
        let mut reach = pair.map(|rank| self.paths.reached_from(rank));
        let within = pair.map(|rank| self.reached_within_block(rank, time));
        let attacking = if reach[0].symmetric_difference_count(&reach[1]) <= FEW_NODES { &reach } else { &within };
        // Best is a move that needs no condition on its source. Else there is one from within the block that was split.
        let rare = match self.similar.rarest(attacking, &reach, time, meter)? {
            Some(rare) => Some(rare),
            None => self.similar.rarest(&within, &within, time, meter)?,
        };
        let rare = rare.expect("nodes are parted for a move, or for a way to one");
        Ok((rare, std::mem::take(&mut reach[1 - rare.side])))
    }

    /// What silent moves reach without leaving the block that the start was in just before this time.
    fn reached_within_block(&self, start: Rank, time: u32) -> FixedBitSet {
        let start = self.paths.nodes[start as usize];
        let block = |node| self.refiner.history.block_before(node, time);
        let mut found = self.paths.none();
        let mut pending = vec![start];
        let own = block(start);
        while let Some(node) = pending.pop() {
            if block(node) == own && !found.put(self.paths.rank(node) as usize) {
                pending.extend(self.graph[node].iter().filter(|edge| edge.label == SILENT).map(|edge| edge.target));
            }
        }
        found
    }
}

/// The modalities that this one rests on, and itself last.
fn parts_of(whole: u32, mut modalities: Vec<Modality>) -> Vec<Modality> {
    let mut is_part = vec![false; modalities.len()];
    is_part[whole as usize] = true;
    for (position, Modality { before, after, .. }) in modalities.iter().enumerate().rev() {
        if is_part[position] {
            before.iter().chain(after).for_each(|literal| is_part[literal.modality as usize] = true);
        }
    }
    let kept: Vec<usize> = (0..modalities.len()).filter(|&position| is_part[position]).collect();
    let mut is_part = is_part.into_iter();
    modalities.retain(|_| is_part.next() == Some(true));
    for literal in modalities.iter_mut().flat_map(|modality| modality.before.iter_mut().chain(&mut modality.after)) {
        literal.modality = kept.partition_point(|&position| position < literal.modality as usize) as u32;
    }
    modalities
}
