//! The closed terms that a claim can reach. Each argument of a term can be reached by popping its head, so every term
//! that is made is a state of the system.
//!
//! Here millions of terms are kept in flat arrays, in less than half the memory of [`Terms`], whose nodes each own a
//! list. Only those that a proof mentions become nodes.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pdacert_certs::proof::Node;
use pdacert_certs::statement::Relation;

use super::dead_ends;
use super::graph::{Edge, Graph, NONE, label_number};
use super::listing::Listing;
use super::tuning::TERM_STEPS;
use crate::collections::lists::{BATCH, Lists};
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Config, Label, Pda, Rule, State, Symbol, Top, TopId};
use crate::proof::terms::Terms;

/// A rule's right side as shared terms over its head's variables. The last is the whole.
pub type Template = Vec<Node>;

/// Terms are numbered as they are met, so arguments come first.
pub struct TermSpace<'a> {
    pub pda: &'a Pda<'a>,
    heads: Vec<(State, Symbol)>,
    tops: Vec<TopId>,
    arguments: Lists<u32>,
    /// By top, one more than the number of its term, if it has rules and no arguments and has been met.
    leaves: Vec<u32>,
    /// All other terms.
    table: HashTable<u32>,
    /// By top, one for each live rule, unless all lead to leaves.
    templates: HashMap<TopId, Vec<Template>>,
    /// The moves of the terms that have been expanded.
    moves: Graph,
    /// The steps spent on other terms than leaves; there is at most one leaf for each top.
    pub steps: u64,
    scratch: Vec<Edge>,
}

impl<'a> TermSpace<'a> {
    pub fn new(pda: &'a Pda<'a>) -> Self {
        Self {
            pda,
            heads: Vec::new(),
            tops: Vec::new(),
            arguments: Lists::default(),
            leaves: vec![0; pda.tops.len()],
            table: HashTable::new(),
            templates: HashMap::default(),
            moves: Graph::default(),
            steps: 0,
            scratch: Vec::new(),
        }
    }

    pub fn add(&mut self, config: &Config, meter: &mut Meter) -> Metered<u32> {
        let mut terms = Terms::default();
        terms.closed_within(self.pda, config, meter)?;
        self.instantiate(&terms.into_nodes(), NONE, meter)
    }

    pub fn is_complete(&self) -> bool {
        self.moves.count() as usize == self.heads.len()
    }

    /// Makes the templates that the next term needs. This can be tried again after the end of a turn.
    #[inline]
    pub fn compile_next(&mut self, meter: &mut Meter) -> Metered<()> {
        let term = self.moves.count() as usize;
        if term.is_multiple_of(BATCH) {
            self.warm(&self.tops[term..]);
        }
        let top = self.tops[term];
        let rules = self.pda.live_rules(top);
        if !rules.iter().all(|rule| self.leaf_after(rule).is_some()) && !self.templates.contains_key(&top) {
            let templates = rules.iter().map(|rule| self.compile(top, rule, meter)).collect::<Metered<_>>()?;
            self.templates.insert(top, templates);
        }
        Ok(())
    }

    /// Lists the moves of the next term, after [`Self::compile_next`]. Of the moves to nil that `relation language`
    /// adds, it lists the silent one and one letter: see [`dead_ends`].
    pub fn expand(&mut self, meter: &mut Meter) -> Metered<()> {
        let pda = self.pda;
        let term = self.moves.count();
        let top = self.tops[term as usize];
        let rules = pda.live_rules(top);
        let mut edges = std::mem::take(&mut self.scratch);
        let edge = |rule: &Rule, target| Edge { label: label_number(pda.statement, rule.label), target };
        edges.extend(rules.iter().map_while(|rule| Some(edge(rule, self.leaf_after(rule)?))));
        if edges.len() < rules.len() {
            let templates = self.templates.remove(&top).expect("the top has been compiled");
            for (rule, template) in rules.iter().zip(&templates).skip(edges.len()) {
                edges.push(edge(rule, self.instantiate(template, term, meter)?));
            }
            self.templates.insert(top, templates);
        }
        edges.extend(pda.sinks(top).iter().take(2).filter_map(|sink| Some(edge(sink, self.leaf_after(sink)?))));
        self.moves.push(edges.drain(..));
        self.scratch = edges;
        meter.spend(1 + rules.len())
    }

    /// As [`Lists::warm`].
    fn warm(&self, tops: &[TopId]) {
        let rules = tops.iter().take(BATCH).map(|&top| self.pda.own_rules(top));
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

    fn compile(&self, top: TopId, rule: &Rule, meter: &mut Meter) -> Metered<Template> {
        let exits = self.pda.exits(top);
        meter.spend(exits.len())?;
        let mut terms = Terms::default();
        let variables: Vec<u32> = (0..exits.len() as u32).map(|number| terms.intern(Node::Var(number))).collect();
        let below = |exit| variables[exits.partition_point(|&other| other < exit)];
        let whole = terms.stack_within(self.pda, rule.state, self.pda.pushed(rule), &below, meter)?;
        let mut nodes = terms.into_nodes();
        nodes.truncate(whole as usize + 1);
        Ok(nodes)
    }

    /// Puts the arguments of `term` for the variables.
    fn instantiate(&mut self, template: &[Node], term: u32, meter: &mut Meter) -> Metered<u32> {
        let mut values = Vec::with_capacity(template.len());
        let mut arguments = Vec::new();
        for node in template {
            values.push(match node {
                Node::Var(position) => self.arguments[term][*position as usize],
                Node::App(head, children) => {
                    arguments.clear();
                    arguments.extend(children.iter().map(|&child| values[child as usize]));
                    self.steps += 2 + children.len() as u64;
                    meter.spend(1 + children.len() / 4)?;
                    let (state, symbol) = self.pda.state_and_symbol(*head).expect("rules have no auxiliary head");
                    self.intern(self.pda.top(state, symbol), (state, symbol), &arguments)
                }
                Node::Any => unreachable!("rules have no patterns"),
            });
        }
        self.steps += 2 + template.len() as u64;
        Ok(values[template.len() - 1])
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
        let moves = match self.pda.statement.relation {
            Relation::Language => {
                dead_ends::merge_letters(&self.moves, label_number(self.pda.statement, Label::Letter(0)))
            }
            _ => self.moves,
        };
        (Listing { heads, arguments, leaves: self.leaves }, moves)
    }
}
