//! Shares work among threads that have large stacks, and are under the limits of the task that starts them.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::supervisor::Post;
use super::system::machine::Machine;

/// Items are started, and results returned, in the order given. The calling thread takes part.
pub(super) fn map<'a, T: Sync, R: Send>(machine: &Machine, items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    let threads = if items.len() > 1 { machine.threads().min(items.len()) } else { 1 };
    let stack_bytes = machine.stack_bytes() as usize;
    let next = AtomicUsize::new(0);
    let post = Post::current();
    let worker = || {
        Post::occupy(post);
        let mut done = Vec::new();
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(position) else { return done };
            done.push((position, work(item)));
        }
    };
    let mut done = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
        let mut done = stacker::maybe_grow(stack_bytes / 2, stack_bytes, worker);
        done.extend(helpers.into_iter().flat_map(|helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic))));
        done
    });
    done.sort_unstable_by_key(|&(position, _)| position);
    done.into_iter().map(|(_, result)| result).collect()
}

/// Does `aside` on another thread, if the machine has one.
pub(super) fn join<A, B: Send>(machine: &Machine, main: impl FnOnce() -> A, aside: impl Fn() -> B + Sync) -> (A, B) {
    let post = Post::current();
    let aside = || {
        Post::occupy(post);
        aside()
    };
    thread::scope(|scope| {
        let helper = (machine.threads() > 1).then(|| thread::Builder::new().spawn_scoped(scope, aside).ok()).flatten();
        (main(), helper.map_or_else(aside, |helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic))))
    })
}
