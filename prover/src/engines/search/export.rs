//! Copies the terms that a proof names from the search's store into a certificate.

use foldhash::HashMap;
use pdacert_certs::proof::{Node, TermRef};

use super::grammar::Grammar;
use super::terms::{Shape, Term};
use crate::collections::recursion::deeper;

#[derive(Default)]
pub struct Export {
    pub nodes: Vec<Node>,
    positions: HashMap<Term, TermRef>,
}

impl Export {
    pub fn term(&mut self, grammar: &Grammar, term: Term) -> TermRef {
        if let Some(&position) = self.positions.get(&term) {
            return position;
        }
        let shape = grammar.terms.shape(term);
        let arguments = grammar.terms.arguments(term).iter();
        let node = match (shape, grammar.name(shape)) {
            (_, Some(head)) => Node::App(head, deeper(|| arguments.map(|&inner| self.term(grammar, inner)).collect())),
            (Shape::Variable(number), None) => Node::Var(number),
            (_, None) => Node::Any,
        };
        let position = self.nodes.len() as TermRef;
        self.nodes.push(node);
        self.positions.insert(term, position);
        position
    }
}
