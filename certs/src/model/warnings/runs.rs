//! The steps of a statement's automaton, for the warnings alone. The checker has its own reading.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::Statement;
use crate::model::statement::{Label, Rule, State, Symbol};

/// A state and the symbol on top of the stack.
pub(super) type Head = (State, Symbol);

/// What a head is replaced by.
pub(super) struct Step<'a> {
    /// None where a tuple or a constant stands for its component, which takes no move.
    pub label: Option<Label>,
    pub state: State,
    pub stack: Cow<'a, [Symbol]>,
}

pub(super) struct Runs<'a> {
    pub statement: &'a Statement,
    /// For the state of each selector, its position among them.
    selectors: HashMap<State, usize>,
}

impl<'a> Runs<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        Self { statement, selectors: statement.selectors.iter().copied().zip(0..).collect() }
    }

    pub fn steps(&self, head: Head) -> impl Iterator<Item = Step<'a>> + use<'a> {
        let rules = &self.statement.rules;
        let first = rules.partition_point(|rule| (rule.state, rule.symbol) < head);
        let own = rules[first..].iter().take_while(move |rule| (rule.state, rule.symbol) == head);
        let step = |rule: &'a Rule| Step {
            label: Some(rule.label),
            state: rule.target.state,
            stack: Cow::Borrowed(&rule.target.stack),
        };
        own.map(step).chain(self.selection(head))
    }

    /// What a tuple or a constant stands for. They have no rules.
    fn selection(&self, (state, symbol): Head) -> Option<Step<'a>> {
        let constant = self.statement.constants.get(&symbol)?;
        let (state, stack) = match self.selectors.get(&state).and_then(|&position| constant.components.get(position)) {
            None => (state, Cow::default()),
            Some(component) if !constant.recursive => (component.state, Cow::Borrowed(&component.stack[..])),
            Some(component) if component.stack.is_empty() => return None,
            Some(component) => (component.state, [&component.stack[..], &[symbol]].concat().into()),
        };
        Some(Step { label: None, state, stack })
    }
}
