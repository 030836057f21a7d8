//! Closed terms, and where they lead, as configurations.
//!
//! The oracle visits far more configurations than the search has terms, and to build each as a term would cost the
//! square of the number of states. So its stacks are a few symbols over an end that stands for the arguments of a term.

use super::grammar::{Grammar, rank};
use super::terms::Term;
use crate::pda::stacks::{ANY, CLOSED, Conf, Stack, Stacks};
use crate::pda::{Pda, Rule, State, TopId};

pub struct Confs<'a> {
    pub stacks: Stacks<'a>,
    /// By term: its stack, or `CLOSED` if it has none yet.
    of_terms: Vec<Stack>,
    /// By the tag of an end: the term for whose arguments it stands.
    ends: Vec<Term>,
}

impl<'a> Confs<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        Self { stacks: Stacks::new(pda), of_terms: Vec::new(), ends: Vec::new() }
    }

    pub fn load(&mut self, grammar: &Grammar, term: Term) -> Conf {
        let Some(head) = grammar.head(term) else { return Conf { state: 0, stack: ANY } };
        let (state, symbol) = grammar.state_and_symbol(head);
        if self.of_terms.len() <= term.index() {
            self.of_terms.resize(grammar.terms.len(), CLOSED);
        }
        if self.of_terms[term.index()] == CLOSED {
            let mut end = CLOSED;
            if !grammar.terms.arguments(term).is_empty() {
                end = Stacks::open_end(self.ends.len() as u32);
                self.ends.push(term);
            }
            self.of_terms[term.index()] = self.stacks.push(symbol, end);
        }
        Conf { state, stack: self.of_terms[term.index()] }
    }

    /// Goes on in the right argument where a stack has run out.
    fn refill(&mut self, grammar: &Grammar, conf: Conf) -> Conf {
        let Some(tag) = Stacks::tag(conf.stack) else { return conf };
        let term = self.ends[tag as usize];
        let position = rank(grammar.pda.exits(grammar.top(term)), conf.state);
        self.load(grammar, grammar.terms.arguments(term)[position])
    }

    /// `any` is as stuck as the first top.
    pub fn top(&self, conf: Conf) -> TopId {
        if conf.is_leaf() { 0 } else { self.stacks.top(conf) }
    }

    /// Where one of its own rules takes a configuration.
    pub fn follow(&mut self, grammar: &Grammar, conf: Conf, rule: &Rule) -> Conf {
        let moved = self.stacks.follow(conf, rule);
        self.refill(grammar, moved)
    }

    /// What is left when the top is popped in the state `exit`.
    pub fn popped(&mut self, grammar: &Grammar, conf: Conf, exit: State) -> Conf {
        let popped = self.stacks.popped(conf, exit);
        self.refill(grammar, popped)
    }
}
