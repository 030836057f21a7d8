//! Writes the explored pairs of a finite automaton as goals.

use foldhash::HashMap;
use pdacert_certs::inclusion::{GoalRef, Inclusion, Premise, Widening};

use super::super::draft::{Draft, Method};
use super::cover::Cause;
use super::pairs::{Pair, Pairs, Reason};
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;

/// The proof, once no pair is left to explore. An explored pair's goal has the pair's number.
pub(super) fn write(pairs: Pairs, meter: &mut Meter) -> Metered<Inclusion> {
    let mut writer = PairWriter { pairs: &pairs, draft: Draft::default(), derived: HashMap::default() };
    for explored in &pairs.explored {
        meter.spend(1 + pairs.sets[explored.pair.set].len())?;
        writer.draft.state(explored.pair.state, pairs.sets[explored.pair.set].clone());
    }
    for (goal, explored) in (0..).zip(&pairs.explored) {
        let mut answers = Vec::new();
        for (&(label, _), successor) in pairs.automaton.moves(explored.pair.state).iter().zip(&explored.successors) {
            meter.spend(4 + successor.map_or(0, |pair| pairs.sets[pair.set].len()))?;
            answers.push((label == Label::Tau, successor.and_then(|pair| writer.premise(pair))));
        }
        writer.draft.prove(goal, Method::answer(answers).widened(widenings(&explored.causes)));
    }
    let conclusions = pairs.roots.map(|root| writer.premise(root));
    let mut proof = writer.draft.finish(conclusions, meter)?;
    proof.terms = pairs.automaton.terms.into_nodes();
    Ok(proof)
}

struct PairWriter<'p> {
    pairs: &'p Pairs,
    draft: Draft,
    derived: HashMap<Pair, GoalRef>,
}

impl PairWriter<'_> {
    fn premise(&mut self, pair: Pair) -> Premise {
        let (causes, smaller) = match &self.pairs.reasons[&pair] {
            Reason::Explored(number) => return Some(*number as GoalRef),
            Reason::Follows(causes, smaller) => (causes, smaller.map(|number| number as GoalRef)),
            Reason::Narrows(causes, narrower) => (causes, self.premise(*narrower)),
        };
        if causes.is_empty() {
            return smaller;
        }
        Some(*self.derived.entry(pair).or_insert_with(|| {
            let goal = self.draft.state(pair.state, self.pairs.sets[pair.set].clone());
            self.draft.prove(goal, Method::weaken(smaller).widened(widenings(causes)));
            goal
        }))
    }
}

fn widenings(causes: &[Cause]) -> impl Iterator<Item = Widening> {
    causes.iter().filter_map(|&cause| match cause {
        Cause::Given => None,
        Cause::Silent(state) => Some(Widening::Unfold(state)),
        Cause::Pair(number) => Some(Widening::Lemma(number as GoalRef)),
    })
}
