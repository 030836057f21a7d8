//! Mends the derivations that are circular, or of too high a grade to follow a silent move.

use foldhash::HashMap;

use super::Unifier;
use super::descent::{Descent, Origin};
use super::graph::{GoalId, Graph, Link, Reason};
use super::lemma::{Kind, LemmaId};
use super::solution::Solution;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::grammar::Grammar;
use crate::engines::search::terms::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    New,
    OnPath,
    /// At least the grade that the checker will compute.
    Graded(u8),
}

struct Grader<'s, 'a> {
    graph: &'s Graph,
    grammar: &'s mut Grammar<'a>,
    /// The grade of a base pair, which is also the highest allowed after a silent move.
    base_grade: u8,
    marks: Vec<Mark>,
    path: Vec<GoalId>,
    solutions: HashMap<LemmaId, Solution>,
    normalising_grades: HashMap<Term, u8>,
    is_promoted: Vec<bool>,
    /// Goals on cycles that are to cite a deeper lemma.
    deepened: HashMap<GoalId, Origin>,
}

impl Unifier<'_, '_, '_> {
    /// Whether the goals, none of which is open, make a proof as they stand.
    pub(super) fn settle_grades(&mut self) -> Metered<bool> {
        let graph = &self.state.graph;
        self.meter.spend(2 * graph.goals.len())?;
        let mut grader = Grader {
            graph,
            base_grade: u8::from(!self.oracle.grammar.profile.lockstep),
            grammar: &mut self.oracle.grammar,
            marks: vec![Mark::New; graph.goals.len()],
            path: Vec::new(),
            deepened: HashMap::default(),
            solutions: HashMap::default(),
            normalising_grades: HashMap::default(),
            is_promoted: vec![false; graph.goals.len()],
        };
        for goal in graph.needed_newest_first(self.state.root()) {
            grader.grade(goal);
            grader.check_silent_moves(goal);
        }
        let promoted: Vec<GoalId> =
            (0..).zip(grader.is_promoted).filter(|entry| entry.1).map(|entry| entry.0).collect();
        let mut deepened: Vec<(GoalId, Origin)> = grader.deepened.into_iter().collect();
        deepened.sort_unstable_by_key(|entry| entry.0);
        let is_settled = promoted.is_empty() && deepened.is_empty();
        for (goal, origin) in deepened {
            self.state.graph.goal_mut(goal).descent = Descent::deeper(origin);
            self.state.graph.reopen(goal);
        }
        for &goal in &promoted {
            self.state.graph.move_to_base(goal);
            self.state.graph.reopen(goal);
        }
        Ok(is_settled)
    }
}

impl Grader<'_, '_> {
    fn check_silent_moves(&mut self, goal: GoalId) {
        let Reason::Match(answers) = &self.graph.goal(goal).reason else { return };
        for (side, answers) in self.graph.goal(goal).sides.into_iter().zip(answers.iter()) {
            for (rule, reply) in self.grammar.rules(side).iter().zip(answers.replies()) {
                if self.grammar.pda.is_silent(rule.label) {
                    self.lower(reply.after);
                }
            }
        }
    }

    /// Brings a goal down to the grade of a base pair.
    fn lower(&mut self, link: Link) {
        let Some((goal, _)) = link.filter(|link| self.grade(link.0) > self.base_grade) else { return };
        if matches!(self.graph.goal(goal).reason, Reason::Decompose(_)) {
            self.silent_arguments(goal).into_iter().for_each(|argument| deeper(|| self.lower(argument)));
        } else {
            self.is_promoted[goal as usize] = true;
        }
        self.marks[goal as usize] = Mark::Graded(self.base_grade);
    }

    fn silent_arguments(&self, goal: GoalId) -> Vec<Link> {
        let Reason::Decompose(premises) = &self.graph.goal(goal).reason else { return Vec::new() };
        self.grammar.silent_positions(self.graph.goal(goal).sides[0]).map(|position| premises[position]).collect()
    }

    /// The grade of the step from a term to its normal form.
    fn normalising_grade(&mut self, term: Term) -> u8 {
        if self.grammar.normal_form(term) == term {
            return 0;
        } else if let Some(&grade) = self.normalising_grades.get(&term) {
            return grade;
        }
        let inner =
            self.grammar.silent_arguments(term).into_iter().map(|inner| deeper(|| self.normalising_grade(inner)));
        let grade = (inner.max().unwrap_or(0) + u8::from(self.grammar.traits(term).vanishes)).min(2);
        self.normalising_grades.insert(term, grade);
        grade
    }

