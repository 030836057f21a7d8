//! The lemmas and goals of one unification, and the order in which they are worked on.

use std::collections::VecDeque;

use super::descent::Descent;
use super::lemma::{Condition, Instance, Kind, Lemma, LemmaId};
use crate::engines::search::terms::Term;
use crate::engines::search::tuning::LARGE_GOAL;

pub type GoalId = u32;

/// An equation between terms over the variables of a lemma, which is to follow from its conditions.
pub struct Goal {
    pub lemma: LemmaId,
    /// In ascending order.
    pub sides: [Term; 2],
    pub reason: Reason,
    /// Whether it is to be a pair of the base.
    pub in_base: bool,
    /// The goal that first called for it.
    pub parent: Option<GoalId>,
    pub descent: Descent,
    size: u8,
    is_queued: bool,
}

/// A goal, perhaps read from right to left; none where both sides are the same.
pub type Link = Option<(GoalId, bool)>;

pub enum Reason {
    Open,
    /// Nothing needs it at present.
    Dormant,
    /// It is a binding of the lemma.
    Bound,
    /// The normal forms of the sides are equal.
    Normalised([Link; 1]),
    /// The left side equals a third term, and that equals the right side.
    Via([Link; 2]),
    /// The heads are the same, with one premise per argument.
    Decompose(Vec<Link>),
    Cites(Citation),
    /// How the moves of each side are answered.
    Match(Box<[Answers; 2]>),
}

/// A goal as an instance of a lemma.
pub struct Citation {
    pub lemma: LemmaId,
    /// Whether the goal has the lemma's sides the other way round.
    pub is_flipped: bool,
    pub instance: Instance,
    /// One for each condition that has been seen so far.
    pub premises: Vec<Link>,
}

pub enum Answers {
    /// The side is a variable, which the other reaches by these silent moves.
    Reached(Vec<u32>),
    Each {
        replies: Vec<Reply>,
        /// Where Defender has sinks, if Attacker has.
        sinks: Option<Route>,
    },
}

/// Defender goes along `path` to `place`, which `before` shows to be equal to Attacker's side.
#[derive(Clone)]
pub struct Route {
    pub path: Vec<u32>,
    pub place: Term,
    pub before: Link,
}

/// Defender takes a route and makes the move `reply`, or stays.
pub struct Reply {
    pub route: Route,
    pub reply: Option<u32>,
    /// Between the tidy targets of the two moves.
    pub after: Link,
}

impl Route {
    pub fn empty(place: Term) -> Self {
        Self { path: Vec::new(), place, before: None }
    }
}

impl Answers {
    pub fn replies(&self) -> &[Reply] {
        if let Self::Each { replies, .. } = self { replies } else { &[] }
    }

    fn links(&self) -> impl Iterator<Item = Link> {
        let sinks = if let Self::Each { sinks: Some(route), .. } = self { route.before } else { None };
        self.replies().iter().flat_map(|reply| [reply.route.before, reply.after]).chain([sinks])
    }
}

#[derive(Default)]
pub struct Graph {
    pub lemmas: Vec<Lemma>,
    pub goals: Vec<Goal>,
    /// By size: small goals go first, so that variables get small values.
    queues: Vec<VecDeque<GoalId>>,
    /// Whether a goal has lost its reason, and so others may no longer be needed.
    pub has_leftovers: bool,
}

impl Graph {
    pub fn lemma(&self, lemma: LemmaId) -> &Lemma {
        &self.lemmas[lemma as usize]
    }

    pub fn lemma_mut(&mut self, lemma: LemmaId) -> &mut Lemma {
        &mut self.lemmas[lemma as usize]
    }

    pub fn goal(&self, goal: GoalId) -> &Goal {
        &self.goals[goal as usize]
    }

    pub fn goal_mut(&mut self, goal: GoalId) -> &mut Goal {
        &mut self.goals[goal as usize]
    }

    pub fn add_lemma(&mut self, lemma: Lemma, parent: Option<GoalId>) -> LemmaId {
        let id = self.lemmas.len() as LemmaId;
        let sides = lemma.sides;
        self.lemmas.push(lemma);
        self.lemma_mut(id).root = self.link(id, sides, parent, || (0, Descent::FRESH));
        id
    }

