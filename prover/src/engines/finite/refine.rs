//! Partition refinement for branching bisimilarity on a graph without silent cycles. Strong is the case without
//! silent moves.
//!
//! A silent move within a block is *inert*, and a node without one is a *bottom*. The *signature* of a node has the
//! label and the target's block of each of its other moves. The *core* of a bottom's signature is the nodes whose
//! inert moves lead only to bottoms with that signature and past nodes with a part of it. A block is stable when it
//! is one core.
//!
//! A split looks only at the nodes that a change concerns, and divides the block into their cores, their rest, and
//! the nodes not concerned. The largest part keeps the block's number, so a node is renumbered log n times at most.
//! Blocks wait in a queue, which keeps refutations shallow; but once splits cost more than they move, the cheapest
//! block goes first, so that a wide node or a long silent chain is not read again in each of many rounds.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::graph::{Graph, NONE, SILENT};
use super::history::History;
use super::tuning::{FIRST_CREDIT, LEAST_ALLOWANCE, LEVELS};
use crate::collections::lists::{BATCH, Lists};
use crate::engine::meter::{Meter, Metered};

/// A range of [`Refiner::order`], whose first nodes are marked. It waits in a queue if any is.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
    /// If so, all its nodes are concerned, and its bottoms are marked. If not, it was stable, and the nodes with a
    /// move into a newer block are marked.
    is_fresh: bool,
}

/// What the search for cores knows of a node that is no bottom.
#[derive(Clone, Copy, Default)]
struct Visit {
    attempt: u32,
    /// The core of the targets of its inert moves so far, or [`NONE`] if they differ.
    core: u32,
    moves_seen: u32,
}

pub struct Refiner {
    pub history: History,
    silent_sources: Lists<u32>,
    visible_sources: Lists<u32>,
    /// By node, the number of its inert moves.
    inert: Vec<u32>,
    order: Vec<u32>,
    /// The inverse of `order`.
    position: Vec<u32>,
    blocks: Vec<Block>,
    queues: [VecDeque<u32>; LEVELS],
    /// Work that may be done in the order of the queue. Moving nodes earns more.
    credit: usize,
    /// Counts the attempts to split, and is the history's clock.
    attempt: u32,
    work: usize,
    visits: Vec<Visit>,
    /// The nodes found to be in a core, each with its core.
    found: Vec<(u32, u32)>,
    /// By core.
    signatures: Lists<u64>,
    /// By signature.
    cores: HashTable<u32>,
    signature: Vec<u64>,
    bounds: Vec<u32>,
    moved: Vec<u32>,
}

impl Refiner {
    pub fn new(graph: &Graph) -> Self {
        let nodes = graph.count();
        let sources = |silent: bool| {
            let edges = graph.entries().filter(move |(_, edge)| (edge.label == SILENT) == silent);
            Lists::grouped(nodes, edges.map(|(source, edge)| (edge.target, source)))
        };
        let count_silent = |node| graph[node].iter().filter(|edge| edge.label == SILENT).count() as u32;
        let mut refiner = Self {
            history: History { block_of: vec![0; nodes as usize], origins: vec![(0, 0)] },
            silent_sources: sources(true),
            visible_sources: sources(false),
            inert: (0..nodes).map(count_silent).collect(),
            order: (0..nodes).collect(),
            position: (0..nodes).collect(),
            blocks: vec![Block { start: 0, marked_end: 0, end: nodes, is_fresh: true }],
            credit: FIRST_CREDIT * (nodes as usize + graph.items().len()),
            attempt: 0,
            work: 0,
            visits: Vec::new(),
            queues: Default::default(),
            found: Vec::new(),
            signatures: Lists::default(),
            cores: HashTable::new(),
            signature: Vec::new(),
            bounds: Vec::new(),
            moved: Vec::new(),
        };
        if !refiner.silent_sources.items().is_empty() {
            refiner.visits = vec![Visit::default(); nodes as usize];
        }
        (0..nodes).for_each(|node| refiner.mark_if_bottom(node));
        refiner
    }

    /// Refines until all is stable, or until the two nodes given are parted.
    pub fn run(&mut self, graph: &Graph, until: Option<(u32, u32)>, meter: &mut Meter) -> Metered<()> {
        while until.is_none_or(|(left, right)| self.block_of(left) == self.block_of(right)) {
            let next = self.queues.iter_mut().enumerate().find_map(|(level, queue)| Some((level, queue.pop_front()?)));
            let Some((level, block)) = next else { break };
            self.attempt += 1;
            self.work = 0;
            let allowance = self.credit.max(LEAST_ALLOWANCE.saturating_mul(1 << (2 * level)));
            let is_affordable = self.find_cores(graph, block, allowance).is_some();
            self.credit = self.credit.saturating_sub(self.work);
            if is_affordable {
                self.split(graph, block);
            } else {
                self.queues[level + 1].push_back(block);
            }
            meter.spend(self.work)?;
        }
        Ok(())
    }

