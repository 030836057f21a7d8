//! The terms of a finite system, by their numbers, and the order in which a proof lists them.

use pdacert_certs::proof::{Head, Node, TermRef};

use super::graph::NONE;
use crate::collections::lists::Lists;

/// Arguments have lower numbers than their terms.
pub struct Listing {
    pub heads: Vec<Head>,
    /// None if no term has any.
    pub arguments: Option<Lists<u32>>,
    /// In the order of the rules: one more than the number of a term without arguments, or else 0.
    pub leaves: Vec<u32>,
}

impl Listing {
    fn arguments(&self, term: u32) -> &[u32] {
        self.arguments.as_ref().map_or(&[], |arguments| &arguments[term])
    }

    /// The leaves in the order of their rules, which a checker that lists all moves then reads from first to last.
    pub fn by_rules(&self) -> impl Iterator<Item = u32> {
        self.leaves.iter().filter_map(|leaf| leaf.checked_sub(1))
    }

    /// The wanted terms and their arguments as a proof lists them, and the position of each in that list.
    /// The leaves among `first` come first, in that order.
    pub fn export(&self, mut is_wanted: Vec<bool>, first: impl Iterator<Item = u32>) -> (Vec<Node>, Vec<TermRef>) {
        let terms = 0..self.heads.len() as u32;
        for term in terms.clone().rev() {
            if is_wanted[term as usize] {
                self.arguments(term).iter().for_each(|&argument| is_wanted[argument as usize] = true);
            }
        }
        let leaves = first.filter(|&term| self.arguments(term).is_empty());
        let mut order = Vec::new();
        let mut positions = vec![NONE; terms.len()];
        for term in leaves.chain(terms).filter(|&term| is_wanted[term as usize]) {
            if positions[term as usize] == NONE {
                positions[term as usize] = order.len() as TermRef;
                order.push(term);
            }
        }
        let node = |&term: &u32| {
            let arguments = self.arguments(term).iter().map(|&argument| positions[argument as usize]);
            Node::App(self.heads[term as usize], arguments.collect())
        };
        (order.iter().map(node).collect(), positions)
    }
}
