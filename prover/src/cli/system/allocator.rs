//! Counts the heap, in all and by thread, so that the memory limit stops the search that is filling it.
//!
//! The resident size would not serve: it stays high after a search has freed its tables, and it names no thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

use super::pages::{Origin, advised};

/// What the system's allocator adds to a block, roughly.
const BLOCK_OVERHEAD: isize = 16;
/// A thread adds to the shared count only in steps of this size, so that threads do not contend for it.
const REPORTING_STEP: isize = 64 << 10;

static TOTAL: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    // These have no destructors and never allocate, so an allocator may use them at any time.
    static BALANCE: Cell<isize> = const { Cell::new(0) };
    static REPORTED: Cell<isize> = const { Cell::new(0) };
    static LARGEST: Cell<isize> = const { Cell::new(0) };
}

/// The system's allocator, with counts. `--memory` has no effect in a program that does not install it.
pub struct CountingAllocator;

#[inline]
fn record(change: isize) {
    let balance = BALANCE.get().wrapping_add(change);
    BALANCE.set(balance);
    let unreported = balance.wrapping_sub(REPORTED.get());
    if unreported.unsigned_abs() >= REPORTING_STEP as usize {
        TOTAL.fetch_add(unreported, Ordering::Relaxed);
        REPORTED.set(balance);
        LARGEST.set(LARGEST.get().max(change));
    }
}

#[inline]
fn counted(block: *mut u8, change: isize) -> *mut u8 {
    if !block.is_null() {
        record(change);
    }
    block
}

fn footprint(layout: Layout) -> isize {
    (layout.size() as isize).saturating_add(BLOCK_OVERHEAD)
}

// SAFETY: each method hands its arguments to `System` unchanged and returns its answer; `record` never unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { advised(System.alloc(layout), layout.size(), Origin::Reserved) }, footprint(layout))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { advised(System.alloc_zeroed(layout), layout.size(), Origin::Speculative) }, footprint(layout))
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let resized = unsafe { advised(System.realloc(block, layout, size), size, Origin::Speculative) };
        counted(resized, size as isize - layout.size() as isize)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) };
        record(-footprint(layout));
    }
}

/// The bytes that all threads hold.
pub(in crate::cli) fn heap_bytes() -> u64 {
    TOTAL.load(Ordering::Relaxed).max(0) as u64
}

/// Measures what this thread allocates from now on.
pub(in crate::cli) struct Gauge {
    start: isize,
}

impl Gauge {
    pub fn start() -> Self {
        LARGEST.set(0);
        Self { start: BALANCE.get() }
    }

    pub fn held_bytes(&self) -> u64 {
        BALANCE.get().wrapping_sub(self.start).max(0) as u64
    }

    /// The most that one request has added.
    pub fn largest_request(&self) -> u64 {
        LARGEST.get() as u64
    }
}
