//! Cuts the silent moves into paths, so that silent reach is found a path at a time.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::graph::{Graph, NONE, SILENT};
use super::refine::Refiner;
use super::similar::Move;
use crate::collections::lists::Lists;

/// A node's place when the paths are laid end to end. Sets are of ranks.
pub type Rank = u32;

pub struct Paths {
    /// By rank.
    pub nodes: Vec<u32>,
    /// By node.
    ranks: Vec<Rank>,
    /// By rank, the ranks of its path.
    path_of: Vec<Range<Rank>>,
    /// By rank, the sources and the targets of its silent moves that are on no path.
    sources: Lists<Rank>,
    targets: Lists<Rank>,
}

impl Paths {
    pub fn new(graph: &Graph, refiner: &Refiner) -> Self {
        let mut nodes = Vec::new();
        let mut path_of = Vec::new();
        let mut is_taken = vec![false; graph.count() as usize];
        let mut take = |node: &u32| !std::mem::replace(&mut is_taken[*node as usize], true);
        let targets = |node: u32| graph[node].iter().filter(|edge| edge.label == SILENT).map(|edge| edge.target);
        for middle in 0..graph.count() {
            if !take(&middle) {
                continue;
            }
            let start = nodes.len();
            let before = |&node: &u32| refiner.silent_sources(node).iter().copied().find(&mut take);
            nodes.extend(std::iter::successors(Some(middle), before));
            nodes[start..].reverse();
            nodes.extend(std::iter::successors(Some(middle), |&node| targets(node).find(&mut take)).skip(1));
            path_of.resize(nodes.len(), start as Rank..nodes.len() as Rank);
        }
        let mut ranks = vec![NONE; nodes.len()];
        (0..).zip(&nodes).for_each(|(rank, &node)| ranks[node as usize] = rank);
        let mut crossings = Lists::default();
        for ((rank, &node), path) in (0..).zip(&nodes).zip(&path_of) {
            let targets = targets(node).map(|target| ranks[target as usize]);
            crossings.push(targets.filter(|&target| target != rank + 1 || target == path.end));
        }
        let sources = Lists::grouped(graph.count(), crossings.entries().map(|(source, target)| (target, source)));
        Self { nodes, ranks, path_of, sources, targets: crossings }
    }

    pub fn rank(&self, node: u32) -> Rank {
        self.ranks[node as usize]
    }

    pub fn none(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.nodes.len())
    }

    /// All that silent moves reach from the start. That is a suffix of each path, so it is added a range at a time.
    pub fn reached_from(&self, start: Rank) -> FixedBitSet {
        let mut found = self.none();
        let mut pending = vec![start];
        while let Some(first) = pending.pop() {
            if !found[first as usize] {
                let end = self.path_of[first as usize].end as usize;
                let end = end - found.count_ones(first as usize..end);
                found.insert_range(first as usize..end);
                pending.extend(self.targets.span(first..end as Rank));
            }
        }
        found
    }

    /// All that silently reaches the source of a move that fits, and the number of steps that finding it took. That is
    /// a prefix of each path. The sources of the moves must ascend.
    pub fn reaching(&self, moves: &[Move], fits: impl Fn(Move) -> bool) -> (FixedBitSet, usize) {
        let mut found = self.none();
        let mut pending = Vec::new();
        let mut steps = 0;
        let mut rest = moves;
        while let Some(at) = rest.iter().rposition(|&step| fits(step) && !found[step.from as usize]) {
            pending.push(rest[at].from);
            let path_start = self.path_of[rest[at].from as usize].start;
            rest = &rest[..at];
            if rest.last().is_some_and(|step| step.from >= path_start) {
                rest = &rest[..rest.partition_point(|step| step.from < path_start)];
            }
            while let Some(last) = pending.pop() {
                steps += 1;
                if !found[last as usize] {
                    let start = self.path_of[last as usize].start as usize;
                    let first = start + found.count_ones(start..last as usize);
                    found.insert_range(first..last as usize + 1);
                    pending.extend(self.sources.span(first as Rank..last + 1));
                }
            }
        }
        (found, steps)
    }
}
