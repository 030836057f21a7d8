//! Formula: bisimilar terms satisfy the same modalities, which can be evaluated on terms that no move leaves.

use foldhash::HashMap;
use pdacert_certs::proof::{Literal, Modality};
use pdacert_certs::statement::{Claim, Label};

use crate::checked::{At, Checked, cite, require};
use crate::{Action, Evidence, Fault, Grammar, Place, Rejection, Term};

/// A set of terms, with one bit for each.
type Set = Vec<u64>;

fn has(set: &Set, Term(term): Term) -> bool {
    (set[term as usize / 64] >> (term % 64)) & 1 == 1
}

/// The terms of the proof, which are all that are less than `Term(size)`.
#[derive(Default)]
struct System {
    size: u32,
    /// The target and the source of each move. Standing still counts as a silent one.
    moves: HashMap<Action, Vec<(Term, Term)>>,
    /// The silent moves, sorted. Those into term i are `silent[starts[i]..starts[i + 1]]`.
    silent: Vec<(Term, Term)>,
    starts: Vec<u32>,
    /// For each modality so far, the terms of which it holds.
    truth: Vec<Set>,
}

pub(crate) fn check(grammar: &mut Grammar, modalities: &[Modality], claim: &Claim) -> Result<Evidence, Rejection> {
    let size = grammar.listed.iter().max().map_or(0, |last| last.0 + 1);
    let mut system = System { size, ..System::default() };
    for position in 0..grammar.listed.len() {
        system.add_moves(grammar, grammar.listed[position]).at(Place::Term(position))?;
    }
    system.silent.sort_unstable();
    system.starts = (0..=size).map(|term| system.silent.partition_point(|(to, _)| to.0 < term) as u32).collect();
    for (position, modality) in modalities.iter().enumerate() {
        system.evaluate(grammar, modality).at(Place::Modality(position))?;
    }
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    match [left, right].map(|side| system.truth.last().filter(|_| side.0 < size).map(|truth| has(truth, side))) {
        [Some(left), Some(right)] if left != right => Ok(Evidence::Formula { modalities: modalities.len(), left }),
        _ => Err(Fault::OtherClaim).at(Place::Conclusion),
    }
}

impl System {
    fn add_moves(&mut self, grammar: &mut Grammar, term: Term) -> Checked<()> {
        for (action, target) in grammar.moves(term)? {
            grammar.terms.budget.store(4)?;
            require(target.0 < self.size, Fault::LeavesTerms)?;
            self.moves.entry(action).or_default().push((target, term));
            self.silent.extend(grammar.is_silent(action).then_some((target, term)));
        }
        let tau = Action::Label(Label::Tau);
        self.moves.entry(tau).or_default().extend(grammar.is_silent(tau).then_some((term, term)));
        Ok(())
    }

    /// The terms that meet all the literals.
    fn meeting(&self, grammar: &mut Grammar, literals: &[Literal]) -> Checked<Set> {
        let mut set = vec![u64::MAX; self.size.div_ceil(64) as usize];
        for &Literal { modality, holds } in literals {
            grammar.terms.budget.spend(set.len())?;
            let truth = cite(&self.truth, modality, "earlier modality")?;
            set.iter_mut().zip(truth).for_each(|(bits, &truth)| *bits &= if holds { truth } else { !truth });
        }
        Ok(set)
    }

    fn evaluate(&mut self, grammar: &mut Grammar, Modality { before, label, after }: &Modality) -> Checked<()> {
        let moves = self.moves.get(&grammar.action(*label)?).map_or(&[][..], Vec::as_slice);
        let (before, after) = (self.meeting(grammar, before)?, self.meeting(grammar, after)?);
        let fitting = moves.iter().filter(|&&(to, from)| has(&after, to) && has(&before, from));
        let (mut pending, mut truth) = (fitting.map(|&(_, from)| from).collect::<Vec<_>>(), vec![0; after.len()]);
        grammar.terms.budget.spend(moves.len())?;
        grammar.terms.budget.store(8 + 2 * truth.len())?;
        while let Some(term @ Term(number)) = pending.pop() {
            grammar.terms.budget.spend(1)?;
            if !has(&truth, term) {
                truth[number as usize / 64] |= 1 << (number % 64);
                let into = self.starts[number as usize] as usize..self.starts[number as usize + 1] as usize;
                pending.extend(self.silent[into].iter().map(|&(_, from)| from));
            }
        }
        self.truth.push(truth);
        Ok(())
    }
}
