//! Explores pairs `state ≤ set of states` breadth-first, and skips each that follows from those that it has explored.
//!
//! A pair follows from one with the same state and a smaller set, as with antichains. After a letter it may also follow
//! by transitivity, from pairs of both directions, as in Bonchi and Pous's bisimulation up to congruence. Since only
//! pairs of no greater depth are used, the first pair that fails gives a shortest word.
//!
//! Once there are more pairs than states, half of the work goes into a simulation. With that, a set is narrowed to one
//! member that simulates the pair's state.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use foldhash::HashMap;
use foldhash::fast::FixedState;
use indexmap::IndexSet;
use pdacert_certs::proof::{Side, TermRef, Word};

use super::super::tuning::SATURATION_STEPS;
use super::automaton::Automaton;
use super::cover::{Cause, Cover};
use super::simulation::Simulation;
use crate::engine::meter::{Meter, Metered};
use crate::pda::Label;

/// A position in [`Pairs::sets`].
pub(super) type SetId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pair {
    pub state: TermRef,
    pub set: SetId,
}

/// How a pair is reached.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    /// It says that the left side is included in the right, or else the converse.
    Start { is_left: bool },
    /// By a move of this explored pair.
    Move(usize, Label),
}

/// A pair that waits. Of those at one depth, the smallest sets come first: they make most others needless.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    depth: usize,
    size: usize,
    pair: Pair,
    origin: Origin,
}

pub(super) struct Explored {
    pub pair: Pair,
    origin: Origin,
    /// How its set is widened by the states that answer its moves.
    pub causes: Vec<Cause>,
    /// For each move, the pair that it leads to; none for an exit.
    pub successors: Vec<Option<Pair>>,
}

/// Why a pair holds, if all explored pairs do.
pub(super) enum Reason {
    Explored(usize),
    /// Once its set is widened in these ways, that has its state, or the set of this explored pair with the same state.
    Follows(Vec<Cause>, Option<usize>),
    /// Once its set is widened in these ways, that has the one member of this other pair's set.
    Narrows(Vec<Cause>, Pair),
}

/// The members of a cover that have a move with some label, and the set of those moves' targets.
struct Reply {
    movers: Vec<TermRef>,
    targets: SetId,
}

pub(super) struct Pairs {
    pub automaton: Automaton,
    pub sets: IndexSet<Vec<TermRef>, FixedState>,
    pub roots: [Pair; 2],
    pub explored: Vec<Explored>,
    pub reasons: HashMap<Pair, Reason>,
    waiting: BinaryHeap<Reverse<Candidate>>,
    /// Pairs after silent moves, all with the cover's set and the present depth. They come before all that wait.
    drifting: Vec<(Pair, Origin)>,
    depth: usize,
    /// The silent closure of the set `covered`.
    cover: Cover,
    covered: Option<SetId>,
    replies: Option<HashMap<Label, Reply>>,
    /// The explored pairs, by their state and one member of their set; none stands for the empty set.
    by_member: HashMap<(TermRef, Option<TermRef>), Vec<usize>>,
    /// By state: explored pairs that cannot widen a cover before this member of their set is in it.
    watchers: Vec<Vec<usize>>,
    simulation: Option<Simulation>,
    /// The steps that the simulation may take before the pairs go on.
    credit: isize,
}

impl Pairs {
    pub fn new(automaton: Automaton) -> Self {
        let [left, right] = automaton.sides;
        let mut sets = IndexSet::default();
        let roots =
            [(left, right), (right, left)].map(|(state, other)| Pair { state, set: sets.insert_full(vec![other]).0 });
        let start = |(pair, is_left)| Reverse(Candidate { depth: 0, size: 1, pair, origin: Origin::Start { is_left } });
        Self {
            sets,
            roots,
            explored: Vec::new(),
            reasons: HashMap::default(),
            waiting: roots.into_iter().zip([true, false]).map(start).collect(),
            drifting: Vec::new(),
            depth: 0,
            cover: Cover::new(&automaton),
            covered: None,
            replies: None,
            by_member: HashMap::default(),
            watchers: vec![Vec::new(); automaton.size()],
            simulation: None,
            credit: 0,
            automaton,
        }
    }

