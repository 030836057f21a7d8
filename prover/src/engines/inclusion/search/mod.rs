//! Searches for cyclic proofs that one sum of forms is included in another.
//!
//! Inclusion of context-free languages is undecidable, so nothing bounds the size of the goals that a proof needs. The
//! search raises a limit on that size step by step. It does so for several plans side by side, which share all lemmas.

pub(super) mod bounded;
pub(super) mod goals;
mod oracle;
mod rewriting;
mod samples;
pub(super) mod tactics;

use std::collections::VecDeque;

use pdacert_certs::proof::Side;

use self::bounded::BoundedSearch;
use self::goals::{GoalId, Goals};
use super::grammar::{Grammar, Sum};
use super::tuning::{FIRST_LIMIT, PLANS, SLICE};
use crate::engine::Learnt;
use crate::engine::meter::{Meter, Metered};

/// A search for one of the two inclusions, and the steps that it has had.
struct Lane {
    included: Side,
    search: BoundedSearch,
    spent: u64,
}

pub(super) struct InclusionSearch {
    pub goals: Goals,
    /// For the left and the right side: that each of its forms is included in the other side.
    pub roots: [Vec<GoalId>; 2],
    lanes: VecDeque<Lane>,
}

impl InclusionSearch {
    pub fn new(grammar: Grammar, [left, right]: [Sum; 2], meter: &mut Meter) -> Metered<Self> {
        let mut goals = Goals::new(grammar, &[&left[..], &right].concat(), meter)?;
        let roots: [Vec<GoalId>; 2] = [(&left, &right), (&right, &left)]
            .map(|(lower, upper)| lower.iter().map(|&form| goals.goal(form, upper.clone())).collect());
        let mut lanes = VecDeque::new();
        for &plan in PLANS {
            for (included, roots) in [Side::Left, Side::Right].into_iter().zip(&roots) {
                lanes.push_back(Lane {
                    included,
                    search: BoundedSearch::new(roots.clone(), plan, FIRST_LIMIT),
                    spent: 0,
                });
            }
        }
        Ok(Self { goals, roots, lanes })
    }

    /// Whether both inclusions are proved; if not, the search can never prove them. It goes on where it was stopped.
    pub fn run(&mut self, meter: &mut Meter) -> Metered<bool> {
        for &root in self.roots.iter().flatten() {
            let sequent = self.goals.sequent(root).clone();
            if !self.goals.believes(sequent.left, &sequent.right, meter)? {
                return Ok(false);
            }
        }
        while let Some(position) = (0..self.lanes.len()).min_by_key(|&position| self.lanes[position].spent) {
            let lane = &mut self.lanes[position];
            let before = meter.spent();
            // A slice grows with the lane's past, so that every piece of work fits into one in the end.
            let slice = u64::min(SLICE + lane.spent / 4, meter.left_in_turn());
            let outcome = meter.within(slice, |meter| lane.search.run(&mut self.goals, meter))?;
            lane.spent += meter.spent() - before;
            match outcome.map(|is_proved| (is_proved, lane.search.widened())) {
                Some((true, _)) => {
                    let included = lane.included;
                    meter.learn(Learnt::Included(included));
                    self.lanes.retain(|lane| lane.included != included);
                }
                Some((false, Some(wider))) => lane.search = wider,
                Some((false, None)) => _ = self.lanes.remove(position),
                None => meter.spend(1)?,
            }
        }
        Ok(self.roots.iter().flatten().all(|&root| self.goals.proof(root).is_some()))
    }
}
