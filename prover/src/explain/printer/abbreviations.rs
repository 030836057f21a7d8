//! What does not fit in a row gets a name, and a row of its own in the glossary.

use pdacert_certs::statement::State;
use pdacert_check::Term;

use super::stacks::StackRef;
use super::{Printer, Scope, TERM_WIDTH};
use crate::explain::document::{Numbering, Room, Row, Section};
use crate::explain::names::Device;
use crate::explain::phrase::{Mark, Phrase, Sign, Span, phrase};
use crate::explain::tuning::{ENTRY_WIDTH, NARROW_TUPLE, STACK_STRIDE, STACK_TOP};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Abbreviated {
    Term(Term),
    Stack(StackRef),
    /// A position in [`Printer::tuples`].
    Tuple(usize),
    /// A position in [`Printer::templates`].
    Template(usize),
}

impl Printer<'_> {
    /// Defines the abbreviations, in each other's terms.
    pub fn glossary(&mut self) -> Section {
        let room = self.names.room;
        let mut section = Section::list("Abbreviations", Room { rows: room.rows / 2, ..room });
        while let Some((scope, item)) = self.abbreviations.get(section.rows.len()) {
            if !section.has_room_for(0, self.abbreviations.len() - section.rows.len(), "abbreviation") {
                break;
            }
            self.scope = scope;
            self.width = TERM_WIDTH;
            let mark = self.abbreviation(item);
            let definition = match item {
                Abbreviated::Term(term) => phrase![" = ", self.spell(term)],
                Abbreviated::Stack(stack) => phrase![" = ", self.stack_definition(stack)],
                Abbreviated::Template(number) => self.template_definition(number),
                Abbreviated::Tuple(number) => {
                    phrase![parameters(&self.tuples[number], room.items.saturating_mul(2)), " = ", &self.tuples[number]]
                }
            };
            section.rows.push(Row::definition(mark, phrase![Span::Mark(mark), definition]));
        }
        section
    }

    pub(super) fn abbreviation(&mut self, item: Abbreviated) -> Mark {
        let (stem, scope) = match item {
            Abbreviated::Stack(stack) if self.is_empty(self.stacks.bottom(stack)) => ('S', Scope::default()),
            Abbreviated::Stack(_) => ('S', self.scope),
            Abbreviated::Term(_) => ('T', self.scope),
            Abbreviated::Tuple(_) | Abbreviated::Template(_) => ('U', Scope::default()),
        };
        self.names.fresh(Mark::at(stem, self.abbreviations.number((scope, item))))
    }

    pub(super) fn argument(&mut self, term: Term) -> Phrase {
        let item = Abbreviated::Term(term);
        let is_leaf = self.grammar.terms.arguments(term).is_empty();
        if !is_leaf && (self.width == 0 || self.abbreviations.contains((self.scope, item))) {
            return Span::Link(self.abbreviation(item)).into();
        }
        self.spell(term)
    }

    pub(super) fn stack(&mut self, mut stack: StackRef) -> Phrase {
        let mut parts = Vec::new();
        while let Some((symbol, copies, below)) = self.stacks.get(stack).run {
            if parts.len() as u32 >= STACK_TOP && self.stacks.get(stack).runs.is_multiple_of(STACK_STRIDE) {
                parts.push(Span::Link(self.abbreviation(Abbreviated::Stack(stack))).into());
                return Phrase::join(parts, " ");
            }
            parts.push(self.names.symbol(symbol).power(copies as usize));
            stack = below;
            self.width = self.width.saturating_sub(1);
        }
        parts.extend(self.bottom(stack));
        Phrase::join(parts, " ")
    }

    /// A stack too long for the glossary is measured, not continued.
    fn stack_definition(&mut self, stack: StackRef) -> Phrase {
        let whole = self.stacks.get(stack);
        if whole.runs as usize <= self.names.room.items.saturating_mul(4) {
            return self.stack(stack);
        }
        let runs = std::iter::successors(whole.run, |&(_, _, below)| self.stacks.get(below).run);
        let top = runs.take(STACK_STRIDE as usize).map(|run| self.names.symbol(run.0).power(run.1 as usize));
        let top = phrase![Phrase::join(top, " "), " ", Sign::Ellipsis, format!(" ({} symbols in all)", whole.symbols)];
        Phrase::join([top].into_iter().chain(self.bottom(stack)), " ")
    }

    /// It uses no template, so that none is defined by itself.
    fn template_definition(&mut self, number: usize) -> Phrase {
        let templates = std::mem::take(&mut self.templates);
        let template = &templates[number];
        self.scope = template.scope;
        let parameter = template.parameter.map(|mark| phrase!["(", self.made_up(Device::StackVariable, mark), ")"]);
        let definition = phrase![parameter.unwrap_or_default(), " = ", self.entries(&template.tuple, true)];
        self.templates = templates;
        definition
    }

    fn entries(&mut self, tuple: &[(State, Term)], renews_width: bool) -> Phrase {
        let limit = self.names.room.items.saturating_mul(2);
        let entries = tuple.iter().map(|&(state, term)| {
            self.width = if renews_width { ENTRY_WIDTH } else { self.width };
            phrase![self.state(state), ": ", self.argument(term)]
        });
        phrase!["(", Phrase::abridge(entries, ", ", limit), ")"]
    }

    /// A wide tuple gets a name, which all tuples share that read the same.
    pub(super) fn tuple(&mut self, tuple: &[(State, Term)]) -> Phrase {
        self.devices.insert(Device::Tuple);
        let limit = self.names.room.items.saturating_mul(2);
        let width = self.width;
        let is_wide = tuple.len() > NARROW_TUPLE;
        let renews_width = is_wide && width > ENTRY_WIDTH;
        let text = self.entries(tuple, renews_width);
        if !is_wide {
            return text;
        }
        self.width = if renews_width { width } else { self.width };
        let number = *self.tuple_numbers.entry(text).or_insert_with_key(|text| {
            self.tuples.push(text.clone());
            self.tuples.len() - 1
        });
        phrase![Span::Link(self.abbreviation(Abbreviated::Tuple(number))), parameters(&self.tuples[number], limit)]
    }
}

/// The variables of a text, in parentheses, if it has any.
fn parameters(text: &Phrase, limit: usize) -> Phrase {
    let mut variables = Numbering::default();
    for span in &text.0 {
        if let Span::Mark(mark @ Mark { stem: 'α'..='ω' | 'x'..='z', .. }) = span {
            variables.number(*mark);
        }
    }
    let list = Phrase::abridge(variables.keys().iter().map(|&mark| Span::Mark(mark).into()), ", ", limit);
    if list.is_empty() { list } else { phrase!["(", list, ")"] }
}
