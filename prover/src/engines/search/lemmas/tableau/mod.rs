//! Writes the finished goals as a tableau.

mod instance;
mod scope;

use foldhash::HashMap;
use pdacert_certs::proof::{Answer, Argument, AuxHead, BasePair, Head, Node, Proof, Step, StepRef, Tableau, TermRef};

use self::scope::Scope;
use super::graph::{Answers, GoalId, Graph, LemmaId, Link, Reason, Reply};
use super::steps::{Derived, Steps};
use super::{LONG, Search};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::engines::search::space::{Conf, Space};
use crate::proof::terms::Terms;

struct Writer<'s, 'a, 'w> {
    graph: &'s Graph,
    space: &'s mut Space<'a>,
    meter: &'s mut Meter<'w>,
    lockstep: bool,
    terms: Terms,
    steps: Steps,
    auxiliary: Vec<AuxHead>,
    base: Vec<BasePair>,
    base_positions: HashMap<[TermRef; 2], u32>,
    /// The pairs of the base that have no answers yet.
    unanswered: Vec<(usize, GoalId)>,
    scopes: Vec<Option<Scope>>,
    derived: Vec<Option<Derived>>,
    /// By arity: a head that silently becomes any of its arguments, and the step that it equals them if all are one.
    choices: HashMap<usize, (Head, StepRef)>,
}

impl Search<'_, '_, '_> {
    pub(super) fn write(self) -> Metered<Proof> {
        let graph = &self.attempt.graph;
        let (terms, steps, auxiliary, base, base_positions, unanswered, choices) = Default::default();
        let mut writer = Writer {
            graph,
            space: &mut self.oracle.space,
            meter: self.meter,
            lockstep: self.oracle.profile.lockstep,
            scopes: graph.lemmas.iter().map(|_| None).collect(),
            derived: vec![None; graph.goals.len()],
            terms,
            steps,
            auxiliary,
            base,
            base_positions,
            unanswered,
            choices,
        };
        if self.attempt.claim_height > LONG as usize {
            for goal in graph.needed_newest_first(self.attempt.root()) {
                if graph.goal(goal).lemma == self.attempt.claim_lemma {
                    writer.derive(Some((goal, false)))?;
                }
            }
        }
        let conclusion = writer.step(self.attempt.root(), self.attempt.claim_lemma, self.attempt.claim[0])?;
        let mut next = 0;
        while let Some(&(pair, goal)) = writer.unanswered.get(next) {
            writer.answer(pair, goal)?;
            next += 1;
        }
        let tableau = Tableau { auxiliary: writer.auxiliary, base: writer.base, steps: writer.steps.list, conclusion };
        Ok(Proof { terms: writer.terms.into_nodes(), argument: Argument::Tableau(tableau) })
    }
}

