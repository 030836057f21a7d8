//! The rows that derive a goal from the base, with the paper's rule names, and with grades where they count.

use foldhash::HashSet;
use indexmap::IndexSet;
use pdacert_certs::proof::StepRef;
use pdacert_check::count;

use super::tidy::{Goal, Inference};
use super::{SMALL_BASE, Tableaux, Tree};
use crate::explain::document::Row;
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Span, phrase};
use crate::explain::tuning::{DEEPEST_GOAL, FOLDED_PAIRS, SUMMARY_DEPTH};

const BELOW_LEFT: &str = "below left:";
const BELOW_RIGHT: &str = "below right:";

/// A goal, and the words that say what part it plays.
pub type Subgoal = (&'static str, Goal);

fn with_lead(lead: &'static str, goals: Vec<Goal>) -> Vec<Subgoal> {
    goals.into_iter().map(|goal| (lead, goal)).collect()
}

/// A goal as a chain, whose first and last links may only replace what is below a top.
struct Chain {
    below_left: Vec<Goal>,
    middle: Vec<Goal>,
    below_right: Vec<Goal>,
}

impl Tableaux<'_, '_> {
    /// The tree that a goal refers to, if its premises do not stand under it.
    pub(super) fn referent(&self, goal: Goal) -> Option<Tree> {
        match *self.tidy.inference(goal) {
            Inference::Base(pair) => Some(Tree::Pair(self.tidy.general(pair))),
            Inference::Instance(lemma) => Some(Tree::Lemma(lemma)),
            Inference::Cancel(step) => Some(Tree::System(step)),
            _ => {
                let lemma = Tree::Lemma(goal.step);
                (self.tidy.is_lemma(goal) || self.cited[2].contains(lemma)).then_some(lemma)
            }
        }
    }

    fn chain(&self, goal: Goal) -> Option<Chain> {
        let tidy = &self.tidy;
        let Inference::Trans(_) = tidy.inference(goal) else { return None };
        let mut middle = tidy.chain(goal);
        let is_below = |link: Goal| matches!(tidy.inference(link), Inference::Decompose(_)) && !tidy.is_lemma(link);
        let below_left = if is_below(middle[0]) { tidy.premises(middle.remove(0)) } else { Vec::new() };
        let has_more = middle.len() > 1;
        let below_right = middle.pop_if(|last| has_more && is_below(*last)).map(|last| tidy.premises(last));
        Some(Chain { below_left, middle, below_right: below_right.unwrap_or_default() })
    }

    /// The paper's name for the rule, and its subgoals.
    pub(super) fn reduce(&mut self, goal: Goal) -> (String, Vec<Subgoal>) {
        let Some(Chain { below_left, middle, below_right }) = self.chain(goal) else {
            let (rule, device) = match self.tidy.inference(goal) {
                Inference::Decompose(_) => ("Decmp", Device::Decompose),
                Inference::Unfold => ("Unfold", Device::Unfold),
                _ => return (String::new(), Vec::new()),
            };
            self.printer.devices.insert(device);
            return (rule.into(), with_lead("", self.tidy.premises(goal)));
        };
        let rules = [
            ("Ldcp", Device::Replace, !below_left.is_empty()),
            ("Trans", Device::Chain, middle.len() > 1),
            ("Rdcp", Device::Replace, !below_right.is_empty()),
        ];
        let rules = rules.into_iter().filter(|rule| rule.2);
        self.printer.devices.extend(rules.clone().map(|rule| rule.1));
        let subgoals = [with_lead(BELOW_LEFT, below_left), with_lead("", middle), with_lead(BELOW_RIGHT, below_right)];
        (rules.map(|rule| rule.0).collect::<Vec<_>>().join(", "), subgoals.concat())
    }

    /// That each of the two solutions solves each equation.
    pub(super) fn system_premises(&mut self, step: StepRef) -> Vec<Subgoal> {
        self.printer.devices.insert(Device::Cancel);
        let premises = self.tidy.equations(step).iter().flat_map(|equation| [equation.given, equation.constant]);
        premises.map(|premise| ("", self.tidy.goal(premise))).collect()
    }

    pub(super) fn list_system(&mut self, step: StepRef) {
        let premises = self.system_premises(step);
        self.list_subgoals(1, &premises, |position| position % 2 == 1);
    }

    /// `is_graded` says whether the grade matters to the row above.
    pub(super) fn list_goal(&mut self, row: Row, goal: Goal, is_graded: bool) {
        let is_leaf = self.tidy.is_leaf(goal);
        let too_deep = (!is_leaf && row.depth >= DEEPEST_GOAL).then_some(Tree::Lemma(goal.step));
        let reason = match self.referent(goal).or(too_deep) {
            _ if row.depth >= SUMMARY_DEPTH && self.is_long(goal) => self.summary(goal),
            Some(tree) => phrase!["by ", Span::Link(self.cite(tree, goal))],
            None if is_leaf || self.expanded.insert(goal.step) => return self.list_reduction(row, goal, is_graded),
            None => "as above".into(),
        };
        self.push(row, reason, goal, is_graded);
    }

    fn push(&mut self, row: Row, mut reason: Phrase, goal: Goal, is_graded: bool) {
        if is_graded && !reason.is_empty() {
            self.printer.devices.insert(Device::Grade);
            reason.push(if goal.is_guarded {
                ", guarded".to_owned()
            } else {
                format!(", grade {}", self.tidy.grade(goal))
            });
        }
        self.section.rows.push(Row { reason, ..row });
    }

    pub(super) fn list_reduction(&mut self, row: Row, goal: Goal, is_graded: bool) {
        if let Some(reason) = self.in_one_row(goal) {
            return self.push(row, reason, goal, is_graded);
        }
        let (rule, subgoals) = self.reduce(goal);
        let depth = row.depth + 1;
        self.push(row, if rule.is_empty() { phrase![] } else { rule.into() }, goal, is_graded);
        let shows_grades = self.tidy.is_graded(goal);
        for part in subgoals.chunk_by(|a, b| a.0 == b.0) {
            let goals: Vec<Goal> = part.iter().map(|subgoal| subgoal.1).collect();
            let lead = part[0].0;
            let is_below = !lead.is_empty() || matches!(self.tidy.inference(goal), Inference::Decompose(_));
            if is_below && self.can_fold(goal, &goals) {
                self.printer.devices.insert(Device::EachState);
                let reason = phrase!["by ", self.cite_all(&goals)];
                let place = lead.strip_suffix(':').unwrap_or("below");
                self.section.rows.push(Row::edge(depth, phrase![place, ", in each state"], reason));
            } else {
                self.list_subgoals(depth, part, |_| shows_grades);
            }
        }
    }

    /// Whether the pairs below a top of the goal are many, and none of their grades count.
    fn can_fold(&self, goal: Goal, below: &[Goal]) -> bool {
        let hides_grades = self.tidy.is_graded(goal) && below.iter().any(|it| !it.is_guarded);
        !hides_grades && (FOLDED_PAIRS..=self.printer.names.room.items).contains(&below.len())
    }

    fn cite_all(&mut self, goals: &[Goal]) -> Phrase {
        let cite = |&goal: &Goal| self.cite(self.referent(goal).unwrap_or(Tree::Lemma(goal.step)), goal);
        let marks: IndexSet<_> = goals.iter().map(cite).collect();
        Phrase::join(marks.into_iter().map(|mark| Span::Link(mark).into()), ", ")
    }

    /// The reason for a goal that is one pair at the top, and many below one side.
    fn in_one_row(&mut self, goal: Goal) -> Option<Phrase> {
        let Chain { below_left, middle, below_right } = self.chain(goal)?;
        let (below, top) = match (&below_left[..], &middle[..], &below_right[..]) {
            (below, &[top], []) | ([], &[top], below) if self.can_fold(goal, below) => (below, top),
            _ => return None,
        };
        let top = self.cite(self.referent(top)?, top);
        self.printer.devices.insert(Device::Folded);
        Some(phrase!["by ", Span::Link(top), ", with ", self.cite_all(below), " below"])
    }

    fn list_subgoals(&mut self, depth: usize, subgoals: &[Subgoal], is_graded: impl Fn(usize) -> bool) {
        for (position, &(lead, goal)) in subgoals.iter().enumerate() {
            if !self.section.has_room_for(depth, subgoals.len() - position, "subgoal") {
                break;
            }
            let row = Row { lead: lead.into(), ..Row::plain(depth, self.show(goal)) };
            self.list_goal(row, goal, is_graded(position));
        }
    }

    fn is_long(&self, goal: Goal) -> bool {
        let limit = self.printer.names.room.rows / 2;
        limit < self.tidy.tableau.steps.len() && self.tidy.below(goal).nth(limit).is_some()
    }

    /// Says how long the goal's proof is, and what it rests on.
    fn summary(&mut self, goal: Goal) -> Phrase {
        self.section.is_cut = true;
        let goals: Vec<Goal> = self.tidy.below(goal).take(self.work).collect();
        self.work -= goals.len();
        if self.work == 0 {
            return "in many steps".into();
        }
        let mut seen = HashSet::default();
        let mut marks = Vec::new();
        for &leaf in &goals {
            if let Some(tree) = self.referent(leaf).filter(|&tree| self.tidy.is_leaf(leaf) && seen.insert(tree)) {
                marks.push(Phrase::from(Span::Link(self.cite(tree, leaf))));
            }
        }
        let sources = if marks.is_empty() { "" } else { " from " };
        phrase![
            format!("in {}", count(goals.len(), "step")),
            sources,
            Phrase::abridge(marks.into_iter(), ", ", SMALL_BASE)
        ]
    }
}