    /// The node's position in an order in which each block, of now or of any earlier time, is a range.
    pub fn position(&self, node: u32) -> u32 {
        self.position[node as usize]
    }

    pub fn silent_sources(&self, node: u32) -> &[u32] {
        &self.silent_sources[node]
    }

    #[inline]
    fn block_of(&self, node: u32) -> u32 {
        self.history.block_of[node as usize]
    }

    #[inline]
    fn place(&mut self, node: u32, position: u32) {
        let vacated = self.position[node as usize];
        let displaced = self.order[position as usize];
        self.order.swap(vacated as usize, position as usize);
        self.position[displaced as usize] = vacated;
        self.position[node as usize] = position;
    }

    #[inline]
    fn mark(&mut self, node: u32) {
        let id = self.block_of(node);
        let Block { start, marked_end, end, .. } = self.blocks[id as usize];
        if end - start > 1 && marked_end < end && self.position[node as usize] >= marked_end {
            if marked_end == start {
                self.queues[0].push_back(id);
            }
            self.blocks[id as usize].marked_end += 1;
            self.place(node, marked_end);
        }
    }

    fn mark_if_bottom(&mut self, node: u32) {
        if self.inert[node as usize] == 0 {
            self.mark(node);
        }
    }

    fn charge(&mut self, work: usize, allowance: usize) -> Option<()> {
        self.work += 1 + work;
        (self.work <= allowance).then_some(())
    }

    fn warm(&self, graph: &Graph, nodes: &[u32]) {
        let nodes = &nodes[..nodes.len().min(BATCH)];
        graph.warm(nodes, |edge| self.block_of(edge.target));
        if !self.visits.is_empty() {
            self.silent_sources.warm(nodes, |source| self.block_of(source));
        }
    }

    /// Fills `found`, or gives up past the allowance.
    fn find_cores(&mut self, graph: &Graph, block: u32, allowance: usize) -> Option<()> {
        let Block { start, marked_end, is_fresh, .. } = self.blocks[block as usize];
        self.found.clear();
        self.signatures.clear();
        let hash = |signature: &[u64]| FixedState::default().hash_one(signature);
        // Clearing a large table for each of many small splits would take quadratic time.
        if self.cores.capacity() > BATCH {
            self.cores = HashTable::with_capacity(allowance.min((marked_end - start) as usize).min(1 << 12));
        }
        self.cores.clear();
        let mut position = start;
        while position < self.blocks[block as usize].marked_end {
            if ((position - start) as usize).is_multiple_of(BATCH) {
                self.warm(graph, &self.order[position as usize..self.blocks[block as usize].marked_end as usize]);
            }
            let node = self.order[position as usize];
            position += 1;
            if !is_fresh && !self.visits.is_empty() {
                self.charge(self.silent_sources[node].len(), allowance)?;
                for index in 0..self.silent_sources[node].len() {
                    let source = self.silent_sources[node][index];
                    if self.block_of(source) == block {
                        self.mark(source);
                    }
                }
            }
            if self.visits.is_empty() || self.inert[node as usize] == 0 {
                self.charge(graph[node].len(), allowance)?;
                self.signature.clear();
                self.signature.extend(signature(graph, &self.history.block_of, node, block));
                self.signature.sort_unstable();
                self.signature.dedup();
                let known = &self.signatures;
                let own = &self.signature[..];
                let entry = self.cores.entry(hash(own), |&core| known[core] == *own, |&core| hash(&known[core]));
                let core = *entry.or_insert(known.count()).get();
                if core == known.count() {
                    self.signatures.push(own.iter().copied());
                }
                self.found.push((node, core));
            }
        }
        if self.visits.is_empty() { Some(()) } else { self.grow_cores(graph, block, allowance) }
    }

    /// Follows inert moves backwards from the bottoms.
    fn grow_cores(&mut self, graph: &Graph, block: u32, allowance: usize) -> Option<()> {
        let mut next = 0;
        while let Some(&(node, core)) = self.found.get(next) {
            next += 1;
            self.charge(self.silent_sources[node].len(), allowance)?;
            for index in 0..self.silent_sources[node].len() {
                let source = self.silent_sources[node][index];
                if self.block_of(source) != block {
                    continue;
                }
                let visit = &mut self.visits[source as usize];
                if visit.attempt != self.attempt {
                    *visit = Visit { attempt: self.attempt, core, moves_seen: 0 };
                }
                visit.moves_seen += 1;
                if visit.core != core {
                    visit.core = NONE;
                } else if visit.moves_seen == self.inert[source as usize] {
                    self.charge(graph[source].len(), allowance)?;
                    let is_known = |entry| self.signatures[core].binary_search(&entry).is_ok();
                    if signature(graph, &self.history.block_of, source, block).all(is_known) {
                        self.found.push((source, core));
                    }
                }
            }
        }
        Some(())
    }

