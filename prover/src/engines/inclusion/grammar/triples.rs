//! The triple construction, on terms: a nonterminal for each way to leave a head.
//!
//! A head is left by going on to one of its arguments, or by accepting. A rule of the head gives one body for each
//! path from the root of its right side to a variable, or to a head that accepts.

use std::rc::Rc;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use pdacert_certs::proof::{Head, Node, TermRef};

use super::super::moves::moves;
use super::simplify::simplify;
use super::{Form, Grammar, Sum, Symbol, sum};
use crate::collections::recursion::deeper;
use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;
use crate::proof::terms::Terms;

/// A head and a way to leave it. A head's triples are numbered in a row: one for each argument, and one to accept.
pub type Triple = usize;

/// The triples passed on a way down a term.
#[derive(Clone)]
pub struct Path {
    pub triples: Vec<Triple>,
    /// The variable where it ends; none if it accepts.
    pub variable: Option<u32>,
}

/// A move of a head, and a path through the move's target.
pub struct Production {
    pub label: Label,
    pub target: TermRef,
    pub path: Vec<Triple>,
}

pub struct HeadRules {
    /// The head, applied to the variables in order.
    pub term: TermRef,
    pub moves: Vec<(Label, TermRef)>,
    pub first_triple: Triple,
    pub arity: usize,
    /// Whether it can accept without going on to an argument.
    pub accepts: bool,
}

/// Both sides of a claim as a grammar, and how that came about.
pub struct Translation {
    pub terms: Terms,
    /// The terms of the two sides.
    pub sides: [TermRef; 2],
    pub heads: IndexMap<Head, HeadRules, FixedState>,
    /// By triple.
    pub productions: Vec<Vec<Production>>,
    /// The form that stands for each triple. Either it is a nonterminal, whose bodies are the images of the triple's
    /// productions, or it is the image of every production. A production with the triple's own image may come on top.
    pub images: Vec<Form>,
    /// For each triple, a production such that following these never leads back to a triple.
    pub founding: Vec<usize>,
    paths: HashMap<TermRef, Rc<[Path]>>,
}

impl Translation {
    pub fn new(question: Question, meter: &mut Meter) -> Metered<(Self, Grammar)> {
        let mut terms = Terms::default();
        let [left, right] = [question.left, question.right].map(|side| terms.closed_within(question.pda, side, meter));
        let mut translation = Self {
            terms,
            sides: [left?, right?],
            heads: IndexMap::default(),
            productions: Vec::new(),
            images: Vec::new(),
            founding: Vec::new(),
            paths: HashMap::default(),
        };
        translation.find_heads(question, meter)?;
        translation.find_productions(meter)?;
        translation.find_founding(meter)?;
        let mut grammar = Grammar::new(question.pda.statement.letters.len() as u32);
        translation.images = simplify(&translation.productions, &mut grammar, meter)?;
        Ok((translation, grammar))
    }

    /// Finds the heads that the sides can reach, and which of them accept.
    fn find_heads(&mut self, question: Question, meter: &mut Meter) -> Metered<()> {
        let mut callers: HashMap<Head, Vec<Head>> = HashMap::default();
        let mut accepting = Vec::new();
        let mut seen = HashSet::default();
        let mut pending: Vec<(Option<Head>, TermRef)> = self.sides.iter().map(|&side| (None, side)).collect();
        while let Some((caller, term)) = pending.pop() {
            let Node::App(head, arguments) = self.terms.node(term).clone() else { continue };
            meter.spend(4 + arguments.len())?;
            if !seen.insert((caller, term)) {
                continue;
            }
            callers.entry(head).or_default().extend(caller);
            pending.extend(arguments.iter().map(|&argument| (caller, argument)));
            if self.heads.contains_key(&head) {
                continue;
            }
            let arity = arguments.len();
            let variables = (0..arity as u32).map(|variable| self.terms.intern(Node::Var(variable))).collect();
            let term = self.terms.apply(head, variables);
            let moves = moves(question.pda, &mut self.terms, term, meter)?;
            meter.spend(moves.len() * (4 + arity))?;
            accepting.extend(moves.iter().any(|(label, _)| matches!(label, Label::Exit(_))).then_some(head));
            pending.extend(moves.iter().map(|&(_, target)| (Some(head), target)));
            self.heads
                .insert(head, HeadRules { term, moves, first_triple: self.productions.len(), arity, accepts: false });
            self.productions.extend((0..=arity).map(|_| Vec::new()));
        }
        while let Some(head) = accepting.pop() {
            self.heads[&head].accepts = true;
            accepting.extend(callers.remove(&head).unwrap_or_default());
        }
        Ok(())
    }