    /// A shortest word that just one side accepts, if there is any. It goes on where the meter stopped it.
    pub fn run(&mut self, meter: &mut Meter) -> Metered<Option<Word>> {
        loop {
            while self.credit > 0 {
                let simulation = self.simulation.get_or_insert_with(|| Simulation::new(&self.automaton));
                let steps = simulation.refine();
                self.credit = if simulation.is_complete() { 0 } else { self.credit - steps as isize };
                meter.spend(steps)?;
            }
            let (pair, origin) = match self.drifting.pop() {
                Some(next) => next,
                None => {
                    let Some(Reverse(next)) = self.waiting.pop() else { return Ok(None) };
                    self.depth = next.depth;
                    (next.pair, next.origin)
                }
            };
            let mut steps = 8;
            if !self.reasons.contains_key(&pair) || !self.may_keep_reason(pair, origin) {
                self.close(pair.set, &mut steps);
                let reason = self.subsume(pair, &mut steps).or_else(|| self.narrow(pair, origin, &mut steps));
                let reason = reason.or_else(|| self.saturate(pair, origin, &mut steps));
                let Some(reason) = reason.or_else(|| self.explore(pair, origin, &mut steps)) else {
                    return Ok(Some(self.word(origin)));
                };
                self.reasons.insert(pair, reason);
            }
            if self.explored.len() > self.automaton.size() {
                self.credit += steps as isize;
            }
            meter.spend(steps)?;
        }
    }

    /// After a silent move, the calculus allows no transitivity.
    fn may_keep_reason(&self, pair: Pair, origin: Origin) -> bool {
        !matches!(origin, Origin::Move(_, Label::Tau))
            || match &self.reasons[&pair] {
                Reason::Explored(_) => true,
                Reason::Follows(causes, _) => !causes.iter().any(|cause| matches!(cause, Cause::Pair(_))),
                Reason::Narrows(..) => false,
            }
    }

    fn close(&mut self, set: SetId, steps: &mut usize) {
        if self.covered.replace(set) != Some(set) {
            self.cover.truncate(0);
            self.replies = None;
            *steps += self.cover.add(&self.automaton, &self.sets[set], Cause::Given);
        }
    }

    fn set_of(&self, explored: usize) -> &[TermRef] {
        &self.sets[self.explored[explored].pair.set]
    }

    /// The widenings that bring these members into the cover, in order.
    fn causes(&self, states: &[TermRef], steps: &mut usize) -> Vec<Cause> {
        let mut pending: BTreeSet<usize> = states.iter().filter_map(|&state| self.cover.position(state)).collect();
        let mut causes = Vec::new();
        while let Some(position) = pending.pop_last() {
            *steps += 2;
            let cause = self.cover.members[position].1;
            match cause {
                Cause::Given => continue,
                Cause::Silent(state) => pending.extend(self.cover.position(state)),
                Cause::Pair(pair) => {
                    pending.extend(self.set_of(pair).iter().filter_map(|&state| self.cover.position(state)))
                }
            }
            causes.push(cause);
        }
        causes.reverse();
        causes.dedup();
        causes
    }

    fn subsume(&self, pair: Pair, steps: &mut usize) -> Option<Reason> {
        if self.cover.contains(pair.state) {
            return Some(Reason::Follows(self.causes(&[pair.state], steps), None));
        }
        for member in self.cover.members.iter().map(|&(member, _)| Some(member)).chain([None]) {
            let known = self.by_member.get(&(pair.state, member)).map_or(&[][..], Vec::as_slice);
            *steps += 1 + 2 * known.len();
            let fits = |&&known: &&usize| self.set_of(known).iter().all(|&state| self.cover.contains(state));
            if let Some(&smaller) = known.iter().find(fits) {
                return Some(Reason::Follows(self.causes(self.set_of(smaller), steps), Some(smaller)));
            }
        }
        None
    }

    /// Queues the pair with just a member of the cover that simulates its state. That pair holds, and so does this one.
    fn narrow(&mut self, pair: Pair, origin: Origin, steps: &mut usize) -> Option<Reason> {
        let simulation = self.simulation.as_ref().filter(|_| self.sets[pair.set].len() > 1)?;
        let &(simulator, _) = self.cover.members.iter().find(|&&(member, _)| simulation.holds(pair.state, member))?;
        let narrower = Pair { state: pair.state, set: self.sets.insert_full(vec![simulator]).0 };
        self.waiting.push(Reverse(Candidate { depth: self.depth, size: 1, pair: narrower, origin }));
        Some(Reason::Narrows(self.causes(&[simulator], steps), narrower))
    }

