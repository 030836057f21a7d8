//! The distances of tops and terms from one goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pdacert_certs::proof::{DistanceTable, Goal, Node, TermRef, Way};

use super::pops::{Pops, way};
use crate::collections::length::Length;
use crate::pda::{Label, Pda, TopId};
use crate::proof::terms::Terms;

/// None where the goal is out of reach.
type Distance = Option<Length>;

/// All goals that a table may have, those first that tell the most.
pub fn goals(pda: &Pda) -> Vec<Goal> {
    let ends = (0..pda.states).filter_map(|state| pda.alias(pda.top(state, pda.bottom())));
    let mut labels: Vec<Label> =
        ends.filter(|end| pda.pushed(end) == [pda.exit()]).map(|end| Label::Exit(end.state)).collect();
    labels.dedup();
    labels.extend((0..pda.statement.letters.len() as u32).map(Label::Letter));
    labels.extend(Some(Label::Tau).filter(|&tau| !pda.is_silent(tau)));
    let mut goals: Vec<Goal> = labels.into_iter().map(Goal::Action).collect();
    let after_exits = goals.partition_point(|goal| matches!(goal, Goal::Action(Label::Exit(_))));
    goals.insert(after_exits, Goal::Deadlock);
    goals
}

/// Distances from a set of tops.
pub struct Gauge {
    /// By top: the distance without popping it.
    of_top: Vec<Distance>,
    /// Grows with the terms.
    of_term: Vec<Distance>,
}

impl Gauge {
    /// Measures how far a term is from using up its stack.
    pub fn of_depth(pda: &Pda) -> Self {
        let tops = 0..pda.tops.len() as TopId;
        Self {
            of_top: tops.map(|top| pda.exits(top).is_empty().then_some(Length::ZERO)).collect(),
            of_term: Vec::new(),
        }
    }

    /// Adds the steps that it takes to `steps`.
    pub fn measure(&mut self, pda: &Pda, pops: &Pops, terms: &Terms, term: TermRef, steps: &mut usize) -> &Distance {
        // Arguments come before their term, so one pass in order serves for any depth.
        for next in self.of_term.len() as TermRef..=term {
            let top = top_of(pda, terms, next) as usize;
            let arguments = pops.least[top].iter().zip(terms.arguments(next));
            let below =
                arguments.filter_map(|((_, pop), &argument)| Some(pop + self.of_term[argument as usize].as_ref()?));
            let least = below.chain(self.of_top[top].clone()).min();
            *steps += (1 + pops.least[top].len() / 4) * least.as_ref().map_or(1, Length::steps);
            self.of_term.push(least);
        }
        &self.of_term[term as usize]
    }

    /// The entries that it holds.
    pub fn size(&self) -> usize {
        self.of_top.len() + self.of_term.len()
    }
}

pub struct Table {
    goal: Goal,
    ways: Vec<Way>,
    pub gauge: Gauge,
}

impl Table {
    /// Dijkstra's algorithm, backwards from the tops that meet the goal. None if the Distance rule forbids the goal.
    pub fn new(pda: &Pda, pops: &Pops, goal: Goal, steps: &mut usize) -> Option<Self> {
        let tops = || (0..pda.tops.len() as TopId).filter(|&top| pda.alias(top).is_none());
        let meets = |top: &TopId| match goal {
            Goal::Action(label) => pda.rules(*top).iter().any(|rule| rule.label == label),
            Goal::Deadlock => pda.rules(*top).is_empty(),
        };
        let mut queue: BinaryHeap<_> = tops().filter(meets).map(|top| Reverse((Length::ZERO, top, None))).collect();
        let (mut of_top, mut ways) = (vec![None; pda.tops.len()], Vec::new());
        *steps += pda.tops.len();
        while let Some(Reverse((length, top, cursor))) = queue.pop() {
            *steps += 2 * length.steps();
            if of_top[top as usize].is_none() {
                ways.extend(cursor.and_then(|cursor| way(pda, cursor, None)));
                let callers = pops.callers[top as usize].iter().filter(|(by, _)| of_top[by.top as usize].is_none());
                queue.extend(callers.map(|(by, before)| Reverse((before + &length, by.top, Some(*by)))));
                of_top[top as usize] = Some(length);
            }
        }
        // Endless silent moves look like a deadlock, but never reach one.
        let may_diverge = |top: TopId| {
            let is_mute = pda.rules(top).iter().all(|rule| pda.is_silent(rule.label));
            is_mute && pda.exits(top).is_empty() && of_top[top as usize].is_none()
        };
        let is_allowed = goal != Goal::Deadlock || !tops().any(may_diverge);
        is_allowed.then_some(Self { goal, ways, gauge: Gauge { of_top, of_term: Vec::new() } })
    }

    pub fn written(&self, pops: &Pops) -> DistanceTable {
        DistanceTable { goal: self.goal, ways: [&pops.ways[..], &self.ways].concat() }
    }
}

/// The top of the configuration that a closed term stands for.
pub fn top_of(pda: &Pda, terms: &Terms, term: TermRef) -> TopId {
    let Node::App(head, _) = terms.node(term) else { unreachable!("the term is closed") };
    let (state, symbol) = pda.state_and_symbol(*head).expect("a refutation has no auxiliary head");
    pda.top(state, symbol)
}
