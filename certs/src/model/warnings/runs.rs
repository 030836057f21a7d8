//! The steps of a statement's automaton, for the warnings alone. The checker has its own reading.

use std::borrow::Cow;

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

pub(super) fn steps<'a>(statement: &'a Statement, (state, symbol): Head) -> Vec<Step<'a>> {
    let Some(constant) = statement.constants.get(&symbol) else {
        let first = statement.rules.partition_point(|rule| (rule.state, rule.symbol) < (state, symbol));
        let rules = statement.rules[first..].iter().take_while(|rule| (rule.state, rule.symbol) == (state, symbol));
        let step = |rule: &'a Rule| Step {
            label: Some(rule.label),
            state: rule.target.state,
            stack: Cow::Borrowed(&rule.target.stack),
        };
        return rules.map(step).collect();
    };
    let component = statement.selectors.iter().zip(&constant.components).find(|&(&selector, _)| selector == state);
    let (state, stack) = match component {
        None => (state, Cow::default()),
        Some((_, component)) if !constant.recursive => (component.state, Cow::Borrowed(&component.stack[..])),
        Some((_, component)) if component.stack.is_empty() => return Vec::new(),
        Some((_, component)) => (component.state, [&component.stack[..], &[symbol]].concat().into()),
    };
    vec![Step { label: None, state, stack }]
}
