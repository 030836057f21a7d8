//! Terms as sentential forms: an auxiliary head with one argument reads as a symbol of a grammar.

use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::proof::{AuxHead, Head};
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Fault, Shape, Term};

use crate::explain::document::{Row, Section};
use crate::explain::phrase::{Phrase, Sign, Span, phrase};
use crate::explain::printer::Printer;

pub struct Forms<'p, 'a> {
    pub printer: &'p mut Printer<'a>,
    /// For each auxiliary head, the letter that it is shown as, if all that it does is read that letter.
    letters: Vec<Option<Label>>,
}

impl<'p, 'a> Forms<'p, 'a> {
    pub fn new(printer: &'p mut Printer<'a>, proof: &Inclusion, terms: &[Term]) -> Self {
        let letter = |head: &AuxHead| match head.rules[..] {
            [(label @ Label::Letter(_), target)] if head.arity == 1 => {
                (printer.grammar.terms.shape(terms[target as usize]) == Shape::Var(0)).then_some(label)
            }
            _ => None,
        };
        Self { letters: proof.auxiliary.iter().map(letter).collect(), printer }
    }

    pub fn term(&mut self, mut term: Term) -> Phrase {
        let mut parts = Vec::new();
        while let (Shape::App(Head::Aux(head)), &[below]) =
            (self.printer.grammar.terms.shape(term), self.printer.grammar.terms.arguments(term))
            && parts.len() < self.printer.names.room.items
        {
            parts.push(match self.letters[head as usize] {
                Some(letter) => self.printer.names.delimited_label(letter),
                None => Span::Link(self.printer.constant(head, 1)).into(),
            });
            term = below;
        }
        parts.push(self.printer.term(term));
        Phrase::join(parts, " ")
    }

    /// The right side of an inclusion.
    pub fn sum(&mut self, terms: &[Term]) -> Phrase {
        if let [term] = terms {
            return self.term(*term);
        }
        let limit = self.printer.names.room.items;
        phrase!["{", Phrase::abridge(terms.iter().map(|&term| self.term(term)), ", ", limit), "}"]
    }

    pub fn inclusion(&mut self, left: Term, right: &[Term]) -> Phrase {
        phrase![self.term(left), " ", Sign::Included, " ", self.sum(right)]
    }

    /// The rules of each auxiliary head that has been mentioned, as in a grammar.
    pub fn definitions(&mut self) -> Result<Section, Fault> {
        let room = self.printer.names.room;
        let mut section = Section::list("Symbols that the proof adds, with the alternatives for their words", room);
        while let Some((head, arity)) = self.printer.constants.get(section.rows.len()) {
            if !section.has_room_for(0, self.printer.constants.len() - section.rows.len(), "symbol") {
                break;
            }
            self.printer.scope = self.printer.new_scope();
            let terms = &mut self.printer.grammar.terms;
            let parameters = (0..arity as u32).map(|variable| terms.make(Shape::Var(variable), &[]));
            let parameters = parameters.collect::<Result<Vec<Term>, Fault>>()?;
            let symbol = self.printer.grammar.apply(Head::Aux(head), &parameters)?;
            let left = self.term(symbol);
            let moves = self.printer.grammar.moves(symbol)?;
            let right = Phrase::abridge(moves.into_iter().map(|rule| self.alternative(rule)), "  |  ", room.items);
            let text = if right.is_empty() { left.then(" has no words") } else { phrase![left, "  =  ", right] };
            section.rows.push(Row::definition(self.printer.constant(head, arity), text));
        }
        Ok(section)
    }

    fn alternative(&mut self, (action, target): (Action, Term)) -> Phrase {
        match action {
            Action::Label(Label::Tau) => self.term(target),
            Action::Label(letter @ Label::Letter(_)) => {
                phrase![self.printer.names.delimited_label(letter), " ", self.term(target)]
            }
            Action::Label(Label::Exit(0)) => "(accept)".into(),
            _ => self.printer.action(action),
        }
    }
}
