//! The closed terms that a claim can reach. Every argument can surface, so each term made is a state.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::{Node, TermRef};

use super::graph::{BATCH, Edge, Graph, Lists, NONE, SILENT};
use crate::pda::{Config, Label, Pda, Rule, State, Symbol, Top, TopId};
use crate::terms::Terms;

/// A rule's right side as shared terms over its head's variables. The last is the whole.
pub type Template = Vec<Node>;

/// What a new term costs, in steps: more than its time, so that an endless space takes little memory.
const TERM_STEPS: usize = 24;

/// Terms are numbered as they are met, so arguments come first.
pub struct Space<'a> {
    pda: &'a Pda<'a>,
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
    pub moves: Graph,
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
        let edge = |rule: &Rule, target| Edge { label: label_number(pda, rule.label), target };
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

    /// The wanted terms and their arguments as a proof lists them, and the position of each in that list.
    ///
    /// Leaves come first and in the order of their rules, which the checker then reads from first to last.
    pub fn export(&self, mut is_wanted: Vec<bool>) -> (Vec<Node>, Vec<TermRef>) {
        let terms = 0..self.heads.len() as u32;
        for term in terms.clone().rev() {
            if is_wanted[term as usize] {
                self.arguments[term].iter().for_each(|&argument| is_wanted[argument as usize] = true);
            }
        }
        let (mut nodes, mut positions) = (Vec::new(), vec![NONE; terms.len()]);
        let leaves = self.leaves.iter().zip(&self.pda.tops);
        for (term, top) in leaves.filter_map(|(leaf, top)| Some((leaf.checked_sub(1)? as usize, top))) {
            if is_wanted[term] {
                positions[term] = nodes.len() as TermRef;
                nodes.push(Node::App(self.pda.head(top.state, top.symbol), Vec::new()));
            }
        }
        for term in terms.filter(|&term| is_wanted[term as usize]) {
            if positions[term as usize] == NONE {
                let (state, symbol) = self.heads[term as usize];
                let arguments = self.arguments[term].iter().map(|&argument| positions[argument as usize]).collect();
                positions[term as usize] = nodes.len() as TermRef;
                nodes.push(Node::App(self.pda.head(state, symbol), arguments));
            }
        }
        (nodes, positions)
    }
}

fn label_number(pda: &Pda, label: Label) -> u32 {
    match label {
        _ if pda.is_silent(label) => SILENT,
        Label::Tau => 1,
        Label::Letter(letter) => 2 + 2 * letter,
        Label::Exit(state) => 3 + 2 * state,
    }
}

/// The inverse of [`label_number`].
pub fn label_of(number: u32) -> Label {
    match number / 2 {
        0 => Label::Tau,
        half if number.is_multiple_of(2) => Label::Letter(half - 1),
        half => Label::Exit(half - 1),
    }
}
