//! Recursion as deep as a model's stacks are long.

/// Runs a recursive call, on a fresh piece of call stack if this one is nearly full.
#[inline]
pub fn deeper<T>(call: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 8 << 20, call)
}
