//! Turns Ctrl-C and a request to terminate into a flag, so that what is settled can still be written.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

pub(in crate::cli) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// If the system refuses, the signals end the program as usual.
    pub fn listen() -> Self {
        let flag = Arc::new(AtomicBool::new(false));
        _ = raise_on_signal(Arc::clone(&flag));
        Self(flag)
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[cfg(unix)]
fn raise_on_signal(flag: Arc<AtomicBool>) -> std::io::Result<()> {
    use std::time::{Duration, Instant};

    /// `timeout` sends each signal twice in a row, which is not a user's insistence.
    const ECHO: Duration = Duration::from_secs(1);

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let listener = move || {
        let mut first = None;
        for signal in &mut signals {
            flag.store(true, Ordering::Relaxed);
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(listener).map(drop)
}

#[cfg(not(unix))]
fn raise_on_signal(flag: Arc<AtomicBool>) -> std::io::Result<()> {
    [SIGINT, SIGTERM]
        .into_iter()
        .try_for_each(|signal| signal_hook::flag::register(signal, Arc::clone(&flag)).map(drop))
}
