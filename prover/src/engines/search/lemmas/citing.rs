//! Finds or starts the lemma of which a goal is an instance, and takes on its conditions.

use super::Unifier;
use super::descent::{Generalisation, Origin};
use super::graph::{Citation, GoalId, Reason};
use super::index::Place;
use super::lemma::{Condition, Instance, Kind, Lemma, LemmaId, Witness};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::terms::{Images, Term};

impl Unifier<'_, '_, '_> {
    /// Cites a lemma whose conditions seem to hold, if there is one.
    pub(super) fn use_lemma(&mut self, goal: GoalId, generalisations: &[Generalisation]) -> Metered<bool> {
        let context = self.state.graph.goal(goal).lemma;
        for general in generalisations {
            let Some(root) = self.state.index.root(general.key) else { continue };
            let mut pairs = Vec::new();
            if let Some(lemma) = self.find(context, root, &general.instance, &mut pairs, &mut Images::default())? {
                self.cite(goal, lemma, general);
                self.add_premises(goal, lemma, &general.instance, pairs);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Searches a trie, and leaves in `pairs` the instances of the conditions of the lemma that it finds.
    /// A lemma with more conditions comes first, for one with few may just not have found them yet.
    fn find(
        &mut self,
        context: LemmaId,
        place: Place,
        instance: &[Term],
        pairs: &mut Vec<[Term; 2]>,
        images: &mut Images,
    ) -> Metered<Option<LemmaId>> {
        for position in 0.. {
            let Some((condition, child)) = self.state.index.child(place, position) else { break };
            let pair = condition.map(|side| self.oracle.grammar.terms.substitute_again(side, instance, images));
            if self.glance(context, pair)? {
                pairs.push(pair);
                if let found @ Some(_) = deeper(|| self.find(context, child, instance, pairs, images))? {
                    return Ok(found);
                }
                pairs.pop();
            }
        }
        Ok(self.state.index.lemma_at(place))
    }

    pub(super) fn start_lemma(&mut self, goal: GoalId, general: &Generalisation) {
        let sides = self.general_sides(goal, general);
        let graph = &mut self.state.graph;
        let witness = Witness::Within(graph.goal(goal).lemma, general.instance.clone());
        let lemma = graph.add_lemma(Lemma::new(sides, general.instance.len(), witness), Some(goal));
        graph.lemma(lemma).root.into_iter().for_each(|(root, _)| graph.move_to_base(root));
        graph.lemma_mut(lemma).place = Some(self.state.index.insert(general.key, lemma));
        self.cite(goal, lemma, general);
        self.add_premises(goal, lemma, &general.instance, Vec::new());
    }

    fn cite(&mut self, goal: GoalId, lemma: LemmaId, general: &Generalisation) {
        let graph = &mut self.state.graph;
        let Generalisation { is_flipped, instance, .. } = general.clone();
        graph.goal_mut(goal).reason = Reason::Cites(Citation { lemma, is_flipped, instance, premises: Vec::new() });
        graph.lemma(lemma).root.into_iter().for_each(|(root, _)| graph.wake(root));
    }

    /// Gives a goal the instances of all those conditions of its lemma that it lacks.
    fn add_premises(&mut self, goal: GoalId, lemma: LemmaId, instance: &Instance, pairs: Vec<[Term; 2]>) {
        let above = self.state.graph.goal(goal).descent.with(None);
        let first = self.state.graph.lemma(lemma).conditions.len() - pairs.len();
        let link = |(position, pair): (usize, [Term; 2])| {
            let Condition { value, kind, .. } = self.state.graph.lemma(lemma).conditions[position];
            let descent = || above.with(Some(Origin { opened: pair[0], value, instance: instance.clone() }));
            if kind == Kind::Retired { None } else { self.premise(goal, pair, descent) }
        };
        let links: Vec<_> = (first..).zip(pairs).map(link).collect();
        if let Reason::Cites(citation) = &mut self.state.graph.goal_mut(goal).reason {
            citation.premises.extend(links);
        }
        self.state.graph.lemma_mut(lemma).users.push(goal);
    }

    /// Takes on the conditions that the goal's lemma has gained, or has the goal look for another lemma.
    pub(super) fn catch_up(&mut self, goal: GoalId) -> Metered<()> {
        let graph = &self.state.graph;
        let context = graph.goal(goal).lemma;
        let Reason::Cites(Citation { lemma, ref instance, ref premises, .. }) = graph.goal(goal).reason else {
            return Ok(());
        };
        let instance = instance.clone();
        let mut serves = graph.lemma(lemma).is_alive;
        let mut pairs = Vec::new();
        let images = &mut Images::default();
        for position in premises.len()..graph.lemma(lemma).conditions.len() {
            let Condition { variable, value, .. } = self.state.graph.lemma(lemma).conditions[position];
            let pair =
                [variable, value].map(|side| self.oracle.grammar.terms.substitute_again(side, &instance, images));
            serves = serves && self.glance(context, pair)?;
            pairs.push(pair);
        }
        if serves {
            self.add_premises(goal, lemma, &instance, pairs);
        } else {
            self.state.graph.reopen(goal);
        }
        Ok(())
    }

    pub(super) fn add_condition(&mut self, id: LemmaId, condition: Condition) {
        let graph = &mut self.state.graph;
        let lemma = graph.lemma_mut(id);
        let Condition { variable, value, kind } = condition;
        lemma.place = lemma.place.map(|place| self.state.index.descend(place, id, [variable, value]));
        if kind == Kind::Binds {
            lemma.values[variable.index()] = Some(value);
            let earlier = lemma.conditions.iter_mut().filter(|earlier| earlier.variable == variable);
            earlier.for_each(|earlier| earlier.kind = Kind::Retired);
            let outdated: Vec<_> = lemma.need_free.extract_if(.., |entry| entry.0 == variable).collect();
            outdated.into_iter().for_each(|(_, goal)| graph.reopen(goal));
        }
        graph.lemma_mut(id).conditions.push(condition);
        graph.alert_users(id);
    }
}
