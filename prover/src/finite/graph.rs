//! Finite graphs in flat arrays.

use std::hint::black_box;
use std::ops::Index;

/// The label of a silent move. Under `relation strong` no move has it.
pub const SILENT: u32 = 0;
/// How many lists to [warm](Lists::warm) at a time.
pub const BATCH: usize = 64;
/// Stands for no node, no block or no position.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub label: u32,
    pub target: u32,
}

/// The moves of each node.
pub type Graph = Lists<Edge>;

/// One list for each of the numbers from 0.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: u32) -> &[T] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Puts each item in the list that comes with it, keeping their order.
    pub fn grouped(lists: u32, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Each start is first held one place to the right, and slides to the next list's start as its own fills.
        let mut starts = vec![0; lists as usize + 2];
        entries.clone().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = vec![T::default(); starts.pop().unwrap_or(0) as usize];
        entries.for_each(|(list, item)| {
            let next = &mut starts[list as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items }
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Brings these lists into the cache, and whatever `follow` reads for their items.
    ///
    /// In loops this tight the processor waits for many misses at once; in the loops that do the work, for each alone.
    #[inline]
    pub fn warm(&self, lists: impl Iterator<Item = u32> + Clone, follow: impl Fn(T) -> u32) {
        black_box(lists.clone().fold(0, |sum, list| sum ^ self.starts[list as usize]));
        lists.clone().for_each(|list| _ = black_box(self.items.get(self.starts[list as usize] as usize).copied()));
        black_box(lists.flat_map(|list| &self[list]).fold(0, |sum, &item| sum ^ follow(item)));
    }

    /// Each item with the number of its list.
    pub fn entries(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        (0..self.count()).flat_map(move |list| self[list].iter().map(move |&item| (list, item)))
    }
}

/// The strongly connected component of each node, by Tarjan's algorithm, and the number of components.
pub fn components(successors: &Lists<u32>) -> (Vec<u32>, u32) {
    let nodes = successors.count() as usize;
    // `low` is the least position in `open` that a node is known to reach.
    let (mut component, mut low, mut count) = (vec![NONE; nodes], vec![NONE; nodes], 0);
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in 0..nodes as u32 {
        let mut entered = (low[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = entered.take() {
                low[node as usize] = open.len() as u32;
                path.push((node, open.len() as u32, &successors[node]));
                open.push(node);
            }
            let Some((node, position, rest)) = path.last_mut() else { break };
            match rest.split_first() {
                Some((&next, _)) if low[next as usize] == NONE => entered = Some(next),
                Some((&next, later)) => {
                    if component[next as usize] == NONE {
                        low[*node as usize] = low[*node as usize].min(low[next as usize]);
                    }
                    *rest = later;
                }
                None => {
                    if low[*node as usize] == *position {
                        open.drain(*position as usize..).for_each(|member| component[member as usize] = count);
                        count += 1;
                    }
                    path.pop();
                }
            }
        }
    }
    (component, count)
}

/// A system whose silent cycles are drawn together: the states on one are bisimilar, and make one node.
pub struct System {
    /// The moves of each state, in the checker's order.
    pub moves: Graph,
    cycles: Option<Cycles>,
}

struct Cycles {
    node_of: Vec<u32>,
    members: Lists<u32>,
    moves: Graph,
}

impl System {
    pub fn new(moves: Graph) -> Self {
        let system = Self { moves, cycles: None };
        Self { cycles: system.has_silent_moves().then(|| Cycles::find(&system.moves)).flatten(), ..system }
    }

    pub fn has_silent_moves(&self) -> bool {
        self.moves.items().iter().any(|edge| edge.label == SILENT)
    }

    /// The moves of each node. The silent ones form no cycle.
    pub fn acyclic(&self) -> &Graph {
        self.cycles.as_ref().map_or(&self.moves, |cycles| &cycles.moves)
    }

    #[inline]
    pub fn node(&self, state: u32) -> u32 {
        self.cycles.as_ref().map_or(state, |cycles| cycles.node_of[state as usize])
    }

    /// The states that make one node with this one.
    pub fn cycle<'a>(&'a self, state: &'a u32) -> &'a [u32] {
        self.cycles.as_ref().map_or(std::slice::from_ref(state), |cycles| &cycles.members[self.node(*state)])
    }
}

impl Cycles {
    fn find(moves: &Graph) -> Option<Self> {
        let mut silent = Lists::default();
        for state in 0..moves.count() {
            silent.push(moves[state].iter().filter(|edge| edge.label == SILENT).map(|edge| edge.target));
        }
        let (node_of, nodes) = components(&silent);
        if nodes == moves.count() && silent.entries().all(|(state, target)| state != target) {
            return None;
        }
        let members = Lists::grouped(nodes, node_of.iter().copied().zip(0..));
        let mut drawn_together = Graph::default();
        for node in 0..nodes {
            let edges = members[node].iter().flat_map(|&state| &moves[state]);
            let edges = edges.map(|edge| Edge { label: edge.label, target: node_of[edge.target as usize] });
            drawn_together.push(edges.filter(|edge| *edge != Edge { label: SILENT, target: node }));
        }
        Some(Self { node_of, members, moves: drawn_together })
    }
}
