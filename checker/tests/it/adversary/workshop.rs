//! Where an adversary makes terms and writes them into a proof. It borrows the checker's terms, and the oracle does not.

use std::collections::BTreeMap;

use pdacert_certs::proof::{Argument, Head, Node, Proof, TermRef};
use pdacert_check::{Action, Grammar, Shape, Term};

pub struct Workshop<'a> {
    pub grammar: Grammar<'a>,
    nodes: Vec<Node>,
    written: BTreeMap<Term, TermRef>,
}

impl<'a> Workshop<'a> {
    pub fn new(grammar: Grammar<'a>) -> Self {
        Self { grammar, nodes: Vec::new(), written: BTreeMap::new() }
    }

    pub fn moves(&mut self, term: Term) -> Vec<(Action, Term)> {
        self.grammar.moves(term).unwrap()
    }

    pub fn leaf(&mut self, shape: Shape) -> Term {
        self.grammar.terms.make(shape, &[]).unwrap()
    }

    pub fn parts(&self, term: Term) -> Option<(Head, Vec<Term>)> {
        let Shape::App(head) = self.grammar.terms.shape(term) else { return None };
        Some((head, self.grammar.terms.arguments(term).to_vec()))
    }

    pub fn substitute(&mut self, term: Term, values: &BTreeMap<u32, Term>) -> Term {
        self.grammar.terms.substitute(term, |variable| values.get(&variable).copied()).unwrap()
    }

    /// The term with `leaf` for all that lies at this depth.
    pub fn cut(&mut self, term: Term, depth: usize, leaf: Shape) -> Term {
        match self.parts(term) {
            Some((head, arguments)) if depth > 0 => {
                let arguments: Vec<Term> = arguments.iter().map(|&below| self.cut(below, depth - 1, leaf)).collect();
                self.grammar.terms.make(Shape::App(head), &arguments).unwrap()
            }
            _ => self.leaf(leaf),
        }
    }

    /// The first terms that the starts reach, by silent moves or by any, each with the moves that lead to it.
    pub fn reach(&mut self, starts: &[Term], silently: bool, room: usize) -> Vec<(Term, Vec<u32>)> {
        let mut reached: Vec<(Term, Vec<u32>)> = Vec::new();
        let mut pending: std::collections::VecDeque<_> = starts.iter().map(|&start| (start, Vec::new())).collect();
        while let Some((term, path)) = pending.pop_front().filter(|_| reached.len() < room) {
            if reached.iter().all(|(known, _)| *known != term) {
                for (number, (action, target)) in (0..).zip(self.moves(term)) {
                    if !silently || self.grammar.is_silent(action) {
                        pending.push_back((target, [&path[..], &[number]].concat()));
                    }
                }
                reached.push((term, path));
            }
        }
        reached
    }

    /// The term's position in the proof.
    pub fn write(&mut self, term: Term) -> TermRef {
        if let Some(&position) = self.written.get(&term) {
            return position;
        }
        let node = match (self.grammar.terms.shape(term), self.parts(term)) {
            (_, Some((head, arguments))) => Node::App(head, arguments.iter().map(|&below| self.write(below)).collect()),
            (Shape::Var(variable), _) => Node::Var(variable),
            _ => Node::Any,
        };
        self.nodes.push(node);
        self.written.insert(term, self.nodes.len() as TermRef - 1);
        self.nodes.len() as TermRef - 1
    }

    pub fn proof(&self, argument: Argument) -> Proof {
        Proof { terms: self.nodes.clone(), argument }
    }
}
