//! Closed terms with their moves and distances.

use foldhash::HashMap;
use pdacert_certs::proof::{Argument, DistanceTable, Node, Proof, Reason, Refutation, RefutedPair, TermRef};

use super::pops::Pops;
use super::table::{Gauge, Table, top_of};
use crate::collections::length::Length;
use crate::pda::{Label, Pda};
use crate::proof::refutation::named_terms;
use crate::proof::terms::Terms;

pub struct Arena<'a> {
    pub pda: &'a Pda<'a>,
    pub pops: Pops,
    pub terms: Terms,
    pub tables: Vec<Table>,
    depth: Gauge,
    /// Work that the meter has not yet been told of.
    pub steps: usize,
}

impl<'a> Arena<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        let (terms, tables, steps) = Default::default();
        Self { pda, pops: Pops::new(pda), terms, tables, depth: Gauge::of_depth(pda), steps }
    }

    pub fn moves(&mut self, term: TermRef) -> Vec<(Label, TermRef)> {
        let (pda, arguments) = (self.pda, self.terms.arguments(term).to_vec());
        let top = top_of(pda, &self.terms, term);
        let below = |state| arguments[pda.exits(top).partition_point(|&exit| exit < state)];
        let moves = pda.rules(top).iter().map(|rule| {
            let next = pda.pushed(rule).first().map_or(0, |&symbol| pda.exits(pda.top(rule.state, symbol)).len());
            self.steps += 4 + pda.pushed(rule).len() * (4 + next * next);
            (rule.label, self.terms.stack(pda, rule.state, pda.pushed(rule), &below))
        });
        moves.collect()
    }

    /// If the table tells the two terms apart, the smaller of their distances.
    pub fn gap(&mut self, table: usize, pair: [TermRef; 2]) -> Option<Length> {
        let gauge = &mut self.tables[table].gauge;
        let [left, right] =
            pair.map(|term| gauge.measure(self.pda, &self.pops, &self.terms, term, &mut self.steps).clone());
        if left == right { None } else { left.into_iter().chain(right).min() }
    }

    /// The fewest visible moves that use up the term's stack.
    pub fn depth(&mut self, term: TermRef) -> Length {
        let depth = self.depth.measure(self.pda, &self.pops, &self.terms, term, &mut self.steps);
        depth.clone().expect("a closed term has a leaf")
    }

    /// The proof, with just the tables and terms that the pairs mention.
    pub fn proof(&mut self, mut pairs: Vec<RefutedPair>) -> Proof {
        let (mut tables, mut renamed) = (Vec::<DistanceTable>::new(), HashMap::default());
        for pair in &mut pairs {
            if let Reason::Distance(table) = &mut pair.reason {
                *table = *renamed.entry(*table).or_insert_with(|| {
                    tables.push(self.tables[*table as usize].written(&self.pops));
                    tables.len() as u32 - 1
                });
            }
        }
        let nodes = std::mem::take(&mut self.terms).into_nodes();
        let mut used = vec![false; nodes.len()];
        pairs.iter_mut().flat_map(named_terms).for_each(|term| used[*term as usize] = true);
        for (term, node) in nodes.iter().enumerate().rev() {
            if let (true, Node::App(_, arguments)) = (used[term], node) {
                arguments.iter().for_each(|&argument| used[argument as usize] = true);
            }
        }
        let (mut terms, mut positions) = (Vec::new(), Vec::with_capacity(nodes.len()));
        for (mut node, is_used) in nodes.into_iter().zip(used) {
            positions.push(terms.len() as TermRef);
            if let (true, Node::App(_, arguments)) = (is_used, &mut node) {
                arguments.iter_mut().for_each(|argument| *argument = positions[*argument as usize]);
                terms.push(node);
            }
        }
        pairs.iter_mut().flat_map(named_terms).for_each(|term| *term = positions[*term as usize]);
        Proof { terms, argument: Argument::Refutation(Refutation { tables, pairs, ..Default::default() }) }
    }
}
