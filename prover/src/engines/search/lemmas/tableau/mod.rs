//! Writes the finished goals as a tableau.

mod answers;
mod instance;
mod scope;
mod vanishing;

use foldhash::HashMap;
use pdacert_certs::proof::{Argument, AuxHead, BasePair, Proof, Step, StepRef, Tableau, TermRef};

use self::scope::Scope;
use super::graph::{GoalId, Graph, Link, Reason};
use super::lemma::LemmaId;
use super::{CLAIM, Unifier};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::engines::search::export::Export;
use crate::engines::search::grammar::Grammar;
use crate::engines::search::terms::{Shape, Term};
use crate::engines::search::tuning::TALL_TERM;
use crate::proof::steps::{Derived, Steps};

/// Why a pair is in the base.
#[derive(Clone, Copy)]
enum Duty {
    Goal(GoalId),
    /// This term over the variable 0 vanishes.
    Vanishing(Term),
}

struct Writer<'s, 'a, 'w> {
    graph: &'s Graph,
    grammar: &'s mut Grammar<'a>,
    meter: &'s mut Meter<'w>,
    export: Export,
    steps: Steps,
    auxiliary: Vec<AuxHead>,
    base: Vec<BasePair>,
    base_positions: HashMap<[Term; 2], u32>,
    /// The pairs of the base in the order in which they get their answers.
    duties: Vec<(usize, Duty)>,
    /// By lemma.
    scopes: Vec<Option<Scope>>,
    /// No lemma has a variable from this one on, so these serve as holes.
    first_hole: u32,
    /// By goal.
    derived: Vec<Option<Derived>>,
    /// That a term equals its normal form.
    normalisations: HashMap<Term, Derived>,
    /// By arity: a head that silently becomes any of its arguments, and the step that it equals them if all are one.
    choices: HashMap<usize, (Shape, StepRef)>,
}

impl Unifier<'_, '_, '_> {
    pub(super) fn write(self) -> Metered<Proof> {
        let graph = &self.state.graph;
        let claim = graph.lemma(CLAIM).sides;
        let is_tall = self.size(claim) > TALL_TERM;
        let mut writer = Writer::new(graph, &mut self.oracle.grammar, self.meter);
        if is_tall {
            for goal in graph.needed_newest_first(self.state.root()).filter(|&goal| graph.goal(goal).lemma == CLAIM) {
                writer.derive(Some((goal, false)))?;
            }
        }
        let conclusion = writer.step(self.state.root(), CLAIM, claim[0])?;
        let mut next = 0;
        while let Some(&(pair, duty)) = writer.duties.get(next) {
            [writer.base[pair].left_moves, writer.base[pair].right_moves] = match duty {
                Duty::Goal(goal) => writer.answer_goal(goal)?,
                Duty::Vanishing(term) => writer.answer_vanishing(term)?,
            };
            next += 1;
        }
        let tableau =
            Tableau { auxiliary: writer.auxiliary, base: writer.base, steps: writer.steps.into_list(), conclusion };
        Ok(Proof { terms: writer.export.nodes, argument: Argument::Tableau(tableau) })
    }
}

impl<'s, 'a, 'w> Writer<'s, 'a, 'w> {
    fn new(graph: &'s Graph, grammar: &'s mut Grammar<'a>, meter: &'s mut Meter<'w>) -> Self {
        Self {
            graph,
            grammar,
            meter,
            export: Export::default(),
            steps: Steps::default(),
            auxiliary: Vec::new(),
            base: Vec::new(),
            base_positions: HashMap::default(),
            duties: Vec::new(),
            scopes: graph.lemmas.iter().map(|_| None).collect(),
            first_hole: graph.lemmas.iter().map(|lemma| lemma.values.len() as u32).max().unwrap_or(0),
            derived: vec![None; graph.goals.len()],
            normalisations: HashMap::default(),
            choices: HashMap::default(),
        }
    }

    fn name(&mut self, term: Term) -> TermRef {
        self.export.term(self.grammar, term)
    }

    fn refl(&mut self, term: Term) -> StepRef {
        let term = self.name(term);
        self.steps.add(Step::Refl(term))
    }

    /// The step for a link whose left side is `left`.
    fn step(&mut self, link: Link, lemma: LemmaId, left: Term) -> Metered<StepRef> {
        let derived = self.derive(link)?;
        Ok(derived.unwrap_or_else(|| {
            let left = self.solved_term(lemma, left);
            self.refl(left)
        }))
    }

