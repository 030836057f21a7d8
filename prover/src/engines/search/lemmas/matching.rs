//! Match: finds Defender's answer to each move of a base pair.

use super::Unifier;
use super::graph::{Answers, GoalId, Reason, Reply, Route};
use super::lemma::{Condition, Kind, LemmaId};
use super::walk::Walk;
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;
use crate::engines::search::tuning::LAST_RESORT;
use crate::pda::Label;

/// Defender goes to a waypoint and makes the move `reply`, or stays.
#[derive(Clone, Copy)]
pub struct Choice {
    pub waypoint: usize,
    pub reply: Option<u32>,
    pub after: [Term; 2],
}

/// The answers to all moves of one side.
pub struct Choices {
    pub each: Vec<Choice>,
    /// The waypoint that answers Attacker's sinks, if he has any.
    pub sinks: Option<usize>,
}

pub enum Choosing {
    Done(Choices),
    /// The answer lies under this variable.
    Under(Term),
    Stuck,
}

/// Attacker's side against Defender's walk.
struct Defence {
    attacker: Term,
    walk: Walk,
    choices: Choices,
}

impl Unifier<'_, '_, '_> {
    pub(super) fn match_pair(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, sides) = self.state.statement_of(goal);
        if let Some(side) = sides.iter().position(|side| side.is_variable()) {
            return self.match_variable(goal, side);
        }
        let mut defences: Vec<Defence> = Vec::new();
        for [attacker, defender] in [sides, [sides[1], sides[0]]] {
            let seeks_exit =
                self.oracle.grammar.rules(attacker).iter().any(|rule| matches!(rule.label, Label::Exit(_)));
            let mut walk = Walk::new(defender, seeks_exit);
            let chosen: Vec<[Term; 2]> =
                defences.iter().flat_map(|done| &done.choices.each).map(|choice| choice.after).collect();
            match self.defend(goal, attacker, &mut walk, &chosen)? {
                Choosing::Done(choices) => defences.push(Defence { attacker, walk, choices }),
                Choosing::Stuck => return self.clash(goal),
                Choosing::Under(variable) => {
                    let absorbs = self.silent_pop_toward(lemma, attacker, variable)?.is_some();
                    let kind = if absorbs { Kind::Absorbs } else { Kind::Binds };
                    self.add_condition(lemma, Condition { variable, value: attacker, kind });
                    self.state.graph.reopen(goal);
                    return Ok(());
                }
            }
        }
        let answers = [0, 1].map(|side| self.commit(goal, &defences[side]));
        self.state.graph.goal_mut(goal).reason = Reason::Match(Box::new(answers));
        Ok(())
    }

    fn commit(&mut self, goal: GoalId, defence: &Defence) -> Answers {
        let reply = |choice: &Choice| Reply {
            route: self.route(goal, defence, choice.waypoint),
            reply: choice.reply,
            after: self.subgoal(goal, choice.after),
        };
        let replies = defence.choices.each.iter().map(reply).collect();
        Answers::Each { replies, sinks: defence.choices.sinks.map(|waypoint| self.route(goal, defence, waypoint)) }
    }

    fn route(&mut self, goal: GoalId, Defence { attacker, walk, .. }: &Defence, waypoint: usize) -> Route {
        let end = &walk.waypoints[waypoint];
        let before = if waypoint == 0 { None } else { self.subgoal(goal, [*attacker, end.reached]) };
        Route { path: walk.path(waypoint), place: end.resolved, before }
    }

    fn defend(&mut self, goal: GoalId, attacker: Term, walk: &mut Walk, chosen: &[[Term; 2]]) -> Metered<Choosing> {
        let lemma = self.state.graph.goal(goal).lemma;
        if self.are_in_step(attacker, walk.waypoints[0].resolved)
            && let Some(choices) = self.copy_moves(lemma, attacker, walk, 0)?
        {
            return Ok(Choosing::Done(choices));
        }
        let has_silence = self.oracle.grammar.profile.has_silence;
        let mut limit = self.state.rigour.reach;
        loop {
            while has_silence && !walk.is_complete() && walk.risked < limit {
                self.expand(goal, walk, |unifier, next| unifier.glance(lemma, [attacker, next]))?;
            }
            let choosing = self.choose_all(lemma, attacker, walk, chosen)?;
            let has_more = has_silence && !walk.is_complete() && limit < LAST_RESORT * self.state.rigour.reach;
            if !matches!(choosing, Choosing::Stuck) || !has_more {
                return Ok(choosing);
            }
            limit *= 4;
        }
    }

    /// Whether both sides have one forced move, and the same added ones. They then make it together.
    fn are_in_step(&self, attacker: Term, defender: Term) -> bool {
        let grammar = &self.oracle.grammar;
        let kind = |side| {
            let traits = grammar.traits(side);
            (traits.is_forced && !traits.vanishes).then(|| (traits.accepts, grammar.has_sinks(side)))
        };
        kind(attacker).is_some() && kind(attacker) == kind(defender)
    }

    /// Answers each move by the waypoint's move at the same position, unless that is known to fail.
    fn copy_moves(&mut self, lemma: LemmaId, attacker: Term, walk: &Walk, waypoint: usize) -> Metered<Option<Choices>> {
        let [moves, replies] =
            [attacker, walk.waypoints[waypoint].resolved].map(|side| self.oracle.grammar.tidy_targets(side));
        let copy = |(reply, (&moved, &answered))| Choice { waypoint, reply: Some(reply), after: [moved, answered] };
        let each: Vec<Choice> = (0..).zip(moves.iter().zip(replies.iter())).map(copy).collect();
        for choice in &each {
            if self.has_clashed(lemma, choice.after)? {
                return Ok(None);
            }
        }
        Ok(Some(Choices { each, sinks: self.oracle.grammar.has_sinks(attacker).then_some(waypoint) }))
    }

    fn choose_all(&mut self, lemma: LemmaId, attacker: Term, walk: &Walk, chosen: &[[Term; 2]]) -> Metered<Choosing> {
        let under = self.variable_like(lemma, attacker, walk)?;
        let is_replayed = walk.find(|place| place == attacker).is_some();
        if let Some(variable) = under.filter(|_| (self.state.habits.is_lazy || self.needs_no_tests()) && !is_replayed) {
            return Ok(Choosing::Under(variable));
        }
        if let Some(waypoint) = self.twin(lemma, attacker, walk)?
            && let Some(choices) = self.copy_moves(lemma, attacker, walk, waypoint)?
        {
            return Ok(Choosing::Done(choices));
        }
        let choices = if self.needs_no_tests() {
            self.only_answers(attacker, walk)
        } else {
            self.best_answers(lemma, attacker, walk, chosen, under.is_some())?
        };
        Ok(choices.map(Choosing::Done).or(under.map(Choosing::Under)).unwrap_or(Choosing::Stuck))
    }

    /// A variable on the walk that seems equal to Attacker's side, and does not absorb it yet.
    fn variable_like(&mut self, lemma: LemmaId, attacker: Term, walk: &Walk) -> Metered<Option<Term>> {
        for variable in walk.waypoints.iter().map(|waypoint| waypoint.resolved).filter(|place| place.is_variable()) {
            let is_absorbed = self.state.graph.lemma(lemma).absorbed(variable).any(|known| known == attacker);
            if !is_absorbed && self.study(lemma, [attacker, variable])? {
                return Ok(Some(variable));
            }
        }
        Ok(None)
    }

    /// A waypoint with Attacker's own head over like arguments. From there Defender can copy every move.
    fn twin(&mut self, lemma: LemmaId, attacker: Term, walk: &Walk) -> Metered<Option<usize>> {
        if let Some(same) = walk.find(|place| place == attacker) {
            return Ok(Some(same));
        }
        'waypoints: for (position, waypoint) in walk.waypoints.iter().enumerate().skip(1) {
            let Some(arguments) = self.like_arguments(lemma, [attacker, waypoint.resolved])? else { continue };
            for pair in arguments {
                if !self.study(lemma, pair)? {
                    continue 'waypoints;
                }
            }
            return Ok(Some(position));
        }
        Ok(None)
    }

    /// In a deterministic automaton each move has one sensible answer, if any.
    fn only_answers(&mut self, attacker: Term, walk: &Walk) -> Option<Choices> {
        let grammar = &mut self.oracle.grammar;
        let sinks = walk.find(|place| grammar.has_sinks(place));
        let rules = grammar.rules(attacker);
        let mut each = Vec::new();
        for (position, &moved) in grammar.tidy_targets(attacker).iter().enumerate() {
            let label = rules[position].label;
            let accepts = grammar.traits(attacker).accepts && position + 1 == rules.len();
            let reply_at = |place| {
                let replies = grammar.rules(place);
                let own = replies.len() - usize::from(grammar.traits(place).accepts);
                match accepts {
                    true => (own < replies.len()).then_some(own),
                    false if grammar.profile.is_silent(label) => None,
                    false => replies[..own].binary_search_by_key(&label, |rule| rule.label).ok(),
                }
            };
            let mut places = walk.waypoints.iter().map(|waypoint| waypoint.resolved).enumerate();
            each.push(match places.find_map(|(waypoint, place)| Some((waypoint, place, reply_at(place)?))) {
                Some((waypoint, place, reply)) => {
                    Choice { waypoint, reply: Some(reply as u32), after: [moved, grammar.tidy_targets(place)[reply]] }
                }
                None if grammar.profile.is_silent(label) => {
                    Choice { waypoint: 0, reply: None, after: [moved, walk.waypoints[0].resolved] }
                }
                None => {
                    let reply = grammar.sink(walk.waypoints[sinks?].resolved, label)?;
                    Choice { waypoint: sinks?, reply: Some(reply), after: [moved, grammar.nil] }
                }
            });
        }
        Some(Choices { each, sinks: if grammar.has_sinks(attacker) { Some(sinks?) } else { None } })
    }
}
