//! The lemmas and goals of one attempt, and the order in which they are worked on.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::engines::search::space::{Conf, Stack};

pub type LemmaId = u32;
pub type GoalId = u32;

/// `f(x) = g(y)` under conditions on the variables. The claim is a lemma without variables.
pub struct Lemma {
    pub sides: [Conf; 2],
    /// The closed stacks under the two heads in the goal that called for it. Every guess is tried on them.
    pub witness: [Stack; 2],
    /// The goal that is the pair of `sides`.
    pub root: Link,
    /// It only grows, so that users can keep up with it.
    pub conditions: Vec<Condition>,
    pub values: HashMap<Conf, Conf>,
    pub goals: HashMap<[Conf; 2], GoalId>,
    pub users: Vec<GoalId>,
    /// Goals whose reason holds only while a variable is free.
    pub need_free: Vec<(Conf, GoalId)>,
    pub is_alive: bool,
}

#[derive(Clone, Copy)]
pub struct Condition {
    pub variable: Conf,
    pub value: Conf,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Binds,
    /// The value silently reaches the variable, so the equation has many solutions and the variable stays free.
    Absorbs,
    /// It absorbed until its variable was bound; now it is a goal like any other.
    Retired,
}

impl Lemma {
    /// Follows bindings until a head or a free variable is on top.
    pub fn resolve(&self, mut conf: Conf) -> Conf {
        while let Some(value) = self.value(conf) {
            conf = value;
        }
        conf
    }

    pub fn value(&self, conf: Conf) -> Option<Conf> {
        if conf.is_leaf() { self.values.get(&conf).copied() } else { None }
    }

    /// What a free variable absorbs. These are its silent moves in the certificate, in this order.
    pub fn absorbed(&self, variable: Conf) -> impl Iterator<Item = Conf> {
        let absorbs = move |condition: &&Condition| condition.variable == variable && condition.kind == Kind::Absorbs;
        self.conditions.iter().filter(absorbs).map(|condition| condition.value)
    }

    pub fn goal(&self, [u, v]: [Conf; 2]) -> Option<GoalId> {
        self.goals.get(&[u.min(v), u.max(v)]).copied()
    }
}

/// An equation between terms over the variables of a lemma, which is to follow from its conditions.
pub struct Goal {
    pub lemma: LemmaId,
    /// In ascending order.
    pub sides: [Conf; 2],
    pub reason: Reason,
    /// Whether it is to be a pair of the base.
    pub in_base: bool,
    /// The goal that first called for it.
    pub parent: Option<GoalId>,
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
    /// The left side equals a third term, and that equals the right side.
    Via([Link; 2]),
    /// The heads are the same, with one premise per argument.
    Decompose(Vec<Link>),
    /// With one premise for each condition that has been seen so far.
    Lemma {
        lemma: LemmaId,
        is_flipped: bool,
        premises: Vec<Link>,
    },
    /// How the moves of each side are answered.
    Match(Box<[Answers; 2]>),
}

pub enum Answers {
    /// The side is a variable, which the other reaches by these silent moves.
    Reached(Vec<u32>),
    Each(Vec<Reply>),
}

/// Defender goes along `path` and makes the move `reply`, or stays.
pub struct Reply {
    pub path: Vec<u32>,
    pub before: Link,
    pub reply: Option<u32>,
    pub after: Link,
}

impl Answers {
    pub fn replies(&self) -> &[Reply] {
        if let Self::Each(replies) = self { replies } else { &[] }
    }
}

/// Goals of this size and more wait in one queue.
const LARGE: u8 = 63;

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

    pub fn add_lemma(&mut self, sides: [Conf; 2], witness: [Stack; 2], parent: Option<GoalId>) -> LemmaId {
        let (conditions, values, goals, users, need_free) = Default::default();
        self.lemmas.push(Lemma {
            sides,
            witness,
            root: None,
            conditions,
            values,
            goals,
            users,
            need_free,
            is_alive: true,
        });
        let lemma = self.lemmas.len() as LemmaId - 1;
        self.lemma_mut(lemma).root = self.link(lemma, sides, 0, parent);
        lemma
    }

    /// Finds or adds the goal, and sees to it that it is worked on.
    pub fn link(&mut self, lemma: LemmaId, [u, v]: [Conf; 2], size: u32, parent: Option<GoalId>) -> Link {
        if u == v {
            return None;
        }
        let (sides, next) = ([u.min(v), u.max(v)], self.goals.len() as GoalId);
        let goal = *self.lemma_mut(lemma).goals.entry(sides).or_insert(next);
        if goal == next {
            let size = size.min(LARGE.into()) as u8;
            self.goals.push(Goal {
                lemma,
                sides,
                reason: Reason::Dormant,
                in_base: false,
                parent,
                size,
                is_queued: false,
            });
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

    /// The goals that are at present instances of this lemma.
    pub fn users(&mut self, lemma: LemmaId) -> Vec<GoalId> {
        let goals = &self.goals;
        let uses =
            |&user: &GoalId| matches!(goals[user as usize].reason, Reason::Lemma { lemma: used, .. } if used == lemma);
        self.lemmas[lemma as usize].users.retain(uses);
        self.lemma(lemma).users.clone()
    }

    /// The goals from which this one is derived. Those of a Match are not among them.
    pub fn premises(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let (links, conditions): (&[Link], &[Condition]) = match &self.goal(goal).reason {
            Reason::Via(links) => (links, &[]),
            Reason::Decompose(links) => (links, &[]),
            Reason::Lemma { lemma, premises, .. } => (premises, &self.lemma(*lemma).conditions),
            _ => (&[], &[]),
        };
        let is_needed =
            |position: usize| conditions.get(position).is_none_or(|condition| condition.kind != Kind::Retired);
        links
            .iter()
            .enumerate()
            .filter(move |(position, _)| is_needed(*position))
            .filter_map(|(_, link)| Some((*link)?.0))
    }

    /// The premises of a goal, or the goals of its Match.
    pub fn cited(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let answers: &[Answers] = if let Reason::Match(answers) = &self.goal(goal).reason { &answers[..] } else { &[] };
        let links = answers.iter().flat_map(Answers::replies).flat_map(|reply| [reply.before, reply.after]);
        self.premises(goal).chain(links.flatten().map(|link| link.0))
    }

    /// Premises tend to be newer than their goal, so in this order recursion stays shallow.
    pub fn needed_newest_first(&self, root: Link) -> impl Iterator<Item = GoalId> {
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
            if let Reason::Lemma { lemma, .. } = self.goal(goal).reason {
                pending.extend(self.lemma(lemma).root.map(|link| link.0));
            }
        }
        is_needed
    }
}
