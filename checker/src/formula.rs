//! Formula: bisimilar terms satisfy the same modalities, which can be evaluated on terms that no move leaves.

use foldhash::HashMap;
use pdacert_certs::proof::{Literal, Modality};
use pdacert_certs::statement::Claim;

use crate::Evidence;
use crate::fault::{At, Checked, Fault, Place, Rejection, cite, require};
use crate::grammar::{Action, Grammar};
use crate::terms::Term;

/// The terms of the proof, by their handles.
#[derive(Default)]
struct System {
    size: usize,
    /// The source and the target of each move.
    moves: HashMap<Action, Vec<(u32, u32)>>,
    /// The target and the source of each silent move. Those into term i are `silent[starts[i]..starts[i + 1]]`.
    silent: Vec<(u32, u32)>,
    starts: Vec<u32>,
    /// For each modality so far, whether it holds of each term.
    truth: Vec<Vec<bool>>,
}

pub(crate) fn check(
    grammar: &mut Grammar,
    terms: &[Term],
    modalities: &[Modality],
    claim: &Claim,
) -> Result<Evidence, Rejection> {
    let size = terms.iter().max().map_or(0, |last| last.0 as usize + 1);
    let mut system = System { size, ..System::default() };
    // The proof's terms were made first, so they are exactly the handles below `size`.
    let mut is_listed = vec![false; size];
    for (position, &term) in terms.iter().enumerate() {
        if !std::mem::replace(&mut is_listed[term.0 as usize], true) {
            system.add_moves(grammar, term).at(Place::Term(position))?;
        }
    }
    system.silent.sort_unstable();
    system.starts = (0..=size as u32).map(|term| system.silent.partition_point(|&(to, _)| to < term) as u32).collect();
    for (position, modality) in modalities.iter().enumerate() {
        system.evaluate(grammar, modality).at(Place::Modality(position))?;
    }
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    match [left, right].map(|side| system.truth.last()?.get(side.0 as usize)) {
        [Some(&left), Some(&right)] if left != right => Ok(Evidence::Formula { modalities: modalities.len(), left }),
        _ => Err(Fault::OtherClaim).at(Place::Conclusion),
    }
}

impl System {
    fn add_moves(&mut self, grammar: &mut Grammar, term: Term) -> Checked<()> {
        for (action, target) in grammar.moves(term)? {
            grammar.terms.budget.store(4)?;
            require((target.0 as usize) < self.size, Fault::LeavesTerms)?;
            self.moves.entry(action).or_default().push((term.0, target.0));
            if grammar.is_silent(action) {
                self.silent.push((target.0, term.0));
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, grammar: &mut Grammar, Modality { before, label, after }: &Modality) -> Checked<()> {
        let (action, size) = (grammar.action(*label)?, self.size);
        for literal in before.iter().chain(after) {
            cite(&self.truth, literal.modality, "earlier modality")?;
        }
        let moves = self.moves.get(&action).map_or(&[][..], Vec::as_slice);
        let stays = (0..if grammar.is_silent(action) { size as u32 } else { 0 }).map(|term| (term, term));
        grammar.terms.budget.store(8 + size / 4)?;
        grammar.terms.budget.spend((moves.len() + stays.len()).saturating_mul(1 + before.len() + after.len()))?;
        let meets = |literals: &[Literal], term: u32| {
            literals.iter().all(|literal| self.truth[literal.modality as usize][term as usize] == literal.holds)
        };
        let fitting = moves.iter().copied().chain(stays).filter(|&(from, to)| meets(after, to) && meets(before, from));
        let (mut pending, mut truth) = (fitting.map(|(from, _)| from).collect::<Vec<u32>>(), vec![false; size]);
        while let Some(term) = pending.pop() {
            grammar.terms.budget.spend(1)?;
            if !std::mem::replace(&mut truth[term as usize], true) {
                let into = self.starts[term as usize] as usize..self.starts[term as usize + 1] as usize;
                pending.extend(self.silent[into].iter().map(|&(_, from)| from));
            }
        }
        self.truth.push(truth);
        Ok(())
    }
}
