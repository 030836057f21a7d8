//! Finds or starts the lemma of which a goal is an instance.

use super::Search;
use super::graph::{Condition, GoalId, Kind, LemmaId, Reason};
use crate::engine::meter::Metered;
use crate::engines::search::space::{CLOSED, Conf, Stack, UNKNOWN};

impl Search<'_, '_, '_> {
    pub(super) fn vanishing_lemma(&mut self, conf: Conf) -> LemmaId {
        let head = self.oracle.space.head(conf);
        if let Some(&lemma) = self.attempt.vanishing.get(&head) {
            return lemma;
        }
        let general = self.generalise(conf, 0);
        let argument = Conf { state: self.oracle.space.exits(conf)[0], stack: UNKNOWN[0] };
        // It holds above every stack, so any will do as the witness.
        let witness = self.oracle.space.push(self.oracle.space.pda.bottom(), CLOSED);
        let lemma = self.add_lemma([general, argument], [witness; 2], None);
        self.attempt.vanishing.insert(head, lemma);
        lemma
    }

    /// The stacks under the sides of a goal, in the order of the lemma's sides.
    fn stacks_under(&self, goal: GoalId, is_flipped: bool) -> [Stack; 2] {
        let [left, right] = self.attempt.graph.goal(goal).sides.map(|side| self.oracle.space.below(side.stack));
        if is_flipped { [right, left] } else { [left, right] }
    }

    /// The instances at a goal of a lemma's conditions from `first` on, if they seem to hold.
    fn instances(
        &mut self,
        goal: GoalId,
        used: LemmaId,
        is_flipped: bool,
        first: usize,
    ) -> Metered<Option<Vec<[Conf; 2]>>> {
        let (lemma, stacks) = (self.attempt.graph.goal(goal).lemma, self.stacks_under(goal, is_flipped));
        let mut pairs = Vec::new();
        while let Some(&Condition { variable, value, kind }) =
            self.attempt.graph.lemma(used).conditions.get(first + pairs.len())
        {
            let value = if kind == Kind::Retired { variable } else { value };
            let pair = [variable, value].map(|side| self.oracle.space.graft(side, stacks));
            if !self.glance(lemma, pair)? {
                return Ok(None);
            }
            pairs.push(pair);
        }
        Ok(Some(pairs))
    }

    fn add_premises(&mut self, goal: GoalId, pairs: Vec<[Conf; 2]>) {
        let links: Vec<_> = pairs.into_iter().map(|pair| self.subgoal(goal, pair)).collect();
        if let Reason::Lemma { premises, .. } = &mut self.attempt.graph.goal_mut(goal).reason {
            premises.extend(links);
        }
    }

    /// Takes on the conditions that the goal's lemma has gained, or looks for another lemma.
    pub(super) fn catch_up(&mut self, goal: GoalId) -> Metered<()> {
        let Reason::Lemma { lemma, is_flipped, ref premises } = self.attempt.graph.goal(goal).reason else {
            return Ok(());
        };
        match self.instances(goal, lemma, is_flipped, premises.len())? {
            Some(pairs) => self.add_premises(goal, pairs),
            None => self.attempt.graph.reopen(goal),
        }
        Ok(())
    }

    pub(super) fn use_lemma(&mut self, goal: GoalId) -> Metered<bool> {
        let [f, g] = self.attempt.graph.goal(goal).sides.map(|side| self.oracle.space.head(side));
        let orientations = if f == g { &[false, true][..] } else { &[f > g] };
        for lemma in self.attempt.on_heads.get(&[f.min(g), f.max(g)]).cloned().unwrap_or_default() {
            for &is_flipped in orientations {
                if let Some(pairs) = self.instances(goal, lemma, is_flipped, 0)? {
                    self.cite(goal, lemma, is_flipped);
                    self.add_premises(goal, pairs);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub(super) fn start_lemma(&mut self, goal: GoalId) {
        let (context, [u, v]) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let is_flipped = self.oracle.space.head(u) > self.oracle.space.head(v);
        let sides = if is_flipped { [v, u] } else { [u, v] };
        let general = [self.generalise(sides[0], 0), self.generalise(sides[1], 1)];
        let (space, outer) = (&mut self.oracle.space, self.attempt.graph.lemma(context).witness);
        let witness = sides.map(|side| space.graft(side, outer)).map(|closed| space.below(closed.stack));
        let heads = sides.map(|side| space.head(side));
        let lemma = self.add_lemma(general, witness, Some(goal));
        self.attempt.on_heads.entry(heads).or_default().push(lemma);
        self.cite(goal, lemma, is_flipped);
    }

    /// The top of a configuration over an unknown stack.
    fn generalise(&mut self, conf: Conf, side: usize) -> Conf {
        let space = &mut self.oracle.space;
        let stack = space.push(space.symbol(conf.stack), UNKNOWN[side]);
        space.conf(conf.state, stack)
    }

    fn add_lemma(&mut self, sides: [Conf; 2], witness: [Stack; 2], parent: Option<GoalId>) -> LemmaId {
        let graph = &mut self.attempt.graph;
        let lemma = graph.add_lemma(sides, witness, parent);
        graph.lemma(lemma).root.into_iter().for_each(|(root, _)| graph.move_to_base(root));
        lemma
    }

    pub(super) fn cite(&mut self, goal: GoalId, lemma: LemmaId, is_flipped: bool) {
        let graph = &mut self.attempt.graph;
        graph.goal_mut(goal).reason = Reason::Lemma { lemma, is_flipped, premises: Vec::new() };
        graph.lemma_mut(lemma).users.push(goal);
        graph.lemma(lemma).root.into_iter().for_each(|(root, _)| graph.wake(root));
    }
}
