//! The automaton as the first-order grammar of spec.md, section 3. Heads and their rules are made on demand.
//!
//! The moves to nil that `relation language` gives most heads, their *sinks*, are left out of all lists of moves.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Relation;

use super::profile::{Pop, Profile, TopProfile};
use super::terms::{HeadId, Images, Shape, Term, Terms};
use crate::collections::budget::{Budget, Unlimited};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Config, Label, Pda, Rule, State, Symbol, TopId};

/// The right side of a rule, over the variables of its head.
#[derive(Clone, Copy)]
pub struct RightSide {
    /// As the checker has it.
    pub raw: Term,
    /// Its normal form, unless the step to that has too high a grade to follow the rule.
    pub tidy: Term,
}

struct HeadEntry {
    state: State,
    symbol: Symbol,
    top: TopId,
    right_sides: Option<Rc<[RightSide]>>,
}

/// The most visible moves that a shortest way to one of a term's leaves takes, and then the term's height.
pub type Weight = (u64, u32);

pub struct Grammar<'a> {
    pub pda: &'a Pda<'a>,
    pub profile: Rc<Profile>,
    pub terms: Terms,
    pub nil: Term,
    heads: Vec<HeadEntry>,
    head_ids: HashMap<(State, Symbol), HeadId>,
    /// By term.
    normal_forms: Vec<Option<Term>>,
    /// By term.
    depths: Vec<Option<u64>>,
    tidy_targets: HashMap<Term, Rc<[Term]>>,
}

impl<'a> Grammar<'a> {
    pub fn new(pda: &'a Pda<'a>, profile: Rc<Profile>) -> Self {
        let mut grammar = Self {
            pda,
            profile,
            terms: Terms::default(),
            nil: Term::variable(0),
            heads: Vec::new(),
            head_ids: HashMap::default(),
            normal_forms: Vec::new(),
            depths: Vec::new(),
            tidy_targets: HashMap::default(),
        };
        grammar.nil = grammar.top_term(0, pda.nil(), &[]);
        grammar
    }

    /// The term of a side of the claim.
    pub fn closed_term(&mut self, side: &Config, meter: &mut Meter) -> Metered<Term> {
        self.stack_term(side.state, &side.stack, (&[], &[]), meter)
    }

    /// The term of a stack, where `below` has a term for each state, in ascending order, in which it can empty.
    fn stack_term<B: Budget>(
        &mut self,
        state: State,
        stack: &[Symbol],
        below: (&[State], &[Term]),
        budget: &mut B,
    ) -> Result<Term, B::Stop> {
        let pda = self.pda;
        let levels = pda.levels(state, stack, budget)?;
        let mut lower: Vec<Term> =
            levels[stack.len() as u32].iter().map(|&exit| below.1[rank(below.0, exit)]).collect();
        let mut arguments = Vec::new();
        for (depth, &symbol) in (0..stack.len() as u32).zip(stack).rev() {
            let term = |&state: &State| {
                let top = pda.top(state, symbol);
                arguments.clear();
                arguments.extend(pda.exits(top).iter().map(|&exit| lower[rank(&levels[depth + 1], exit)]));
                budget.spend(1 + arguments.len() / 4)?;
                match pda.alias(top) {
                    Some(rule) => self.stack_term(rule.state, pda.pushed(rule), (pda.exits(top), &arguments), budget),
                    None => Ok(self.top_term(state, symbol, &arguments)),
                }
            };
            lower = levels[depth].iter().map(term).collect::<Result<_, _>>()?;
        }
        Ok(lower[0])
    }

    fn top_term(&mut self, state: State, symbol: Symbol, arguments: &[Term]) -> Term {
        let top = self.pda.top(state, symbol);
        let head = *self.head_ids.entry((state, symbol)).or_insert_with(|| {
            self.heads.push(HeadEntry { state, symbol, top, right_sides: None });
            self.heads.len() as HeadId - 1
        });
        self.terms.make(Shape::Head(head), arguments)
    }

    pub fn head(&self, term: Term) -> Option<HeadId> {
        if let Shape::Head(head) = self.terms.shape(term) { Some(head) } else { None }
    }

    pub fn state_and_symbol(&self, head: HeadId) -> (State, Symbol) {
        (self.heads[head as usize].state, self.heads[head as usize].symbol)
    }

    /// The name that a certificate has for a root.
    pub fn name(&self, shape: Shape) -> Option<Head> {
        match shape {
            Shape::Head(head) => Some(self.pda.head(self.heads[head as usize].state, self.heads[head as usize].symbol)),
            Shape::Auxiliary(number) => Some(Head::Aux(number)),
            Shape::Variable(_) | Shape::Any => None,
        }
    }

    /// A term without a head is as stuck as the first top.
    pub fn top(&self, term: Term) -> TopId {
        self.head(term).map_or(0, |head| self.heads[head as usize].top)
    }

    pub fn traits(&self, term: Term) -> &TopProfile {
        self.profile.of(self.top(term))
    }

