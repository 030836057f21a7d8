//! Writes the Match of a base pair, with the sinks and the steps to normal forms that the search leaves out.

use pdacert_certs::proof::{Answer, Step, StepRef};

use super::Writer;
use crate::engine::meter::Metered;
use crate::engines::search::lemmas::graph::{Answers, GoalId, Reason, Reply, Route};
use crate::engines::search::lemmas::lemma::LemmaId;
use crate::engines::search::terms::{Shape, Term};
use crate::proof::steps::Derived;

fn answer(path: &[u32], before: Option<StepRef>, reply: u32, after: StepRef) -> Answer {
    before.map_or(Answer::Move { reply, after }, |before| Answer::Path { path: path.to_vec(), before, reply, after })
}

impl Writer<'_, '_, '_> {
    pub(super) fn answer_goal(&mut self, goal: GoalId) -> Metered<[Vec<Answer>; 2]> {
        let goal = self.graph.goal(goal);
        let Reason::Match(answers) = &goal.reason else { unreachable!("only a matched goal enters the base") };
        Ok([
            self.answers(goal.lemma, goal.sides[0], &answers[0])?,
            self.answers(goal.lemma, goal.sides[1], &answers[1])?,
        ])
    }

    fn answers(&mut self, lemma: LemmaId, attacker: Term, answers: &Answers) -> Metered<Vec<Answer>> {
        let (replies, sinks) = match answers {
            Answers::Each { replies, sinks } => (replies, sinks),
            Answers::Reached(path) => {
                let term = self.solved_term(lemma, attacker);
                return Ok(self.replay(term, path));
            }
        };
        let sink_replies = sinks.as_ref().map_or(0..0, |route| self.grammar.sinks(route.place));
        let mut written = Vec::with_capacity(replies.len() + sink_replies.len());
        for (position, reply) in replies.iter().enumerate() {
            let after = self.after(lemma, attacker, position, reply)?;
            written.push(match reply.reply {
                None => Answer::Stay { after },
                Some(number) => answer(&reply.route.path, self.before(lemma, attacker, &reply.route)?, number, after),
            });
        }
        if let Some(route) = sinks {
            let before = self.before(lemma, attacker, route)?;
            let after = self.refl(self.grammar.nil);
            written.extend(sink_replies.map(|reply| answer(&route.path, before, reply, after)));
        }
        self.meter.spend(written.len())?;
        Ok(written)
    }

    fn before(&mut self, lemma: LemmaId, attacker: Term, route: &Route) -> Metered<Option<StepRef>> {
        if route.path.is_empty() { Ok(None) } else { self.step(route.before, lemma, attacker).map(Some) }
    }

    /// That Attacker's move at this position and the reply lead to equal terms.
    fn after(&mut self, lemma: LemmaId, attacker: Term, position: usize, reply: &Reply) -> Metered<StepRef> {
        let mut derived = None;
        if (reply.route.place, reply.reply) != (attacker, Some(position as u32)) {
            let attack = self.tidying(lemma, attacker, position);
            let defence = reply.reply.and_then(|number| self.tidying(lemma, reply.route.place, number as usize));
            let steps = [attack, self.derive(reply.after)?, self.steps.sym(defence)];
            derived = self.chain(steps);
        }
        Ok(derived.unwrap_or_else(|| {
            let attacker = self.solved_term(lemma, attacker);
            let moved = self.grammar.follow(attacker, position);
            self.refl(moved)
        }))
    }

    /// The step from where a move leads to its tidy target.
    fn tidying(&mut self, lemma: LemmaId, mover: Term, position: usize) -> Derived {
        let right_side = *self.grammar.right_sides(mover).get(position).filter(|side| side.raw != side.tidy)?;
        let general = self.normalisation(right_side.raw);
        let mover = self.solved_term(lemma, mover);
        let arguments = self.grammar.terms.arguments(mover).to_vec();
        self.instantiate(general, &arguments)
    }

    /// Answers each move of a variable or a constant by going to it and making the same move.
    pub(super) fn replay(&mut self, term: Term, path: &[u32]) -> Vec<Answer> {
        let targets = match self.grammar.terms.shape(term) {
            Shape::Auxiliary(head) => self.auxiliary[head as usize].rules.iter().map(|rule| rule.1).collect(),
            _ => vec![self.name(self.grammar.nil)],
        };
        let before = Some(self.refl(term));
        (0..)
            .zip(targets)
            .map(|(reply, target)| answer(path, before, reply, self.steps.add(Step::Refl(target))))
            .collect()
    }
}
