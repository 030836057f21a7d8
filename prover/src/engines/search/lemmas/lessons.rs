//! The closed pairs on which a unification has clashed, up to the exact classes of their arguments.

use foldhash::{HashMap, HashSet};

use crate::collections::interner::Slices;
use crate::engine::meter::{Meter, Metered};
use crate::engines::search::oracle::Oracle;
use crate::engines::search::terms::Term;
use crate::engines::search::tuning::STEPS_PER_ARGUMENT;

/// A head, and for each argument its exact class or else the argument itself. Terms with one outline are bisimilar.
type Outline = u32;

#[derive(Default)]
pub struct Lessons {
    /// In ascending order.
    distinct: HashSet<[Outline; 2]>,
    outlines: Slices,
    of_terms: HashMap<Term, Outline>,
}

impl Lessons {
    pub fn is_empty(&self) -> bool {
        self.distinct.is_empty()
    }

    pub fn learn(&mut self, pair: [Term; 2], oracle: &mut Oracle, meter: &mut Meter) -> Metered<()> {
        let outlines = self.outlines(pair, oracle, meter)?;
        self.distinct.insert(outlines);
        Ok(())
    }

    pub fn tell_apart(&mut self, pair: [Term; 2], oracle: &mut Oracle, meter: &mut Meter) -> Metered<bool> {
        if self.is_empty() {
            return Ok(false);
        }
        let outlines = self.outlines(pair, oracle, meter)?;
        Ok(self.distinct.contains(&outlines))
    }

    fn outlines(&mut self, [s, t]: [Term; 2], oracle: &mut Oracle, meter: &mut Meter) -> Metered<[Outline; 2]> {
        let [s, t] = [self.outline(s, oracle, meter)?, self.outline(t, oracle, meter)?];
        Ok([s.min(t), s.max(t)])
    }

    fn outline(&mut self, term: Term, oracle: &mut Oracle, meter: &mut Meter) -> Metered<Outline> {
        if let Some(&known) = self.of_terms.get(&term) {
            return Ok(known);
        }
        let mut parts: Vec<u32> = oracle.grammar.head(term).into_iter().collect();
        for position in 0..oracle.grammar.terms.arguments(term).len() {
            let argument = oracle.grammar.terms.arguments(term)[position];
            let class = meter.within(STEPS_PER_ARGUMENT, |meter| oracle.ending(argument, meter))?.flatten();
            parts.push(class.map_or(2 * argument.index() as u32, |class| 2 * class + 1));
        }
        let outline = self.outlines.number(&parts);
        self.of_terms.insert(term, outline);
        Ok(outline)
    }
}
