//! Holds all work to the limits of time and memory, whether or not that work looks at them.
//!
//! Work runs as tasks on worker threads. The main thread runs none: it watches, prints and ends the program, and never
//! waits for anything that a task holds. A search that polls its meter stops by itself at a limit, and frees its
//! memory. Any other task that overstays its grace, or waits in the allocator with no hope of memory, is *given up*: the
//! supervisor reports the limit in place of its result, and leaves its thread behind.

mod memory;
mod post;

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{ptr, thread};

use self::memory::MemoryGuard;
use self::post::{Board, State, lock};
pub(super) use self::post::{Post, Searched, is_in_vain, preparing, told_to_stop};
use super::system::machine::Machine;
use super::system::{interrupt, pages};
use super::tuning::{GRACE_TO_WORK, HASTE, STARVING_LOOKS, TICK};
use crate::engine::Knowledge;
use crate::engine::meter::{Limit, Progress};

/// The call stack of a worker for which the system has no room otherwise.
const SMALL_STACK_BYTES: usize = 8 << 20;

/// The time that a task may take.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub limit: Duration,
    /// What earlier tasks have used of the limit. It may be more than all of it.
    pub used: Duration,
    /// How long past the limit the task is given up.
    pub grace: Duration,
}

impl Allowance {
    fn deadline(self, now: Instant) -> Option<Instant> {
        now.checked_add(self.limit).map(|end| end.checked_sub(self.used).unwrap_or(now))
    }
}

/// Why a task has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    Limit(Limit),
    Panic,
}

/// A task that is over, or has been given up.
pub(super) struct Ended<K, R> {
    pub key: K,
    pub result: Result<R, Cut>,
    pub spent: Duration,
    pub knowledge: Knowledge,
    /// It was cut off within [`preparing`].
    pub was_preparing: bool,
}

type Work<R> = Box<dyn FnOnce(&Post) -> R + Send>;

struct Worker<R> {
    post: &'static Post,
    inbox: Sender<Work<R>>,
}

struct Running<K, R> {
    key: K,
    worker: Worker<R>,
    began: Instant,
    grace: Duration,
}