    /// Sorts the block into its cores, the rest of the nodes concerned, and the others; `bounds` gets their limits.
    fn arrange(&mut self, block: Block) {
        let cores = self.signatures.count() as usize;
        self.bounds.clear();
        self.bounds.resize(cores + 2, 0);
        self.bounds[..2].fill(block.start);
        self.found.iter().for_each(|&(_, core)| self.bounds[core as usize + 2] += 1);
        (2..cores + 2).for_each(|core| self.bounds[core] += self.bounds[core - 1]);
        for index in 0..self.found.len() {
            let (node, core) = self.found[index];
            self.place(node, self.bounds[core as usize + 1]);
            self.bounds[core as usize + 1] += 1;
        }
        self.bounds[cores + 1] = if block.is_fresh { block.end } else { block.marked_end };
        self.bounds.push(block.end);
    }

    fn split(&mut self, graph: &Graph, id: u32) {
        let block = self.blocks[id as usize];
        if self.signatures.count() == 1 && self.found.len() as u32 == block.end - block.start {
            self.blocks[id as usize] = Block { marked_end: block.start, is_fresh: false, ..block };
            return;
        }
        self.arrange(block);
        let rest = self.signatures.count() as usize;
        let parts = 0..self.bounds.len() - 1;
        let largest = parts.clone().max_by_key(|&part| self.bounds[part + 1] - self.bounds[part]);
        let mut moved = std::mem::take(&mut self.moved);
        for part in parts {
            let start = self.bounds[part];
            let end = self.bounds[part + 1];
            let block = Block { start, marked_end: start, end, is_fresh: part == rest };
            if Some(part) == largest {
                self.blocks[id as usize] = block;
            } else if start < end {
                let nodes = &self.order[start as usize..end as usize];
                nodes.iter().for_each(|&node| self.history.block_of[node as usize] = self.blocks.len() as u32);
                moved.extend_from_slice(nodes);
                self.history.origins.push((id, self.attempt));
                self.blocks.push(block);
            }
        }
        let rest_stays = largest == Some(rest);
        if !rest_stays {
            (self.bounds[rest]..self.bounds[rest + 1]).for_each(|position| self.count_inert(graph, position));
        }
        for nodes in moved.chunks(BATCH) {
            for sources in [&self.visible_sources, &self.silent_sources] {
                sources.warm(nodes, |source| self.block_of(source) ^ self.position[source as usize]);
            }
            nodes.iter().for_each(|&node| self.mark_sources(node, rest_stays.then_some(id)));
        }
        moved.clear();
        self.moved = moved;
    }

    /// Recounts the inert moves of the node at this position, whose fresh block has just got a new number. Callers may go
    /// through the positions upwards, since marking swaps a node only with one before it.
    fn count_inert(&mut self, graph: &Graph, position: u32) {
        let node = self.order[position as usize];
        let is_inert = |label, target| label == SILENT && self.block_of(target) == self.block_of(node);
        self.inert[node as usize] = graph[node].iter().filter(|edge| is_inert(edge.label, edge.target)).count() as u32;
        self.mark_if_bottom(node);
    }

    /// Marks the sources of the moves into a node that has just changed block. Silent moves to it from the block
    /// `left_behind` have stopped being inert.
    fn mark_sources(&mut self, node: u32, left_behind: Option<u32>) {
        let concern = |refiner: &mut Self, source| {
            if !refiner.blocks[refiner.block_of(source) as usize].is_fresh {
                refiner.mark(source);
            }
        };
        let visible = self.visible_sources[node].len();
        (0..visible).for_each(|index| concern(self, self.visible_sources[node][index]));
        let silent = if self.visits.is_empty() { 0 } else { self.silent_sources[node].len() };
        for index in 0..silent {
            let source = self.silent_sources[node][index];
            if Some(self.block_of(source)) == left_behind {
                self.inert[source as usize] -= 1;
                self.mark_if_bottom(source);
            } else if self.block_of(source) != self.block_of(node) {
                concern(self, source);
            }
        }
        self.work += 1 + visible + silent;
        self.credit += 2 * (1 + visible + silent);
    }
}

/// Unsorted, and with repeats.
#[inline]
fn signature<'a>(graph: &'a Graph, block_of: &'a [u32], node: u32, block: u32) -> impl Iterator<Item = u64> + 'a {
    let entry = |label: u32, block: u32| u64::from(label) << 32 | u64::from(block);
    let entries = graph[node].iter().map(move |edge| entry(edge.label, block_of[edge.target as usize]));
    entries.filter(move |&other| other != entry(SILENT, block))
}
