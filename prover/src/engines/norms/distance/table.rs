//! The distances of tops and terms from one goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pdacert_certs::proof::{DistanceTable, Goal, MoveRef, TermRef, Way};

use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::pda::pops::Pops;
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
    pub fn of_depth(pda: &Pda, pops: &Pops<Length>) -> Self {
        let tops = 0..pda.tops.len() as TopId;
        Self { of_top: tops.map(|top| pops.of(top).is_empty().then_some(Length::ZERO)).collect(), of_term: Vec::new() }
    }

    pub fn measure(
        &mut self,
        pda: &Pda,
        pops: &Pops<Length>,
        terms: &Terms,
        term: TermRef,
        meter: &mut Meter,
    ) -> Metered<Distance> {
        // Arguments come before their term, so one pass in order serves for any depth.
        for next in self.of_term.len() as TermRef..=term {
            let top = terms.top_of(pda, next).expect("the term is closed");
            let arguments = pops.of(top).iter().zip(terms.arguments(next));
            let below =
                arguments.filter_map(|(pop, &argument)| Some(&pop.weight + self.of_term[argument as usize].as_ref()?));
            let least = below.chain(self.of_top[top as usize].clone()).min();
            let steps = (1 + terms.arguments(next).len() / 4) * least.as_ref().map_or(1, Length::steps);
            self.of_term.push(least);
            meter.spend(steps)?;
        }
        Ok(self.of_term[term as usize].clone())
    }

    /// If the two terms are at different distances, the smaller.
    pub fn gap(
        &mut self,
        pda: &Pda,
        pops: &Pops<Length>,
        terms: &Terms,
        pair: [TermRef; 2],
        meter: &mut Meter,
    ) -> Metered<Option<Length>> {
        let left = self.measure(pda, pops, terms, pair[0], meter)?;
        let right = self.measure(pda, pops, terms, pair[1], meter)?;
        Ok(if left == right { None } else { left.into_iter().chain(right).min() })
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
    pub fn new(pda: &Pda, pops: &Pops<Length>, goal: Goal, meter: &mut Meter) -> Metered<Option<Self>> {
        let tops = || (0..pda.tops.len() as TopId).filter(|&top| pda.alias(top).is_none());
        let meets = |top: &TopId| match goal {
            Goal::Action(label) => pda.rules(*top).iter().any(|rule| rule.label == label),
            Goal::Deadlock => pda.rules(*top).is_empty(),
        };
        meter.spend(pda.tops.len() + pda.statement.rules.len() / 8)?;
        let mut queue: BinaryHeap<_> = tops().filter(meets).map(|top| Reverse((Length::ZERO, top, None))).collect();
        let mut of_top = vec![None; pda.tops.len()];
        let mut ways = Vec::new();
        while let Some(Reverse((length, top, first))) = queue.pop() {
            meter.spend(2 * length.steps())?;
            if of_top[top as usize].is_none() {
                meter.spend(pops.calls(top).len() / 4)?;
                ways.extend(first.and_then(|first| way(pda, top, first, None)));
                let calls = pops.calls(top).iter().filter(|call| of_top[call.top as usize].is_none());
                queue.extend(calls.map(|call| Reverse((&call.weight + &length, call.top, Some(call.rule)))));
                of_top[top as usize] = Some(length);
            }
        }
        // Endless silent moves look like a deadlock, but never reach one.
        let may_diverge = |top: TopId| {
            let is_mute = pda.rules(top).iter().all(|rule| pda.is_silent(rule.label));
            is_mute && pops.of(top).is_empty() && of_top[top as usize].is_none()
        };
        let is_allowed = goal != Goal::Deadlock || !tops().any(may_diverge);
        Ok(is_allowed.then_some(Self { goal, ways, gauge: Gauge { of_top, of_term: Vec::new() } }))
    }

    /// The ways to the arguments come first, and each way follows earlier ones.
    pub fn written(&self, pda: &Pda, pops: &Pops<Length>) -> DistanceTable {
        let mut ranked = Vec::new();
        for top in pops.tops() {
            let to_arguments = (0..).zip(pops.of(top));
            ranked.extend(to_arguments.filter_map(|(to, pop)| Some((pop.rank, way(pda, top, pop.rule, Some(to))?))));
        }
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        let ways = ranked.into_iter().map(|(_, way)| way).chain(self.ways.iter().copied());
        DistanceTable { goal: self.goal, ways: ways.collect() }
    }
}

/// None for an alias, which is no head of a certificate.
fn way(pda: &Pda, top: TopId, first: MoveRef, to: Option<u32>) -> Option<Way> {
    let top = &pda.tops[top as usize];
    (!top.is_alias).then(|| Way { head: pda.head(top.state, top.symbol), to, first })
}
