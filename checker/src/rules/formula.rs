//! Formula: bisimilar terms satisfy the same modalities, which can be evaluated on terms that no move leaves.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use pdacert_certs::proof::{Literal, Modality};
use pdacert_certs::statement::{Claim, Label};

use crate::checked::{At, Checked, cite, require};
use crate::{Action, Evidence, Fault, Grammar, Place, Rejection, Term};

struct Move {
    from: u32,
    to: u32,
    /// How many moves with this action start before the run of `from`.
    before_run: u32,
}

/// The terms of the proof, by their handles, which are all those below `size`.
#[derive(Default)]
struct System {
    size: usize,
    /// With ascending sources. Standing still counts as a silent move.
    moves: HashMap<Action, Vec<Move>>,
    /// By term, the start of its run, in which each term has a silent move to the next.
    run_start: Vec<u32>,
    /// The other silent moves, sorted. Those into term i are `silent[starts[i]..starts[i + 1]]`.
    silent: Vec<(u32, u32)>,
    starts: Vec<usize>,
    /// For each modality so far, the terms of which it holds.
    truth: Vec<FixedBitSet>,
}

pub(crate) fn check(grammar: &mut Grammar, modalities: &[Modality], claim: &Claim) -> Result<Evidence, Rejection> {
    let size = grammar.listed.iter().max().map_or(0, |last| last.0 as usize + 1);
    let mut system = System { size, run_start: (0..size as u32).collect(), ..System::default() };
    let mut next = 0;
    for position in 0..grammar.listed.len() {
        if grammar.listed[position] == Term(next) {
            system.add_moves(grammar, Term(next)).at(Place::Term(position))?;
            next += 1;
        }
    }
    system.silent.sort_unstable();
    system.starts = (0..=size as u32).map(|term| system.silent.partition_point(|&(to, _)| to < term)).collect();
    for (position, modality) in modalities.iter().enumerate() {
        system.evaluate(grammar, modality).at(Place::Modality(position))?;
    }
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    let holds = |Term(side)| system.truth.last().filter(|_| (side as usize) < size).map(|set| set[side as usize]);
    match (holds(left), holds(right)) {
        (Some(left), Some(right)) if left != right => Ok(Evidence::Formula { modalities: modalities.len(), left }),
        _ => Err(Fault::OtherClaim).at(Place::Conclusion),
    }
}

impl System {
    /// Terms come in ascending order.
    fn add_moves(&mut self, grammar: &mut Grammar, Term(from): Term) -> Checked<()> {
        for (action, Term(to)) in grammar.moves(Term(from))? {
            grammar.terms.budget.store(4)?;
            require((to as usize) < self.size, Fault::LeavesTerms)?;
            self.add_move(action, from, to);
            match grammar.is_silent(action) {
                true if to == from + 1 => self.run_start[to as usize] = self.run_start[from as usize],
                true => self.silent.push((to, from)),
                false => {}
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
        let in_same_run = moves.last().filter(|last| last.from >= self.run_start[from as usize]);
        let before_run = in_same_run.map_or(moves.len() as u32, |last| last.before_run);
        moves.push(Move { from, to, before_run });
    }

    /// The terms that meet all the literals.
    fn meeting(&self, grammar: &mut Grammar, literals: &[Literal]) -> Checked<FixedBitSet> {
        let mut set = FixedBitSet::with_capacity(self.size);
        set.insert_range(..);
        for literal in literals {
            grammar.terms.budget.spend(1 + self.size / 64)?;
            let truth = cite(&self.truth, literal.modality, "earlier modality")?;
            if literal.holds { set.intersect_with(truth) } else { set.difference_with(truth) }
        }
        Ok(set)
    }

    fn evaluate(&mut self, grammar: &mut Grammar, Modality { before, label, after }: &Modality) -> Checked<()> {
        let mut unread = self.moves.get(&grammar.action(*label)?).map_or(&[][..], Vec::as_slice);
        let (before, after) = (self.meeting(grammar, before)?, self.meeting(grammar, after)?);
        grammar.terms.budget.store(8 + self.size / 32)?;
        let (mut truth, mut pending) = (FixedBitSet::with_capacity(self.size), Vec::new());
        while let Some(at) = unread.iter().rposition(|step| after[step.to as usize] && before[step.from as usize]) {
            grammar.terms.budget.spend(unread.len() - at)?;
            let Move { from, before_run, .. } = unread[at];
            pending.extend((!truth[from as usize]).then_some(from as usize));
            // What holds of a term holds of those before it in its run, so their moves would add nothing.
            unread = &unread[..before_run as usize];
            while let Some(last) = pending.pop() {
                grammar.terms.budget.spend(1)?;
                if !truth[last] {
                    let start = self.run_start[last] as usize;
                    // Of each run, a beginning is found so far.
                    let found = if truth[start] { (start..last).rfind(|&term| truth[term]) } else { None };
                    let first = found.map_or(start, |term| term + 1);
                    truth.insert_range(first..last + 1);
                    pending.extend(self.silent[self.starts[first]..self.starts[last + 1]].iter().map(|m| m.1 as usize));
                }
            }
        }
        grammar.terms.budget.spend(unread.len())?;
        self.truth.push(truth);
        Ok(())
    }
}
