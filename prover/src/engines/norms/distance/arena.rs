//! Closed terms with their moves and distances.

use pdacert_certs::proof::{Proof, Reason, Refutation, RefutedPair, TermRef};

use super::table::{Gauge, Table};
use crate::collections::interner::Interner;
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::pda::pops::Pops;
use crate::pda::{Label, Pda, TopId};
use crate::proof::prune;
use crate::proof::terms::Terms;

pub struct Arena<'a> {
    pub pda: &'a Pda<'a>,
    /// By visible moves. The Distance rule wants them for every top, even those that the claim cannot reach.
    pub pops: Pops<'a, Length>,
    pub terms: Terms,
    pub tables: Vec<Table>,
    /// Made on first use, when the pops are complete.
    depth: Option<Gauge>,
}

impl<'a> Arena<'a> {
    pub fn new(pda: &'a Pda<'a>, terms: Terms) -> Self {
        let mut pops = Pops::new(pda, |pda, rule| Some(Length::Small(u64::from(!pda.is_silent(rule.label)))));
        (0..pda.tops.len() as TopId).for_each(|top| pops.demand(top));
        Self { pda, pops, terms, tables: Vec::new(), depth: None }
    }

    pub fn moves(&mut self, term: TermRef, meter: &mut Meter) -> Metered<Vec<(Label, TermRef)>> {
        self.terms.moves(self.pda, term, meter)
    }

    /// The position of the table that tells the two terms apart at the least distance, if one does.
    pub fn separating_table(&mut self, pair: [TermRef; 2], meter: &mut Meter) -> Metered<Option<u32>> {
        let mut gaps = Vec::new();
        for (position, table) in (0..).zip(&mut self.tables) {
            gaps.extend(table.gauge.gap(self.pda, &self.pops, &self.terms, pair, meter)?.map(|gap| (gap, position)));
        }
        Ok(gaps.into_iter().min().map(|(_, position)| position))
    }

    /// The fewest visible moves that use up the term's stack.
    pub fn depth(&mut self, term: TermRef, meter: &mut Meter) -> Metered<Length> {
        let gauge = self.depth.get_or_insert_with(|| Gauge::of_depth(self.pda, &self.pops));
        Ok(gauge.measure(self.pda, &self.pops, &self.terms, term, meter)?.expect("a closed term has a leaf"))
    }

    /// The proof, with just the tables and terms that the pairs mention.
    pub fn proof(&mut self, mut pairs: Vec<RefutedPair>) -> Proof {
        let mut cited = Interner::default();
        for pair in &mut pairs {
            if let Reason::Distance(table) = &mut pair.reason {
                *table = cited.number(*table);
            }
        }
        let written = |table: u32| self.tables[table as usize].written(self.pda, &self.pops);
        let tables = cited.into_values().into_iter().map(written).collect();
        prune::refutation(
            std::mem::take(&mut self.terms).into_nodes(),
            Refutation { tables, pairs, classes: Vec::new() },
        )
    }
}