    /// A step with `values[i]` put for each variable i.
    fn instantiate(&mut self, derived: Derived, values: &[Term]) -> Derived {
        let step = derived?;
        let changed = (0..).zip(values).filter(|&(number, &value)| value != Term::variable(number));
        let substitution: Vec<(u32, TermRef)> = changed.map(|(number, &value)| (number, self.name(value))).collect();
        Some(self.steps.instance(step, &substitution))
    }

    fn chain(&mut self, [first, second, third]: [Derived; 3]) -> Derived {
        let two = self.steps.trans(first, second);
        self.steps.trans(two, third)
    }

    fn derive(&mut self, link: Link) -> Metered<Derived> {
        let Some((goal, is_flipped)) = link else { return Ok(None) };
        let derived = match self.derived[goal as usize] {
            Some(derived) => derived,
            None => deeper(|| self.derive_goal(goal))?,
        };
        self.derived[goal as usize] = Some(derived);
        Ok(if is_flipped { self.steps.sym(derived) } else { derived })
    }

    fn derive_goal(&mut self, goal: GoalId) -> Metered<Derived> {
        self.meter.spend(16)?;
        self.grammar.pay(self.meter)?;
        let lemma = self.graph.goal(goal).lemma;
        let sides = self.graph.goal(goal).sides;
        let terms = sides.map(|side| self.solved_term(lemma, side));
        Ok(match &self.graph.goal(goal).reason {
            _ if terms[0] == terms[1] => None,
            Reason::Bound => self.unfold(terms),
            Reason::Normalised([link]) => {
                let values = self.solved(lemma).values.clone();
                let [left, right] = sides.map(|side| {
                    let general = self.normalisation(side);
                    self.instantiate(general, &values)
                });
                let steps = [left, self.derive(*link)?, self.steps.sym(right)];
                self.chain(steps)
            }
            Reason::Via([first, second]) => {
                let steps = [self.derive(*first)?, self.derive(*second)?, None];
                self.chain(steps)
            }
            Reason::Decompose(premises) => {
                let premises = premises.iter().map(|&premise| self.derive(premise)).collect::<Metered<_>>()?;
                self.decompose(terms[0], premises)
            }
            Reason::Cites(citation) => {
                let derived = self.instance(lemma, citation)?;
                if citation.is_flipped { self.steps.sym(derived) } else { derived }
            }
            // A Match would answer each letter. Most pairs of two parsers are such syntax errors.
            Reason::Match(_) if sides.iter().all(|&side| self.grammar.has_only_sinks(side)) => self.unfold(terms),
            Reason::Match(_) => self.base_step(terms, Duty::Goal(goal)),
            Reason::Open | Reason::Dormant => unreachable!("every goal that the claim needs has a reason"),
        })
    }

    fn unfold(&mut self, sides: [Term; 2]) -> Derived {
        let [left, right] = sides.map(|side| self.name(side));
        Some(self.steps.add(Step::Unfold(left, right)))
    }

    /// The step from `left` by one premise for each of its arguments.
    fn decompose(&mut self, left: Term, premises: Vec<Derived>) -> Derived {
        premises.iter().flatten().next()?;
        let head = self.grammar.name(self.grammar.terms.shape(left))?;
        let premise = |(position, premise): (usize, Derived)| {
            premise.unwrap_or_else(|| self.refl(self.grammar.terms.arguments(left)[position]))
        };
        let premises = premises.into_iter().enumerate().map(premise).collect();
        Some(self.steps.add(Step::Decompose(head, premises)))
    }

    fn base_step(&mut self, sides: [Term; 2], duty: Duty) -> Derived {
        if let Some(&pair) = self.base_positions.get(&[sides[1], sides[0]]) {
            let step = self.steps.add(Step::Base(pair));
            return self.steps.sym(Some(step));
        }
        let next = self.base.len() as u32;
        let pair = *self.base_positions.entry(sides).or_insert(next);
        if pair == next {
            let [left, right] = sides.map(|side| self.name(side));
            let lockstep = self.grammar.profile.lockstep;
            self.duties.push((self.base.len(), duty));
            self.base.push(BasePair { left, right, lockstep, left_moves: Vec::new(), right_moves: Vec::new() });
        }
        Some(self.steps.add(Step::Base(pair)))
    }
}