    /// Widens the cover by explored pairs until it has the pair's state, and then restores it.
    fn saturate(&mut self, pair: Pair, origin: Origin, steps: &mut usize) -> Option<Reason> {
        if matches!(origin, Origin::Move(_, Label::Tau)) {
            return None;
        }
        let closure = self.cover.members.len();
        let last_step = *steps + closure + SATURATION_STEPS;
        let mut next = 0;
        while next < self.cover.members.len() && !self.cover.contains(pair.state) && *steps < last_step {
            let member = self.cover.members[next].0 as usize;
            let mut position = 0;
            while let Some(&watcher) = self.watchers[member].get(position).filter(|_| *steps < last_step) {
                let Pair { state, set } = self.explored[watcher].pair;
                let missing = self.sets[set].iter().position(|&other| !self.cover.contains(other));
                *steps += 2 + missing.unwrap_or(self.sets[set].len()) / 4;
                if let Some(missing) = missing {
                    self.watchers[member].swap_remove(position);
                    self.watchers[self.sets[set][missing] as usize].push(watcher);
                } else {
                    *steps += self.cover.add(&self.automaton, &[state], Cause::Pair(watcher));
                    position += 1;
                }
            }
            *steps += 1;
            next += 1;
        }
        let causes = self.cover.contains(pair.state).then(|| self.causes(&[pair.state], steps));
        self.cover.truncate(closure);
        causes.map(|causes| Reason::Follows(causes, None))
    }

    fn find_replies(&mut self, steps: &mut usize) -> HashMap<Label, Reply> {
        let mut moves: BTreeMap<Label, BTreeMap<TermRef, TermRef>> = BTreeMap::new();
        for &(member, _) in &self.cover.members {
            for &(label, target) in self.automaton.moves(member).iter().filter(|(label, _)| *label != Label::Tau) {
                moves.entry(label).or_default().entry(target).or_insert(member);
                *steps += 3;
            }
        }
        let reply = |(label, moves): (Label, BTreeMap<_, _>)| {
            let (targets, movers) = moves.into_iter().unzip();
            (label, Reply { movers, targets: self.sets.insert_full(targets).0 })
        };
        moves.into_iter().map(reply).collect()
    }

    /// Assumes the pair, and queues the pairs that its moves lead to. None if its state accepts and its set does not.
    fn explore(&mut self, pair: Pair, origin: Origin, steps: &mut usize) -> Option<Reason> {
        let replies = self.replies.take().unwrap_or_else(|| self.find_replies(steps));
        let number = self.explored.len();
        let mut movers = Vec::new();
        let mut successors = Vec::new();
        for moves in self.automaton.moves(pair.state).chunk_by(|a, b| a.0 == b.0) {
            let label = moves[0].0;
            let reply = replies.get(&label);
            movers.extend(reply.iter().flat_map(|reply| &reply.movers));
            let set = match (label, reply) {
                (Label::Tau, _) => pair.set,
                (Label::Letter(_), None) => self.sets.insert_full(Vec::new()).0,
                (Label::Letter(_), Some(reply)) => reply.targets,
                (Label::Exit(_), None) => return None,
                (Label::Exit(_), Some(_)) => {
                    successors.push(None);
                    continue;
                }
            };
            for &(_, state) in moves {
                let pair = Pair { state, set };
                let origin = Origin::Move(number, label);
                successors.push(Some(pair));
                if label == Label::Tau {
                    self.drifting.push((pair, origin));
                } else if !self.reasons.contains_key(&pair) {
                    self.waiting.push(Reverse(Candidate {
                        depth: self.depth + 1,
                        size: self.sets[set].len(),
                        pair,
                        origin,
                    }));
                }
            }
        }
        self.replies = Some(replies);
        *steps += 4 * successors.len() + self.sets[pair.set].len();
        let load = |member: &&TermRef| self.by_member.get(&(pair.state, Some(**member))).map_or(0, Vec::len);
        let member = self.sets[pair.set].iter().min_by_key(load).copied();
        self.by_member.entry((pair.state, member)).or_default().push(number);
        if let Some(member) = member {
            self.watchers[member as usize].push(number);
        }
        let causes = self.causes(&movers, steps);
        self.explored.push(Explored { pair, origin, causes, successors });
        Some(Reason::Explored(number))
    }

    /// The letters that lead to a pair with this origin.
    fn word(&self, mut origin: Origin) -> Word {
        let mut letters = Vec::new();
        loop {
            match origin {
                Origin::Start { is_left } => {
                    letters.reverse();
                    return Word { letters, accepted_by: if is_left { Side::Left } else { Side::Right } };
                }
                Origin::Move(explored, label) => {
                    if let Label::Letter(letter) = label {
                        letters.push(letter);
                    }
                    origin = self.explored[explored].origin;
                }
            }
        }
    }
}
