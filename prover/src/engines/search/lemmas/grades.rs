//! Moves a goal to the base if its derivation is circular, or of too high a grade to follow a silent move.

use foldhash::HashMap;

use super::Search;
use super::graph::{GoalId, Graph, Kind, LemmaId, Link, Reason};
use super::solution::Solution;
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::oracle::Oracle;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    New,
    OnPath,
    /// At least the grade that the checker will compute.
    Graded(u8),
}

struct Grader<'s, 'a> {
    graph: &'s Graph,
    oracle: &'s Oracle<'a>,
    /// The grade of a base pair, which is also the highest allowed after a silent move.
    base_grade: u8,
    marks: Vec<Mark>,
    path: Vec<GoalId>,
    solutions: HashMap<LemmaId, Solution>,
    is_promoted: Vec<bool>,
}

impl Search<'_, '_, '_> {
    /// Whether the goals, none of which is open, make a proof as they stand.
    pub(super) fn settle_grades(&mut self) -> Metered<bool> {
        let graph = &self.attempt.graph;
        self.meter.spend(2 * graph.goals.len())?;
        let mut grader = Grader {
            graph,
            oracle: self.oracle,
            base_grade: u8::from(!self.oracle.profile.lockstep),
            marks: vec![Mark::New; graph.goals.len()],
            path: Vec::new(),
            solutions: HashMap::default(),
            is_promoted: vec![false; graph.goals.len()],
        };
        for goal in graph.needed_newest_first(self.attempt.root()) {
            grader.grade(goal);
            grader.check_silent_moves(goal);
        }
        let promoted: Vec<GoalId> =
            (0..).zip(grader.is_promoted).filter(|entry| entry.1).map(|entry| entry.0).collect();
        for &goal in &promoted {
            self.attempt.graph.move_to_base(goal);
            self.attempt.graph.reopen(goal);
        }
        Ok(promoted.is_empty())
    }
}

impl Grader<'_, '_> {
    fn check_silent_moves(&mut self, goal: GoalId) {
        let Reason::Match(answers) = &self.graph.goal(goal).reason else { return };
        for (side, answers) in self.graph.goal(goal).sides.into_iter().zip(answers.iter()) {
            for (rule, reply) in self.oracle.space.rules(side).iter().zip(answers.replies()) {
                if self.oracle.space.pda.is_silent(rule.label) {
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
        let (side, space) = (self.graph.goal(goal).sides[0], &self.oracle.space);
        let Reason::Decompose(premises) = &self.graph.goal(goal).reason else { return Vec::new() };
        let arguments = space.exits(side).iter().zip(premises);
        arguments.filter(|(exit, _)| space.silent_exits(side).contains(exit)).map(|(_, &link)| link).collect()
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
            Reason::Via(links) => (self.link_grade(links[0]) + self.link_grade(links[1])).min(2),
            Reason::Decompose(_) => {
                self.silent_arguments(goal).into_iter().map(|link| self.link_grade(link)).max().unwrap_or(0)
            }
            Reason::Lemma { lemma, premises, .. } => self.instance_grade(*lemma, premises),
            Reason::Match(_) => self.base_grade,
            Reason::Open | Reason::Dormant | Reason::Bound => 0,
        };
        self.path.pop();
        self.marks[goal as usize] = Mark::Graded(grade);
        grade
    }

    fn instance_grade(&mut self, id: LemmaId, premises: &[Link]) -> u8 {
        let (lemma, space) = (self.graph.lemma(id), &self.oracle.space);
        if lemma.sides.iter().all(|&side| space.silent_exits(side).is_empty()) {
            return self.base_grade;
        }
        self.solutions.entry(id).or_insert_with(|| Solution::new(lemma, space));
        for (condition, &premise) in lemma.conditions.iter().zip(premises) {
            let solution = &self.solutions[&id];
            let is_exposed = condition.kind != Kind::Retired && solution.exposed.contains(&condition.variable);
            if is_exposed && (solution.constants.contains(&condition.variable) || self.link_grade(premise) > 0) {
                return 2;
            }
        }
        self.base_grade
    }

    /// Promotes the smallest goal without a variable side on the cycle that returns to `goal`.
    fn break_cycle(&mut self, goal: GoalId) {
        let cycle = &self.path[self.path.iter().rposition(|&other| other == goal).unwrap_or(0)..];
        let size = |&&goal: &&GoalId| {
            let sides = self.graph.goal(goal).sides;
            let height: u32 = sides.iter().map(|&side| self.oracle.space.height(side)).sum();
            (!self.is_promoted[goal as usize], sides.iter().any(|side| side.is_leaf()), height)
        };
        if let Some(&smallest) = cycle.iter().min_by_key(size) {
            self.is_promoted[smallest as usize] = true;
        }
    }
}
