//! Turns Ctrl-C and a request to terminate into a note of their time, so that what is settled can still be written.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM};

/// The signal that has come, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static NOTICED: OnceLock<Instant> = OnceLock::new();

/// If the system refuses, the signals end the program as usual.
pub(in crate::cli) fn listen() {
    static LISTENING: OnceLock<bool> = OnceLock::new();
    LISTENING.get_or_init(|| register(Arc::clone(&SIGNAL)).is_ok());
}

/// When a signal was first noticed.
pub(in crate::cli) fn time() -> Option<Instant> {
    (SIGNAL.load(Relaxed) != 0).then(|| *NOTICED.get_or_init(Instant::now))
}

/// After Ctrl-C, ends the program by that signal: a shell stops a loop or a script only for a command that ends so.
pub(in crate::cli) fn pass_on_ctrl_c() {
    if cfg!(unix) && SIGNAL.load(Relaxed) == SIGINT as usize {
        _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}

#[cfg(unix)]
fn register(noted: Arc<AtomicUsize>) -> std::io::Result<()> {
    use std::time::Duration;

    /// By now the supervisor has ended the program, unless it is stuck in writing to a pipe that nobody reads.
    const PATIENCE: Duration = Duration::from_secs(5);
    /// The exit status of a run that has no verdict.
    const UNKNOWN: i32 = 3;

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let listener = move || {
        let Some(signal) = signals.forever().next() else { return };
        noted.store(signal as usize, Relaxed);
        std::thread::sleep(PATIENCE);
        pass_on_ctrl_c();
        signal_hook::low_level::exit(UNKNOWN);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(listener).map(drop)
}

#[cfg(not(unix))]
fn register(noted: Arc<AtomicUsize>) -> std::io::Result<()> {
    let register = |signal| signal_hook::flag::register_usize(signal, Arc::clone(&noted), signal as usize).map(drop);
    [SIGINT, SIGTERM].into_iter().try_for_each(register)
}
