//! `run`: what a file does on a word, or which words it has.

use std::path::PathBuf;

use clap::Args;
use indexmap::IndexSet;
use pdacert_certs::print::quote;
use pdacert_certs::statement::{Config, Label};
use pdacert_certs::{Statement, parse, printable, text};
use pdacert_check::cli::{Failure, Status, print, read_bytes, select_claims, show_path};
use serde_json::{Value, json};

use super::convert::read_statement;
use super::output::usage_failure;
use super::reading::ReadingArguments;
use crate::analysis::run::{Input, Machine, Report, TooLarge};
use crate::import::END_MARKER;
use crate::lint::Diagnostic;

pub(super) const EXIT_STATUSES: &str = "Exit status:
  0  every start accepts the word (under a bisimilarity: can read it), or no word is given
  1  some start does not
  2  bad usage, or a file that is unreadable or malformed
  3  the search met a limit";

#[derive(Args)]
pub(super) struct Run {
    /// A model, a certificate, or any file that compare reads
    pub file: PathBuf,
    /// Start from the two sides of this claim [default: the file's start, else the sides of all claims]
    #[arg(long, value_name = "NAME", conflicts_with = "from", allow_hyphen_values = true)]
    pub claim: Option<String>,
    /// Start from this configuration, written as in a model, such as "p X Z"
    #[arg(long, value_name = "CONFIGURATION")]
    pub from: Option<String>,
    /// The letters, such as "a a b b", "a^2 b^2" or aabb; "" is the empty word [default: list the shortest words]
    #[arg(long, allow_hyphen_values = true)]
    pub word: Option<String>,
    /// Read the word from this file
    #[arg(long, value_name = "FILE", conflicts_with = "word")]
    pub word_file: Option<PathBuf>,
    /// How many of the shortest words to list
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub count: u16,
    /// Show every step of a long run, not just its beginning and end
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

pub(super) fn run(arguments: &Run) -> Result<Status, Failure> {
    let (mut statement, mut warnings) = read_statement(&arguments.file, &arguments.reading)?;
    if let Some(from) = &arguments.from {
        statement = starting_from(statement, from).map_err(|why| usage_failure(&arguments.file, why))?;
    }
    let starts = starts(&statement, arguments)?;
    let machine = Machine::new(&statement, &starts);
    let input = read_word(&statement, arguments)?;
    if let Some(letter) = input.iter().flat_map(|input| &input.foreign).next() {
        let message = format!("no rule reads the letter `{}`", printable(letter));
        warnings.push(Diagnostic::new(&show_path(&arguments.file), message));
        super::warn(&warnings[warnings.len() - 1..]);
    }
    let report = |(position, start)| match &input {
        Some(input) => Report::of_run(&machine, (position, start), input, arguments.full),
        None => Ok(Report::of_words(&machine, (position, start), arguments.count.into())),
    };
    let reports = starts.iter().copied().enumerate().map(report).collect::<Result<Vec<Report>, TooLarge>>();
    let reports = reports.map_err(|TooLarge| Failure {
        status: Status::Unknown,
        ..usage_failure(&arguments.file, "the runs on this word are too many to follow; try a shorter one")
    })?;
    let status = if reports.iter().all(|report| report.is_success) { Status::Success } else { Status::Failed };
    if arguments.json {
        let word =
            input.map(|input| input.labels.iter().map(|&label| input.name(&statement, label)).collect::<Value>());
        let starts: Value = reports.into_iter().map(|report| report.json).collect();
        let warnings: Value = warnings.iter().map(Diagnostic::to_json).collect();
        print(&format!("{:#}\n", json!({ "word": word, "starts": starts, "warnings": warnings })))?;
    } else {
        print(&reports.into_iter().map(|report| report.text).collect::<Vec<_>>().join("\n"))?;
    }
    Ok(status)
}

/// The parser reads the configuration, so that it may be anything that a model can write.
fn starting_from(mut statement: Statement, from: &str) -> Result<Statement, String> {
    let malformed = |why: &dyn std::fmt::Display| format!("--from `{}`: {why}", printable(from));
    let line = text::decode(format!("start {from}").as_bytes()).map_err(|error| malformed(&error.problem))?;
    if line.lines().count() > 1 {
        return Err(malformed(&"expected one line"));
    }
    statement.start = None;
    let started = parse(&format!("{statement}{line}\n")).map_err(|error| malformed(&error.problem))?;
    if started.start.is_none() {
        return Err(malformed(&"expected a configuration, not a rule"));
    }
    let kinds = [("state", &started.states, &statement.states), ("stack symbol", &started.symbols, &statement.symbols)];
    for (kind, names, known) in kinds {
        let is_new = |name: &&String| known.binary_search(name).is_err();
        if let Some(name) =
            names.iter().filter(|name| !name.starts_with(pdacert_certs::statement::MADE_UP)).find(is_new)
        {
            return Err(malformed(&format!("the model has no {kind} `{}`", printable(&quote(name)))));
        }
    }
    Ok(started)
}

fn starts<'s>(statement: &'s Statement, arguments: &Run) -> Result<Vec<&'s Config>, Failure> {
    let claims = match (&arguments.claim, &statement.start) {
        (Some(name), _) => select_claims(statement, std::slice::from_ref(name), &arguments.file)?,
        (None, Some(start)) => return Ok(vec![start]),
        (None, None) => statement.claims.iter().collect(),
    };
    let sides: IndexSet<&Config> = claims.into_iter().flat_map(|claim| [&claim.left, &claim.right]).collect();
    if sides.is_empty() {
        return Err(usage_failure(&arguments.file, "it has no start and no claim; name a configuration with --from"));
    }
    Ok(sides.into_iter().collect())
}

fn read_word(statement: &Statement, arguments: &Run) -> Result<Option<Input>, Failure> {
    let source = match (&arguments.word, &arguments.word_file) {
        (Some(word), _) => word.as_bytes().to_vec(),
        (None, Some(path)) => read_bytes(path)?,
        (None, None) => return Ok(None),
    };
    let malformed = |why: String| Failure { status: Status::Usage, message: format!("the word is malformed: {why}") };
    let word = text::decode(&source).map_err(|error| malformed(error.problem.to_string()))?;
    let mut input = Input::parse(statement, &word).map_err(malformed)?;
    // The comparison of two parsers ends each word with a marker, which reports leave out.
    let marker = statement.letters.iter().position(|letter| letter == END_MARKER).map(|at| Label::Letter(at as u32));
    if input.labels.last().copied() != marker {
        input.labels.extend(marker);
    }
    Ok(Some(input))
}
