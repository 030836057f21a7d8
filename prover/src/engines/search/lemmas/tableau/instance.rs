//! Derives a goal from a lemma: the arguments meet its conditions, so they equal an instance of its solution.

use foldhash::HashMap;
use pdacert_certs::proof::{Equation, Node, Step, StepRef, TermRef};

use super::Writer;
use super::scope::Solved;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::lemmas::graph::{Condition, GoalId, Kind, LemmaId, Link};
use crate::engines::search::lemmas::steps::Derived;
use crate::engines::search::space::{CLOSED, Conf, Stack};

/// One use of a lemma. The *image* of one of its terms has the stacks of the goal in place of the unknown ones.
struct Use {
    /// The lemma that the goal belongs to.
    user: LemmaId,
    used: LemmaId,
    stacks: [Stack; 2],
    /// For each condition, that the image of its variable equals the image of its value.
    conditions: Vec<Derived>,
    /// The images of the free variables.
    substitution: Vec<(u32, TermRef)>,
    /// That the image of a term equals what it becomes once the solution is put in for its variables.
    solved: HashMap<Conf, Derived>,
}

impl Writer<'_, '_, '_> {
    pub(super) fn instance(
        &mut self,
        goal: GoalId,
        used: LemmaId,
        is_flipped: bool,
        premises: &[Link],
    ) -> Metered<Derived> {
        let (lemma, solved) = (self.graph.lemma(used), self.solved(used));
        let mut stacks = self.graph.goal(goal).sides.map(|side| self.space.below(side.stack));
        stacks.rotate_left(is_flipped.into());
        let (conditions, substitution, known) = Default::default();
        let mut usage =
            Use { user: self.graph.goal(goal).lemma, used, stacks, conditions, substitution, solved: known };
        for (condition, &premise) in lemma.conditions.iter().zip(premises) {
            usage.conditions.push(if condition.kind == Kind::Retired { None } else { self.derive(premise)? });
        }
        for (number, &variable) in (0..).zip(&solved.solution.free) {
            let image = self.image(&usage, variable);
            usage.substitution.extend((*self.terms.node(image) != Node::Var(number)).then_some((number, image)));
        }
        self.solve_substituted(&mut usage, &solved);
        if !solved.definitions.is_empty() {
            let cancel = self.cancel(&mut usage, &solved);
            usage.solved.clear();
            for (position, &constant) in (0..).zip(&solved.solution.constants) {
                let step = if position == 0 { cancel } else { self.steps.add(Step::Component(cancel, position)) };
                usage.solved.insert(constant, Some(step));
            }
            self.solve_substituted(&mut usage, &solved);
        }
        let [left, right] = lemma.sides.map(|side| self.solve(&mut usage, side));
        self.meter.spend(4 * usage.solved.len())?;
        let middle = self.derive(lemma.root)?.map(|root| self.steps.instance(root, &usage.substitution));
        let (first, last) = (self.steps.trans(left, middle), self.steps.sym(right));
        Ok(self.steps.trans(first, last))
    }

    fn image(&mut self, usage: &Use, conf: Conf) -> TermRef {
        let image = self.space.graft(conf, usage.stacks);
        self.term(usage.user, image)
    }

    fn solve(&mut self, usage: &mut Use, conf: Conf) -> Derived {
        if let Some(&derived) = usage.solved.get(&conf) {
            return derived;
        } else if conf.is_leaf() || usage.solved.is_empty() || self.space.end(conf.stack) == CLOSED {
            return None;
        }
        let mut premises = Vec::new();
        for &exit in self.space.exits(conf) {
            let popped = self.space.popped(conf, exit);
            premises.push(deeper(|| self.solve(usage, popped)));
        }
        let image = self.space.graft(conf, usage.stacks);
        let derived = self.decompose(usage.user, image, premises);
        usage.solved.insert(conf, derived);
        derived
    }

    /// For each condition on a variable, that its image equals the solved image of the value.
    fn solve_conditions(&mut self, usage: &mut Use, variable: Conf) -> Vec<Derived> {
        let conditions = self.graph.lemma(usage.used).conditions.iter().enumerate();
        let on_variable =
            conditions.filter(|(_, condition)| condition.variable == variable && condition.kind != Kind::Retired);
        let solve = |(position, condition): (usize, &Condition)| {
            let value = self.solve(usage, condition.value);
            self.steps.trans(usage.conditions[position], value)
        };
        on_variable.map(solve).collect()
    }

    fn solve_substituted(&mut self, usage: &mut Use, solved: &Solved) {
        for &variable in &solved.solution.substituted {
            if let [Some(step)] = self.solve_conditions(usage, variable)[..] {
                usage.solved.insert(variable, Some(step));
            }
        }
    }

    /// The images of the constants' variables solve the constants' equations.
    fn cancel(&mut self, usage: &mut Use, solved: &Solved) -> StepRef {
        let (mut equations, mut substituted) = (Vec::new(), HashMap::default());
        for (&variable, definition) in solved.solution.constants.iter().zip(&solved.definitions) {
            let image = self.image(usage, variable);
            let premises = self.solve_conditions(usage, variable).into_iter();
            let mut premises: Vec<StepRef> = premises.map(|premise| self.steps.or_refl(premise, image)).collect();
            let given = if self.graph.lemma(usage.used).value(variable).is_some() {
                premises[0]
            } else {
                premises.push(self.steps.add(Step::Refl(image)));
                let (head, general) = self.choice(premises.len());
                let (spread, options) =
                    (self.steps.instance(general, &[(0, image)]), self.steps.add(Step::Decompose(head, premises)));
                self.steps.add(Step::Trans(spread, options))
            };
            let context = self.substitute(definition.context, &usage.substitution, &mut substituted);
            let constant = self.steps.instance(definition.unfolded, &usage.substitution);
            equations.push(Equation { hole: definition.hole, context, given, constant });
        }
        self.steps.add(Step::Cancel(equations))
    }

    fn substitute(
        &mut self,
        term: TermRef,
        substitution: &[(u32, TermRef)],
        done: &mut HashMap<TermRef, TermRef>,
    ) -> TermRef {
        if let Some(&result) = done.get(&term) {
            return result;
        }
        let result = match self.terms.node(term).clone() {
            Node::Var(number) => {
                substitution.binary_search_by_key(&number, |entry| entry.0).map_or(term, |found| substitution[found].1)
            }
            Node::App(head, mut arguments) => {
                arguments
                    .iter_mut()
                    .for_each(|argument| *argument = deeper(|| self.substitute(*argument, substitution, done)));
                self.terms.apply(head, arguments)
            }
            Node::Any => term,
        };
        done.insert(term, result);
        result
    }
}
