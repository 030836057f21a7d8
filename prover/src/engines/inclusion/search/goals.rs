//! The goals `form ≤ sum of forms` that the search has met, and the steps known for each.

use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::super::grammar::{End, Form, Grammar, Sum, Symbol};
use super::super::tuning::NONTERMINAL_SIZE;
use super::oracle::Oracle;
use super::tactics::Tactic;
use crate::engine::meter::{Meter, Metered};

/// A position among the goals.
pub type GoalId = usize;

/// Says that each word of `left` is a word of some form of `right`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sequent {
    pub left: Form,
    pub right: Sum,
}

#[derive(Clone, Copy)]
pub struct Premise {
    pub goal: GoalId,
    /// Whether the step needs it only for words shorter than the one in question.
    pub is_guarded: bool,
}

/// Why a goal follows from a step's premises.
#[derive(Clone)]
pub enum Inference {
    /// The left side is on the right; or it is empty, and a form on the right is nullable.
    Trivial,
    /// The premise has a part of the right side.
    Weaken,
    /// For each letter, and each form that the left side has after it: a premise against all that the right side has.
    Match,
    /// The first premise includes the symbols at this end of the left side in some forms. For each of these, the next
    /// premise includes the other symbols in what goes with that form on the right.
    Split(End),
    /// The first premise includes these symbols of the left side in some forms. The others have those in their place.
    Rewrite(Range<usize>),
    /// Each premise has one body of the left side's nonterminal at this position in its place.
    Cases(usize),
    /// The left side is a nonterminal. Each premise has a body, with forms of the right side for that nonterminal.
    Induct,
    /// The premise has some bodies of the nonterminal at this position of this form of the right side in its place.
    Unfold(Form, usize),
    /// The first premise includes a form in this nonterminal. The second has that form for it all over the right side.
    Lower(Symbol),
}

#[derive(Clone)]
pub struct Step {
    pub inference: Inference,
    pub premises: Vec<Premise>,
}

#[derive(Default)]
pub(super) struct Notes {
    /// The size of the smallest goal that it can be weakened to.
    weight: Option<usize>,
    pub steps: Vec<(Tactic, Rc<[Rc<Step>]>)>,
    /// Its step in a finished proof, whose premises all have one too.
    pub proof: Option<Rc<Step>>,
}

pub struct Goals {
    pub grammar: Grammar,
    pub(super) oracle: Oracle,
    pub(super) notes: IndexMap<Sequent, Notes, FixedState>,
    /// The symbols that the two sides can reach.
    pub(super) vocabulary: Vec<Symbol>,
    /// For a form, the single symbols that seem to include it, and the empty form if that does.
    pub(super) bounds: HashMap<Form, Rc<[Form]>>,
    /// For a form, the short forms that it seems to include.
    pub(super) parts: HashMap<Form, Rc<[Form]>>,
    reached: HashMap<Symbol, Rc<FixedBitSet>>,
}

impl Goals {
    pub fn new(grammar: Grammar, starts: &[Form], meter: &mut Meter) -> Metered<Self> {
        let mut goals = Self {
            grammar,
            oracle: Oracle::new(),
            notes: IndexMap::default(),
            vocabulary: Vec::new(),
            bounds: HashMap::default(),
            parts: HashMap::default(),
            reached: HashMap::default(),
        };
        goals.vocabulary = goals.reach(starts, meter)?.ones().map(|symbol| symbol as Symbol).collect();
        Ok(goals)
    }

    pub fn goal(&mut self, left: Form, right: Sum) -> GoalId {
        let entry = self.notes.entry(Sequent { left, right });
        let goal = entry.index();
        entry.or_default();
        goal
    }

    pub fn sequent(&self, goal: GoalId) -> &Sequent {
        self.notes.get_index(goal).expect("a goal that has been met").0
    }

    pub fn proof(&self, goal: GoalId) -> Option<&Rc<Step>> {
        self.notes[goal].proof.as_ref()
    }

    pub fn believes(&mut self, left: Form, right: &[Form], meter: &mut Meter) -> Metered<bool> {
        self.oracle.believes(&mut self.grammar, left, right, meter)
    }

    pub(super) fn covers(&mut self, left: Form, right: &[Form], meter: &mut Meter) -> Metered<Vec<Sum>> {
        self.oracle.covers(&mut self.grammar, left, right, meter)
    }

    /// What a limit bounds. Only finitely many goals over given symbols have each size.
    pub(super) fn size(&self, left: Form, right: &[Form]) -> usize {
        let cost = |&symbol: &Symbol| if self.grammar.is_letter(symbol) { 1 } else { NONTERMINAL_SIZE };
        let len = |form| self.grammar.view(form).iter().map(cost).sum::<usize>();
        let longest = right.iter().map(|&form| len(form)).max().unwrap_or(0);
        if right.contains(&left) { 0 } else { len(left) + longest + right.len() }
    }

    pub(super) fn size_of(&self, goal: GoalId) -> usize {
        let Sequent { left, right } = self.sequent(goal);
        self.size(*left, right)
    }

    /// The size that the goal has once it is weakened, or 0 if it is proved.
    pub(super) fn weight(&mut self, goal: GoalId, meter: &mut Meter) -> Metered<usize> {
        match self.notes[goal] {
            Notes { proof: Some(_), .. } => Ok(0),
            Notes { weight: Some(weight), .. } => Ok(weight),
            _ if self.sequent(goal).right.len() == 1 => Ok(self.size_of(goal)),
            _ => {
                let Sequent { left, right } = self.sequent(goal).clone();
                let weight = self.covers(left, &right, meter)?.iter().map(|cover| self.size(left, cover)).min();
                Ok(*self.notes[goal].weight.insert(weight.unwrap_or(0)))
            }
        }
    }

    /// The symbols of these forms, of their bodies, and so on.
    pub(super) fn reach(&mut self, forms: &[Form], meter: &mut Meter) -> Metered<FixedBitSet> {
        let mut reach = FixedBitSet::new();
        for symbol in forms.iter().flat_map(|&form| self.grammar.symbols(form)) {
            meter.spend(1 + reach.len() / 256)?;
            if reach.contains(symbol as usize) {
                continue;
            }
            if !self.reached.contains_key(&symbol) {
                let mut found = FixedBitSet::with_capacity(self.grammar.symbol_count() as usize);
                let mut pending = vec![symbol];
                while let Some(next) = pending.pop() {
                    meter.spend(1)?;
                    if !found.put(next as usize) {
                        pending.extend(self.grammar.bodies(next).iter().flat_map(|&body| self.grammar.view(body)));
                    }
                }
                self.reached.insert(symbol, Rc::new(found));
            }
            reach.union_with(&self.reached[&symbol]);
        }
        Ok(reach)
    }
}
