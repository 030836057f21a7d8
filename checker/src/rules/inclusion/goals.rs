//! The rules that prove a goal: widenings build its cover, and Weaken, Match or Compose includes its left side in that.
//!
//! Soundness is an induction on a run's letters, then the goal's rank, then the run's silent moves, and last the goal's
//! position. [`Descent`] says how each premise comes earlier in that order.

use foldhash::{HashMap, HashSet};
use pdacert_certs::inclusion::{Case, Goal, GoalRef, Premise, Rule, Widening};
use pdacert_certs::proof::{Head, TermRef};
use pdacert_certs::statement::{Claim, Label};

use super::guards::Guards;
use super::rejection::{At, Checked, Fault, Place, Rejection, require};
use crate::checked::cite;
use crate::{Action, Grammar, Term};

type Set = HashSet<Term>;

/// What a premise is asked about, compared with the run that its goal is asked about.
#[derive(Clone, Copy)]
enum Descent {
    /// A run with fewer letters.
    FewerLetters,
    /// A run with the same letters and fewer silent moves.
    FewerSilentMoves,
    /// The same run, or a part of it.
    SameRun,
    /// Any run with the same letters.
    SameWord,
}

pub(super) struct Goals<'g, 'a> {
    grammar: &'g mut Grammar<'a>,
    guards: Guards,
    goals: &'g [Goal],
    /// The rank and position of the goal that is being checked.
    current: (u32, usize),
}

impl<'g, 'a> Goals<'g, 'a> {
    pub fn new(grammar: &'g mut Grammar<'a>, guards: Guards, goals: &'g [Goal]) -> Self {
        Self { grammar, guards, goals, current: (0, 0) }
    }

    pub fn check(mut self, claim: &Claim, forward: Premise, backward: Premise) -> Result<(), Rejection> {
        for (position, goal) in self.goals.iter().enumerate() {
            self.current = (goal.rank, position);
            self.goal(goal, position)?;
        }
        let (left, right) = self.grammar.claim_terms(claim).at(Place::Conclusion)?;
        for (premise, lower, upper) in [(forward, left, right), (backward, right, left)] {
            // All goals hold by now, so the conclusion may cite any.
            self.premise(premise, lower, &Set::from_iter([upper]), Descent::FewerLetters).at(Place::Conclusion)?;
        }
        Ok(())
    }

    fn goal(&mut self, goal: &Goal, position: usize) -> Result<(), Rejection> {
        let here = Place::Goal(position);
        let left = self.grammar.term(goal.left).at(here)?;
        let mut cover = Set::from_iter(self.terms(&goal.right).at(here)?);
        for (number, &widening) in goal.widenings.iter().enumerate() {
            self.widen(&mut cover, widening).at(Place::Widening(position, number))?;
        }
        match &goal.rule {
            Rule::Weaken(premise) => self.premise(*premise, left, &cover, Descent::SameRun).at(here),
            Rule::Match(answers) => self.answer_moves(left, &cover, answers, position),
            Rule::Compose { outer, arguments, cases } => self.compose(left, &cover, *outer, arguments, cases, position),
            _ => Err(Fault::UnknownRule).at(here),
        }
    }

    fn terms(&mut self, positions: &[TermRef]) -> Checked<Vec<Term>> {
        self.grammar.terms.budget.spend(1 + positions.len())?;
        positions.iter().map(|&position| Ok(self.grammar.term(position)?)).collect()
    }

    /// The two sides of a goal, if the current goal may cite it.
    fn cited(&mut self, position: GoalRef, descent: Descent) -> Checked<(Term, Vec<Term>)> {
        let goal = cite(self.goals, position, "goal")?;
        match descent {
            Descent::FewerLetters => {}
            Descent::FewerSilentMoves => require(goal.rank <= self.current.0, Fault::RankAfterSilent)?,
            Descent::SameRun => require((goal.rank, position as usize) < self.current, Fault::UnguardedPremise)?,
            Descent::SameWord => require(goal.rank < self.current.0, Fault::LemmaRank)?,
        }
        Ok((self.grammar.term(goal.left)?, self.terms(&goal.right)?))
    }

    /// The premise shows `term ≤ set`.
    fn premise(&mut self, premise: Premise, term: Term, set: &Set, descent: Descent) -> Checked<()> {
        let Some(position) = premise else { return require(set.contains(&term), Fault::NotAMember) };
        let (left, right) = self.cited(position, descent)?;
        require(left == term, Fault::OtherLeftSide)?;
        require(right.iter().all(|member| set.contains(member)), Fault::WiderRightSide)
    }

