//! Defender's guess among several answers: the cheapest that passes the tests on the witness.

use super::Unifier;
use super::lemma::LemmaId;
use super::matching::{Choice, Choices};
use super::walk::Walk;
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;
use crate::engines::search::tuning::cost;
use crate::pda::Label;

/// Attacker's side of a lemma against Defender's walk.
#[derive(Clone, Copy)]
struct Contest<'w> {
    lemma: LemmaId,
    attacker: Term,
    walk: &'w Walk,
}

impl Unifier<'_, '_, '_> {
    /// `chosen` are the goals of the other direction. With a way out, even the last answer left must pass a study.
    pub(super) fn best_answers(
        &mut self,
        lemma: LemmaId,
        attacker: Term,
        walk: &Walk,
        chosen: &[[Term; 2]],
        has_way_out: bool,
    ) -> Metered<Option<Choices>> {
        let contest = Contest { lemma, attacker, walk };
        let mut chosen = chosen.to_vec();
        let mut each = Vec::new();
        let targets = self.oracle.grammar.tidy_targets(attacker);
        for (rule, &moved) in self.oracle.grammar.rules(attacker).iter().zip(targets.iter()) {
            let candidates = self.candidates(contest, rule.label, moved, &chosen)?;
            let Some(choice) = self.best(contest, candidates, has_way_out)? else { return Ok(None) };
            chosen.push(choice.after);
            each.push(choice);
        }
        if !self.oracle.grammar.has_sinks(attacker) {
            return Ok(Some(Choices { each, sinks: None }));
        }
        for (waypoint, place) in walk.waypoints.iter().map(|waypoint| waypoint.resolved).enumerate() {
            if self.oracle.grammar.has_sinks(place) && (waypoint == 0 || self.study(lemma, [attacker, place])?) {
                return Ok(Some(Choices { each, sinks: Some(waypoint) }));
            }
        }
        Ok(None)
    }

    /// All answers to a move with their costs, the cheapest first.
    fn candidates(
        &mut self,
        Contest { lemma, attacker, walk }: Contest,
        label: Label,
        moved: Term,
        chosen: &[[Term; 2]],
    ) -> Metered<Vec<(u32, Choice)>> {
        let is_silent = self.oracle.grammar.profile.is_silent(label);
        let prefers_staying = self.state.habits.is_lazy || self.oracle.grammar.traits(attacker).is_forced;
        let mut choices = Vec::new();
        if is_silent {
            let stay = Choice { waypoint: 0, reply: None, after: [moved, walk.waypoints[0].resolved] };
            choices.push((if prefers_staying { 0 } else { cost::AGAINST_HABIT }, stay));
        }
        for (waypoint, place) in walk.waypoints.iter().map(|waypoint| waypoint.resolved).enumerate() {
            let mut price = if waypoint == 0 { 0 } else { self.cost(lemma, [attacker, place], chosen) / 4 };
            let grammar = &mut self.oracle.grammar;
            let rules = grammar.rules(place);
            self.meter.spend(1 + rules.len() / 4)?;
            if is_silent && (prefers_staying || grammar.traits(place).is_forced) {
                price += cost::AGAINST_HABIT;
            }
            for (reply, _) in (0..).zip(rules).filter(|(_, rule)| rule.label == label) {
                let after = [moved, grammar.tidy_targets(place)[reply as usize]];
                choices.push((price, Choice { waypoint, reply: Some(reply), after }));
            }
            if let reply @ Some(_) = grammar.sink(place, label) {
                choices.push((price, Choice { waypoint, reply, after: [moved, grammar.nil] }));
            }
        }
        self.meter.spend(4 * choices.len())?;
        for (price, choice) in &mut choices {
            *price = match self.cost(lemma, choice.after, chosen) {
                0 if choice.waypoint == 0 || walk.waypoints[choice.waypoint].resolved == attacker => 0,
                cost => *price + cost,
            };
        }
        choices.sort_by_key(|choice| choice.0);
        Ok(choices)
    }

    fn cost(&self, lemma: LemmaId, pair: [Term; 2], chosen: &[[Term; 2]]) -> u32 {
        let lemma = self.state.graph.lemma(lemma);
        let terms = &self.oracle.grammar.terms;
        let [u, v] = pair.map(|side| lemma.resolve(side));
        if u == v {
            0
        } else if lemma.goal([u, v]).is_some() || chosen.contains(&pair) || chosen.contains(&[pair[1], pair[0]]) {
            cost::KNOWN_GOAL
        } else if terms.shape(u) == terms.shape(v) {
            cost::SAME_HEADS + self.size([u, v])
        } else {
            cost::NEW_GOAL + self.size([u, v])
        }
    }

    /// The cheapest answer that seems right. The last one left needs no study, unless there is a way out.
    fn best(&mut self, contest: Contest, candidates: Vec<(u32, Choice)>, has_way_out: bool) -> Metered<Option<Choice>> {
        let mut favourite: Option<Choice> = None;
        for (price, candidate) in candidates {
            if price == 0 {
                return Ok(Some(candidate));
            } else if !self.glance(contest.lemma, candidate.after)? {
                continue;
            } else if let Some(choice) = favourite.replace(candidate)
                && self.stands_study(contest, choice)?
            {
                return Ok(Some(choice));
            }
        }
        match favourite {
            Some(choice) if has_way_out && !self.stands_study(contest, choice)? => Ok(None),
            favourite => Ok(favourite),
        }
    }

    fn stands_study(&mut self, Contest { lemma, attacker, walk }: Contest, choice: Choice) -> Metered<bool> {
        let before = [attacker, walk.waypoints[choice.waypoint].resolved];
        Ok(self.study(lemma, choice.after)? && (choice.waypoint == 0 || self.study(lemma, before)?))
    }
}
