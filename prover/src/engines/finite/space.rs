//! The closed terms that a claim can reach. Every argument can surface, so each term made is a state.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::Node;

use super::graph::{Edge, Graph, NONE, label_number};
use super::listing::Listing;
use crate::collections::lists::{BATCH, Lists};
use crate::pda::{Config, Pda, Rule, State, Symbol, Top, TopId};
use crate::proof::terms::Terms;

/// A rule's right side as shared terms over its head's variables. The last is the whole.
pub type Template = Vec<Node>;

/// What a new term costs, in steps: more than its time, so that an endless space takes little memory.
const TERM_STEPS: usize = 24;

/// Terms are numbered as they are met, so arguments come first.
pub struct Space<'a> {
    pub pda: &'a Pda<'a>,
    heads: Vec<(State, Symbol)>,
    tops: Vec<TopId>,
    arguments: Lists<u32>,
    /// By top, one more than the number of its term, if it has rules and no arguments and has been met.
    leaves: Vec<u32>,
    /// All other terms.
    table: HashTable<u32>,
    /// By top, for those that have been met with arguments or that push.
    templates: HashMap<TopId, Vec<Template>>,
    /// The moves of the terms that have been expanded.
    moves: Graph,
    /// The steps spent on other terms than leaves; there is at most one leaf for each top.
    pub steps: u64,
    scratch: Vec<Edge>,
}

impl<'a> Space<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        let (heads, tops, arguments, table, templates, moves, scratch) = Default::default();
        let leaves = vec![0; pda.tops.len()];
        Self { pda, heads, tops, arguments, leaves, table, templates, moves, steps: 0, scratch }
    }

    pub fn add(&mut self, config: &Config) -> u32 {
        let mut terms = Terms::default();
        terms.closed(self.pda, config);
        self.instantiate(&terms.into_nodes(), NONE)
    }

    pub fn is_complete(&self) -> bool {
        self.moves.count() as usize == self.heads.len()
    }

    /// Lists the moves of the next term, and gives their number.
    pub fn expand(&mut self) -> usize {
        let (pda, term) = (self.pda, self.moves.count());
        let top = self.tops[term as usize];
        if (term as usize).is_multiple_of(BATCH) {
            self.warm(&self.tops[term as usize..]);
        }
        let (rules, mut edges) = (pda.rules(top), std::mem::take(&mut self.scratch));
        let edge = |rule: &Rule, target| Edge { label: label_number(pda.statement, rule.label), target };
        edges.extend(rules.iter().map_while(|rule| Some(edge(rule, self.leaf_after(rule)?))));
        if edges.len() < rules.len() {
            let templates = self.templates.remove(&top).unwrap_or_else(|| self.compile(top));
            let rest = rules.iter().zip(&templates).skip(edges.len());
            edges.extend(rest.map(|(rule, template)| edge(rule, self.instantiate(template, term))));
            self.templates.insert(top, templates);
        }
        self.moves.push(edges.drain(..));
        self.scratch = edges;
        rules.len()
    }

    /// As [`Lists::warm`].
    fn warm(&self, tops: &[TopId]) {
        let rules = tops.iter().take(BATCH).map(|&top| self.pda.rules(top));
        black_box(rules.clone().filter_map(|rules| Some(rules.first()?.next ^ rules.last()?.next)).max());
        black_box(rules.flatten().map(|rule| self.leaves[rule.next as usize]).max());
    }

    /// The target of a rule whose new top is never popped, as in a finite system written out.
    #[inline]
    fn leaf_after(&mut self, rule: &Rule) -> Option<u32> {
        self.leaves[rule.next as usize].checked_sub(1).or_else(|| {
            let is_leaf = self.pda.alias(rule.next).is_none() && self.pda.exits(rule.next).is_empty();
            let head = match self.pda.tops[rule.next as usize] {
                _ if rule.next < Pda::STUCK_TOPS => (rule.state, *self.pda.pushed(rule).first()?),
                Top { state, symbol, .. } => (state, symbol),
            };
            is_leaf.then(|| self.intern(rule.next, head, &[]))
        })
    }

    fn compile(&mut self, top: TopId) -> Vec<Template> {
        let exits = self.pda.exits(top);
        let compile = |rule: &Rule| {
            let mut terms = Terms::default();
            let variables: Vec<u32> = (0..exits.len() as u32).map(|number| terms.intern(Node::Var(number))).collect();
            let below = |exit| variables[exits.partition_point(|&other| other < exit)];
            let whole = terms.stack(self.pda, rule.state, self.pda.pushed(rule), &below);
            let mut nodes = terms.into_nodes();
            nodes.truncate(whole as usize + 1);
            nodes
        };
        self.pda.rules(top).iter().map(compile).collect()
    }

    /// Puts the arguments of `term` for the variables.
    fn instantiate(&mut self, template: &[Node], term: u32) -> u32 {
        let (mut values, mut arguments) = (Vec::with_capacity(template.len()), Vec::new());
        for node in template {
            values.push(match node {
                Node::Var(position) => self.arguments[term][*position as usize],
                Node::App(head, children) => {
                    arguments.clear();
                    arguments.extend(children.iter().map(|&child| values[child as usize]));
                    self.steps += 2 + children.len() as u64;
                    let (state, symbol) = self.pda.state_and_symbol(*head).expect("rules have no auxiliary head");
                    self.intern(self.pda.top(state, symbol), (state, symbol), &arguments)
                }
                Node::Any => unreachable!("rules have no patterns"),
            });
        }
        self.steps += 2 + template.len() as u64;
        values[template.len() - 1]
    }

    fn intern(&mut self, top: TopId, head: (State, Symbol), arguments: &[u32]) -> u32 {
        let fresh = self.heads.len() as u32;
        let term = if arguments.is_empty() && top >= Pda::STUCK_TOPS {
            let leaf = &mut self.leaves[top as usize];
            *leaf = if *leaf == 0 { fresh + 1 } else { *leaf };
            *leaf - 1
        } else {
            let hash = |key: ((State, Symbol), &[u32])| FixedState::default().hash_one(key);
            let key = |&term: &u32| (self.heads[term as usize], &self.arguments[term]);
            let entry = self.table.entry(hash((head, arguments)), |t| key(t) == (head, arguments), |t| hash(key(t)));
            *entry.or_insert(fresh).get()
        };
        if term == fresh {
            self.heads.push(head);
            self.tops.push(top);
            self.arguments.push(arguments.iter().copied());
            self.steps += if arguments.is_empty() { 0 } else { (TERM_STEPS + arguments.len()) as u64 };
        }
        term
    }

    /// The right sides of the tops met so far, in no fixed order; those that drop all arguments may be missing.
    pub fn templates(&self) -> impl Iterator<Item = (TopId, &Template)> {
        self.templates.iter().flat_map(|(&top, templates)| templates.iter().map(move |template| (top, template)))
    }

    /// Once it is complete.
    pub fn into_parts(self) -> (Listing, Graph) {
        let heads = self.heads.into_iter().map(|(state, symbol)| self.pda.head(state, symbol)).collect();
        let arguments = Some(self.arguments).filter(|arguments| !arguments.items().is_empty());
        (Listing { heads, arguments, leaves: self.leaves }, self.moves)
    }
}
