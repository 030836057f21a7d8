//! Formula: bisimilar terms satisfy the same modalities, which can be evaluated on terms that no move leaves.
//!
//! A modality holds of all terms that silently reach a *witness*: a term that meets `before` and has a fitting move.
//! So its truth is found by going back from the witnesses along silent moves. Formulas that tell long silent chains
//! apart have as many modalities as the chains have terms, so a chain is handled as a range of bits, not term by term.
//!
//! A *chain* is a longest range of consecutive terms in which each has a silent move to the next. The invariants:
//!
//! - Each term reaches all later terms of its chain silently. So a modality holds of a prefix of each chain, and
//!   during the search too the terms found so far are a prefix of each chain.
//! - Only the last witness in a chain matters, since its prefix holds the others.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use pdacert_certs::proof::{Literal, Modality};
use pdacert_certs::statement::{Claim, Label};

use crate::budget::Budget;
use crate::checked::{At, Checked, cite, require};
use crate::semantics::grammar::MOVE_CELLS;
use crate::{Action, Evidence, Fault, Grammar, Place, Rejection, Term};

/// Counts a set of terms, without its bits, against the limit on memory.
const SET_CELLS: usize = 8;

pub(crate) fn check(grammar: &mut Grammar, modalities: &[Modality], claim: &Claim) -> Result<Evidence, Rejection> {
    let system = System::new(grammar)?;
    // For each modality so far, the terms of which it holds.
    let mut truths = Vec::new();
    for (position, modality) in modalities.iter().enumerate() {
        truths.push(system.evaluate(grammar, modality, &truths).at(Place::Modality(position))?);
    }
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    let holds = |Term(side)| truths.last().filter(|_| (side as usize) < system.size).map(|set| set[side as usize]);
    match (holds(left), holds(right)) {
        (Some(left), Some(right)) if left != right => Ok(Evidence::Formula { modalities: modalities.len(), left }),
        _ => Err(Fault::OtherClaim).at(Place::Conclusion),
    }
}

struct Move {
    from: u32,
    to: u32,
    /// How many moves with this action start in earlier chains.
    in_earlier_chains: u32,
}

/// The terms of the proof, by their handles. They were made first, so they are just the handles below `size`.
#[derive(Default)]
struct System {
    size: usize,
    /// With ascending sources. Standing still counts as a silent move.
    moves: HashMap<Action, Vec<Move>>,
    /// By term, the first term of its chain.
    chain_start: Vec<u32>,
    /// The target and the source of each silent move that is no link of a chain, sorted.
    jumps: Vec<(u32, u32)>,
    /// The jumps into term i are `jumps[jump_starts[i]..jump_starts[i + 1]]`.
    jump_starts: Vec<usize>,
}

impl System {
    fn new(grammar: &mut Grammar) -> Result<Self, Rejection> {
        let size = grammar.listed.iter().max().map_or(0, |last| last.0 as usize + 1);
        let mut system = Self { size, chain_start: (0..size as u32).collect(), ..Self::default() };
        // Handles were given out in the order of the list, so an entry with any other handle is a repeat.
        let mut next = Term(0);
        for position in 0..grammar.listed.len() {
            if grammar.listed[position] == next {
                system.add_moves(grammar, next).at(Place::Term(position))?;
                next = Term(next.0 + 1);
            }
        }
        system.jumps.sort_unstable();
        system.jump_starts = (0..=size as u32).map(|term| system.jumps.partition_point(|&(to, _)| to < term)).collect();
        Ok(system)
    }

    /// Terms come in ascending order.
    fn add_moves(&mut self, grammar: &mut Grammar, Term(from): Term) -> Checked<()> {
        for (action, Term(to)) in grammar.moves(Term(from))? {
            grammar.terms.budget.store(MOVE_CELLS)?;
            require((to as usize) < self.size, Fault::LeavesTerms)?;
            self.add_move(action, from, to);
            if grammar.is_silent(action) && to == from + 1 {
                self.chain_start[to as usize] = self.chain_start[from as usize];
            } else if grammar.is_silent(action) {
                self.jumps.push((to, from));
            }
        }
        let tau = Action::Label(Label::Tau);
        if grammar.is_silent(tau) {
            self.add_move(tau, from, from);
        }
        Ok(())
    }

    fn add_move(&mut self, action: Action, from: u32, to: u32) {
        let moves = self.moves.entry(action).or_default();
        let in_same_chain = moves.last().filter(|last| last.from >= self.chain_start[from as usize]);
        let in_earlier_chains = in_same_chain.map_or(moves.len() as u32, |last| last.in_earlier_chains);
        moves.push(Move { from, to, in_earlier_chains });
    }

    /// The terms that meet all the literals.
    fn meeting(&self, literals: &[Literal], truths: &[FixedBitSet], budget: &mut Budget) -> Checked<FixedBitSet> {
        let mut set = FixedBitSet::with_capacity(self.size);
        set.insert_range(..);
        for literal in literals {
            budget.spend(1 + self.size / 64)?;
            let truth = cite(truths, literal.modality, "earlier modality")?;
            if literal.holds { set.intersect_with(truth) } else { set.difference_with(truth) }
        }
        Ok(set)
    }

    /// The terms of which the modality holds.
    fn evaluate(&self, grammar: &mut Grammar, modality: &Modality, truths: &[FixedBitSet]) -> Checked<FixedBitSet> {
        let mut unread = self.moves.get(&grammar.action(modality.label)?).map_or(&[][..], Vec::as_slice);
        let budget = &mut grammar.terms.budget;
        let before = self.meeting(&modality.before, truths, budget)?;
        let after = self.meeting(&modality.after, truths, budget)?;
        budget.store(SET_CELLS + self.size / 32)?;
        let mut truth = FixedBitSet::with_capacity(self.size);
        let mut pending = Vec::new();
        // The moves are read from the last, so the first that fits in a chain gives that chain's last witness.
        while let Some(at) = unread.iter().rposition(|step| after[step.to as usize] && before[step.from as usize]) {
            budget.spend(unread.len() - at)?;
            let witness = unread[at].from as usize;
            unread = &unread[..unread[at].in_earlier_chains as usize];
            pending.extend((!truth[witness]).then_some(witness));
            while let Some(term) = pending.pop() {
                budget.spend(1)?;
                let added = self.extend_prefix(&mut truth, term);
                let jumps = &self.jumps[self.jump_starts[added.start]..self.jump_starts[added.end]];
                pending.extend(jumps.iter().map(|&(_, from)| from as usize));
            }
        }
        budget.spend(unread.len())?;
        Ok(truth)
    }

    /// Makes the set's prefix of a chain reach as far as this term, and gives the terms that were added.
    fn extend_prefix(&self, set: &mut FixedBitSet, term: usize) -> Range<usize> {
        let start = self.chain_start[term] as usize;
        // An empty prefix needs no scan. Otherwise the scan reads only terms that are about to be added.
        let last_in_prefix = if set[start] { (start..=term).rfind(|&earlier| set[earlier]) } else { None };
        let added = last_in_prefix.map_or(start, |last| last + 1)..term + 1;
        set.insert_range(added.clone());
        added
    }
}
