//! A test that shows most infinite spaces to be infinite, in time linear in the rules met.

use foldhash::HashMap;
use pdacert_certs::proof::Node;

use super::graph::components;
use super::space::Template;
use crate::collections::lists::Lists;
use crate::pda::{Pda, TopId};

/// Whether these right sides, all of reachable heads, can make terms of any depth.
///
/// A subterm `g(…, t, …)` of a right side of `f` hands each variable of `t` on to that position of `g`, and every
/// subterm is reachable. So if a position is handed on in a circle, and wrapped on the way, it grows without end.
/// Only the least variable of each `t` is followed.
pub fn is_endless<'a>(pda: &Pda, templates: impl Iterator<Item = (TopId, &'a Template)>) -> bool {
    let mut positions = HashMap::default();
    let mut number = |position: (TopId, u32)| {
        let next = positions.len() as u32;
        *positions.entry(position).or_insert(next)
    };
    let mut edges = Vec::new();
    let mut least = Vec::new();
    for (top, template) in templates {
        least.clear();
        for node in template {
            let Node::App(head, arguments) = node else {
                least.push(if let Node::Var(variable) = node { Some(*variable) } else { None });
                continue;
            };
            let Some((state, symbol)) = pda.state_and_symbol(*head) else { return false };
            for (position, &argument) in (0..).zip(arguments) {
                if let Some(variable) = least[argument as usize] {
                    let is_wrapped = matches!(template[argument as usize], Node::App(..));
                    edges.push((number((top, variable)), number((pda.top(state, symbol), position)), is_wrapped));
                }
            }
            least.push(arguments.iter().filter_map(|&argument| least[argument as usize]).min());
        }
    }
    let successors = Lists::grouped(positions.len() as u32, edges.iter().map(|&(from, to, _)| (from, to)));
    let (component, _) = components(&successors);
    edges.iter().any(|&(from, to, is_wrapped)| is_wrapped && component[from as usize] == component[to as usize])
}
