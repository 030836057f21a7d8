//! The tasks that are waiting for a thread, and the order in which they get one.

use std::collections::VecDeque;

use crate::cli::supervisor::Cut;

/// A piece of work on a model. A number is the position of a claim among those that were asked for.
#[derive(Clone, Copy)]
pub(super) enum Task {
    Read,
    /// Lists the claims of a model whose reading was cut off.
    Skim(Cut),
    Lint,
    /// See [`crate::cli::job::Job::prepare`].
    Prepare,
    Search(usize, Occasion),
    /// Looks for an earlier proof of a claim that the search has not settled.
    Recall(usize),
    /// Finds the model's class, for a claim that stays unknown.
    Classify(usize),
    Save,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    /// It gives way to other work after a glance.
    First,
    /// It has given way once.
    Again,
    /// It met the memory limit beside other tasks, and now gets all of the memory.
    Alone,
}

/// A task, with the position of its model.
pub(super) type Assignment = (usize, Task);

#[derive(Default)]
pub(super) struct Queue {
    /// Brief work on which a result waits.
    urgent: VecDeque<Assignment>,
    first: VecDeque<Assignment>,
    again: VecDeque<Assignment>,
    alone: VecDeque<Assignment>,
}

impl Queue {
    pub fn push(&mut self, model: usize, task: Task) {
        let line = match task {
            Task::Search(_, Occasion::First) | Task::Read => &mut self.first,
            // No search should give way to what is only meant to help it.
            Task::Search(_, Occasion::Again) | Task::Prepare => &mut self.again,
            Task::Search(_, Occasion::Alone) => &mut self.alone,
            Task::Skim(_) | Task::Lint | Task::Recall(_) | Task::Classify(_) | Task::Save => &mut self.urgent,
        };
        line.push_back((model, task));
    }

    /// Whether some task has had no turn yet.
    pub fn has_new_work(&self) -> bool {
        !self.urgent.is_empty() || !self.first.is_empty()
    }

    /// The next task. One that needs all the memory is given only if nothing else `is_running`.
    pub fn pop(&mut self, is_running: bool) -> Option<Assignment> {
        let in_company = [&mut self.urgent, &mut self.first, &mut self.again].into_iter().find_map(VecDeque::pop_front);
        in_company.or_else(|| if is_running { None } else { self.alone.pop_front() })
    }
}