/// Runs tasks that are named by keys `K` and give results `R`.
pub(super) struct Supervisor<K, R> {
    machine: Arc<Machine>,
    memory: MemoryGuard,
    board: Arc<Board>,
    idle: Vec<Worker<R>>,
    running: Vec<Running<K, R>>,
    ended: VecDeque<Ended<K, R>>,
    sender: Sender<(&'static Post, Result<R, Cut>)>,
    results: Receiver<(&'static Post, Result<R, Cut>)>,
    next_look: Instant,
    /// At how many looks in a row every task has been waiting for memory.
    starving_looks: u32,
    /// The process is so large that no further task may start.
    is_out_of_memory: bool,
}

impl<K, R: Send + 'static> Supervisor<K, R> {
    pub fn new(machine: Arc<Machine>) -> Self {
        interrupt::listen();
        if machine.threads() == 1 && machine.has_limited_address_space() {
            pages::share_one_arena();
        }
        let (sender, results) = mpsc::channel();
        Self {
            memory: MemoryGuard::new(&machine),
            machine,
            board: Arc::default(),
            idle: Vec::new(),
            running: Vec::new(),
            ended: VecDeque::new(),
            sender,
            results,
            next_look: Instant::now() + TICK,
            starving_looks: 0,
            is_out_of_memory: false,
        }
    }

    /// Whether no task is under way, and [`wait`](Self::wait) has given every result.
    pub fn is_idle(&self) -> bool {
        self.running.is_empty() && self.ended.is_empty()
    }

    /// Whether there is a thread, and memory, for another task.
    pub fn has_room(&self) -> bool {
        let is_fed = self.running.iter().all(|task| !task.worker.post.is_starving());
        is_fed && self.running.len() + self.ended.len() < self.machine.threads()
    }

    /// Tells first attempts whether to give way.
    pub fn announce_queue(&self, has_queue: bool) {
        self.board.has_queue.store(has_queue, Relaxed);
    }

    /// The searches under way, with the time that each has taken.
    pub fn searches(&self) -> impl Iterator<Item = (&K, Duration, Progress)> {
        self.running
            .iter()
            .filter_map(|task| Some((&task.key, task.began.elapsed(), task.worker.post.state().progress?)))
    }

    pub fn start(&mut self, key: K, allowance: Allowance, work: impl FnOnce(&Post) -> R + Send + 'static) {
        let began = Instant::now();
        let deadline = allowance.deadline(began);
        let worker = match overdue(deadline, allowance.grace, began) {
            Some(limit) => Err(limit),
            None if self.is_out_of_memory => Err(Limit::Memory),
            None => self.idle.pop().or_else(|| self.hire()).ok_or(Limit::Memory),
        };
        match worker {
            Ok(worker) => {
                *worker.post.state() = State { deadline, ..State::default() };
                worker.post.account.reset();
                lock(&self.board.posts).push(worker.post);
                worker.inbox.send(Box::new(work)).expect("a worker lives until its inbox is dropped");
                self.running.push(Running { key, worker, began, grace: allowance.grace });
            }
            Err(limit) => self.ended.push_back(Ended {
                key,
                result: Err(Cut::Limit(limit)),
                spent: Duration::ZERO,
                knowledge: Knowledge::default(),
                was_preparing: false,
            }),
        }
    }

    fn hire(&self) -> Option<Worker<R>> {
        let post = Post::new(Arc::clone(&self.board));
        [self.machine.stack_bytes() as usize, SMALL_STACK_BYTES].into_iter().find_map(|stack_bytes| {
            let (inbox, tasks) = mpsc::channel::<Work<R>>();
            let results = self.sender.clone();
            let serve = move || {
                for work in tasks {
                    Post::occupy(Some(post));
                    let result = catch_unwind(AssertUnwindSafe(|| work(post))).map_err(|_| Cut::Panic);
                    Post::occupy(None);
                    _ = results.send((post, result));
                }
            };
            thread::Builder::new().stack_size(stack_bytes).spawn(serve).ok().map(|_| Worker { post, inbox })
        })
    }

    /// Waits a moment for a task to end.
    pub fn wait(&mut self) -> Option<Ended<K, R>> {
        if self.ended.is_empty() {
            let first = self.results.recv_timeout(self.next_look.saturating_duration_since(Instant::now()));
            // Every result that is there counts, so that no finished task is taken for overdue.
            let results: Vec<_> = first.into_iter().chain(self.results.try_iter()).collect();
            for (post, result) in results {
                if let Some(position) = self.running.iter().position(|task| ptr::eq(task.worker.post, post)) {
                    let worker = self.end(position, result);
                    self.idle.push(worker);
                }
            }
            if Instant::now() >= self.next_look {
                self.enforce_time();
                self.enforce_memory();
                self.next_look = Instant::now() + TICK;
            }
        }
        self.ended.pop_front()
    }

    fn end(&mut self, position: usize, result: Result<R, Cut>) -> Worker<R> {
        let Running { key, worker, began, .. } = self.running.remove(position);
        lock(&self.board.posts).retain(|&post| !ptr::eq(post, worker.post));
        let state = *worker.post.state();
        self.ended.push_back(Ended {
            key,
            result: state.stopped_by.map_or(result, |limit| Err(Cut::Limit(limit))),
            spent: began.elapsed(),
            knowledge: state.knowledge,
            was_preparing: state.is_preparing,
        });
        worker
    }

    fn give_up(&mut self, position: usize, limit: Limit) {
        self.running[position].worker.post.account.close();
        if limit == Limit::Memory {
            self.memory.make_room();
        }
        self.end(position, Err(Cut::Limit(limit)));
    }

    fn enforce_time(&mut self) {
        let now = Instant::now();
        for position in (0..self.running.len()).rev() {
            let Running { worker: Worker { post, .. }, grace, .. } = self.running[position];
            let deadline = post.state().deadline;
            match overdue(deadline, grace, now) {
                Some(Limit::Time) if post.is_starving() => self.give_up(position, Limit::Memory),
                Some(limit) => self.give_up(position, limit),
                None => {}
            }
        }
    }

    fn enforce_memory(&mut self) {
        if !self.memory.holds() {
            self.is_out_of_memory = true;
            (0..self.running.len()).rev().for_each(|position| self.give_up(position, Limit::Memory));
        }
        let posts = || self.running.iter().map(|task| task.worker.post);
        let need = |post: &Post| post.account.held_bytes().saturating_add(post.account.awaited_bytes());
        match posts().enumerate().max_by_key(|&(_, post)| need(post)) {
            Some((greediest, _)) if posts().all(Post::is_starving) => {
                self.starving_looks += 1;
                if self.starving_looks == 1 {
                    self.memory.trim_soon();
                } else if self.starving_looks >= STARVING_LOOKS {
                    self.starving_looks = 0;
                    self.give_up(greediest, Limit::Memory);
                }
            }
            _ => self.starving_looks = 0,
        }
    }
}

/// The limit whose grace has run out.
fn overdue(deadline: Option<Instant>, grace: Duration, now: Instant) -> Option<Limit> {
    let is_past = |moment: Option<Instant>, grace| moment.is_some_and(|moment| now.duration_since(moment) >= grace);
    if is_past(interrupt::time(), grace - HASTE) {
        Some(Limit::Interrupt)
    } else {
        is_past(deadline, grace).then_some(Limit::Time)
    }
}

/// Runs one task, and waits for its end.
pub(super) fn alone<R: Send + 'static>(
    machine: &Arc<Machine>,
    limit: Duration,
    work: impl FnOnce() -> R + Send + 'static,
) -> Ended<(), R> {
    let mut supervisor = Supervisor::new(Arc::clone(machine));
    supervisor.start((), Allowance { limit, used: Duration::ZERO, grace: GRACE_TO_WORK }, |_| work());
    loop {
        if let Some(ended) = supervisor.wait() {
            return ended;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn machine() -> Arc<Machine> {
        Arc::new(Machine::new(None, None))
    }

    #[test]
    fn a_task_that_never_looks_at_the_clock_is_given_up() {
        let (_keep_waiting, never) = mpsc::channel::<()>();
        let ended = alone(&machine(), Duration::ZERO, move || preparing(|| never.recv()));
        assert_eq!((ended.result, ended.was_preparing), (Err(Cut::Limit(Limit::Time)), true));
    }

    #[test]
    fn a_task_that_was_told_to_stop_has_no_result() {
        assert_eq!(alone(&machine(), Duration::ZERO, told_to_stop).result, Err(Cut::Limit(Limit::Time)));
        assert_eq!(alone(&machine(), Duration::MAX, told_to_stop).result, Ok(false));
    }

    #[test]
    fn a_panic_ends_only_its_task() {
        assert_eq!(alone(&machine(), Duration::MAX, || panic!("a fault")).result, Err::<(), _>(Cut::Panic));
    }
}
