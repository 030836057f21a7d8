//! A translated automaton, and its text as a model.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use pdacert_certs::lexer::is_silent_label;
use pdacert_certs::print::{EMPTY_STACKS, RELATIONS, keyword, quote};
use pdacert_certs::statement::{EmptyStack, Relation};

use super::Name;
use crate::import::builder::writable;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Symbol {
    Named(Name),
    /// Lies under JFLAP's stack, since there a transition can fire on an empty one.
    Bottom,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    pub state: usize,
    pub top: Symbol,
    pub letter: Option<Name>,
    pub next: usize,
    pub pushed: Vec<Symbol>,
}

pub(super) struct State {
    pub name: String,
    /// What a state that JFLAP does not show is for.
    pub legend: Option<&'static str>,
}

pub(super) struct Model {
    pub states: Vec<State>,
    pub initial: usize,
    pub first_symbol: Symbol,
    /// None under acceptance by empty stack.
    pub finals: Option<Vec<usize>>,
    pub has_bottom: bool,
    /// Whether a transition pops other than one symbol.
    pub has_expansions: bool,
    pub rules: Vec<Rule>,
}

impl Symbol {
    pub fn name(&self) -> String {
        match self {
            Self::Named(name) if name.starts_with("bottom") => writable(name) + "'",
            Self::Named(name) => writable(name),
            Self::Bottom => "bottom".to_owned(),
        }
    }
}

impl Display for Symbol {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&quote(&self.name()))
    }
}

impl Model {
    fn state(&self, state: usize) -> Cow<'_, str> {
        quote(&self.states[state].name)
    }

    pub fn text(&self, relation: Relation, empty_stack: Option<EmptyStack>) -> String {
        let acceptance = if self.finals.is_some() { "final state" } else { "empty stack" };
        let mut lines = vec![format!("# A JFLAP pushdown automaton that accepts by {acceptance}.")];
        if self.has_expansions {
            lines.push(
                "# A transition that pops no symbol or several has a rule for each stack top it can meet.".to_owned(),
            );
        }
        if self.has_bottom {
            lines
                .push("# `bottom` lies under JFLAP's stack, so that a transition can fire on an empty one.".to_owned());
        }
        let legends: BTreeSet<&str> = self.rules.iter().filter_map(|rule| self.states[rule.next].legend).collect();
        lines.extend(legends.into_iter().map(|legend| format!("# {legend}")));

        lines.push(format!("relation {}", keyword(&RELATIONS, relation)));
        lines.extend(empty_stack.map(|mode| format!("empty-stack {}", keyword(&EMPTY_STACKS, mode))));
        if let Some(finals) = self.finals.as_ref().filter(|_| relation == Relation::Language) {
            lines.push(finals.iter().fold("final".to_owned(), |line, &state| line + " " + &self.state(state)));
        }
        let bottom = if self.has_bottom { " bottom" } else { "" };
        lines.push(format!("start {} {}{bottom}", self.state(self.initial), self.first_symbol));
        for rules in self.rules.chunk_by(|a, b| a.state == b.state) {
            lines.push(String::new());
            lines.extend(rules.iter().map(|rule| self.rule(rule)));
        }
        lines.join("\n") + "\n"
    }

    fn rule(&self, rule: &Rule) -> String {
        let label = match rule.letter.as_deref().map(writable) {
            None => "tau".to_owned(),
            Some(letter) if is_silent_label(&letter) => format!("\"{letter}\""),
            Some(letter) => quote(&letter).into_owned(),
        };
        let line = format!("{} {} -{label}-> {}", self.state(rule.state), rule.top, self.state(rule.next));
        rule.pushed.iter().fold(line, |line, symbol| line + " " + &symbol.to_string())
    }
}
