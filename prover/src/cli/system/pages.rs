//! Hints that spare page faults, which take a third of the time on a large finite system. They act on Linux only.

/// What [`keep_spare_heap`] may add to the memory of each thread.
pub(in crate::cli) const SPARE_HEAP_BYTES: u64 = 64 << 20;
/// A smaller block gains less than the request costs.
const WORTH_ADVICE: usize = 128 << 10;

/// How a block came to be.
pub(in crate::cli) enum Origin {
    /// Asked for at this size, and so about to be filled.
    Reserved,
    /// Zeroed or resized; much of it may never be touched.
    Speculative,
}

/// Passes the block on, with its contents unchanged.
///
/// # Safety
/// `block` is null, or the start of `size` bytes that the caller owns.
#[inline]
pub(in crate::cli) unsafe fn advised(block: *mut u8, size: usize, origin: Origin) -> *mut u8 {
    if size >= WORTH_ADVICE && !block.is_null() {
        unsafe { advise(block, size, origin) };
    }
    block
}

#[cfg(target_os = "linux")]
unsafe fn advise(block: *mut u8, size: usize, origin: Origin) {
    use rustix::mm::{Advice, madvise};

    /// Below this, clearing a huge page can cost more than it saves.
    const WORTH_HUGE_PAGES: usize = 8 << 20;
    /// Asking for the real size may allocate. With larger pages, the kernel refuses the advice.
    const PAGE_BYTES: usize = 4096;

    let advice = match origin {
        _ if size >= WORTH_HUGE_PAGES => Advice::LinuxHugepage,
        Origin::Reserved => Advice::LinuxPopulateWrite,
        Origin::Speculative => return,
    };
    // Advice for only part of a mapping would split it, and the C library could no longer grow it without copying.
    let offset = block.addr() % PAGE_BYTES;
    // SAFETY: these are the pages that hold the block, and neither advice changes a byte. An older kernel refuses it.
    _ = unsafe { madvise(block.wrapping_sub(offset).cast(), offset + size, advice) };
}

#[cfg(not(target_os = "linux"))]
unsafe fn advise(_block: *mut u8, _size: usize, _origin: Origin) {}

/// Lets each thread's heap grow and shrink in large steps, so that freed pages are used again.
pub(in crate::cli) fn keep_spare_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it sets a number in the C library's allocator, and any value is valid.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, SPARE_HEAP_BYTES as libc::c_int)
    };
}

/// Lets all threads use the C library's first heap. Each further one takes more address space than a tight limit has.
pub(in crate::cli) fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it sets a number in the C library's allocator, and any value is valid.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// Has the C library give the pages that hold no block back to the system.
pub(in crate::cli) fn return_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches no block that is in use, and any thread may call it at any time.
    unsafe {
        libc::malloc_trim(0)
    };
}
