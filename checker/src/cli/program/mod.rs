//! The program `pdacert-check`: its arguments, and what it prints.
//!
//! `verify` does the work under the eye of `supervisor`, which gathers an `outcome` for each certificate. `report` and
//! `folder` word the outcomes.

mod differences;
mod folder;
mod outcome;
mod parallel;
mod report;
mod supervisor;
mod verify;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};
use serde_json::json;

use self::folder::Folder;
use self::supervisor::Allowance;
use self::verify::{Files, Options};
use crate::cli::{Failure, Status, files, parse_bytes, parse_seconds, print};

const USAGE: &str = "pdacert-check [OPTIONS] MODEL CERT
       pdacert-check [OPTIONS] CERT
       pdacert-check [OPTIONS] DIR";

const EXIT_STATUSES: &str = "Exit status:
  0  every claim has a valid proof, and none is false
  1  a claim is false, or a certificate is damaged, invalid, of another statement or missing from DIR
  2  bad usage, an unreadable file, a model that is malformed or has no claims, or a warning under --strict
  3  a claim has no proof or was cut off by --timeout or --memory, and all else is valid";

/// Verifies certificates that pushdown automata are, or are not, equivalent
#[derive(Parser)]
#[command(name = "pdacert-check", version, override_usage = USAGE, after_help = EXIT_STATUSES)]
struct Arguments {
    /// A model; or a certificate, to check against the statement inside it; or a folder, to check each model under it
    /// against the certificate beside it
    #[arg(value_name = "MODEL|CERT|DIR")]
    first: PathBuf,
    /// The model's certificate
    #[arg(value_name = "CERT")]
    second: Option<PathBuf>,
    /// Check this claim only; may be repeated
    #[arg(long = "claim", value_name = "NAME")]
    claims: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print what was proved, as a model file; the report goes to standard error
    #[arg(long)]
    statement: bool,
    /// End with status 2 if there is any warning
    #[arg(long)]
    strict: bool,
    /// End the whole run after this time; what is cut off has no verdict [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// End the whole run once it holds this much memory, such as 512M or 2G [default: none]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<u64>,
    /// Check on this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// The arguments, for shell completions and man pages.
pub fn command() -> clap::Command {
    Arguments::command()
}

/// Runs `pdacert-check` on the process's arguments. The process should end afterwards, since work that a limit has
/// cut off may still be going on.
pub fn main() -> ExitCode {
    let start = Instant::now();
    let arguments = Arguments::parse();
    let allowance = Allowance { start, time: arguments.timeout, memory: arguments.memory };
    let jobs = arguments.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let options = Options { names: arguments.claims.clone(), wants_statement: arguments.statement, jobs };
    let run = if arguments.second.is_none() && arguments.first.is_dir() { run_folder } else { run_file };
    run(&arguments, options, &allowance).unwrap_or_else(|failure| fail(&failure)).into()
}

fn run_file(arguments: &Arguments, options: Options, allowance: &Allowance) -> Result<Status, Failure> {
    let files = match &arguments.second {
        Some(certificate) => Files { model: Some(arguments.first.clone()), certificate: certificate.clone() },
        None => Files { model: None, certificate: arguments.first.clone() },
    };
    let outcome = supervisor::run(vec![files], options, allowance)?.remove(0);
    let warnings = report::warnings_text(&outcome);
    print_aside(&warnings);
    let proved = report::proved_statement(&outcome);
    if arguments.json {
        let mut object = report::json(&outcome);
        if let Some(proved) = proved {
            object["statement"] = proved.into();
        }
        print(&format!("{object:#}\n"))?;
    } else if arguments.statement {
        print(&proved.unwrap_or_default())?;
        print_aside(&report::text(&outcome));
    } else {
        print(&report::text(&outcome))?;
    }
    let status = outcome.failure.as_ref().map_or(outcome.status(), |(_, failure)| fail(failure));
    heed(&warnings, arguments).map(|()| status)
}

fn run_folder(arguments: &Arguments, options: Options, allowance: &Allowance) -> Result<Status, Failure> {
    let survey = if arguments.statement || !arguments.claims.is_empty() {
        Err(Failure::in_file(Status::Usage, &arguments.first, "--claim and --statement need a file, not a folder"))
    } else {
        files::survey(&arguments.first)
    };
    if let (Err(failure), true) = (&survey, arguments.json) {
        print(&format!("{:#}\n", json!({ "claims": [], "models": [], "warnings": [], "error": failure.message })))?;
    }
    let files::Survey { models, orphans } = survey?;
    let tasks = models.into_iter().map(|model| Files { certificate: model.with_extension("cert"), model: Some(model) });
    let folder = Folder { outcomes: supervisor::run(tasks.collect(), options, allowance)?, orphans };
    let warnings = folder.warnings_text();
    print_aside(&warnings);
    print(&if arguments.json { format!("{:#}\n", folder.json()) } else { folder.text() })?;
    heed(&warnings, arguments).map(|()| folder.status())
}

/// Under `--strict`, any warning is a failure.
fn heed(warnings: &str, arguments: &Arguments) -> Result<(), Failure> {
    if arguments.strict && !warnings.is_empty() {
        return Err(Failure { status: Status::Usage, message: "there are warnings, and --strict allows none".into() });
    }
    Ok(())
}

fn fail(failure: &Failure) -> Status {
    print_aside(&format!("error: {failure}\n"));
    failure.status
}

/// Writes to standard error, where a failure to write has nowhere to be reported.
fn print_aside(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}
