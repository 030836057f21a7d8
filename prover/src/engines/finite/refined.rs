//! Turns a refined partition into a proof.

use pdacert_certs::proof::{Argument, Partition, Proof, Reason, Refutation, TermRef};

use super::classes;
use super::formula::Formula;
use super::graph::{Graph, System};
use super::listing::Listing;
use super::paths::Paths;
use super::refine::Refiner;
use super::refute::Strategy;
use super::tuning::FEW_MODALITIES;
use crate::collections::lists::Lists;
use crate::engine::meter::{Meter, Metered};
use crate::proof::refutation::named_terms;

/// A finite system, refined until it is stable or the claim's sides are parted.
pub struct Refined {
    listing: Listing,
    pub system: System,
    refiner: Refiner,
    claim: (u32, u32),
}

impl Refined {
    pub fn new(listing: Listing, moves: Graph, claim: (u32, u32), meter: &mut Meter) -> Metered<Self> {
        let system = System::new(moves);
        let mut refiner = Refiner::new(system.acyclic());
        refiner.run(system.acyclic(), Some((system.node(claim.0), system.node(claim.1))), meter)?;
        Ok(Self { listing, system, refiner, claim })
    }

    pub fn is_equivalent(&self) -> bool {
        self.refiner.history.parted(self.system.node(self.claim.0), self.system.node(self.claim.1)).is_none()
    }

    pub fn size(&self) -> u64 {
        u64::from(self.system.moves.count()) + self.system.moves.items().len() as u64
    }

    fn everything(&self) -> Vec<bool> {
        vec![true; self.system.moves.count() as usize]
    }

    pub fn partition(&self) -> Proof {
        let (terms, positions) = self.listing.export(self.everything(), self.listing.by_rules());
        let classes = renumbered(&classes::list(&self.system, &self.refiner.history.block_of), &positions);
        Proof { terms, argument: Argument::Partition(Partition { classes }) }
    }

    pub fn formula(&self, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        let nodes = (self.system.node(self.claim.0), self.system.node(self.claim.1));
        let paths = Paths::new(self.system.acyclic(), &self.refiner);
        let modalities = Formula::build((self.system.acyclic(), &self.refiner, &paths), nodes, allowance, meter)?;
        let along_paths = paths.nodes.iter().flat_map(|node| self.system.members(node)).copied();
        let (terms, _) = match modalities.len() {
            ..=FEW_MODALITIES => self.listing.export(self.everything(), self.listing.by_rules()),
            _ => self.listing.export(self.everything(), along_paths),
        };
        Ok(Proof { terms, argument: Argument::Formula(modalities) })
    }

    pub fn over_classes(&mut self, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        self.refiner.run(self.system.acyclic(), None, meter)?;
        self.strategy(Some(&classes::list(&self.system, &self.refiner.history.block_of)), allowance, meter)
    }

    pub fn strategy(&self, classes: Option<&Lists<u32>>, allowance: u64, meter: &mut Meter) -> Metered<Proof> {
        let mut pairs = Strategy::build((&self.system, &self.refiner.history, classes), self.claim, allowance, meter)?;
        let needs_classes = pairs.iter().any(|pair| matches!(pair.reason, Reason::Alike(_)));
        let mut is_wanted = vec![needs_classes; self.system.moves.count() as usize];
        pairs.iter_mut().flat_map(named_terms).for_each(|term| is_wanted[*term as usize] = true);
        let (terms, positions) = self.listing.export(is_wanted, self.listing.by_rules().take_while(|_| needs_classes));
        pairs.iter_mut().flat_map(named_terms).for_each(|term| *term = positions[*term as usize]);
        let classes = match classes {
            _ if !needs_classes => Vec::new(),
            Some(classes) => renumbered(classes, &positions),
            None => {
                let each_node_alone: Vec<u32> = (0..self.system.acyclic().count()).collect();
                renumbered(&classes::list(&self.system, &each_node_alone), &positions)
            }
        };
        Ok(Proof { terms, argument: Argument::Refutation(Refutation { pairs, classes, ..Refutation::default() }) })
    }
}

fn renumbered(classes: &Lists<u32>, positions: &[TermRef]) -> Vec<Vec<TermRef>> {
    (0..classes.count()).map(|class| classes[class].iter().map(|&state| positions[state as usize]).collect()).collect()
}
