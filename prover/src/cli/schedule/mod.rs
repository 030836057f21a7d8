//! Shares the work on any number of models among threads, and prints each result as soon as those before it are out.

mod case;
mod queue;

use std::sync::Arc;
use std::time::Duration;

use pdacert_check::cli::show_bytes;

use self::case::{Case, Done};
use self::queue::{Assignment, Occasion, Queue, Task};
use super::console::Console;
use super::order::Request;
use super::report::{Context, ModelReport, Printer};
use super::supervisor::{Ended, Supervisor};
use super::system::allocator::heap_bytes;
use super::tuning::BATCH_BYTES;
use crate::engine::meter::Progress;

struct Schedule<'a> {
    context: &'a Context,
    supervisor: Supervisor<Assignment, Done>,
    cases: Vec<Case>,
    queue: Queue,
    /// The number of cases whose reading has been queued.
    opened: usize,
    /// The size of the files of those among them that are not complete.
    open_bytes: u64,
    /// A search that needs all the memory is under way.
    is_exclusive: bool,
}

/// One complete report per request.
pub(super) fn run(requests: Vec<Request>, context: &Context, console: &mut Console) -> Vec<ModelReport> {
    let mut schedule = Schedule {
        context,
        supervisor: Supervisor::new(Arc::clone(&context.machine)),
        cases: requests.into_iter().map(Case::new).collect(),
        queue: Queue::default(),
        opened: 0,
        open_bytes: 0,
        is_exclusive: false,
    };
    let mut printer = Printer::default();
    loop {
        schedule.start_tasks();
        while schedule.cases.get(printer.model()).is_some_and(|case| printer.advance(&case.report, context, console)) {}
        if printer.model() == schedule.cases.len() {
            return schedule.cases.into_iter().map(|case| case.report).collect();
        }
        match schedule.supervisor.wait() {
            Some(ended) => schedule.take(ended),
            None => console.show_progress(|| schedule.progress_line()),
        }
    }
}

impl Schedule<'_> {
    fn start_tasks(&mut self) {
        loop {
            if !self.queue.has_new_work() && self.opened < self.cases.len() && self.open_bytes < BATCH_BYTES {
                self.queue.push(self.opened, Task::Read);
                self.open_bytes += self.cases[self.opened].bytes;
                self.opened += 1;
            }
            if self.is_exclusive || !self.supervisor.has_room() {
                break;
            }
            let Some((model, task)) = self.queue.pop(!self.supervisor.is_idle()) else { break };
            let context = self.context;
            if let Some((allowance, work)) = self.update(model, |case, next| case.begin(task, context, next)) {
                self.is_exclusive = matches!(task, Task::Search(_, Occasion::Alone));
                self.supervisor.start((model, task), allowance, work);
            }
        }
        self.supervisor.announce_queue(self.queue.has_new_work());
    }

    fn take(&mut self, ended: Ended<Assignment, Done>) {
        let Ended { key: (model, task), result, spent, knowledge, was_preparing } = ended;
        let ended = Ended { key: task, result, spent, knowledge, was_preparing };
        let context = self.context;
        self.is_exclusive = false;
        self.update(model, |case, next| case.end(ended, context, next));
    }

    /// Lets a case move on, and queues the tasks that it then needs.
    fn update<T>(&mut self, model: usize, step: impl FnOnce(&mut Case, &mut Vec<Task>) -> T) -> T {
        let case = &mut self.cases[model];
        let mut next = Vec::new();
        let result = step(case, &mut next);
        if case.report.saved.is_some() {
            self.open_bytes -= std::mem::take(&mut case.bytes);
        }
        next.into_iter().for_each(|task| self.queue.push(model, task));
        result
    }

    /// Of the searches under way, the one that the output waits for.
    fn progress_line(&self) -> Option<String> {
        let searches = self.supervisor.searches().filter_map(|(&(model, task), spent, progress)| match task {
            Task::Search(position, _) => Some(((model, position), spent, progress)),
            _ => None,
        });
        let ((model, position), spent, progress): (_, Duration, Progress) = searches.min_by_key(|search| search.0)?;
        let report = &self.cases[model].report;
        let claims = || self.cases.iter().flat_map(|case| &case.report.claims);
        let stage = match progress.engine {
            "" => "compiling".to_owned(),
            engine => format!("round {} ({engine})", progress.round),
        };
        Some(format!(
            "[{}/{}] {}: {:.1} s, {}, {stage}; Ctrl-C keeps what is settled",
            claims().filter(|claim| claim.is_final).count(),
            claims().count() + self.cases.len() - self.opened,
            report.title_of(position),
            (report.claims[position].spent + spent).as_secs_f64(),
            show_bytes(heap_bytes()),
        ))
    }
}
