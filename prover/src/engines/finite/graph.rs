//! Finite graphs in flat arrays.

use pdacert_certs::statement::{Label, Relation, Statement};

use crate::collections::lists::Lists;

/// The label of a silent move. Under `relation strong` no move has it.
pub const SILENT: u32 = 0;
/// Stands for no node, no block or no position.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub label: u32,
    pub target: u32,
}

pub fn label_number(statement: &Statement, label: Label) -> u32 {
    match label {
        Label::Tau if statement.relation != Relation::Strong => SILENT,
        Label::Tau => 1,
        Label::Letter(letter) => 2 + 2 * letter,
        Label::Exit(state) => 3 + 2 * state,
    }
}

/// The inverse of [`label_number`].
pub fn label_of(number: u32) -> Label {
    match number / 2 {
        0 => Label::Tau,
        half if number.is_multiple_of(2) => Label::Letter(half - 1),
        half => Label::Exit(half - 1),
    }
}

/// The moves of each node.
pub type Graph = Lists<Edge>;

/// The strongly connected component of each node, by Tarjan's algorithm, and the number of components.
pub fn components(successors: &Lists<u32>) -> (Vec<u32>, u32) {
    let nodes = successors.count() as usize;
    // `low` is the least position in `open` that a node is known to reach.
    let mut component = vec![NONE; nodes];
    let mut low = vec![NONE; nodes];
    let mut count = 0;
    let mut open = Vec::new();
    let mut path = Vec::new();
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

    pub fn members<'a>(&'a self, node: &'a u32) -> &'a [u32] {
        self.cycles.as_ref().map_or(std::slice::from_ref(node), |cycles| &cycles.members[*node])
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
