//! Builds a random cyclic proof in which every rule has the right shape. It minds neither ranks nor guards.

use fastrand::Rng;
use pdacert_certs::inclusion::{Case, Goal, GoalRef, Inclusion, Premise, Rule, Widening};
use pdacert_certs::proof::{AuxHead, Head, Node, TermRef};
use pdacert_certs::statement::Label;

use super::world::{NIL, Tree, World};
use crate::adversary::pick;

/// Rules tried for one proof, and the size of its terms. Small proofs close their cycles soon.
const TRIES: usize = 40;
const TERM_SIZE: usize = 6;

pub struct Forger<'a> {
    world: &'a World,
    random: &'a mut Rng,
    tries: usize,
    pub proof: Inclusion,
    /// What each goal says.
    pub sides: Vec<(Tree, Vec<Tree>)>,
}

impl<'a> Forger<'a> {
    /// All heads are listed as returning and as reading, and all ranks are 0.
    pub fn new(world: &'a World, random: &'a mut Rng) -> Self {
        let mut forger = Self { world, random, tries: TRIES, proof: Inclusion::default(), sides: Vec::new() };
        for (&arity, rules) in world.arities.iter().zip(&world.rules) {
            let rules = rules.iter().map(|(label, target)| (*label, forger.term(target))).collect();
            forger.proof.auxiliary.push(AuxHead { arity, rules });
        }
        forger.proof.returning =
            (0..world.arities.len() as u32).map(Head::Aux).chain([Head::Nil, Head::Exit(0)]).collect();
        forger.proof.reading = forger.proof.returning.clone();
        forger
    }

    fn term(&mut self, tree: &Tree) -> TermRef {
        let node = match tree {
            Tree::Var(variable) => Node::Var(*variable),
            Tree::App(head, arguments) => Node::App(*head, self.terms(arguments)),
        };
        let terms = &mut self.proof.terms;
        terms.iter().position(|other| *other == node).unwrap_or_else(|| {
            terms.push(node);
            terms.len() - 1
        }) as TermRef
    }

    fn terms(&mut self, trees: &[Tree]) -> Vec<TermRef> {
        trees.iter().map(|tree| self.term(tree)).collect()
    }

    /// Here and below, none means that the forger has given up.
    fn premise(&mut self, left: &Tree, right: &[Tree]) -> Option<Premise> {
        if right.contains(left) { Some(None) } else { self.goal(left, right).map(Some) }
    }

    /// Cites a goal that serves, be it finished or not, or else starts one.
    pub fn goal(&mut self, left: &Tree, right: &[Tree]) -> Option<GoalRef> {
        let serves = |(s, ts): &(Tree, Vec<Tree>)| s == left && ts.iter().all(|t| right.contains(t));
        if let Some(position) = self.sides.iter().position(serves) {
            return Some(position as GoalRef);
        }
        let position = self.sides.len();
        while self.tries > 0 && left.size() <= TERM_SIZE {
            self.tries -= 1;
            let goal = Goal::new(self.term(left), self.terms(right), 0, Vec::new(), Rule::Weaken(None));
            self.proof.goals.push(goal);
            self.sides.push((left.clone(), right.to_vec()));
            if self.justify(position, left, right.to_vec()).is_some() {
                return Some(position as GoalRef);
            }
            self.proof.goals.truncate(position);
            self.sides.truncate(position);
            if self.random.bool() {
                break;
            }
        }
        None
    }

    fn justify(&mut self, position: usize, left: &Tree, mut cover: Vec<Tree>) -> Option<()> {
        for _ in 0..self.random.usize(..3) {
            let widening = self.widen(left, &mut cover)?;
            self.proof.goals[position].widenings.push(widening);
        }
        self.proof.goals[position].rule = match self.random.u8(..8) {
            _ if cover.contains(left) => Rule::Weaken(None),
            0 => Rule::Weaken(self.premise(left, &cover)?),
            1..4 => self.compose(left, &cover)?,
            _ => self.answer_moves(left, &cover)?,
        };
        Some(())
    }

    fn widen(&mut self, left: &Tree, cover: &mut Vec<Tree>) -> Option<Widening> {
        if !cover.is_empty() && self.random.u8(..4) > 0 {
            let member = pick(self.random, cover);
            let silent = self.world.moves(&member).into_iter().filter(|(label, _)| *label == Some(Label::Tau));
            cover.extend(silent.map(|(_, target)| target));
            return Some(Widening::Unfold(self.term(&member)));
        }
        let other = self.world.term(self.random, 1, 1);
        let older = pick(self.random, &self.sides).0;
        let around = other.instance(std::slice::from_ref(left));
        let lemma = pick(self.random, &[older, around, left.instance(&[other])]);
        let widening = Widening::Lemma(self.goal(&lemma, cover)?);
        cover.push(lemma);
        Some(widening)
    }

    fn answer_moves(&mut self, left: &Tree, cover: &[Tree]) -> Option<Rule> {
        let all: Vec<_> = cover.iter().flat_map(|member| self.world.moves(member)).collect();
        let mut answers = Vec::new();
        for (label, target) in self.world.moves(left) {
            let replies: Vec<Tree> = all.iter().filter(|reply| reply.0 == label).map(|reply| reply.1.clone()).collect();
            answers.push(match label {
                Some(Label::Tau) => self.premise(&target, cover)?,
                Some(Label::Letter(_)) => self.premise(&target, &replies)?,
                _ => (replies.contains(&target) || self.random.u8(..8) == 0).then_some(None)?,
            });
        }
        Some(Rule::Match(answers))
    }

    /// Cuts the left side and each member of the cover into a context and its arguments.
    fn compose(&mut self, left: &Tree, cover: &[Tree]) -> Option<Rule> {
        let mut arguments = Vec::new();
        let context = cut(left, self.random.u32(..4), &mut arguments);
        let mut pieces = Vec::new();
        for member in cover {
            let mut values = Vec::new();
            let alternative = cut(member, self.random.u32(..4), &mut values);
            if values.len() <= arguments.len() {
                values.resize(arguments.len(), NIL);
                pieces.push((alternative, values));
            }
        }
        let mut alternatives: Vec<Tree> = pieces.iter().map(|piece| piece.0.clone()).collect();
        // Perhaps without any instance.
        alternatives.extend((self.random.u8(..3) == 0).then(|| context.clone()));
        alternatives.sort();
        alternatives.dedup();
        let outer = self.goal(&context, &alternatives)?;
        let mut cases = Vec::new();
        for alternative in self.sides[outer as usize].1.clone() {
            let instances: Vec<_> =
                pieces.iter().filter(|piece| piece.0 == alternative).map(|piece| &piece.1).collect();
            let mut inner = Vec::new();
            for (variable, argument) in arguments.iter().enumerate() {
                let values: Vec<Tree> = instances.iter().map(|values| values[variable].clone()).collect();
                inner.push(self.premise(argument, &values)?);
            }
            cases.push(Case::new(instances.iter().map(|values| self.terms(values)).collect(), inner));
        }
        Some(Rule::Compose { outer, arguments: self.terms(&arguments), cases })
    }
}

/// Puts a variable for each subterm at this depth, and for each variable above it.
fn cut(tree: &Tree, depth: u32, values: &mut Vec<Tree>) -> Tree {
    match tree {
        Tree::App(head, arguments) if depth > 0 => {
            Tree::App(*head, arguments.iter().map(|argument| cut(argument, depth - 1, values)).collect())
        }
        _ => {
            values.push(tree.clone());
            Tree::Var(values.len() as u32 - 1)
        }
    }
}
