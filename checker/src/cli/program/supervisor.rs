//! Holds the whole run to `--timeout` and `--memory`.
//!
//! All the work, from reading the files on, is done on another thread, which reports each thing that it finds. This
//! thread only gathers the reports and watches the limits, so it can end the run whatever the other is busy with.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pdacert_certs::limits::FILE_BYTES;

use super::outcome::{Cut, News, Outcome};
use super::parallel;
use super::verify::{Files, Options, verify};
use crate::Stop;
use crate::cli::{Failure, Status, show_bytes};

/// In this time a thread fills a megabyte or two of new memory at most.
const WATCH_INTERVAL: Duration = Duration::from_millis(1);
/// As much as a main thread usually has, for the deepest nesting of tuples.
const STACK_BYTES: usize = 8 << 20;

/// The limits of one run.
pub(super) struct Allowance {
    pub start: Instant,
    pub time: Option<Duration>,
    /// Resident bytes of the whole process.
    pub memory: Option<u64>,
}

impl Allowance {
    fn cut(&self) -> Option<Cut> {
        if let Some(time) = self.time.filter(|&time| self.start.elapsed() >= time) {
            let reason = format!("the time limit of {} s was reached", time.as_secs_f64());
            return Some(Cut { limit: "time", reason });
        }
        let memory = self.memory.filter(|&memory| resident_bytes().is_some_and(|bytes| bytes > memory))?;
        Some(memory_cut(memory))
    }

    /// A file is read whole, and faster than the memory is watched, so one that cannot fit is not begun.
    fn cut_beforehand(&self, files: &Files) -> Option<Cut> {
        let memory = self.memory?;
        let mut found = files.model.iter().chain([&files.certificate]).flat_map(|path| path.metadata());
        // A file past the limit of the format is refused as such, without being read.
        found.any(|file| file.len() > memory && file.len() <= FILE_BYTES).then(|| memory_cut(memory))
    }
}

fn memory_cut(memory: u64) -> Cut {
    Cut { limit: "memory", reason: format!("the memory limit of {} was reached", show_bytes(memory)) }
}

fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}

/// One outcome for each certificate. The work may still go on when this returns, until the process ends.
pub(super) fn run(all_files: Vec<Files>, options: Options, allowance: &Allowance) -> Result<Vec<Outcome>, Failure> {
    let failure = |message: String| Failure { status: Status::Usage, message };
    if allowance.memory.is_some() && resident_bytes().is_none() {
        return Err(failure("--memory cannot be kept, since this system does not tell how much is in use".to_owned()));
    }
    let mut outcomes: Vec<Outcome> = all_files.iter().cloned().map(Outcome::new).collect();
    let mut tasks = Vec::new();
    for (task, files) in all_files.into_iter().enumerate() {
        match allowance.cut_beforehand(&files) {
            Some(cut) => outcomes[task].cut_short(&cut),
            None => tasks.push((task, files)),
        }
    }
    let mut unfinished = tasks.len();
    let (sender, receiver) = mpsc::channel();
    let is_over = Arc::new(AtomicBool::new(false));
    let stop: Stop = Arc::new({
        let is_over = Arc::clone(&is_over);
        move || is_over.load(Ordering::Relaxed)
    });
    let work = move || {
        let jobs_for_each = options.jobs / tasks.len().max(1);
        parallel::for_each(&tasks, options.jobs, |_, (task, files)| {
            verify(files, &options, jobs_for_each, &stop, &|news| _ = sender.send((*task, news)));
        });
    };
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    let worker = worker.map_err(|error| failure(format!("cannot start a thread: {error}")))?;

    let interval = if allowance.time.is_some() || allowance.memory.is_some() { WATCH_INTERVAL } else { Duration::MAX };
    let mut last_watch: Option<Instant> = None;
    while unfinished > 0 {
        if last_watch.is_none_or(|last| last.elapsed() >= interval) {
            last_watch = Some(Instant::now());
            if let Some(cut) = allowance.cut() {
                outcomes.iter_mut().for_each(|outcome| outcome.cut_short(&cut));
                break;
            }
        }
        match receiver.recv_timeout(interval) {
            Ok((task, news)) => {
                unfinished -= usize::from(matches!(news, News::Finished));
                outcomes[task].note(news);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                resume_unwind(worker.join().expect_err("only a panic ends the work before each task is finished"))
            }
        }
    }
    // No report is read after this, so a check that is stopped cannot be mistaken for a rejection.
    is_over.store(true, Ordering::Relaxed);
    Ok(outcomes)
}
