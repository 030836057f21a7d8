//! What a task and the supervisor know of each other.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::cli::system::allocator::{self, Account};
use crate::cli::system::interrupt;
use crate::cli::tuning::{BYTES_BESIDE_HEAP, GLANCE};
use crate::engine::Knowledge;
use crate::engine::meter::{Limit, Meter, Progress};

thread_local! {
    static CURRENT: Cell<Option<&'static Post>> = const { Cell::new(None) };
}

/// What all tasks can see.
#[derive(Default)]
pub(super) struct Board {
    /// The posts of the tasks under way.
    pub posts: Mutex<Vec<&'static Post>>,
    /// Whether work that has had no turn yet is waiting for a thread.
    pub has_queue: AtomicBool,
}

/// The place of one worker thread. It is never freed, since the allocator refers to it.
pub(in crate::cli) struct Post {
    pub(super) account: Account,
    board: Arc<Board>,
    state: Mutex<State>,
}

/// No task allocates while it holds the lock on this, so the supervisor can always get it.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    /// None for no limit.
    pub deadline: Option<Instant>,
    /// The task is computing, or waiting for, something that other tasks need too.
    pub is_preparing: bool,
    /// None unless it is searching.
    pub progress: Option<Progress>,
    pub knowledge: Knowledge,
    /// The limit for which [`told_to_stop`] has said yes.
    pub stopped_by: Option<Limit>,
}

/// The result of a search.
pub(in crate::cli) struct Searched<T> {
    pub result: T,
    /// It was ended for the sake of other tasks, and deserves another attempt.
    pub gave_way: Option<Limit>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Post {
    pub(super) fn new(board: Arc<Board>) -> &'static Self {
        Box::leak(Box::new(Self { account: Account::default(), board, state: Mutex::default() }))
    }

    /// The post of the task that this thread works for.
    pub fn current() -> Option<&'static Self> {
        CURRENT.get()
    }

    /// Lets this thread work for a task, under its limits, or for none.
    pub fn occupy(post: Option<&'static Self>) {
        CURRENT.set(post);
        Account::charge(post.map(|post| &post.account));
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub(super) fn is_starving(&self) -> bool {
        self.account.awaited_bytes() > 0
    }

    fn time_limit(&self) -> Option<Limit> {
        if interrupt::time().is_some() {
            return Some(Limit::Interrupt);
        }
        self.state().deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Limit::Time)
    }

    /// Runs a search with a meter that ends it at the limits, early enough for it to free its memory.
    /// A `first_attempt` also gives way to waiting work after a glance.
    pub fn search<T>(&self, first_attempt: bool, search: impl FnOnce(&mut Meter) -> T) -> Result<Searched<T>, Limit> {
        if let Some(limit) = self.time_limit() {
            return Err(limit);
        }
        let began = Instant::now();
        let gave_way = Cell::new(None);
        let watch = |progress: Progress| {
            self.state().progress = Some(progress);
            if let Some(limit) = self.time_limit() {
                Some(limit)
            } else if first_attempt && self.board.has_queue.load(Relaxed) && began.elapsed() >= GLANCE {
                gave_way.set(Some(Limit::Time));
                Some(Limit::Time)
            } else if self.account.is_closed() || self.must_free_memory() {
                gave_way.set((lock(&self.board.posts).len() > 1).then_some(Limit::Memory));
                Some(Limit::Memory)
            } else {
                None
            }
        };
        let listener = |knowledge| self.state().knowledge = knowledge;
        self.account.reset();
        self.state().progress = Some(Progress::default());
        let result = search(&mut Meter::with_listener(&watch, &listener));
        Ok(Searched { result, gave_way: gave_way.get() })
    }

    /// Tables grow by doubling, and a hash table holds its old block while it fills the new one. So there must be room
    /// for all of that before the next look; if there is not, the searches that hold more than the average give way.
    fn must_free_memory(&self) -> bool {
        let mut searches = 0;
        let mut search_bytes = 0;
        let mut awaited_bytes = 0;
        for post in lock(&self.board.posts).iter() {
            awaited_bytes = post.account.awaited_bytes().max(awaited_bytes);
            if post.state().progress.is_some() && !post.is_starving() {
                searches += 1;
                search_bytes += post.account.held_bytes();
            }
        }
        let growth = (search_bytes + self.account.largest_request()).saturating_add(awaited_bytes);
        let foreseen = (BYTES_BESIDE_HEAP + allocator::heap_bytes()).saturating_add(growth);
        foreseen > allocator::ceiling() && self.account.held_bytes() * searches >= search_bytes
    }
}

/// Marks `work` as something that other tasks need too. If it passes a limit, they are spared waiting for it.
pub(in crate::cli) fn preparing<T>(work: impl FnOnce() -> T) -> T {
    let Some(post) = Post::current() else { return work() };
    let was_preparing = std::mem::replace(&mut post.state().is_preparing, true);
    let result = work();
    post.state().is_preparing = was_preparing;
    result
}

/// Whether nobody will use what this thread is computing.
pub(in crate::cli) fn is_in_vain() -> bool {
    Post::current().is_some_and(|post| post.account.is_closed() && !post.state().is_preparing)
}

/// Whether the time of this thread's task is up. After a yes, the task counts as ended by the limit, whatever it returns.
pub(in crate::cli) fn told_to_stop() -> bool {
    let Some(post) = Post::current() else { return false };
    let limit = post.time_limit();
    post.state().stopped_by = limit;
    limit.is_some() || post.account.is_closed()
}