    /// Finds or adds the goal, and sees to it that it is worked on. `describe` gives a new one its size and descent.
    pub fn link(
        &mut self,
        lemma: LemmaId,
        [u, v]: [Term; 2],
        parent: Option<GoalId>,
        describe: impl FnOnce() -> (u32, Descent),
    ) -> Link {
        if u == v {
            return None;
        }
        let sides = [u.min(v), u.max(v)];
        let next = self.goals.len() as GoalId;
        let goal = *self.lemma_mut(lemma).goals.entry(sides).or_insert(next);
        if goal == next {
            let (size, descent) = describe();
            let size = size.min(LARGE_GOAL) as u8;
            let reason = Reason::Dormant;
            self.goals.push(Goal { lemma, sides, reason, in_base: false, parent, descent, size, is_queued: false });
        }
        self.wake(goal);
        Some((goal, u > v))
    }

    pub fn wake(&mut self, goal: GoalId) {
        if matches!(self.goal(goal).reason, Reason::Dormant) {
            self.reopen(goal);
        }
    }

    pub fn reopen(&mut self, goal: GoalId) {
        let old = std::mem::replace(&mut self.goal_mut(goal).reason, Reason::Open);
        self.has_leftovers |= !matches!(old, Reason::Open | Reason::Dormant);
        self.enqueue(goal);
    }

    pub fn move_to_base(&mut self, goal: GoalId) {
        if !std::mem::replace(&mut self.goal_mut(goal).in_base, true) {
            self.reopen(goal);
        }
    }

    pub fn enqueue(&mut self, goal: GoalId) {
        if !std::mem::replace(&mut self.goal_mut(goal).is_queued, true) {
            let size = usize::from(self.goal(goal).size);
            self.queues.resize_with(self.queues.len().max(size + 1), VecDeque::new);
            self.queues[size].push_back(goal);
        }
    }

    pub fn next_goal(&mut self) -> Option<GoalId> {
        let goal = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        self.goal_mut(goal).is_queued = false;
        Some(goal)
    }

    /// Has the users of a lemma look at it again.
    pub fn alert_users(&mut self, lemma: LemmaId) {
        std::mem::take(&mut self.lemma_mut(lemma).users).into_iter().for_each(|user| self.enqueue(user));
    }

    /// The goals from which this one is derived. Those of a Match are not among them.
    pub fn premises(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let (links, conditions): (&[Link], &[Condition]) = match &self.goal(goal).reason {
            Reason::Normalised(links) => (links, &[]),
            Reason::Via(links) => (links, &[]),
            Reason::Decompose(links) => (links, &[]),
            Reason::Cites(citation) => (&citation.premises, &self.lemma(citation.lemma).conditions),
            _ => (&[], &[]),
        };
        let is_needed =
            |position: usize| conditions.get(position).is_none_or(|condition| condition.kind != Kind::Retired);
        let needed = links.iter().enumerate().filter(move |(position, _)| is_needed(*position));
        needed.filter_map(|(_, link)| Some((*link)?.0))
    }

    /// The premises of a goal, or the goals of its Match.
    pub fn cited(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let answers: &[Answers] = if let Reason::Match(answers) = &self.goal(goal).reason { &answers[..] } else { &[] };
        self.premises(goal).chain(answers.iter().flat_map(Answers::links).flatten().map(|link| link.0))
    }

    /// Premises tend to be newer than their goal, so in this order recursion stays shallow.
    pub fn needed_newest_first(&self, root: Link) -> impl Iterator<Item = GoalId> + use<> {
        self.needed(root).into_iter().enumerate().rev().filter(|entry| entry.1).map(|entry| entry.0 as GoalId)
    }

    /// Marks the goals that the proof of `root` needs.
    pub fn needed(&self, root: Link) -> Vec<bool> {
        let mut is_needed = vec![false; self.goals.len()];
        let mut pending: Vec<GoalId> = root.iter().map(|link| link.0).collect();
        while let Some(goal) = pending.pop() {
            if std::mem::replace(&mut is_needed[goal as usize], true) {
                continue;
            }
            pending.extend(self.cited(goal));
            if let Reason::Cites(citation) = &self.goal(goal).reason {
                pending.extend(self.lemma(citation.lemma).root.map(|link| link.0));
            }
        }
        is_needed
    }
}
