//! Runs a program, and reads what it used from the operating system.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub wall_seconds: f64,
    /// User and system time of all threads.
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

impl Usage {
    /// Of one program run after another.
    pub fn add(&mut self, other: Self) {
        self.wall_seconds += other.wall_seconds;
        self.cpu_seconds += other.cpu_seconds;
        self.peak_bytes = self.peak_bytes.max(other.peak_bytes);
    }
}

pub struct Run {
    pub usage: Usage,
    /// By claim.
    pub verdicts: Vec<String>,
}

/// No more runs are started once this many seconds have gone into one command.
const PATIENCE: f64 = 1.0;

/// The least usage of up to `runs` runs of a command that prints its verdicts as JSON. `reset` precedes each.
pub fn best_of(runs: u32, command: &mut Command, reset: impl Fn()) -> Result<Run> {
    let began = Instant::now();
    reset();
    let mut best = once(command)?;
    for _ in (1..runs).take_while(|_| began.elapsed().as_secs_f64() < PATIENCE) {
        reset();
        let Usage { wall_seconds, cpu_seconds, peak_bytes } = once(command)?.usage;
        best.usage.wall_seconds = best.usage.wall_seconds.min(wall_seconds);
        best.usage.cpu_seconds = best.usage.cpu_seconds.min(cpu_seconds);
        best.usage.peak_bytes = best.usage.peak_bytes.min(peak_bytes);
    }
    Ok(best)
}

fn once(command: &mut Command) -> Result<Run> {
    let mut errors = tempfile::NamedTempFile::new()?;
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.reopen()?);
    let began = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let mut output = String::new();
    child.stdout.take().context("no output")?.read_to_string(&mut output)?;
    let ended = child.wait4()?;
    let usage = Usage {
        wall_seconds: began.elapsed().as_secs_f64(),
        cpu_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
        peak_bytes: ended.rusage.maxrss,
    };
    let mut message = String::new();
    errors.read_to_string(&mut message)?;
    let has_verdicts = matches!(ended.status.code(), Some(0 | 1 | 3)) && !output.is_empty();
    ensure!(has_verdicts, "{command:?} ended with {}: {}", ended.status, message.trim());
    let report: serde_json::Value = serde_json::from_str(&output)?;
    let claims = report["claims"].as_array().with_context(|| format!("{command:?} lists no claims"))?;
    let verdicts = claims.iter().map(|claim| claim["verdict"].as_str().unwrap_or("unknown").to_owned()).collect();
    Ok(Run { usage, verdicts })
}