    fn find_productions(&mut self, meter: &mut Meter) -> Metered<()> {
        for position in 0..self.heads.len() {
            let HeadRules { first_triple, arity, .. } = self.heads[position];
            for (label, target) in self.heads[position].moves.clone() {
                if matches!(label, Label::Exit(_)) {
                    self.productions[first_triple + arity].push(Production { label, target, path: Vec::new() });
                }
                for Path { triples, variable } in self.paths(target, meter)?.iter().cloned() {
                    meter.spend(4 + triples.len())?;
                    let triple = first_triple + variable.map_or(arity, |variable| variable as usize);
                    self.productions[triple].push(Production { label, target, path: triples });
                }
            }
        }
        Ok(())
    }

    /// The founding production of a triple is the first whose own triples all have one.
    fn find_founding(&mut self, meter: &mut Meter) -> Metered<()> {
        let mut waiting = vec![Vec::new(); self.productions.len()];
        let mut missing = Vec::new();
        let mut ready = Vec::new();
        for (triple, productions) in self.productions.iter().enumerate() {
            missing.push(productions.iter().map(|production| production.path.len()).collect::<Vec<_>>());
            for (position, production) in productions.iter().enumerate() {
                meter.spend(1 + production.path.len())?;
                production.path.iter().for_each(|&used| waiting[used].push((triple, position)));
                ready.extend(production.path.is_empty().then_some((triple, position)));
            }
        }
        let mut founding = vec![None; self.productions.len()];
        while let Some((triple, position)) = ready.pop() {
            founding[triple].get_or_insert(position);
            for (user, position) in std::mem::take(&mut waiting[triple]) {
                missing[user][position] -= 1;
                ready.extend((missing[user][position] == 0).then_some((user, position)));
            }
        }
        self.founding = founding.into_iter().map(Option::unwrap_or_default).collect();
        Ok(())
    }

    /// All ways down the term.
    pub fn paths(&mut self, term: TermRef, meter: &mut Meter) -> Metered<Rc<[Path]>> {
        if let Some(paths) = self.paths.get(&term) {
            return Ok(paths.clone());
        }
        let mut paths = Vec::new();
        match self.terms.node(term).clone() {
            Node::App(head, arguments) => {
                let HeadRules { first_triple, arity, accepts, .. } = self.heads[&head];
                for (triple, argument) in (first_triple..).zip(arguments) {
                    for below in deeper(|| self.paths(argument, meter))?.iter() {
                        meter.spend(4 + below.triples.len())?;
                        paths.push(Path { triples: [&[triple], &below.triples[..]].concat(), ..*below });
                    }
                }
                paths.extend(accepts.then(|| Path { triples: vec![first_triple + arity], variable: None }));
            }
            Node::Var(variable) => paths.push(Path { triples: Vec::new(), variable: Some(variable) }),
            Node::Any => {}
        }
        Ok(self.paths.entry(term).or_insert(paths.into()).clone())
    }

    /// The form that stands for these triples, after the letter if the label is one.
    pub fn image(&self, grammar: &mut Grammar, label: Label, triples: &[Triple]) -> Form {
        let mut symbols: Vec<Symbol> = if let Label::Letter(letter) = label { vec![letter] } else { Vec::new() };
        symbols.extend(triples.iter().flat_map(|&triple| grammar.view(self.images[triple])));
        grammar.form(&symbols)
    }

    /// The forms whose words a side accepts.
    pub fn start(&mut self, grammar: &mut Grammar, side: TermRef, meter: &mut Meter) -> Metered<Sum> {
        let paths = self.paths(side, meter)?;
        Ok(sum(paths.iter().map(|path| self.image(grammar, Label::Tau, &path.triples))))
    }
}
