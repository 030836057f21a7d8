//! The approximants of bisimilarity, computed on demand.
//!
//! At level 0 all configurations are one class. At level k, two of one class stay together if they have the same
//! signature: the labels and classes of the steps by which they can leave it, after silent steps inside it.
//! Each level is a congruence with finitely many classes, so a class depends only on the top and on the classes of
//! what lies under it. That shares the work, and keeps it finite where silent steps push without end.
//! Under `relation language`, where nearly all have every move to nil, the moves into nil's class do not count.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::confs::Confs;
use super::endings::{Ending, Endings};
use super::grammar::Grammar;
use super::profile::{Distances, lower};
use super::terms::Term;
use crate::collections::interner::Slices;
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;
use crate::pda::stacks::Conf;

pub type Class = u32;
const ALL: Class = 0;

#[derive(Clone, Copy)]
struct Lineage {
    level: u32,
    parent: Class,
    /// A skew-binary pointer to an ancestor, so that any level is reached in logarithmic time.
    jump: Class,
}

pub struct Oracle<'a> {
    pub grammar: Grammar<'a>,
    confs: Confs<'a>,
    pub endings: Endings,
    /// The deepest class known for each configuration.
    known: HashMap<Conf, Class>,
    /// For each class: its parent, then its signature as pairs of label and class.
    signatures: Slices,
    lineages: Vec<Lineage>,
    /// A level, a top, and the classes under it.
    keys: Slices,
    class_of_key: Vec<Option<Class>>,
    /// The lists under construction, one on top of the other.
    scratch: Vec<u32>,
    distances: HashMap<Term, Distances>,
}

