//! Derives a goal from a lemma: the arguments meet its conditions, so they equal an instance of its solution.

use foldhash::HashMap;
use pdacert_certs::proof::{Equation, Head, Step, StepRef};

use super::Writer;
use super::scope::Solved;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::lemmas::graph::Citation;
use crate::engines::search::lemmas::lemma::{Condition, Kind, Lemma, LemmaId};
use crate::engines::search::terms::{Images, Term};
use crate::proof::steps::Derived;

/// One use of a lemma. The *image* of one of its terms is the instance that the goal has, as the certificate has it.
struct Use<'g> {
    lemma: &'g Lemma,
    /// The images of the variables.
    instance: Vec<Term>,
    images: Images,
    /// By variable: if it is bound, the step that its image equals that of its value.
    bindings: Vec<Derived>,
    /// The same for each condition by which a variable absorbs a value.
    absorptions: Vec<(Condition, Derived)>,
    /// The images of the free variables.
    parameters: Vec<Term>,
    /// That the image of a term equals what it becomes once the solution is put in for its variables.
    solved: HashMap<Term, Derived>,
}

impl Writer<'_, '_, '_> {
    /// `user` is the lemma that the goal belongs to.
    pub(super) fn instance(&mut self, user: LemmaId, citation: &Citation) -> Metered<Derived> {
        let lemma = self.graph.lemma(citation.lemma);
        let solved = self.solved(citation.lemma);
        let instance: Vec<Term> = citation.instance.iter().map(|&term| self.solved_term(user, term)).collect();
        let mut bindings = vec![None; instance.len()];
        let mut absorptions = Vec::new();
        for (&condition, &premise) in lemma.conditions.iter().zip(&citation.premises) {
            match condition.kind {
                Kind::Binds => bindings[condition.variable.index()] = self.derive(premise)?,
                Kind::Absorbs => absorptions.push((condition, self.derive(premise)?)),
                Kind::Retired => {}
            }
        }
        let parameters = solved.solution.free.iter().map(|variable| instance[variable.index()]).collect();
        let usage = &mut Use {
            lemma,
            instance,
            images: Images::default(),
            bindings,
            absorptions,
            parameters,
            solved: HashMap::default(),
        };
        self.solve_substituted(usage, &solved);
        if !solved.definitions.is_empty() {
            let cancel = self.cancel(usage, &solved);
            usage.solved.clear();
            for (position, &constant) in (0..).zip(&solved.solution.constants) {
                let step = if position == 0 { cancel } else { self.steps.add(Step::Component(cancel, position)) };
                usage.solved.insert(constant, Some(step));
            }
            self.solve_substituted(usage, &solved);
        }
        let [left, right] = lemma.sides.map(|side| self.solve(usage, side));
        self.meter.spend(usage.instance.len() + 4 * usage.solved.len())?;
        let root = self.derive(lemma.root)?;
        let steps = [left, self.instantiate(root, &usage.parameters), self.steps.sym(right)];
        Ok(self.chain(steps))
    }

    fn solve(&mut self, usage: &mut Use, term: Term) -> Derived {
        if let Some(&derived) = usage.solved.get(&term) {
            return derived;
        } else if term.is_variable() || usage.solved.is_empty() || self.grammar.terms.is_closed(term) {
            return None;
        }
        let arguments = self.grammar.terms.arguments(term).to_vec();
        let premises = deeper(|| arguments.into_iter().map(|argument| self.solve(usage, argument)).collect());
        let image = self.grammar.terms.substitute_again(term, &usage.instance, &mut usage.images);
        let derived = self.decompose(image, premises);
        usage.solved.insert(term, derived);
        derived
    }

    /// That the image of a bound variable equals the solved image of its value.
    fn solve_binding(&mut self, usage: &mut Use, variable: Term) -> Derived {
        let value = self.solve(usage, usage.lemma.value(variable)?);
        self.steps.trans(usage.bindings[variable.index()], value)
    }

    fn solve_substituted(&mut self, usage: &mut Use, solved: &Solved) {
        for &variable in &solved.solution.substituted {
            if let step @ Some(_) = self.solve_binding(usage, variable) {
                usage.solved.insert(variable, step);
            }
        }
    }

    /// The images of the constants' variables solve the constants' equations.
    fn cancel(&mut self, usage: &mut Use, solved: &Solved) -> StepRef {
        let mut equations = Vec::new();
        let images = &mut Images::default();
        for (&variable, definition) in solved.solution.constants.iter().zip(&solved.definitions) {
            let given = match usage.lemma.value(variable) {
                Some(_) => self.solve_binding(usage, variable),
                None => Some(self.absorbing(usage, variable)),
            };
            let given = given.unwrap_or_else(|| self.refl(usage.instance[variable.index()]));
            let context = self.grammar.terms.substitute_again(definition.context, &usage.parameters, images);
            let constant =
                self.instantiate(Some(definition.unfolded), &usage.parameters).unwrap_or(definition.unfolded);
            equations.push(Equation { hole: definition.hole, context: self.name(context), given, constant });
        }
        self.steps.add(Step::Cancel(equations))
    }

    /// That the image of a variable equals the choice among itself and the solved images of what it absorbs.
    fn absorbing(&mut self, usage: &mut Use, variable: Term) -> StepRef {
        let term = usage.instance[variable.index()];
        let mut premises = Vec::new();
        for (condition, premise) in usage.absorptions.clone().into_iter().filter(|entry| entry.0.variable == variable) {
            let value = self.solve(usage, condition.value);
            premises.push(self.steps.trans(premise, value).unwrap_or_else(|| self.refl(term)));
        }
        premises.push(self.refl(term));
        let (shape, general) = self.choice(premises.len());
        let head = self.grammar.name(shape).unwrap_or(Head::Nil);
        let spread = self.instantiate(Some(general), &[term]).unwrap_or(general);
        let options = self.steps.add(Step::Decompose(head, premises));
        self.steps.add(Step::Trans(spread, options))
    }
}