    fn link_grade(&mut self, link: Link) -> u8 {
        link.map_or(0, |(goal, _)| self.grade(goal))
    }

    fn grade(&mut self, goal: GoalId) -> u8 {
        match self.marks[goal as usize] {
            Mark::Graded(grade) => return grade,
            Mark::OnPath => {
                self.break_cycle(goal);
                return self.base_grade;
            }
            Mark::New => self.marks[goal as usize] = Mark::OnPath,
        }
        let graph = self.graph;
        self.path.push(goal);
        graph.premises(goal).for_each(|premise| _ = deeper(|| self.grade(premise)));
        let grade = match &graph.goal(goal).reason {
            _ if self.is_promoted[goal as usize] => self.base_grade,
            Reason::Normalised([link]) => {
                let [left, right] = graph.goal(goal).sides.map(|side| self.normalising_grade(side));
                (left + self.link_grade(*link) + right).min(2)
            }
            Reason::Via(links) => (self.link_grade(links[0]) + self.link_grade(links[1])).min(2),
            Reason::Decompose(_) => {
                self.silent_arguments(goal).into_iter().map(|link| self.link_grade(link)).max().unwrap_or(0)
            }
            Reason::Cites(citation) => self.instance_grade(citation.lemma, &citation.premises),
            Reason::Match(_) => self.base_grade,
            Reason::Open | Reason::Dormant | Reason::Bound => 0,
        };
        self.path.pop();
        self.marks[goal as usize] = Mark::Graded(grade);
        grade
    }

    fn instance_grade(&mut self, id: LemmaId, premises: &[Link]) -> u8 {
        let lemma = self.graph.lemma(id);
        if lemma.sides.iter().all(|&side| self.grammar.silent_positions(side).next().is_none()) {
            return self.base_grade;
        }
        self.solutions.entry(id).or_insert_with(|| Solution::new(lemma, self.grammar));
        for (condition, &premise) in lemma.conditions.iter().zip(premises) {
            let solution = &self.solutions[&id];
            let is_exposed = condition.kind != Kind::Retired && solution.exposed.contains(&condition.variable);
            if is_exposed && (solution.constants.contains(&condition.variable) || self.link_grade(premise) > 0) {
                return 2;
            }
        }
        self.base_grade
    }

    /// The origin that a premise would have had, if it had not been a goal already.
    fn missed_origin(&self, user: GoalId, premise: GoalId) -> Option<Origin> {
        let goal = self.graph.goal(premise);
        let (Reason::Cites(citation), Reason::Cites(_)) = (&self.graph.goal(user).reason, &goal.reason) else {
            return None;
        };
        let position = citation.premises.iter().position(|link| link.is_some_and(|link| link.0 == premise))?;
        let condition = self.graph.lemma(citation.lemma).conditions[position];
        let opened = citation.instance[condition.variable.index()];
        let is_missed = goal.descent.origin.as_ref().is_none_or(|origin| origin.value.is_variable())
            && !condition.value.is_variable();
        is_missed.then(|| Origin { opened, value: condition.value, instance: citation.instance.clone() })
    }

    /// Opens the cycle that returns to `goal`: by a deeper lemma if one was passed over, or else by promoting its
    /// smallest goal. A side that is a variable or forced would lead the Match straight back into such a cycle.
    fn break_cycle(&mut self, goal: GoalId) {
        let cycle = &self.path[self.path.iter().rposition(|&other| other == goal).unwrap_or(0)..];
        if cycle.iter().any(|goal| self.deepened.contains_key(goal)) {
            return;
        }
        let mut edges = cycle.iter().zip(cycle.iter().cycle().skip(1));
        if let Some((premise, origin)) =
            edges.find_map(|(&user, &premise)| Some((premise, self.missed_origin(user, premise)?)))
        {
            self.deepened.insert(premise, origin);
            return;
        }
        let size = |&&goal: &&GoalId| {
            let sides = self.graph.goal(goal).sides;
            let height: u32 = sides.iter().map(|&side| self.grammar.terms.height(side)).sum();
            (
                !self.is_promoted[goal as usize],
                sides.iter().any(|&side| side.is_variable() || self.grammar.traits(side).is_forced),
                height,
            )
        };
        if let Some(&smallest) = cycle.iter().min_by_key(size) {
            self.is_promoted[smallest as usize] = true;
        }
    }
}
