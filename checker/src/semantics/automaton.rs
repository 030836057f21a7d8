//! The statement as a plain pushdown automaton: constants and final states are compiled away.

use std::sync::Arc;

use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Config, EmptyStack, Label, Relation, State, Statement, Symbol};

use crate::budget::Budget;
use crate::checked::{Checked, malformed};
use crate::semantics::table::{Parts, Table, Transition};

/// Counts a transition and its index entry against the limit on memory.
const TRANSITION_CELLS: usize = 16;

pub(crate) struct Automaton<'a> {
    pub statement: &'a Statement,
    pub table: Arc<Table>,
    pub copies: Copies<'a>,
}

impl<'a> Automaton<'a> {
    pub fn new(statement: &'a Statement, budget: &mut Budget) -> Checked<Self> {
        statement.validate().map_err(malformed)?;
        let copies =
            Copies { finals: statement.finals.as_deref().filter(|_| statement.relation == Relation::Language) };
        let mut transitions = Vec::with_capacity(statement.rules.len() * copies.count() as usize);
        add_rules(statement, copies, &mut transitions);
        add_constants(statement, &mut transitions, budget)?;
        let table = Table::new(Parts {
            states: statement.states.len() * copies.count() as usize,
            symbols: statement.symbols.len(),
            is_tau_silent: statement.relation != Relation::Strong,
            transitions,
            components: statement.constants.iter().map(|(&symbol, it)| (symbol, it.components.len())).collect(),
            selectors: statement.selectors.iter().copied().zip(0..).collect(),
        });
        Ok(Self { statement, table: Arc::new(table), copies })
    }

    /// What the empty stack is in a state, or in a copy of one.
    pub fn empty_stack(&self, state: State) -> Head {
        match (self.statement.relation, self.statement.empty_stack) {
            (Relation::Language, _) if self.copies.by_final_state() && !self.copies.is_accepting(state) => Head::Nil,
            (Relation::Language, _) | (_, EmptyStack::Stop) => Head::Exit(0),
            (_, EmptyStack::State) => Head::Exit(state),
            (_, EmptyStack::Dead) => Head::Nil,
        }
    }
}

/// Under acceptance by final state, `p` has the copies `2p` and `2p + 1`. Otherwise it is its own one copy.
#[derive(Clone, Copy)]
pub(crate) struct Copies<'a> {
    finals: Option<&'a [State]>,
}

impl Copies<'_> {
    pub fn by_final_state(self) -> bool {
        self.finals.is_some()
    }

    pub fn count(self) -> u32 {
        if self.by_final_state() { 2 } else { 1 }
    }

    /// Whether a final state has been passed since the last letter.
    pub fn is_accepting(self, copy: State) -> bool {
        self.by_final_state() && copy % 2 == 1
    }

    /// The copy of a state of the statement that is entered.
    pub fn enter(self, state: State, is_accepting: bool) -> State {
        match self.finals {
            Some(finals) => 2 * state + u32::from(is_accepting || finals.binary_search(&state).is_ok()),
            None => state,
        }
    }
}

fn add_rules(statement: &Statement, copies: Copies, transitions: &mut Vec<Transition>) {
    for copy in 0..copies.count() {
        for rule in &statement.rules {
            let from = (rule.state * copies.count() + copy, rule.symbol);
            let state = copies.enter(rule.target.state, copies.is_accepting(from.0) && rule.label == Label::Tau);
            transitions.push(Transition { from, label: Some(rule.label), state, stack: rule.target.stack[..].into() });
        }
    }
}

/// A state that has no component passes through the constant; the table sees to that. No state has two copies here.
fn add_constants(statement: &Statement, transitions: &mut Vec<Transition>, budget: &mut Budget) -> Checked<()> {
    for (&symbol, constant) in &statement.constants {
        budget.store(constant.components.len() * TRANSITION_CELLS)?;
        for (&selector, component) in statement.selectors.iter().zip(&constant.components) {
            let from = (selector, symbol);
            if constant.recursive {
                add_recursive(statement, from, component, transitions, budget)?;
            } else {
                let stack = component.stack[..].into();
                transitions.push(Transition { from, label: None, state: component.state, stack });
            }
        }
    }
    Ok(())
}

/// `V(i)` has the moves of `Li V`, and none if `Li` is the selector `i`.
fn add_recursive(
    statement: &Statement,
    from: (State, Symbol),
    component: &Config,
    transitions: &mut Vec<Transition>,
    budget: &mut Budget,
) -> Checked<()> {
    let Some((&top, below)) = component.stack.split_first() else { return Ok(()) };
    let rules = &statement.rules;
    let first = rules.partition_point(|rule| (rule.state, rule.symbol) < (component.state, top));
    for rule in rules[first..].iter().take_while(|rule| (rule.state, rule.symbol) == (component.state, top)) {
        let Config { state, stack } = &rule.target;
        budget.store(TRANSITION_CELLS + stack.len() + below.len())?;
        let stack = [stack, below, &[from.1]].concat().into();
        transitions.push(Transition { from, label: Some(rule.label), state: *state, stack });
    }
    Ok(())
}
