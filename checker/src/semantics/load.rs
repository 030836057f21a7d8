//! Reads the terms and the auxiliary heads that a proof lists.

use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::proof::{Argument, AuxHead, Head, Node, Proof, TermRef};
use pdacert_certs::statement::Label;

use crate::checked::{At, Checked, cite, require};
use crate::semantics::grammar::{HeadRules, Rules};
use crate::{Action, Fault, Grammar, Place, Rejection, Shape, Term};

impl Grammar<'_> {
    /// Reads the proof's terms and auxiliary heads.
    pub(crate) fn load(&mut self, proof: &Proof) -> Result<(), Rejection> {
        let auxiliary = if let Argument::Tableau(tableau) = &proof.argument { &tableau.auxiliary[..] } else { &[] };
        self.load_parts(&proof.terms, auxiliary, Some(&proof.argument))?;
        self.find_silent_positions().at(Place::Auxiliary(0))
    }

    /// The same for a proof by inclusion.
    pub(crate) fn load_inclusion(&mut self, proof: &Inclusion) -> Result<(), Rejection> {
        self.by_inclusion = true;
        self.load_parts(&proof.terms, &proof.auxiliary, None)
    }

    /// `argument` is none in a proof by inclusion.
    fn load_parts(
        &mut self,
        nodes: &[Node],
        auxiliary: &[AuxHead],
        argument: Option<&Argument>,
    ) -> Result<(), Rejection> {
        self.terms.signature.auxiliary_arities = auxiliary.iter().map(|head| head.arity).collect();
        for (position, node) in nodes.iter().enumerate() {
            let term = self.load_term(node, argument).at(Place::Term(position))?;
            self.listed.push(term);
        }
        for (position, head) in auxiliary.iter().enumerate() {
            let listed = self.load_rules(head).at(Place::Auxiliary(position))?;
            self.rules.insert(Head::Aux(position as u32), HeadRules { listed, letters_to_nil: 0 });
        }
        Ok(())
    }

    fn load_term(&mut self, node: &Node, argument: Option<&Argument>) -> Checked<Term> {
        match (node, argument) {
            (Node::Var(variable), Some(Argument::Tableau(_)) | None) => self.terms.make(Shape::Var(*variable), &[]),
            (Node::Var(_), _) => Err(Fault::VariableInClosedTerm),
            (Node::Any, Some(Argument::Refutation(_))) => self.terms.make(Shape::Any, &[]),
            (Node::Any, _) => Err(Fault::AnyOutsidePattern),
            (Node::App(head, arguments), _) => {
                let arguments = arguments.iter().map(|&position| cite(&self.listed, position, "earlier term").copied());
                self.apply(*head, &arguments.collect::<Checked<Vec<Term>>>()?)
            }
        }
    }

    fn load_rules(&self, head: &AuxHead) -> Checked<Rules> {
        let load = |&(label, target): &(Label, TermRef)| {
            require(self.terms.variable_bound(self.term(target)?) <= u64::from(head.arity), Fault::FreeVariable)?;
            Ok((self.action(label)?, self.term(target)?))
        };
        head.rules.iter().map(load).collect()
    }

    /// A term that a certificate names.
    pub(crate) fn term(&self, position: TermRef) -> Checked<Term> {
        cite(&self.listed, position, "term").copied()
    }

    /// A label that a certificate names.
    pub(crate) fn action(&self, label: Label) -> Checked<Action> {
        match label {
            Label::Letter(letter) => _ = cite(&self.automaton.statement.letters, letter, "letter")?,
            Label::Exit(state) => _ = cite(&self.automaton.statement.states, state, "state")?,
            Label::Tau => {}
        }
        Ok(Action::Label(label))
    }

    /// The arity of a head that a certificate names.
    pub(crate) fn arity(&mut self, head: Head) -> Checked<usize> {
        self.terms.signature.arity(head)
    }
}
