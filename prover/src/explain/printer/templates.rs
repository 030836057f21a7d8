//! Names the tuples of the base pairs, which recur all through a tableau with other stacks in place of their variable.

use foldhash::HashMap;
use pdacert_certs::statement::{Notation, State};
use pdacert_check::{Shape, Term};

use super::abbreviations::Abbreviated;
use super::stacks::Tuple;
use super::variables::Variable;
use super::{Printer, Scope};
use crate::explain::names::Device;
use crate::explain::phrase::{Mark, Phrase, Span, phrase};
use crate::explain::tuning::{FEWEST_ENTRIES, LARGEST_TEMPLATE, MOST_TEMPLATES};

/// A tuple whose variables all belong to one stack.
pub(super) struct Template {
    pub scope: Scope,
    pub tuple: Tuple,
    pub parameter: Option<Mark>,
    /// The state of that stack which each variable stands for.
    states: HashMap<u32, State>,
}

impl Printer<'_> {
    /// Makes templates of the tuples that lie below the stacks of these terms, each with its scope.
    pub fn learn_tuples(&mut self, terms: &[(Scope, Term)]) {
        if self.names.statement.notation != Notation::Pda {
            return;
        }
        let mut tuples: Vec<(Scope, Tuple)> =
            terms.iter().filter_map(|&(scope, term)| Some((scope, self.tuple_below(term)?))).collect();
        // A wide tuple serves for its parts too.
        tuples.sort_by_key(|(_, tuple)| std::cmp::Reverse(tuple.len()));
        for (scope, tuple) in tuples {
            self.scope = scope;
            if self.templates.len() < MOST_TEMPLATES
                && tuple.len() >= FEWEST_ENTRIES
                && self.plain_bottom(&tuple).is_none()
                && !self.templates.iter().any(|known| self.fit(known, &tuple).is_some_and(|it| self.is_variable(&it)))
            {
                let template = self.template(tuple);
                self.templates.extend(template);
            }
        }
    }

    fn template(&mut self, tuple: Tuple) -> Option<Template> {
        let mut pending: Vec<Term> = tuple.iter().map(|entry| entry.1).collect();
        let mut template = Template { scope: self.scope, tuple, parameter: None, states: HashMap::default() };
        for _ in 0..LARGEST_TEMPLATE {
            let Some(term) = pending.pop() else { return Some(template) };
            pending.extend(self.grammar.terms.arguments(term));
            if let Shape::Var(variable) = self.grammar.terms.shape(term) {
                let Variable::Stack(state, mark) = self.variables[self.scope.0].known(variable)? else { return None };
                if *template.parameter.get_or_insert(mark) != mark {
                    return None;
                }
                template.states.insert(variable, state);
            }
        }
        None
    }

    /// What the template's stack has to be in each state for the template to agree with the tuple.
    fn fit(&self, template: &Template, tuple: &[(State, Term)]) -> Option<Tuple> {
        let entry = |&(state, term): &(State, Term)| {
            let position = template.tuple.binary_search_by_key(&state, |entry| entry.0).ok()?;
            Some((template.tuple[position].1, term))
        };
        let mut pending: Vec<(Term, Term)> = tuple.iter().map(entry).collect::<Option<_>>()?;
        let mut values = Vec::new();
        let terms = &self.grammar.terms;
        while let Some((pattern, term)) = pending.pop() {
            match terms.shape(pattern) {
                Shape::Var(variable) => values.push((template.states[&variable], term)),
                shape if shape == terms.shape(term) => {
                    pending.extend(terms.arguments(pattern).iter().copied().zip(terms.arguments(term).iter().copied()));
                }
                _ => return None,
            }
        }
        values.sort_unstable();
        values.dedup();
        values.is_sorted_by(|a, b| a.0 < b.0).then(|| values.into())
    }

    /// Whether the tuple is what one stack variable does in those states.
    fn is_variable(&self, tuple: &[(State, Term)]) -> bool {
        let mut shared = None;
        tuple.iter().all(|&(state, term)| {
            let Shape::Var(variable) = self.grammar.terms.shape(term) else { return false };
            let name = self.variables[self.scope.0].known(variable);
            matches!(name, Some(Variable::Stack(own, mark)) if own == state && *shared.get_or_insert(mark) == mark)
        })
    }

    /// The tuple as a template with some stack put in, such as `U1(X α)`.
    pub(super) fn templated(&mut self, tuple: &[(State, Term)]) -> Option<Phrase> {
        if tuple.len() < FEWEST_ENTRIES || self.width == 0 {
            return None;
        }
        let (number, below) = self.templates.iter().enumerate().find_map(|(number, template)| {
            let below = self.fit(template, tuple)?;
            let is_stack = self.is_empty(&below) || self.is_variable(&below) || self.has_top(&below);
            is_stack.then_some((number, below))
        })?;
        self.width -= 1;
        self.devices.insert(Device::Tuple);
        let name = Span::Link(self.abbreviation(Abbreviated::Template(number)));
        let argument = match self.templates[number].parameter {
            None => return Some(name.into()),
            Some(_) if below.is_empty() => self.made_up(Device::Buried, Mark::plain('_')),
            Some(_) if self.is_empty(&below) => self.empty_stack(),
            Some(_) => {
                let stack = self.stacks.read(&self.grammar, self.names, below);
                self.stack(stack)
            }
        };
        self.devices.insert(Device::Template);
        Some(phrase![name, "(", argument, ")"])
    }
}
