//! Counts the heap, and keeps it under a ceiling.
//!
//! A thread that has an [`Account`] never sees an allocation fail. Where a request would pass the ceiling, or the system
//! refuses it, the thread waits inside the allocator, if need be for ever. The supervisor has no account, so it can
//! always see that, report, and end the program.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::time::Duration;
use std::{ptr, thread};

use super::pages::{Origin, advised};

/// What the system's allocator adds to a block, roughly.
const BLOCK_OVERHEAD: isize = 16;
/// A thread adds to the shared count only in steps of this size, so that threads do not contend for it.
const REPORTING_STEP: usize = 64 << 10;
/// How often a waiting thread asks again.
const RETRY: Duration = Duration::from_millis(10);

static TOTAL: AtomicIsize = AtomicIsize::new(0);
static CEILING: AtomicIsize = AtomicIsize::new(isize::MAX);

thread_local! {
    // These have no destructors and never allocate, so an allocator may use them at any time.
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
    static ACCOUNT: Cell<Option<&'static Account>> = const { Cell::new(None) };
}

/// The system's allocator, with counts. `--memory` is kept only roughly in a program that does not install it.
pub struct CountingAllocator;

/// What one task has taken from the heap.
#[derive(Default)]
pub(in crate::cli) struct Account {
    held: AtomicIsize,
    largest_request: AtomicIsize,
    /// The size of the request that it waits for, or 0.
    awaited: AtomicIsize,
    is_closed: AtomicBool,
}

impl Account {
    /// Charges this thread's requests to an account from now on, or to none.
    pub fn charge(account: Option<&'static Self>) {
        ACCOUNT.set(account);
    }

    pub fn reset(&self) {
        self.held.store(0, Relaxed);
        self.largest_request.store(0, Relaxed);
    }

    pub fn held_bytes(&self) -> u64 {
        self.held.load(Relaxed).max(0) as u64
    }

    pub fn largest_request(&self) -> u64 {
        self.largest_request.load(Relaxed) as u64
    }

    pub fn awaited_bytes(&self) -> u64 {
        self.awaited.load(Relaxed) as u64
    }

    /// Nobody waits for the task any more. It may go on while memory is plentiful, since its end frees what it holds.
    pub fn close(&self) {
        self.is_closed.store(true, Relaxed);
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }

    fn ceiling(&self) -> isize {
        CEILING.load(Relaxed) / if self.is_closed() { 2 } else { 1 }
    }
}

/// Makes a request to the system that changes the heap by `change` bytes.
#[inline]
fn counted(change: isize, request: impl Fn() -> *mut u8) -> *mut u8 {
    let unreported = UNREPORTED.get().saturating_add(change);
    if unreported.unsigned_abs() < REPORTING_STEP {
        let block = request();
        if !block.is_null() {
            UNREPORTED.set(unreported);
            return block;
        }
    }
    reported(change, &request)
}

#[cold]
fn reported(change: isize, request: &dyn Fn() -> *mut u8) -> *mut u8 {
    let unreported = UNREPORTED.get().saturating_add(change);
    // A thread that prints a panic holds the lock on standard error, which the supervisor needs.
    let account = ACCOUNT.get().filter(|_| !thread::panicking());
    loop {
        let ceiling = account.filter(|_| change > 0).map_or(isize::MAX, Account::ceiling);
        let raise = |total: isize| total.checked_add(unreported).filter(|&total| total <= ceiling);
        if TOTAL.fetch_update(Relaxed, Relaxed, raise).is_ok() {
            let block = request();
            if !block.is_null() {
                UNREPORTED.set(0);
                if let Some(account) = account {
                    account.held.fetch_add(unreported, Relaxed);
                    account.largest_request.fetch_max(change, Relaxed);
                    account.awaited.store(0, Relaxed);
                }
                return block;
            }
            TOTAL.fetch_sub(unreported, Relaxed);
            // The system has no more, so what the supervisor frees for its own use must not go to a task it has left.
            while account.is_some_and(Account::is_closed) {
                thread::sleep(Duration::MAX);
            }
        }
        let Some(account) = account else { return ptr::null_mut() };
        account.awaited.store(change.max(1), Relaxed);
        thread::sleep(RETRY);
    }
}

#[inline]
fn released(bytes: isize) {
    let unreported = UNREPORTED.get() - bytes;
    if unreported.unsigned_abs() < REPORTING_STEP {
        return UNREPORTED.set(unreported);
    }
    UNREPORTED.set(0);
    TOTAL.fetch_add(unreported, Relaxed);
    if let Some(account) = ACCOUNT.get() {
        account.held.fetch_add(unreported, Relaxed);
    }
}

fn footprint(layout: Layout) -> isize {
    (layout.size() as isize).saturating_add(BLOCK_OVERHEAD)
}

// SAFETY: each method hands its arguments to `System` unchanged, and returns the first block that it gives, or null. A
// request that has failed has changed nothing, so it may be repeated. Counting and waiting neither unwind nor allocate.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(footprint(layout), || unsafe { advised(System.alloc(layout), layout.size(), Origin::Reserved) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let request = || unsafe { advised(System.alloc_zeroed(layout), layout.size(), Origin::Speculative) };
        counted(footprint(layout), request)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let request = || unsafe { advised(System.realloc(block, layout, size), size, Origin::Speculative) };
        counted(size as isize - layout.size() as isize, request)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) };
        released(footprint(layout));
    }
}

/// The bytes that all threads hold.
pub(in crate::cli) fn heap_bytes() -> u64 {
    TOTAL.load(Relaxed).max(0) as u64
}

/// The size of the heap from which threads with an account wait.
pub(in crate::cli) fn ceiling() -> u64 {
    CEILING.load(Relaxed) as u64
}

pub(in crate::cli) fn set_ceiling(bytes: u64) {
    CEILING.store(bytes.try_into().unwrap_or(isize::MAX), Relaxed);
}

/// Address space that is neither counted nor touched. Dropping it makes room when the system has refused a request.
pub(in crate::cli) struct Reserve(*mut u8);

impl Reserve {
    const LAYOUT: Layout = Layout::new::<[u8; 16 << 20]>();

    pub fn take() -> Option<Self> {
        // SAFETY: the layout is not empty.
        let block = unsafe { System.alloc(Self::LAYOUT) };
        (!block.is_null()).then(|| Self(block))
    }
}

impl Drop for Reserve {
    fn drop(&mut self) {
        // SAFETY: `take` got this block from `System`, with this layout.
        unsafe { System.dealloc(self.0, Self::LAYOUT) };
    }
}
