//! All moves in an order in which those with similar targets are neighbours.
//!
//! Every block ever made is a range of the refiner's positions. So among any set of targets, the last to be parted
//! from a given one is the nearest before it or the nearest after it.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::graph::SILENT;
use super::history::History;
use super::paths::{Paths, Rank};
use super::refine::Refiner;
use crate::collections::lists::Lists;
use crate::engine::meter::{Meter, Metered};

/// A move between two ranks. Standing still counts as a silent move.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub from: Rank,
    pub to: Rank,
}

pub struct Similar<'a> {
    history: &'a History,
    /// By rank.
    blocks: Vec<u32>,
    /// By label, and then by the position of the target. An *index* is a position among all of these.
    moves: Lists<Move>,
    /// By source, the indices of its moves.
    indices: Lists<u32>,
}

/// A move of one side, whose target was parted from those of all replies by `time`.
#[derive(Clone, Copy)]
pub struct Rare {
    pub time: u32,
    pub side: usize,
    pub label: u32,
    pub attack: Move,
    index: usize,
}

/// The indices around a move that hold no reply to it, among those of its label.
#[derive(Default)]
pub struct Gap {
    target: Rank,
    empty: Range<usize>,
    of_label: Range<usize>,
    /// An earlier gap, which need not be read again.
    known: Range<usize>,
}

impl Gap {
    /// Goes on to a later move with the same label. If the replies are listed, the gap gets its full width at once.
    fn move_to(&mut self, index: usize, target: Rank, replies: Option<&[usize]>) {
        self.target = target;
        if let Some(replies) = replies {
            let (below, above) = replies.split_at(replies.partition_point(|&reply| reply < index));
            let start = below.last().map_or(0, |reply| reply + 1);
            let end = above.first().map_or(usize::MAX, |&reply| reply);
            self.empty = start.max(self.of_label.start)..end.min(self.of_label.end);
        } else if !self.empty.contains(&index) {
            self.known = std::mem::replace(&mut self.empty, index..index + 1);
        }
    }
}

impl<'a> Similar<'a> {
    pub fn new(labelled: &Lists<Move>, refiner: &'a Refiner, paths: &Paths) -> Self {
        let nodes = paths.nodes.len() as u32;
        let position = |rank: Rank| refiner.position(paths.nodes[rank as usize]);
        let by_position = Lists::grouped(nodes, labelled.entries().map(|entry| (position(entry.1.to), entry)));
        let moves = Lists::grouped(labelled.count(), by_position.items().iter().copied());
        let indices = Lists::grouped(nodes, moves.items().iter().map(|step| step.from).zip(0..));
        let blocks = paths.nodes.iter().map(|&node| refiner.history.block_of[node as usize]).collect();
        Self { history: &refiner.history, blocks, moves, indices }
    }

    /// The time at which two ranks were parted; `u32::MAX` if they are still in one block.
    pub fn parted(&self, left: Rank, right: Rank) -> u32 {
        self.history.blocks_parted(self.blocks[left as usize], self.blocks[right as usize]).unwrap_or(u32::MAX)
    }

    /// Among the moves from either side's `attacking` ranks, the one whose target was the first to be parted from those
    /// of all replies from the other side's `replying` ranks. That is before `limit`, or at it if the move is silent,
    /// so that a recursion ends.
    pub fn rarest(
        &self,
        attacking: &[FixedBitSet; 2],
        replying: &[FixedBitSet; 2],
        limit: u32,
        meter: &mut Meter,
    ) -> Metered<Option<Rare>> {
        let mut best = None;
        for side in 0..2 {
            let replying = &replying[1 - side];
            let candidates = self.indices_from(attacking[side].difference(replying));
            // A few replies are quicker to list than to find by widening the gap.
            let is_few = replying.count_ones(..) <= self.blocks.len() / 64;
            let listed = is_few.then(|| self.indices_from(replying.ones()));
            meter.spend(candidates.len() + listed.as_ref().map_or(0, Vec::len))?;
            let mut label = SILENT;
            let mut gap = Gap::default();
            for index in candidates {
                let attack = self.moves.items()[index];
                if index >= gap.of_label.end {
                    (label, gap) = self.gap_at(index);
                }
                if label == SILENT && attack.from == attack.to {
                    continue;
                }
                gap.move_to(index, attack.to, listed.as_deref());
                let nearest = self.nearest(&mut gap, |reply| replying[reply.from as usize], meter)?;
                let time = nearest.map_or(0, |(_, time)| time);
                let is_allowed = time < limit || (time == limit && label == SILENT);
                // At the limit, the move farthest down keeps the recursion short.
                let is_better = |best: Rare| time < best.time || (best.time == limit && attack.from > best.attack.from);
                if is_allowed && best.is_none_or(is_better) {
                    best = Some(Rare { time, side, label, attack, index });
                }
            }
        }
        Ok(best)
    }

    /// The indices of all moves from these ranks, ascending.
    fn indices_from(&self, sources: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut indices: Vec<usize> =
            sources.flat_map(|rank| &self.indices[rank as Rank]).map(|&at| at as usize).collect();
        indices.sort_unstable();
        indices
    }

    fn gap_at(&self, index: usize) -> (u32, Gap) {
        let (label, of_label) = self.moves.list_at(index);
        (label, Gap { target: self.moves.items()[index].to, empty: index..index + 1, of_label, known: 0..0 })
    }

    pub fn gap_around(&self, rare: &Rare) -> Gap {
        self.gap_at(rare.index).1
    }

    /// The reply whose target was the last to be parted from the gap's, and when. The gap grows at whichever end is
    /// more like its target.
    pub fn nearest(
        &self,
        gap: &mut Gap,
        is_reply: impl Fn(Move) -> bool,
        meter: &mut Meter,
    ) -> Metered<Option<(Move, u32)>> {
        let all = self.moves.items();
        let Gap { target, empty, of_label, known } = gap;
        loop {
            if empty.start <= known.end && known.start < empty.start {
                empty.start = known.start;
            }
            let below = &all[of_label.start..empty.start];
            let above = &all[empty.end..of_label.end];
            let [lower, upper] = [below.last(), above.first()].map(|end| end.map(|end| self.parted(*target, end.to)));
            let Some(time) = lower.max(upper) else { return Ok(None) };
            let goes_down = lower >= upper;
            let stride = 16 + empty.len();
            let passed = match goes_down {
                true => below.iter().rev().take(stride).take_while(|&&step| !is_reply(step)).count(),
                false => above.iter().take(stride).take_while(|&&step| !is_reply(step)).count(),
            };
            meter.spend(1 + passed / 32)?;
            match (passed, goes_down) {
                (0, true) => return Ok(Some((below[below.len() - 1], time))),
                (0, false) => return Ok(Some((above[0], time))),
                (_, true) => empty.start -= passed,
                (_, false) => empty.end += passed,
            }
        }
    }
}
