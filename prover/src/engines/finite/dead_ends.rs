//! Under `relation language`, lets one letter stand for all in the moves that lead nowhere.
//!
//! There, a term with any visible move also moves to nil by *every* letter, and listing those moves would cost states
//! times letters. Call a term *dead* if it can reach no exit: the dead terms are those bisimilar to nil. So a term has
//! a move to a dead one by every letter, or by none. Keeping one letter of these moves leaves the classes as they are.

use super::graph::{Edge, Graph, label_of};
use crate::collections::lists::Lists;
use crate::pda::Label;

/// Gives each move by a letter to a dead term the label `letter`, which the one listed move to nil has too.
pub fn merge_letters(moves: &Graph, letter: u32) -> Graph {
    let sources = Lists::grouped(moves.count(), moves.entries().map(|(source, edge)| (edge.target, source)));
    let exits = moves.entries().filter(|(_, edge)| matches!(label_of(edge.label), Label::Exit(_)));
    let mut pending: Vec<u32> = exits.map(|(source, _)| source).collect();
    let mut is_live = vec![false; moves.count() as usize];
    while let Some(term) = pending.pop() {
        if !std::mem::replace(&mut is_live[term as usize], true) {
            pending.extend(&sources[term]);
        }
    }
    let mut merged = Graph::default();
    for term in 0..moves.count() {
        merged.push(moves[term].iter().map(|&edge| match label_of(edge.label) {
            Label::Letter(_) if !is_live[edge.target as usize] => Edge { label: letter, ..edge },
            _ => edge,
        }));
    }
    merged
}