pub fn code(label: Label) -> u32 {
    match label {
        Label::Tau => 0,
        Label::Letter(letter) => 2 * letter + 1,
        Label::Exit(state) => 2 * state + 2,
    }
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        let mut signatures = Slices::default();
        signatures.number(&[]);
        Self {
            confs: Confs::new(grammar.pda),
            grammar,
            endings: Endings::default(),
            known: HashMap::default(),
            signatures,
            lineages: vec![Lineage { level: 0, parent: ALL, jump: ALL }],
            keys: Slices::default(),
            class_of_key: Vec::new(),
            scratch: Vec::new(),
            distances: HashMap::default(),
        }
    }

    /// The least level, up to `bound`, at which the two are in different classes.
    pub fn separation(&mut self, pair: [Term; 2], bound: u32, meter: &mut Meter) -> Metered<Option<u32>> {
        let [s, t] = pair.map(|term| self.confs.load(&self.grammar, term));
        if s == t {
            return Ok(None);
        }
        // An interrupted call leaves its lists behind.
        self.scratch.clear();
        let mut apart = self.level(self.deepest(s)).min(self.level(self.deepest(t))).min(bound);
        let mut together = 0;
        while self.class_of(s, apart, meter)? == self.class_of(t, apart, meter)? {
            if apart == bound {
                return Ok(None);
            }
            (together, apart) = (apart, bound.min(apart + 1 + apart / 8));
        }
        let (s, t) = (self.deepest(s), self.deepest(t));
        while together + 1 < apart {
            let middle = together.midpoint(apart);
            *(if self.ancestor(s, middle) == self.ancestor(t, middle) { &mut together } else { &mut apart }) = middle;
        }
        Ok(Some(apart))
    }

    pub fn class(&mut self, term: Term, level: u32, meter: &mut Meter) -> Metered<Class> {
        let conf = self.confs.load(&self.grammar, term);
        self.class_of(conf, level, meter)
    }

    /// The exact class of a term, if all its runs end.
    pub fn ending(&mut self, term: Term, meter: &mut Meter) -> Metered<Option<Ending>> {
        let conf = self.confs.load(&self.grammar, term);
        self.endings.of(&self.grammar, &mut self.confs, conf, meter)
    }

    /// Whether the two are bisimilar, if all runs of both end.
    pub fn are_alike(&mut self, [s, t]: [Term; 2], meter: &mut Meter) -> Metered<Option<bool>> {
        let Some(first) = self.ending(s, meter)? else { return Ok(None) };
        Ok(self.ending(t, meter)?.map(|second| first == second))
    }

    /// Whether a step with this label into this class is left out of signatures.
    pub fn is_sunk(&mut self, label: Label, target: Class, meter: &mut Meter) -> Metered<bool> {
        let could_sink = self.grammar.is_for_language() && !matches!(label, Label::Exit(_));
        Ok(could_sink && target == self.class(self.grammar.nil, self.level(target), meter)?)
    }

    fn class_of(&mut self, conf: Conf, level: u32, meter: &mut Meter) -> Metered<Class> {
        if level == 0 {
            return Ok(ALL);
        }
        meter.spend(1)?;
        let known = self.deepest(conf);
        if self.level(known) >= level {
            return Ok(self.ancestor(known, level));
        }
        let class = deeper(|| self.refine(conf, level, meter))?;
        self.known.insert(conf, class);
        Ok(class)
    }

    /// Whether the signature of `class` has a step with this label to `target`, a class of the level before.
    pub fn can_leave(&self, class: Class, label: Label, target: Class) -> bool {
        self.signature(class).binary_search(&[code(label), target]).is_ok()
    }

    pub fn distances(&mut self, term: Term, meter: &mut Meter) -> Metered<Distances> {
        meter.spend(1)?;
        if let Some(&distances) = self.distances.get(&term) {
            return Ok(distances);
        }
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            let top = self.grammar.traits(next);
            let waiting = pending.len();
            meter.spend(1 + top.pops.len())?;
            let mut distances = top.distances;
            for pop in &top.pops {
                let argument = self.grammar.terms.arguments(next)[pop.position as usize];
                match self.distances.get(&argument) {
                    Some(further) => lower(&mut distances, pop.moves, further),
                    None => pending.push(argument),
                }
            }
            if pending.len() == waiting {
                self.distances.insert(next, distances);
                pending.pop();
            }
        }
        Ok(self.distances[&term])
    }

    fn deepest(&self, conf: Conf) -> Class {
        self.known.get(&conf).copied().unwrap_or(ALL)
    }

    fn level(&self, class: Class) -> u32 {
        self.lineages[class as usize].level
    }

    fn ancestor(&self, mut class: Class, level: u32) -> Class {
        while self.level(class) > level {
            let Lineage { parent, jump, .. } = self.lineages[class as usize];
            class = if self.level(jump) >= level { jump } else { parent };
        }
        class
    }

    fn signature(&self, class: Class) -> &[[u32; 2]] {
        self.signatures.get(class)[1..].as_chunks().0
    }

    fn refine(&mut self, conf: Conf, level: u32, meter: &mut Meter) -> Metered<Class> {
        let key = self.key(conf, level, level, meter)? as usize;
        if let Some(class) = self.class_of_key[key] {
            return Ok(class);
        }
        let parent = self.class_of(conf, level - 1, meter)?;
        let start = self.scratch.len();
        self.scratch.push(parent);
        self.push_signature(conf, parent, meter)?;
        let steps = self.scratch[start + 1..].as_chunks_mut::<2>().0;
        steps.sort_unstable();
        let mut distinct = 0;
        for position in 0..steps.len() {
            if distinct == 0 || steps[distinct - 1] != steps[position] {
                steps[distinct] = steps[position];
                distinct += 1;
            }
        }
        let class = self.signatures.number(&self.scratch[start..start + 1 + 2 * distinct]);
        self.scratch.truncate(start);
        if class as usize == self.lineages.len() {
            let once = self.lineages[parent as usize].jump;
            let twice = self.lineages[once as usize].jump;
            let is_even = self.level(parent) - self.level(once) == self.level(once) - self.level(twice);
            self.lineages.push(Lineage { level, parent, jump: if is_even { twice } else { parent } });
        }
        self.class_of_key[key] = Some(class);
        Ok(class)
    }

    /// Numbers the top with the classes under it, each as deep as it can matter at `level`, but at most `cap`.
    fn key(&mut self, conf: Conf, level: u32, cap: u32, meter: &mut Meter) -> Metered<u32> {
        meter.spend(2)?;
        let start = self.scratch.len();
        self.scratch.push(level);
        if !conf.is_leaf() {
            let top = self.confs.top(conf);
            let profile = Rc::clone(&self.grammar.profile);
            self.scratch.push(top);
            for pop in profile.of(top).pops.iter().take_while(|pop| pop.moves < level) {
                let popped = self.confs.popped(&self.grammar, conf, pop.exit);
                let class = self.class_of(popped, cap.min(level - pop.moves), meter)?;
                self.scratch.push(class);
            }
        }
        let key = self.keys.number(&self.scratch[start..]);
        self.scratch.truncate(start);
        self.class_of_key.resize(self.class_of_key.len().max(key as usize + 1), None);
        Ok(key)
    }

    /// Pushes the steps by which `conf` can leave its class `inside`.
    fn push_signature(&mut self, conf: Conf, inside: Class, meter: &mut Meter) -> Metered<()> {
        let level = self.level(inside);
        let mut pending = Vec::new();
        self.push_steps(conf, inside, &mut pending, meter)?;
        let mut seen = HashSet::default();
        let mut seen_keys = HashSet::default();
        while let Some(member) = pending.pop() {
            if member == conf || !seen.insert(member) {
                continue;
            }
            let known = self.deepest(member);
            if self.level(known) > level {
                let signature = &self.signatures.get(self.ancestor(known, level + 1))[1..];
                self.scratch.extend_from_slice(signature);
                meter.spend(1 + signature.len() / 8)?;
            } else if !self.grammar.profile.grows_silently
                || seen_keys.insert(self.key(member, level + 1, level, meter)?)
            {
                self.push_steps(member, inside, &mut pending, meter)?;
            } else {
                // Until its top is popped, it does what an earlier member did.
                for &exit in self.grammar.pda.silent_exits(self.confs.top(member)) {
                    let popped = self.confs.popped(&self.grammar, member, exit);
                    pending.extend((self.class_of(popped, level, meter)? == inside).then_some(popped));
                }
            }
        }
        Ok(())
    }

    fn push_steps(&mut self, conf: Conf, inside: Class, inert: &mut Vec<Conf>, meter: &mut Meter) -> Metered<()> {
        let level = self.level(inside);
        for rule in self.grammar.pda.live_rules(self.confs.top(conf)) {
            let is_silent = self.grammar.profile.is_silent(rule.label);
            let class = if level == 0 && !is_silent {
                ALL
            } else {
                let target = self.confs.follow(&self.grammar, conf, rule);
                self.confs.stacks.pay(meter)?;
                let class = self.class_of(target, level, meter)?;
                if is_silent && class == inside {
                    inert.push(target);
                    continue;
                }
                class
            };
            if !self.is_sunk(rule.label, class, meter)? {
                self.scratch.extend([code(rule.label), class]);
            }
        }
        Ok(())
    }
}
