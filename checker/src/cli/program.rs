//! The program `pdacert-check`: its arguments, and what it prints.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::json;

use super::outcome::Outcome;
use super::{Failure, Status, find_models, folder, print, report};

const USAGE: &str = "pdacert-check [OPTIONS] MODEL CERT
       pdacert-check [OPTIONS] CERT
       pdacert-check [OPTIONS] DIR";

const EXIT_STATUSES: &str = "Exit status:
  0  every claim has a valid proof, and none is false
  1  a claim is false, or a certificate is damaged, invalid, of another statement or missing from DIR
  2  bad usage, an unreadable file, or a model that is malformed or has no claims
  3  a claim has no proof, and all else is valid";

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
    /// Check on this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// The arguments, for shell completions and man pages.
pub fn command() -> clap::Command {
    Arguments::command()
}

/// Runs `pdacert-check` on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let jobs = arguments.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let is_folder = arguments.second.is_none() && arguments.first.is_dir();
    let result = if is_folder { run_folder(&arguments, jobs) } else { run_file(&arguments, jobs) };
    let status = result.unwrap_or_else(|failure| {
        print_aside(&format!("error: {failure}\n"));
        failure.status
    });
    status.into()
}

fn run_file(arguments: &Arguments, jobs: usize) -> Result<Status, Failure> {
    let outcome = match &arguments.second {
        Some(certificate) => Outcome::of_model(&arguments.first, certificate, &arguments.claims, jobs),
        None => Outcome::of_certificate(&arguments.first, &arguments.claims, jobs),
    };
    let proved = arguments.statement.then(|| report::proved_statement(&outcome)).flatten();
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
    let status = outcome.status();
    outcome.failure.map_or(Ok(status), |(_, failure)| Err(failure))
}

fn run_folder(arguments: &Arguments, jobs: usize) -> Result<Status, Failure> {
    let models = if arguments.statement || !arguments.claims.is_empty() {
        Err(Failure::in_file(Status::Usage, &arguments.first, "--claim and --statement need a file, not a folder"))
    } else {
        find_models(&arguments.first)
    };
    if let (Err(failure), true) = (&models, arguments.json) {
        print(&format!("{:#}\n", json!({ "claims": [], "models": [], "error": failure.message })))?;
    }
    let entries = folder::check(&models?, jobs);
    print(&if arguments.json { format!("{:#}\n", folder::json(&entries)) } else { folder::text(&entries) })?;
    Ok(entries.iter().map(|entry| entry.status).max().unwrap_or(Status::Usage))
}

/// Writes to standard error, where a failure to write has nowhere to be reported.
fn print_aside(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}
