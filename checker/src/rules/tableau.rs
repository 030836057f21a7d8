//! Equivalence by a base: every pair has a Match in both directions, and a step concludes the claim.

use pdacert_certs::proof::{Answer, BasePair, Side, StepRef, Tableau};
use pdacert_certs::statement::Claim;

use crate::checked::{At, Checked, require};
use crate::rules::derivation::{Derivation, IN_STEP, ONE_BASE_PAIR};
use crate::{Action, Evidence, Fault, Grammar, Place, Rejection, Term};

pub(crate) fn check(grammar: &mut Grammar, tableau: &Tableau, claim: &Claim) -> Result<Evidence, Rejection> {
    let mut derivation = Derivation::check(grammar, tableau)?;
    for (position, pair) in tableau.base.iter().enumerate() {
        let (left, right) = derivation.sides(pair).at(Place::BasePair(position))?;
        for (side, s, t, answers) in
            [(Side::Left, left, right, &pair.left_moves), (Side::Right, right, left, &pair.right_moves)]
        {
            let moves = derivation.grammar.moves(s).at(Place::BasePair(position))?;
            let first_unpaired = Place::Match(position, side, moves.len().min(answers.len()));
            require(moves.len() == answers.len(), Fault::AnswerCount).at(first_unpaired)?;
            for (number, (attack, answer)) in moves.into_iter().zip(answers).enumerate() {
                derivation.answer(s, t, attack, answer, pair.lockstep).at(Place::Match(position, side, number))?;
            }
        }
    }
    let goal = derivation.grammar.claim_terms(claim).at(Place::Conclusion)?;
    derivation.concludes(tableau.conclusion, goal, Fault::OtherClaim).at(Place::Conclusion)?;
    Ok(Evidence::Tableau { pairs: tableau.base.len(), facts: derivation.facts })
}

impl Derivation<'_, '_> {
    fn sides(&self, pair: &BasePair) -> Checked<(Term, Term)> {
        let left = self.grammar.term(pair.left)?;
        let right = self.grammar.term(pair.right)?;
        let has_variable_side = self.grammar.terms.is_variable(left) || self.grammar.terms.is_variable(right);
        require(!(pair.lockstep && has_variable_side), Fault::VariableSide)?;
        Ok((left, right))
    }

    /// Match: `t` answers `s -l-> s'`. After a silent move the grade is at most 1, or 0 in a lockstep pair.
    fn answer(&mut self, s: Term, t: Term, attack: (Action, Term), answer: &Answer, lockstep: bool) -> Checked<()> {
        let (action, moved) = attack;
        let silent = self.grammar.is_silent(action);
        require(!lockstep || matches!(answer, Answer::Move { .. }), Fault::NotLockstep)?;
        let ((replied, reached), after) = match answer {
            Answer::Stay { after } => {
                require(silent, Fault::StayOnVisible)?;
                ((action, t), after)
            }
            Answer::Move { reply, after } => (self.grammar.nth_move(t, *reply)?, after),
            Answer::Path { path, before, reply, after } => {
                let mut waypoint = t;
                for &position in path {
                    let (action, next) = self.grammar.nth_move(waypoint, position)?;
                    require(self.grammar.is_silent(action), Fault::PathNotSilent)?;
                    waypoint = next;
                }
                self.concludes(*before, (s, waypoint), Fault::BeforeMismatch)?;
                (self.grammar.nth_move(waypoint, *reply)?, after)
            }
        };
        require(replied == action, Fault::OtherLabel)?;
        let grade = self.concludes(*after, (moved, reached), Fault::AfterMismatch)?;
        let highest_after_silent = if lockstep { IN_STEP } else { ONE_BASE_PAIR };
        require(!silent || grade <= highest_after_silent, Fault::GradeAfterSilent)
    }

    /// The grade of a step that must conclude exactly this pair.
    fn concludes(&self, step: StepRef, pair: (Term, Term), otherwise: Fault) -> Checked<u8> {
        let fact = self.fact(step)?;
        require((fact.left, fact.right) == pair, otherwise)?;
        Ok(fact.grade)
    }
}
