//! The exact classes of bisimilarity, for configurations whose runs all end.
//!
//! There the class follows from the classes of the successors, so one pass does what takes the approximants one pass
//! per level. As with those, a class is remembered by the top and the classes under it.

use foldhash::HashMap;

use super::confs::Confs;
use super::grammar::Grammar;
use super::oracle::code;
use crate::collections::interner::Slices;
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;
use crate::pda::stacks::Conf;

/// Two configurations have the same one exactly if they are bisimilar.
pub type Ending = u32;

#[derive(Default)]
pub struct Endings {
    /// None if some run may go on for ever.
    known: HashMap<Conf, Option<Ending>>,
    /// A top, and the classes under it.
    keys: Slices,
    of_key: HashMap<u32, Ending>,
    /// For each class, the steps that leave it, as pairs of label and class in ascending order.
    signatures: Slices,
}

impl Endings {
    pub fn of(
        &mut self,
        grammar: &Grammar,
        confs: &mut Confs,
        conf: Conf,
        meter: &mut Meter,
    ) -> Metered<Option<Ending>> {
        meter.spend(1)?;
        if !grammar.profile.of(confs.top(conf)).ends {
            return Ok(None);
        } else if let Some(&known) = self.known.get(&conf) {
            return Ok(known);
        }
        let ending = deeper(|| self.compute(grammar, confs, conf, meter))?;
        self.known.insert(conf, ending);
        Ok(ending)
    }

    pub fn can_leave(&self, class: Ending, label: Label, target: Ending) -> bool {
        self.signature(class).binary_search(&[code(label), target]).is_ok()
    }

    fn signature(&self, class: Ending) -> &[[u32; 2]] {
        self.signatures.get(class).as_chunks().0
    }

    fn compute(
        &mut self,
        grammar: &Grammar,
        confs: &mut Confs,
        conf: Conf,
        meter: &mut Meter,
    ) -> Metered<Option<Ending>> {
        let top = confs.top(conf);
        let mut key = vec![top];
        for &exit in grammar.pda.exits(top) {
            let popped = confs.popped(grammar, conf, exit);
            let Some(class) = self.of(grammar, confs, popped, meter)? else { return Ok(None) };
            key.push(class);
        }
        let key = self.keys.number(&key);
        if let Some(&class) = self.of_key.get(&key) {
            return Ok(Some(class));
        }
        let mut moves = Vec::new();
        for rule in grammar.pda.live_rules(top) {
            let target = confs.follow(grammar, conf, rule);
            confs.stacks.pay(meter)?;
            let Some(class) = self.of(grammar, confs, target, meter)? else { return Ok(None) };
            moves.push((rule.label, class));
        }
        // A silent move is inert if its target can make all the others.
        let is_inert = |&&(label, inside): &&(Label, Ending)| {
            let is_kept = |&step: &(Label, Ending)| step == (label, inside) || self.can_leave(inside, step.0, step.1);
            grammar.profile.is_silent(label) && moves.iter().all(is_kept)
        };
        let class = moves.iter().find(is_inert).map(|inert| inert.1).unwrap_or_else(|| {
            let mut steps: Vec<[u32; 2]> = moves.iter().map(|&(label, class)| [code(label), class]).collect();
            steps.sort_unstable();
            steps.dedup();
            self.signatures.number(steps.as_flattened())
        });
        self.of_key.insert(key, class);
        Ok(Some(class))
    }
}
