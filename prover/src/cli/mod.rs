//! The command line of `pdacert`.

mod archive;
mod arguments;
mod console;
mod convert;
mod draft;
mod job;
mod manual;
mod output;
mod parallel;
mod prove;
mod reading;
mod report;
mod schedule;
mod supervisor;
mod system;
mod units;

use std::process::ExitCode;

use clap::Parser;
use pdacert_check::cli::{Failure, Status, print};
use serde_json::json;

use self::arguments::Command;
pub use self::system::allocator::CountingAllocator;
use crate::lint::Diagnostic;

pub fn main() -> ExitCode {
    let command = Command::parse();
    let (result, wants_json) = match &command {
        Command::Prove(arguments) => (prove::prove(arguments), arguments.search.json),
        Command::Compare(arguments) => (prove::compare(arguments), arguments.search.json),
        Command::Classify(arguments) => (convert::classify(arguments).map(success), arguments.json),
        Command::Explain(arguments) => (convert::explain(arguments).map(success), false),
        Command::Import(arguments) => (convert::import(arguments).map(success), false),
        Command::Minsky(arguments) => (convert::minsky(arguments).map(success), false),
        Command::Archive(arguments) => (archive::archive(arguments), false),
        Command::Completions(arguments) => (manual::completions(arguments).map(success), false),
        Command::Man(arguments) => (manual::man_pages(arguments).map(success), false),
    };
    let status = result.unwrap_or_else(|failure| {
        complain(&failure);
        if wants_json {
            _ = print(&format!("{:#}\n", json!({ "claims": [], "error": failure.message })));
        }
        failure.status
    });
    status.into()
}

fn success((): ()) -> Status {
    Status::Success
}

fn complain(failure: &Failure) {
    console::aside(&format!("error: {failure}\n"));
}

fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| console::aside(&format!("warning: {warning}\n")));
}

fn malformed(diagnostic: Diagnostic) -> Failure {
    Failure { status: Status::Usage, message: diagnostic.to_string() }
}
