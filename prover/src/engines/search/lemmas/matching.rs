//! Match: chooses Defender's answer to each move of a base pair.

use super::Search;
use super::graph::{Answers, Condition, GoalId, Kind, LemmaId, Reason, Reply};
use super::walk::Walk;
use crate::engine::meter::Metered;
use crate::engines::search::space::Conf;
use crate::pda::Label;

#[derive(Clone, Copy)]
struct Choice {
    waypoint: usize,
    reply: Option<u32>,
    after: [Conf; 2],
    cost: u32,
}

/// Attacker's side against Defender's walk.
struct Defence {
    attacker: Conf,
    walk: Walk,
    choices: Vec<Choice>,
}

enum Choosing {
    Done(Vec<Choice>),
    /// The answer lies under this variable.
    Under(Conf),
    Stuck,
}

/// The costs of a goal: small ones, and those that are needed anyway, leave a lemma most general.
const KNOWN: u32 = 8;
const SAME_HEAD: u32 = 24;
const NEW: u32 = 32;
const AGAINST_STYLE: u32 = 16;

/// How much further than usual Defender walks before she gives up.
const LAST_RESORT: usize = 16;

impl Search<'_, '_, '_> {
    pub(super) fn match_pair(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, sides) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        if let Some(side) = sides.iter().position(|side| side.is_leaf()) {
            return self.match_variable(goal, side);
        }
        let mut defences: Vec<Defence> = Vec::new();
        for [attacker, defender] in [sides, [sides[1], sides[0]]] {
            let mut walk = Walk::new(defender);
            let chosen: Vec<[Conf; 2]> =
                defences.iter().flat_map(|done| &done.choices).map(|choice| choice.after).collect();
            match self.defend(goal, attacker, &mut walk, chosen)? {
                Choosing::Done(choices) => defences.push(Defence { attacker, walk, choices }),
                Choosing::Stuck => return self.clash(goal),
                Choosing::Under(variable) => {
                    let absorbs = self.silent_pop_toward(lemma, attacker, variable)?.is_some();
                    let kind = if absorbs { Kind::Absorbs } else { Kind::Binds };
                    self.add_condition(lemma, Condition { variable, value: attacker, kind });
                    self.attempt.graph.reopen(goal);
                    return Ok(());
                }
            }
        }
        let answers = [0, 1].map(|side| self.commit(goal, &defences[side]));
        self.attempt.graph.goal_mut(goal).reason = Reason::Match(Box::new(answers));
        Ok(())
    }

    fn commit(&mut self, goal: GoalId, defence: &Defence) -> Answers {
        let reply = |choice: &Choice| {
            let waypoint = defence.walk.waypoints[choice.waypoint].reached;
            let before = if choice.waypoint == 0 { None } else { self.subgoal(goal, [defence.attacker, waypoint]) };
            let after = self.subgoal(goal, choice.after);
            Reply { path: defence.walk.path(choice.waypoint), before, reply: choice.reply, after }
        };
        Answers::Each(defence.choices.iter().map(reply).collect())
    }

    /// A term against a free variable that it reaches silently: either it vanishes, or the variable absorbs it.
    fn match_variable(&mut self, goal: GoalId, side: usize) -> Metered<()> {
        let (lemma, sides) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let (variable, term) = (sides[side], sides[1 - side]);
        if self.silent_pop_toward(lemma, term, variable)?.is_none() {
            self.add_condition(lemma, Condition { variable, value: term, kind: Kind::Binds });
            self.attempt.graph.reopen(goal);
            return Ok(());
        } else if self.oracle.profile.lockstep {
            self.attempt.has_failed = true;
            return Ok(());
        }
        let mut rest = term;
        while let Some(shorter) = self.without_vanishing(rest) {
            rest = self.attempt.graph.lemma(lemma).resolve(shorter);
        }
        let moves = self.oracle.space.moves(term);
        let replies = if rest == variable {
            let stay = |(_, moved)| Reply {
                path: Vec::new(),
                before: None,
                reply: None,
                after: self.subgoal(goal, [moved, variable]),
            };
            moves.into_iter().map(stay).collect()
        } else {
            let absorbed: Vec<Conf> = self.attempt.graph.lemma(lemma).absorbed(variable).collect();
            let position = absorbed.iter().position(|&known| known == term).unwrap_or_else(|| {
                self.add_condition(lemma, Condition { variable, value: term, kind: Kind::Absorbs });
                absorbed.len()
            });
            let replay = |reply| Reply { path: vec![position as u32], before: None, reply: Some(reply), after: None };
            (0..moves.len() as u32).map(replay).collect()
        };
        let mut answers = [Answers::Reached(self.silent_path(goal, term, variable)?), Answers::Each(replies)];
        answers.rotate_left(side);
        self.attempt.graph.lemma_mut(lemma).need_free.push((variable, goal));
        self.attempt.graph.goal_mut(goal).reason = Reason::Match(Box::new(answers));
        Ok(())
    }

    fn defend(&mut self, goal: GoalId, attacker: Conf, walk: &mut Walk, chosen: Vec<[Conf; 2]>) -> Metered<Choosing> {
        let (lemma, reach) = (self.attempt.graph.goal(goal).lemma, self.attempt.style.reach);
        let mut limit = reach;
        loop {
            while self.oracle.profile.has_silence && walk.expanded < walk.waypoints.len().min(limit) {
                self.expand(goal, walk, |search, next| search.glance(lemma, [attacker, next]))?;
            }
            let choosing = self.choose_all(lemma, attacker, walk, chosen.clone())?;
            let has_more = self.oracle.profile.has_silence && walk.expanded < walk.waypoints.len();
            if !matches!(choosing, Choosing::Stuck) || !has_more || limit >= LAST_RESORT * reach {
                return Ok(choosing);
            }
            limit *= 4;
        }
    }

    fn choose_all(
        &mut self,
        lemma: LemmaId,
        attacker: Conf,
        walk: &Walk,
        mut chosen: Vec<[Conf; 2]>,
    ) -> Metered<Choosing> {
        let mut under = None;
        for variable in walk.waypoints.iter().map(|waypoint| waypoint.resolved).filter(|conf| conf.is_leaf()) {
            let is_absorbed = self.attempt.graph.lemma(lemma).absorbed(variable).any(|known| known == attacker);
            if under.is_none() && !is_absorbed && self.study(lemma, [attacker, variable])? {
                under = Some(Choosing::Under(variable));
            }
        }
        let is_replayed = walk.waypoints.iter().any(|waypoint| waypoint.resolved == attacker);
        if let Some(under) = under.take_if(|_| self.attempt.style.is_lazy && !is_replayed) {
            return Ok(under);
        }
        let mut choices = Vec::new();
        if let Some(waypoint) = self.twin(lemma, attacker, walk)? {
            let [moves, replies] =
                [attacker, walk.waypoints[waypoint].resolved].map(|side| self.oracle.space.moves(side));
            for (reply, (attack, answer)) in (0..).zip(moves.into_iter().zip(replies)) {
                choices.push(Choice { waypoint, reply: Some(reply), after: [attack.1, answer.1], cost: 0 });
            }
            if !choices.iter().any(|choice| self.has_clashed(lemma, choice.after)) {
                return Ok(Choosing::Done(choices));
            }
            choices.clear();
        }
        for attack in self.oracle.space.moves(attacker) {
            let candidates = self.candidates(lemma, attacker, attack, walk, &chosen)?;
            match self.best(lemma, attacker, walk, candidates, under.is_some())? {
                Some(choice) => choices.push(choice),
                None => return Ok(under.unwrap_or(Choosing::Stuck)),
            }
            chosen.extend(choices.last().map(|choice| choice.after));
        }
        Ok(Choosing::Done(choices))
    }

    /// A waypoint with Attacker's own head over like arguments. From there Defender can copy every move.
    fn twin(&mut self, lemma: LemmaId, attacker: Conf, walk: &Walk) -> Metered<Option<usize>> {
        if let Some(same) = walk.waypoints.iter().position(|waypoint| waypoint.resolved == attacker) {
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

    /// All answers to a move, the cheapest first.
    fn candidates(
        &mut self,
        lemma: LemmaId,
        attacker: Conf,
        (label, moved): (Label, Conf),
        walk: &Walk,
        chosen: &[[Conf; 2]],
    ) -> Metered<Vec<Choice>> {
        let is_silent = self.oracle.profile.is_silent(label);
        let prefers_staying = self.attempt.style.is_lazy || self.oracle.space.rules(attacker).len() == 1;
        let mut choices = Vec::new();
        if is_silent {
            let (after, cost) = ([moved, walk.waypoints[0].resolved], if prefers_staying { 0 } else { AGAINST_STYLE });
            choices.push(Choice { waypoint: 0, reply: None, after, cost });
        }
        for (waypoint, place) in walk.waypoints.iter().enumerate() {
            let rules = self.oracle.space.rules(place.resolved);
            self.meter.spend(1 + rules.len() / 4)?;
            let mut cost = if waypoint == 0 { 0 } else { self.cost(lemma, [attacker, place.resolved], chosen) / 4 };
            cost += if is_silent && (prefers_staying || rules.len() == 1) { AGAINST_STYLE } else { 0 };
            for (reply, rule) in (0..).zip(rules).filter(|(_, rule)| rule.label == label) {
                let after = [moved, self.oracle.space.follow(place.resolved, rule)];
                choices.push(Choice { waypoint, reply: Some(reply), after, cost });
            }
        }
        self.meter.spend(4 * choices.len())?;
        for choice in &mut choices {
            choice.cost = match self.cost(lemma, choice.after, chosen) {
                0 if choice.waypoint == 0 || walk.waypoints[choice.waypoint].resolved == attacker => 0,
                cost => choice.cost + cost + self.attempt.chance.u32(..=self.attempt.style.noise),
            };
        }
        choices.sort_by_key(|choice| choice.cost);
        Ok(choices)
    }

    fn cost(&self, lemma: LemmaId, pair: [Conf; 2], chosen: &[[Conf; 2]]) -> u32 {
        let (lemma, space) = (self.attempt.graph.lemma(lemma), &self.oracle.space);
        let [u, v] = pair.map(|side| lemma.resolve(side));
        let size = space.height(u).saturating_add(space.height(v)).min(1 << 20);
        if u == v {
            0
        } else if lemma.goal([u, v]).is_some() || chosen.contains(&pair) || chosen.contains(&[pair[1], pair[0]]) {
            KNOWN
        } else if !u.is_leaf() && !v.is_leaf() && space.head(u) == space.head(v) {
            SAME_HEAD + size
        } else {
            NEW + size
        }
    }

    /// The cheapest answer that seems right. The last one left needs no study, unless there is a way out.
    fn best(
        &mut self,
        lemma: LemmaId,
        attacker: Conf,
        walk: &Walk,
        candidates: Vec<Choice>,
        has_way_out: bool,
    ) -> Metered<Option<Choice>> {
        let mut favourite: Option<Choice> = None;
        for candidate in candidates {
            if candidate.cost == 0 {
                return Ok(Some(candidate));
            } else if !self.glance(lemma, candidate.after)? {
                continue;
            } else if let Some(choice) = favourite.replace(candidate)
                && self.stands_study(lemma, attacker, walk, choice)?
            {
                return Ok(Some(choice));
            }
        }
        match favourite {
            Some(choice) if has_way_out && !self.stands_study(lemma, attacker, walk, choice)? => Ok(None),
            favourite => Ok(favourite),
        }
    }

    fn stands_study(&mut self, lemma: LemmaId, attacker: Conf, walk: &Walk, choice: Choice) -> Metered<bool> {
        let before = [attacker, walk.waypoints[choice.waypoint].resolved];
        Ok(self.study(lemma, choice.after)? && (choice.waypoint == 0 || self.study(lemma, before)?))
    }
}
