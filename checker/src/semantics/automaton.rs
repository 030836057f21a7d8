//! The statement as a plain pushdown automaton: constants and final states are compiled away.

use foldhash::HashMap;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Config, EmptyStack, Label, Relation, State, Statement, Symbol};

use crate::budget::Budget;
use crate::checked::Checked;
use crate::semantics::summary::summarise;

/// Counts a transition and its index entry against the limit on memory.
const TRANSITION_CELLS: usize = 16;

/// A short stack lies inside its transition, which saves a large system a cache miss on every move.
type Stack = smallvec::SmallVec<[Symbol; 4]>;

pub(crate) struct Transition {
    from: (State, Symbol),
    /// None for an alias: the head *is* the right side, without a step, and has no other transition.
    pub label: Option<Label>,
    pub state: State,
    pub stack: Stack,
}

pub(crate) struct Automaton<'a> {
    pub statement: &'a Statement,
    /// By symbol, then by state, then in the order of the statement.
    transitions: Vec<Transition>,
    /// Symbol i has `transitions[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    exits: HashMap<(State, Symbol), Vec<State>>,
    silent_exits: HashMap<(State, Symbol), Vec<State>>,
}

impl<'a> Automaton<'a> {
    pub fn new(statement: &'a Statement, budget: &mut Budget) -> Checked<Self> {
        let (transitions, starts, exits, silent_exits) = Default::default();
        let mut automaton = Self { statement, transitions, starts, exits, silent_exits };
        automaton.add_rules();
        automaton.add_constants(budget)?;
        automaton.index();
        automaton.exits = automaton.pops(|_| true, budget)?;
        automaton.silent_exits = automaton.pops(|label| automaton.is_silent(label), budget)?;
        Ok(automaton)
    }

    fn add(&mut self, from: (State, Symbol), label: Option<Label>, state: State, stack: Stack) {
        self.transitions.push(Transition { from, label, state, stack });
    }

    fn index(&mut self) {
        self.transitions.sort_by_key(|transition| (transition.from.1, transition.from.0));
        for (position, transition) in self.transitions.iter().enumerate() {
            self.starts.resize(transition.from.1 as usize + 1, position as u32);
        }
        self.starts.resize(self.statement.symbols.len() + 1, self.transitions.len() as u32);
    }

    fn add_rules(&mut self) {
        let statement = self.statement;
        for flag in 0..self.copies() {
            for rule in &statement.rules {
                let from = (rule.state * self.copies() + flag, rule.symbol);
                let state = self.enter(rule.target.state, flag == 1 && rule.label == Label::Tau);
                self.add(from, Some(rule.label), state, rule.target.stack[..].into());
            }
        }
    }

    fn add_constants(&mut self, budget: &mut Budget) -> Checked<()> {
        let statement = self.statement;
        for (&symbol, constant) in &statement.constants {
            budget.store(statement.states.len() * TRANSITION_CELLS)?;
            let components: HashMap<&State, &Config> = statement.selectors.iter().zip(&constant.components).collect();
            for state in 0..statement.states.len() as State {
                let from = (state, symbol);
                match components.get(&state) {
                    None => self.add(from, None, state, Stack::new()),
                    Some(component) if constant.recursive => self.add_recursive(from, component, budget)?,
                    Some(Config { state, stack }) => self.add(from, None, *state, stack[..].into()),
                }
            }
        }
        Ok(())
    }

    /// `V(i)` has the moves of `Li V`, and none if `Li` is the selector `i`.
    fn add_recursive(&mut self, from: (State, Symbol), component: &Config, budget: &mut Budget) -> Checked<()> {
        let Some((&top, below)) = component.stack.split_first() else { return Ok(()) };
        let rules = &self.statement.rules;
        let first = rules.partition_point(|rule| (rule.state, rule.symbol) < (component.state, top));
        for rule in rules[first..].iter().take_while(|rule| (rule.state, rule.symbol) == (component.state, top)) {
            let Config { state, stack } = &rule.target;
            budget.store(TRANSITION_CELLS + stack.len() + below.len())?;
            self.add(from, Some(rule.label), *state, [stack, below, &[from.1]].concat().into());
        }
        Ok(())
    }

