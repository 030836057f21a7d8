//! Turns are counted in steps, so that the proof found never depends on the clock.

use pdacert_certs::AnyProof;

use super::Turn;
use super::learnt::{Knowledge, Learnt};

/// A limit that ends the search for a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The time is up.
    Time,
    /// The memory is full.
    Memory,
    /// The user has asked to stop.
    Interrupt,
}

/// Why an engine must return at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It has spent the steps of its turn, and will get another.
    TurnOver,
    /// The whole search is over.
    Limit(Limit),
}

/// The result of work that a [`Meter`] may cut short.
pub type Metered<T> = Result<T, Halt>;

/// Where the search for a claim stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The name of the engine whose turn it is.
    pub engine: &'static str,
    /// Counted from 0. Each engine has one turn in a round.
    pub round: u32,
    /// The steps spent in all turns together.
    pub steps: u64,
}

/// Called about once a millisecond; it ends the search by naming a limit.
pub type Watch<'a> = &'a dyn Fn(Progress) -> Option<Limit>;

/// A step is about one hash-table access.
const STEPS_BETWEEN_POLLS: u64 = 1 << 14;

/// An engine's line to its caller: it counts the engine's steps, says when to stop, and takes its reports.
pub struct Meter<'a> {
    watch: Watch<'a>,
    knowledge: Knowledge,
    listener: &'a dyn Fn(Knowledge),
    handed_in: Option<AnyProof>,
    progress: Progress,
    turn_ends: u64,
    next_poll: u64,
}

impl crate::collections::budget::Budget for Meter<'_> {
    type Stop = Halt;

    #[inline]
    fn spend(&mut self, steps: usize) -> Metered<()> {
        Meter::spend(self, steps)
    }
}

impl<'a> Meter<'a> {
    /// A meter whose first turn has no end.
    pub fn new(watch: Watch<'a>) -> Self {
        Self::with_listener(watch, &|_| ())
    }

    /// `listener` hears all that is known whenever that grows, so it has it even if the search never returns.
    pub(crate) fn with_listener(watch: Watch<'a>, listener: &'a dyn Fn(Knowledge)) -> Self {
        Self {
            watch,
            knowledge: Knowledge::default(),
            listener,
            handed_in: None,
            progress: Progress::default(),
            turn_ends: u64::MAX,
            next_poll: STEPS_BETWEEN_POLLS,
        }
    }

    /// Notes a fact about the claim, to be reported if it stays unsettled.
    pub fn learn(&mut self, learnt: Learnt) {
        let before = self.knowledge;
        self.knowledge.add(learnt);
        if self.knowledge != before {
            (self.listener)(self.knowledge);
        }
    }

    /// All that the engines have learnt so far.
    pub fn knowledge(&self) -> Knowledge {
        self.knowledge
    }

    /// Ends an engine's work with a proof of any format version, where [`Turn::Found`] holds version 1 alone.
    /// The engine returns the turn that this gives.
    pub fn hand_in(&mut self, proof: impl Into<AnyProof>) -> Turn {
        self.handed_in = Some(proof.into());
        Turn::Resign
    }

    pub(crate) fn take_handed_in(&mut self) -> Option<AnyProof> {
        self.handed_in.take()
    }

    /// Begins a turn of `steps` steps.
    pub fn start_turn(&mut self, engine: &'static str, round: u32, steps: u64) {
        self.progress = Progress { engine, round, steps: self.progress.steps };
        self.turn_ends = self.progress.steps.saturating_add(steps);
    }

    /// The round of the present turn, from 0.
    pub fn round(&self) -> u32 {
        self.progress.round
    }

    /// The steps spent in all turns together.
    pub fn spent(&self) -> u64 {
        self.progress.steps
    }

    /// The steps that remain of the present turn.
    pub fn left_in_turn(&self) -> u64 {
        self.turn_ends.saturating_sub(self.progress.steps)
    }

    /// Lets the turn run to its end. For writing out a proof that has been found.
    pub fn extend_turn(&mut self) {
        self.turn_ends = u64::MAX;
    }

    /// Gives `work` this many steps, whatever is left of the turn. None if they do not suffice.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Metered<T>) -> Metered<Option<T>> {
        let turn_ends = std::mem::replace(&mut self.turn_ends, self.progress.steps.saturating_add(steps));
        let result = work(self);
        self.turn_ends = turn_ends;
        match result {
            Err(Halt::TurnOver) => Ok(None),
            result => result.map(Some),
        }
    }

    /// Runs another search, with a meter of its own that reports [`Limit::Time`] after this many steps.
    #[cfg(feature = "cli")]
    pub(crate) fn for_steps<T>(&self, steps: u64, search: impl FnOnce(&mut Meter) -> T) -> T {
        let watch = |progress: Progress| (self.watch)(progress).or((progress.steps > steps).then_some(Limit::Time));
        search(&mut Meter::new(&watch))
    }

    /// Counts steps, and fails once the turn is over or a limit is met.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Metered<()> {
        self.progress.steps += steps as u64;
        if self.progress.steps >= self.next_poll {
            self.next_poll = self.progress.steps + STEPS_BETWEEN_POLLS;
            if let Some(limit) = (self.watch)(self.progress) {
                return Err(Halt::Limit(limit));
            }
        }
        if self.progress.steps > self.turn_ends { Err(Halt::TurnOver) } else { Ok(()) }
    }
}
