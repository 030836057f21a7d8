//! Lists the classes of a bisimulation in the order that lets the checker take linear time.

use super::graph::{Edge, SILENT, System};
use crate::collections::lists::Lists;

/// `class_of` is by node. Each class starts with one state of each of its nodes that no inert move leaves; each
/// other member has an inert move to an earlier one.
pub fn list(system: &System, class_of: &[u32]) -> Lists<u32> {
    let nodes = system.acyclic();
    let states = system.moves.count();
    let class = |state| class_of[system.node(state) as usize];
    let is_inert = |source, edge: &Edge| edge.label == SILENT && class(source) == class(edge.target);
    let inert = system.moves.entries().filter(|(source, edge)| is_inert(*source, edge));
    let inert: Vec<(u32, u32)> = inert.map(|(source, edge)| (edge.target, source)).collect();
    let sources = Lists::grouped(states, inert.into_iter());
    let is_root = |state: &u32| {
        let leaves = |edge: &Edge| edge.label != SILENT || class_of[edge.target as usize] != class(*state);
        system.cycle(state)[0] == *state && nodes[system.node(*state)].iter().all(leaves)
    };
    let mut order: Vec<u32> = (0..states).filter(is_root).collect();
    let mut listed = vec![false; states as usize];
    order.iter().for_each(|&root| listed[root as usize] = true);
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        order.extend(sources[state].iter().filter(|&&source| !std::mem::replace(&mut listed[source as usize], true)));
        next += 1;
    }
    let classes = class_of.iter().max().map_or(0, |last| last + 1);
    Lists::grouped(classes, order.iter().map(|&state| (class(state), state)))
}