    pub fn rules(&self, term: Term) -> &'a [Rule] {
        self.pda.live_rules(self.top(term))
    }

    pub fn is_for_language(&self) -> bool {
        self.pda.statement.relation == Relation::Language
    }

    pub fn has_sinks(&self, term: Term) -> bool {
        self.head(term).is_some() && self.pda.has_sinks(self.top(term))
    }

    pub fn has_only_sinks(&self, term: Term) -> bool {
        self.has_sinks(term) && self.rules(term).is_empty()
    }

    /// The positions of the sinks among all moves of a term.
    pub fn sinks(&self, term: Term) -> Range<u32> {
        let first = self.rules(term).len() as u32;
        let count = if self.has_sinks(term) { 1 + self.pda.statement.letters.len() as u32 } else { 0 };
        first..first + count
    }

    /// The position of a sink among all moves of a term.
    pub fn sink(&self, term: Term, label: Label) -> Option<u32> {
        let offset = match label {
            Label::Tau => 0,
            Label::Letter(letter) => 1 + letter,
            Label::Exit(_) => return None,
        };
        self.sinks(term).nth(offset as usize)
    }

    /// The labels of the sinks of a term, in order.
    pub fn sink_labels(&self, term: Term) -> impl Iterator<Item = Label> + use<> {
        [Label::Tau].into_iter().chain((0..).map(Label::Letter)).take(self.sinks(term).len())
    }

    /// The positions of the arguments that silent moves alone can reach.
    pub fn silent_positions(&self, term: Term) -> impl Iterator<Item = usize> + use<'a> {
        let exits = self.pda.exits(self.top(term));
        self.pda.silent_exits(self.top(term)).iter().map(move |&exit| rank(exits, exit))
    }

    pub fn silent_arguments(&self, term: Term) -> Vec<Term> {
        self.silent_positions(term).map(|position| self.terms.arguments(term)[position]).collect()
    }

    /// The head of a term over the variables from `first` on.
    pub fn generalise(&mut self, term: Term, first: u32) -> Term {
        let variables: Vec<Term> = (first..).take(self.terms.arguments(term).len()).map(Term::variable).collect();
        self.terms.make(self.terms.shape(term), &variables)
    }

    pub fn right_sides(&mut self, term: Term) -> Rc<[RightSide]> {
        let Some(head) = self.head(term) else { return Rc::default() };
        if let Some(known) = &self.heads[head as usize].right_sides {
            return Rc::clone(known);
        }
        let exits = self.pda.exits(self.top(term));
        let variables: Vec<Term> = (0..exits.len() as u32).map(Term::variable).collect();
        let rules = self.rules(term);
        let right_side = |rule: &Rule| {
            let Ok(raw) = self.stack_term(rule.state, self.pda.pushed(rule), (exits, &variables), &mut Unlimited);
            let is_exposed = self.pda.is_silent(rule.label) && self.silent_positions(raw).next().is_some();
            RightSide { raw, tidy: if is_exposed { raw } else { self.normal_form(raw) } }
        };
        let right_sides: Rc<[RightSide]> = rules.iter().map(right_side).collect();
        Rc::clone(self.heads[head as usize].right_sides.insert(right_sides))
    }

    /// Where a move leads, as the checker has it.
    pub fn follow(&mut self, term: Term, position: usize) -> Term {
        let raw = self.right_sides(term)[position].raw;
        let arguments = self.terms.arguments(term).to_vec();
        self.terms.substitute(raw, &arguments)
    }

    /// The moves of a term, as the checker has them.
    pub fn moves(&mut self, term: Term) -> Vec<(Label, Term)> {
        let arguments = self.terms.arguments(term).to_vec();
        let images = &mut Images::default();
        let right_sides = self.right_sides(term);
        let rules = self.rules(term).iter().zip(right_sides.iter());
        rules.map(|(rule, side)| (rule.label, self.terms.substitute_again(side.raw, &arguments, images))).collect()
    }

    /// Where each move leads, by the tidy right sides.
    pub fn tidy_targets(&mut self, term: Term) -> Rc<[Term]> {
        if let Some(known) = self.tidy_targets.get(&term) {
            return Rc::clone(known);
        }
        let arguments = self.terms.arguments(term).to_vec();
        let images = &mut Images::default();
        let right_sides = self.right_sides(term);
        let targets =
            right_sides.iter().map(|side| self.terms.substitute_again(side.tidy, &arguments, images)).collect();
        Rc::clone(self.tidy_targets.entry(term).or_insert(targets))
    }

    /// The term without the heads that vanish, wherever they stand.
    pub fn normal_form(&mut self, term: Term) -> Term {
        if term.is_variable() || !self.profile.has_vanishing {
            return term;
        } else if let Some(&Some(known)) = self.normal_forms.get(term.index()) {
            return known;
        }
        let mut arguments = self.terms.arguments(term).to_vec();
        deeper(|| arguments.iter_mut().for_each(|argument| *argument = self.normal_form(*argument)));
        let normal = match self.traits(term).vanishes {
            true => arguments[0],
            false if arguments == self.terms.arguments(term) => term,
            false => self.terms.make(self.terms.shape(term), &arguments),
        };
        self.normal_forms.resize(self.terms.len(), None);
        for known in [term, normal].into_iter().filter(|known| !known.is_variable()) {
            self.normal_forms[known.index()] = Some(normal);
        }
        normal
    }

    pub fn weight(&mut self, term: Term) -> Weight {
        (self.depth(term), self.terms.height(term))
    }

    fn depth(&mut self, term: Term) -> u64 {
        if term.is_variable() {
            return 0;
        } else if let Some(&Some(known)) = self.depths.get(term.index()) {
            return known;
        }
        let profile = Rc::clone(&self.profile);
        let pops = &profile.of(self.top(term)).pops;
        let through = |pop: &Pop| {
            let argument = self.terms.arguments(term)[pop.position as usize];
            self.depth(argument).saturating_add(pop.moves.into())
        };
        let depth = deeper(|| pops.iter().map(through).max().unwrap_or(0));
        self.depths.resize(self.terms.len(), None);
        self.depths[term.index()] = Some(depth);
        depth
    }

    pub fn pay(&mut self, meter: &mut Meter) -> Metered<()> {
        self.terms.pay(meter)
    }
}

/// The position of a state in an ascending list that holds it.
pub fn rank(states: &[State], state: State) -> usize {
    states.partition_point(|&other| other < state)
}
