//! Moves as phrases. Those that the checker adds to a model are put into words, and never shown as arrows.

use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Shape, Term, count};

use super::Printer;
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Sign, Span, phrase};

/// What one of the checker's moves stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A move of the model, or of a constant that the proof adds.
    Move,
    /// Under `relation language`: the run ends here and accepts.
    Accepting,
    /// Under `relation language`: a move after which nothing is accepted.
    GivingUp,
    /// All that this variable does.
    Variable(u32),
}

impl Printer<'_> {
    pub fn meaning(&self, (action, target): (Action, Term)) -> Meaning {
        match (action, self.grammar.terms.shape(target)) {
            (Action::Variable(variable), _) => Meaning::Variable(variable),
            _ if !self.names.is_about_languages() => Meaning::Move,
            (Action::Label(Label::Exit(_)), _) => Meaning::Accepting,
            (_, Shape::App(Head::Nil)) => Meaning::GivingUp,
            (Action::Label(Label::Tau), Shape::App(Head::Exit(_))) if self.finals().is_some() => Meaning::Accepting,
            _ => Meaning::Move,
        }
    }

    /// What a side does by such a move.
    pub fn verb(&mut self, meaning: Meaning) -> Phrase {
        match meaning {
            Meaning::Move => "moves".into(),
            Meaning::Accepting => {
                self.devices.insert(Device::Accepting);
                "accepts".into()
            }
            Meaning::GivingUp => {
                self.devices.insert(Device::Nil);
                "gives up".into()
            }
            Meaning::Variable(variable) => {
                self.devices.insert(Device::OwnAction);
                phrase!["does what ", self.variable(variable), " does"]
            }
        }
    }

    pub fn arrow(&mut self, action: Action) -> Phrase {
        Span::Arrow(self.action(action)).into()
    }

    pub fn action(&mut self, action: Action) -> Phrase {
        match action {
            Action::Label(label) => self.names.label(label),
            Action::Variable(variable) => self.variable(variable),
        }
    }

    /// A move without the term that makes it.
    pub fn step(&mut self, step @ (action, target): (Action, Term)) -> Phrase {
        match self.meaning(step) {
            Meaning::Move => phrase![self.arrow(action), " ", self.term(target)],
            meaning => self.verb(meaning),
        }
    }

    /// `from -l-> … -m-> to`
    pub fn path(&mut self, from: Term, moves: &[(Action, Term)]) -> Phrase {
        let mut path = self.term(from);
        let shown = if moves.len() > self.names.room.items { 1 } else { moves.len() };
        for (position, &step) in moves.iter().enumerate() {
            if position < shown || position + 2 >= moves.len() {
                path.push(phrase![" ", self.step(step)]);
            } else if position == shown {
                path.push(phrase![" ", Sign::Ellipsis, format!(" ({})", count(moves.len() - 3, "more move"))]);
            }
        }
        path
    }
}