impl Writer<'_, '_, '_> {
    /// The step for a link whose left side is `left`.
    fn step(&mut self, link: Link, lemma: LemmaId, left: Conf) -> Metered<StepRef> {
        let derived = self.derive(link)?;
        Ok(derived.unwrap_or_else(|| self.refl(lemma, left)))
    }

    fn refl(&mut self, lemma: LemmaId, conf: Conf) -> StepRef {
        let term = self.term(lemma, conf);
        self.steps.add(Step::Refl(term))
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
        let (lemma, sides) = (self.graph.goal(goal).lemma, self.graph.goal(goal).sides);
        let terms = sides.map(|side| self.term(lemma, side));
        Ok(match &self.graph.goal(goal).reason {
            _ if terms[0] == terms[1] => None,
            Reason::Bound if self.graph.lemma(lemma).value(sides[0]) == Some(sides[1]) => {
                Some(self.steps.add(Step::Unfold(terms[0], terms[1])))
            }
            Reason::Bound => {
                let unfolded = self.steps.add(Step::Unfold(terms[1], terms[0]));
                self.steps.sym(Some(unfolded))
            }
            Reason::Via([first, second]) => {
                let (first, second) = (self.derive(*first)?, self.derive(*second)?);
                self.steps.trans(first, second)
            }
            Reason::Decompose(premises) => {
                let premises = premises.iter().map(|&premise| self.derive(premise)).collect::<Metered<_>>()?;
                self.decompose(lemma, sides[0], premises)
            }
            Reason::Lemma { lemma: used, is_flipped, premises } => {
                let derived = self.instance(goal, *used, *is_flipped, premises)?;
                if *is_flipped { self.steps.sym(derived) } else { derived }
            }
            Reason::Match(_) => self.base_step(goal, terms),
            Reason::Open | Reason::Dormant => unreachable!("every goal that the claim needs has a reason"),
        })
    }

    fn decompose(&mut self, lemma: LemmaId, left: Conf, premises: Vec<Derived>) -> Derived {
        premises.iter().flatten().next()?;
        let term = self.term(lemma, left);
        let arguments = self.terms.arguments(term).iter().zip(premises);
        let premises = arguments.map(|(&argument, premise)| self.steps.or_refl(premise, argument)).collect();
        Some(self.steps.add(Step::Decompose(self.space.pda.head(left.state, self.space.symbol(left.stack)), premises)))
    }

    fn base_step(&mut self, goal: GoalId, [left, right]: [TermRef; 2]) -> Derived {
        if let Some(&pair) = self.base_positions.get(&[right, left]) {
            let step = self.steps.add(Step::Base(pair));
            return self.steps.sym(Some(step));
        }
        let pair = *self.base_positions.entry([left, right]).or_insert_with(|| {
            let (left_moves, right_moves) = Default::default();
            self.unanswered.push((self.base.len(), goal));
            self.base.push(BasePair { left, right, lockstep: self.lockstep, left_moves, right_moves });
            self.base.len() as u32 - 1
        });
        Some(self.steps.add(Step::Base(pair)))
    }

    fn answer(&mut self, pair: usize, goal: GoalId) -> Metered<()> {
        let (lemma, sides) = (self.graph.goal(goal).lemma, self.graph.goal(goal).sides);
        let Reason::Match(answers) = &self.graph.goal(goal).reason else { return Ok(()) };
        self.base[pair].left_moves = self.answers(lemma, sides[0], &answers[0])?;
        self.base[pair].right_moves = self.answers(lemma, sides[1], &answers[1])?;
        Ok(())
    }

    fn answers(&mut self, lemma: LemmaId, attacker: Conf, answers: &Answers) -> Metered<Vec<Answer>> {
        if let Answers::Reached(path) = answers {
            let term = self.term(lemma, attacker);
            return Ok(self.replay(term, path));
        }
        let mut written = Vec::new();
        for ((_, moved), Reply { path, before, reply, after }) in
            self.space.moves(attacker).into_iter().zip(answers.replies())
        {
            let after = self.step(*after, lemma, moved)?;
            written.push(match *reply {
                None => Answer::Stay { after },
                Some(reply) if path.is_empty() => Answer::Move { reply, after },
                Some(reply) => {
                    Answer::Path { path: path.clone(), before: self.step(*before, lemma, attacker)?, reply, after }
                }
            });
        }
        Ok(written)
    }

    /// Answers each move of a variable or a constant by going to it and making the same move.
    fn replay(&mut self, term: TermRef, path: &[u32]) -> Vec<Answer> {
        let targets = match *self.terms.node(term) {
            Node::App(Head::Aux(head), _) => self.auxiliary[head as usize].rules.iter().map(|rule| rule.1).collect(),
            _ => vec![self.terms.apply(Head::Nil, Vec::new())],
        };
        let before = self.steps.add(Step::Refl(term));
        let answer = |(reply, target)| Answer::Path {
            path: path.to_vec(),
            before,
            reply,
            after: self.steps.add(Step::Refl(target)),
        };
        (0..).zip(targets).map(answer).collect()
    }
}
