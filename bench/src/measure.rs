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

    fn lower_to(&mut self, other: Self) {
        self.wall_seconds = self.wall_seconds.min(other.wall_seconds);
        self.cpu_seconds = self.cpu_seconds.min(other.cpu_seconds);
        self.peak_bytes = self.peak_bytes.min(other.peak_bytes);
    }
}

pub struct Run {
    pub usage: Usage,
    /// By claim.
    pub verdicts: Vec<String>,
}

/// No further round starts once a command has taken this many seconds in all.
const PATIENCE: f64 = 6.0;

/// The least usage of each command in up to `rounds` rounds. They print their verdicts as JSON.
///
/// The commands take turns, so that a slow spell of the machine meets them all. `reset` precedes each round.
pub fn best_of(rounds: u32, commands: &mut [&mut Command], reset: impl Fn()) -> Result<Vec<Run>> {
    let mut round = || {
        reset();
        commands.iter_mut().map(|command| once(command)).collect::<Result<Vec<Run>>>()
    };
    let mut best = round()?;
    let mut spent: Vec<f64> = best.iter().map(|run| run.usage.wall_seconds).collect();
    for _ in 1..rounds {
        if spent.iter().any(|&seconds| seconds >= PATIENCE) {
            break;
        }
        for ((best, spent), run) in best.iter_mut().zip(&mut spent).zip(round()?) {
            *spent += run.usage.wall_seconds;
            best.usage.lower_to(run.usage);
        }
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