    fn widen(&mut self, cover: &mut Set, widening: Widening) -> Checked<()> {
        match widening {
            Widening::Unfold(member) => {
                let member = self.grammar.term(member)?;
                require(cover.contains(&member), Fault::NotAMember)?;
                let moves = self.grammar.moves(member)?.into_iter();
                cover.extend(moves.filter(|&(action, _)| self.grammar.is_silent(action)).map(|(_, target)| target));
            }
            Widening::Lemma(position) => {
                let (left, right) = self.cited(position, Descent::SameWord)?;
                require(right.iter().all(|member| cover.contains(member)), Fault::WiderRightSide)?;
                cover.insert(left);
            }
            _ => return Err(Fault::UnknownRule),
        }
        Ok(())
    }

    /// Match: the cover answers each move of `left`.
    fn answer_moves(&mut self, left: Term, cover: &Set, answers: &[Premise], position: usize) -> Result<(), Rejection> {
        let here = Place::Goal(position);
        let moves = self.grammar.moves(left).at(here)?;
        require(moves.len() == answers.len(), Fault::PremiseCount).at(here)?;
        let replies = self.replies(&moves, cover).at(here)?;
        for (number, ((action, target), &answer)) in moves.into_iter().zip(answers).enumerate() {
            let replies = &replies[&action];
            match action {
                Action::Label(Label::Tau) => self.premise(answer, target, cover, Descent::FewerSilentMoves),
                Action::Label(Label::Letter(_)) => self.premise(answer, target, replies, Descent::FewerLetters),
                Action::Label(Label::Exit(_)) | Action::Variable(_) => {
                    require(answer.is_none() && !replies.is_empty(), Fault::EndingUnanswered)
                }
            }
            .at(Place::Move(position, number))?;
        }
        Ok(())
    }

    /// For the action of each of these moves, where the members of the cover go by one move with that action.
    fn replies(&mut self, moves: &[(Action, Term)], cover: &Set) -> Checked<HashMap<Action, Set>> {
        let mut replies: HashMap<Action, Set> = moves.iter().map(|&(action, _)| (action, Set::default())).collect();
        for &member in cover {
            for (action, target) in self.grammar.moves(member)? {
                if replies.get_mut(&action).is_some_and(|targets| targets.insert(target)) {
                    self.grammar.terms.budget.store(1)?;
                }
            }
        }
        Ok(replies)
    }

    /// Compose: a run of `left` is one of the outer goal's left side, and then perhaps one of an argument.
    fn compose(
        &mut self,
        left: Term,
        cover: &Set,
        outer: GoalRef,
        arguments: &[TermRef],
        cases: &[Case],
        position: usize,
    ) -> Result<(), Rejection> {
        let here = Place::Goal(position);
        let arguments = self.terms(arguments).at(here)?;
        let context = cite(self.goals, outer, "goal").and_then(|goal| self.grammar.term(goal.left)).at(here)?;
        require(self.instance(context, &arguments).at(here)? == left, Fault::OtherLeftSide).at(here)?;

        let guard = self.guards.of(&self.grammar.terms, context);
        let arguments_read = arguments.iter().all(|&argument| self.guards.of(&self.grammar.terms, argument).reading);
        let descent = |guarded| if guarded { Descent::FewerLetters } else { Descent::SameRun };
        let (_, alternatives) = self.cited(outer, descent(guard.returning && arguments_read)).at(here)?;
        require(alternatives.len() == cases.len(), Fault::PremiseCount).at(here)?;
        for (number, (alternative, case)) in alternatives.into_iter().zip(cases).enumerate() {
            let here = Place::Case(position, number);
            // A run that ends inside the context needs some instance to end in.
            require(guard.returning || !case.instances.is_empty(), Fault::NoInstance).at(here)?;
            self.case(alternative, case, &arguments, cover, descent(guard.reading)).at(here)?;
        }
        Ok(())
    }

    /// The instances of `alternative` lie in the cover, and their values include each argument.
    fn case(&mut self, alternative: Term, case: &Case, arguments: &[Term], cover: &Set, inner: Descent) -> Checked<()> {
        require(case.inner.len() == arguments.len(), Fault::PremiseCount)?;
        let mut instances = Vec::new();
        for values in &case.instances {
            let values = self.terms(values)?;
            require(values.len() == arguments.len(), Fault::ValueCount)?;
            require(cover.contains(&self.instance(alternative, &values)?), Fault::NotAMember)?;
            instances.push(values);
        }
        for (variable, (&argument, &premise)) in arguments.iter().zip(&case.inner).enumerate() {
            let values = instances.iter().map(|values| values[variable]).collect();
            self.premise(premise, argument, &values, inner)?;
        }
        Ok(())
    }

    /// Puts `values` for the first variables, and nil for all others.
    fn instance(&mut self, term: Term, values: &[Term]) -> Checked<Term> {
        let nil = self.grammar.apply(Head::Nil, &[])?;
        Ok(self.grammar.terms.substitute(term, |variable| Some(*values.get(variable as usize).unwrap_or(&nil)))?)
    }
}