    fn pops(
        &self,
        allowed: impl Fn(Label) -> bool,
        budget: &mut Budget,
    ) -> Checked<HashMap<(State, Symbol), Vec<State>>> {
        let usable = |transition: &&Transition| transition.label.is_none_or(&allowed);
        if !self.transitions.iter().filter(usable).any(|transition| transition.stack.is_empty()) {
            return Ok(HashMap::default());
        }
        let starts = self.transitions.iter().map(|t| (t.from.0, std::slice::from_ref(&t.from.1)));
        let successors = |state, top| self.transitions(state, top).iter().filter(usable).map(|t| (t.state, &*t.stack));
        Ok(summarise(starts, successors, budget)?.exits)
    }

    pub fn transitions(&self, state: State, symbol: Symbol) -> &[Transition] {
        let Some(&[start, end]) = self.starts.get(symbol as usize..symbol as usize + 2) else { return &[] };
        let all = &self.transitions[start as usize..end as usize];
        &all[all.partition_point(|other| other.from.0 < state)..all.partition_point(|other| other.from.0 <= state)]
    }

    /// What a head is another name for. Only a constant can be one.
    pub fn alias(&self, state: State, symbol: Symbol) -> Option<&Transition> {
        self.statement.constants.get(&symbol)?;
        self.transitions(state, symbol).first().filter(|transition| transition.label.is_none())
    }

    /// Every head that has a rule of its own, in a fixed order.
    pub fn heads(&self) -> impl Iterator<Item = Head> {
        let tops = self.transitions.chunk_by(|a, b| a.from == b.from).filter(|rules| rules[0].label.is_some());
        let exits = (0..self.statement.states.len() as State).map(Head::Exit);
        tops.map(|rules| Head::Top(rules[0].from.0, rules[0].from.1)).chain(exits)
    }

    pub fn exits(&self, state: State, symbol: Symbol) -> &[State] {
        self.exits.get(&(state, symbol)).map_or(&[], Vec::as_slice)
    }

    pub fn never_pops(&self) -> bool {
        self.exits.is_empty()
    }

    pub fn silent_exits(&self, state: State, symbol: Symbol) -> &[State] {
        self.silent_exits.get(&(state, symbol)).map_or(&[], Vec::as_slice)
    }

    pub fn is_silent(&self, label: Label) -> bool {
        label == Label::Tau && self.statement.relation != Relation::Strong
    }

    fn finals(&self) -> Option<&[State]> {
        self.statement.finals.as_deref().filter(|_| self.statement.relation == Relation::Language)
    }

    /// Under acceptance by final state, `p` has the copies `2p` and `2p + 1`; see [`Self::is_accepting`].
    pub fn copies(&self) -> u32 {
        if self.finals().is_some() { 2 } else { 1 }
    }

    /// Whether a final state has been passed since the last letter.
    pub fn is_accepting(&self, state: State) -> bool {
        state % self.copies() == 1
    }

    /// The copy of a state of the statement that is entered.
    pub fn enter(&self, state: State, accepting: bool) -> State {
        match self.finals() {
            Some(finals) => 2 * state + u32::from(accepting || finals.binary_search(&state).is_ok()),
            None => state,
        }
    }

    pub fn empty_stack(&self, state: State) -> Head {
        match (self.statement.relation, self.statement.empty_stack) {
            (Relation::Language, _) if self.finals().is_some() && !self.is_accepting(state) => Head::Nil,
            (Relation::Language, _) | (_, EmptyStack::Stop) => Head::Exit(0),
            (_, EmptyStack::State) => Head::Exit(state),
            (_, EmptyStack::Dead) => Head::Nil,
        }
    }
}
