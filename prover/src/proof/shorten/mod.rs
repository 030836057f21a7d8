//! Makes an accepted tableau shorter, for whoever has to read it.
//!
//! First each base pair that follows from the others is replaced by its derivation. Then each goal of a Match is derived
//! afresh, and the shorter derivation is kept. Last, what the claim does not need is dropped. The work is linear in the
//! tableau's size, and nothing here is trusted: the caller has the result checked.

mod derive;
mod lines;
mod output;
mod tuning;

use pdacert_certs::proof::{Answer, Argument, BasePair, Proof, Step, StepRef, Tableau};
use pdacert_certs::statement::Claim;
use pdacert_check::{Checker, Evidence, Fault, Verified};

use self::derive::Deriver;
use self::lines::{ANY_GRADE, Lines};
use self::tuning::{LARGEST_TABLEAU, REWRITES_FOR_GOAL, REWRITES_FOR_PAIR, WORK_FOR_ANY_PROOF, WORK_PER_STEP};
use super::prune;

/// A proof of the same claim with fewer base pairs, or as many pairs and fewer steps, if one is found.
///
/// Only tableaux of moderate size are tried.
pub fn shorten(checker: &Checker, claim: &Claim, proof: &Proof) -> Option<Proof> {
    let Argument::Tableau(tableau) = &proof.argument else { return None };
    if tableau.base.is_empty() || tableau.steps.len() > LARGEST_TABLEAU {
        return None;
    }
    let Verified { evidence: Evidence::Tableau { facts, .. }, grammar, terms, .. } =
        checker.check(claim, proof).ok()?
    else {
        return None;
    };
    let mut deriver = Deriver::new(Lines::new(grammar, terms, &tableau.steps, &facts), &tableau.base);
    let work = WORK_FOR_ANY_PROOF + WORK_PER_STEP * tableau.steps.len();
    let grade_limits = grade_limits(&mut deriver.lines, &tableau.base).ok()?;
    deriver.allow(work);
    let replacements = replace_pairs(&mut deriver, tableau, &grade_limits);
    deriver.allow(work);
    let mut draft = Tableau { auxiliary: tableau.auxiliary.clone(), base: tableau.base.clone(), ..Tableau::default() };
    draft.conclusion = deriver.improve(tableau.conclusion, ANY_GRADE, REWRITES_FOR_GOAL);
    for ((pair, limits), replacement) in draft.base.iter_mut().zip(&grade_limits).zip(&replacements) {
        if replacement.is_none() {
            improve_match(&mut deriver, pair, limits);
        }
    }
    let (terms, shorter) = output::write(&deriver.lines, &draft, &replacements);
    let is_shorter = (shorter.base.len(), shorter.steps.len()) < (tableau.base.len(), tableau.steps.len());
    is_shorter.then(|| prune::tableau(terms, shorter))
}

/// For each pair, the highest grade that may follow each move of its left side, and then of its right.
fn grade_limits(lines: &mut Lines, base: &[BasePair]) -> Result<Vec<Vec<u8>>, Fault> {
    let limits = |pair: &BasePair| {
        let mut limits = Vec::new();
        for side in [pair.left, pair.right] {
            for (action, _) in lines.grammar.moves(lines.term(side))? {
                limits.push(if lines.grammar.is_silent(action) { u8::from(!pair.lockstep) } else { ANY_GRADE });
            }
        }
        Ok(limits)
    };
    base.iter().map(limits).collect()
}

fn after(answer: &Answer) -> StepRef {
    match *answer {
        Answer::Stay { after } | Answer::Move { after, .. } | Answer::Path { after, .. } => after,
    }
}

/// For each base pair that follows from those that stay, the step that derives it.
///
/// A pair whose grade counts in some side condition is only replaced by a derivation of no higher grade.
fn replace_pairs(deriver: &mut Deriver, tableau: &Tableau, grade_limits: &[Vec<u8>]) -> Vec<Option<StepRef>> {
    let mut graded = GradedPairs { pairs: vec![false; tableau.base.len()], steps: Default::default() };
    for (pair, limits) in tableau.base.iter().zip(grade_limits) {
        for (answer, &limit) in pair.left_moves.iter().chain(&pair.right_moves).zip(limits) {
            if limit < ANY_GRADE {
                graded.add(&deriver.lines, after(answer));
            }
        }
    }
    for step in &tableau.steps {
        if let Step::Cancel(equations) = step {
            equations.iter().for_each(|equation| graded.add(&deriver.lines, equation.constant));
        }
    }
    let mut replacements = vec![None; tableau.base.len()];
    // A search finds its special pairs after its general ones.
    for (position, pair) in tableau.base.iter().enumerate().rev() {
        let limit = if graded.pairs[position] { u8::from(!pair.lockstep) } else { ANY_GRADE };
        replacements[position] = deriver.retire(position, limit, REWRITES_FOR_PAIR);
        if let Some(step) = replacements[position].filter(|_| limit < ANY_GRADE) {
            graded.add(&deriver.lines, step);
        }
    }
    replacements
}

/// The base pairs whose grades count towards a grade that is limited.
struct GradedPairs {
    pairs: Vec<bool>,
    steps: foldhash::HashSet<StepRef>,
}

impl GradedPairs {
    fn add(&mut self, lines: &Lines, limited: StepRef) {
        let mut pending = vec![limited];
        while let Some(step) = pending.pop() {
            match &lines.get(step).step {
                _ if !self.steps.insert(step) => {}
                Step::Base(pair) => self.pairs[*pair as usize] = true,
                Step::Sym(premise) | Step::Instance(premise, _) => pending.push(*premise),
                Step::Trans(first, second) => pending.extend([first, second]),
                Step::Decompose(head, premises) => {
                    let is_silent = |&(position, _): &(u32, _)| lines.grammar.is_silent_position(*head, position);
                    pending.extend((0..).zip(premises).filter(is_silent).map(|(_, &premise)| premise));
                }
                Step::Refl(_) | Step::Unfold(..) | Step::Cancel(_) | Step::Component(..) => {}
            }
        }
    }
}

fn improve_match(deriver: &mut Deriver, pair: &mut BasePair, limits: &[u8]) {
    for (answer, &limit) in pair.left_moves.iter_mut().chain(&mut pair.right_moves).zip(limits) {
        let (Answer::Stay { after } | Answer::Move { after, .. } | Answer::Path { after, .. }) = answer;
        *after = deriver.improve(*after, limit, REWRITES_FOR_GOAL);
        if let Answer::Path { before, .. } = answer {
            *before = deriver.improve(*before, ANY_GRADE, REWRITES_FOR_GOAL);
        }
    }
}
