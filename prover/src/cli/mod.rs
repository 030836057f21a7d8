//! The command line of `pdacert`.

mod archive;
mod arguments;
mod compare;
mod console;
mod convert;
mod draft;
mod draw;
mod job;
mod manual;
mod order;
mod output;
mod parallel;
mod prove;
mod reading;
mod report;
mod run;
mod schedule;
mod supervisor;
mod system;
mod tuning;

use std::process::ExitCode;

use clap::{Args, Parser};
use pdacert_check::cli::{Failure, Status, print};
use serde_json::json;

use self::arguments::{Bounded, Command, SearchArguments};
use self::console::{aside, complain, warn};
use self::job::Obstacle;
use self::report::{Context, describe_obstacle};
pub use self::system::allocator::CountingAllocator;
use crate::engine::Knowledge;
use crate::lint::Diagnostic;

/// Runs `pdacert` on the arguments of this process. The process should end then: work that passed a limit may still
/// occupy threads.
pub fn main() -> ExitCode {
    // Its buffer is made now, so that no task can be waiting for memory in the middle of that.
    _ = std::io::stdout();
    let status = match Command::parse() {
        Command::Prove(arguments) => searching(&arguments.search, prove::prove(&arguments)),
        Command::Compare(arguments) => searching(&arguments.search, compare::compare(&arguments)),
        Command::Classify(arguments) => bounded(arguments.command.json, arguments, convert::classify),
        Command::Explain(arguments) => bounded(false, arguments, convert::explain),
        Command::Run(arguments) => bounded(arguments.command.json, arguments, run::run),
        Command::Draw(arguments) => bounded(false, arguments, draw::draw),
        Command::Import(arguments) => bounded(false, arguments, convert::import),
        Command::Minsky(arguments) => bounded(false, arguments, convert::minsky),
        Command::Archive(arguments) => bounded(false, arguments, archive::archive),
        Command::Completions(arguments) => reported(manual::completions(&arguments), false),
        Command::Man(arguments) => reported(manual::man_pages(&arguments), false),
        Command::Check(_) => reported::<()>(Err(no_check_command()), false),
    };
    system::interrupt::pass_on_ctrl_c();
    status.into()
}

/// What a command gives that has done its work.
trait Outcome: Send + 'static {
    fn status(self) -> Status;
}

impl Outcome for () {
    fn status(self) -> Status {
        Status::Success
    }
}

impl Outcome for Status {
    fn status(self) -> Status {
        self
    }
}

fn searching(arguments: &SearchArguments, result: Result<Status, Failure>) -> Status {
    judge_warnings(reported(result, arguments.json), arguments.strict)
}

/// Runs a command as one task under its limits.
fn bounded<A: Args + Send + 'static, T: Outcome>(
    wants_json: bool,
    Bounded { command, bounds }: Bounded<A>,
    run: fn(&A) -> Result<T, Failure>,
) -> Status {
    let result = supervised(&bounds.context(), "working", move || run(&command));
    judge_warnings(reported(result, wants_json), bounds.strict)
}

/// Runs one task. A limit that cuts it off is a failure, with the status of an unknown claim.
fn supervised<T: Send + 'static>(
    context: &Context,
    activity: &'static str,
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Result<T, Failure> {
    supervisor::alone(&context.machine, context.timeout, work).result.unwrap_or_else(|cut| {
        let (_, reason) = describe_obstacle(&Obstacle::of_cut(cut, activity), Knowledge::default(), context);
        Err(Failure { status: Status::Unknown, message: format!("the result is unknown: {reason}") })
    })
}

fn reported<T: Outcome>(result: Result<T, Failure>, wants_json: bool) -> Status {
    result.map(T::status).unwrap_or_else(|failure| {
        complain(&failure);
        if wants_json {
            _ = print(&format!("{:#}\n", json!({ "claims": [], "warnings": [], "error": failure.message })));
        }
        failure.status
    })
}

fn judge_warnings(status: Status, is_strict: bool) -> Status {
    if is_strict && console::has_warned() {
        aside("error: there are warnings, and --strict makes them a failure\n");
        return Status::Usage;
    }
    status
}

fn no_check_command() -> Failure {
    let message = "certificates are verified by a separate program, the only one that must be trusted; \
                   run `pdacert-check MODEL CERT`, `pdacert-check CERT` or `pdacert-check DIR`";
    Failure { status: Status::Usage, message: message.into() }
}

fn malformed(diagnostic: Diagnostic) -> Failure {
    Failure { status: Status::Usage, message: diagnostic.to_string() }
}
