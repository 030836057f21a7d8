//! Runs the user's bison in a scratch folder.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, thread};

use super::bare::Bare;
use super::report;
use super::tables::Tables;
use crate::import::Remark;
use crate::import::reader::Stop;

const GRAMMAR: &str = "grammar.y";
const REPORT: &str = "report.xml";
const MESSAGES: &str = "messages";
/// An empty skeleton: only the report is wanted, and writing a parser takes most of bison's time.
const SKELETON: &str = "./empty.m4";
/// How often a running bison is looked after.
const POLLING_PERIOD: Duration = Duration::from_millis(5);
/// Later errors mostly follow from the first ones.
const MOST_ERRORS: usize = 5;

/// The tables of a bare grammar. An error's offset is one in `source`, which has the same lines and columns.
pub(super) fn tables(bare: &Bare, source: &str, stop: &Stop) -> Result<Tables, Remark> {
    let failure = |error: io::Error| Remark::new(format!("cannot use a scratch folder for bison: {error}"));
    let scratch = tempfile::Builder::new().prefix("pdacert-").tempdir().map_err(failure)?;
    let folder = scratch.path();
    fs::write(folder.join(GRAMMAR), &bare.text).map_err(failure)?;
    fs::write(folder.join(SKELETON), "").map_err(failure)?;
    let messages = File::create(folder.join(MESSAGES)).map_err(failure)?;
    let status = wait(start(folder, messages)?, stop)?;
    if !status.success() {
        let messages = fs::read(folder.join(MESSAGES)).map_err(failure)?;
        return Err(refusal(&String::from_utf8_lossy(&messages), status, source));
    }
    let report = File::open(folder.join(REPORT)).map_err(|_| Remark::new("bison ran, but wrote no XML report"))?;
    report::read(BufReader::new(report), bare.is_glr, stop).map_err(|Remark(_, message)| Remark::new(message))
}

/// `BISON`, or else `bison`. A relative path must hold in the scratch folder too.
fn program() -> OsString {
    let name = env::var_os("BISON").filter(|name| !name.is_empty()).unwrap_or_else(|| "bison".into());
    let has_folder = Path::new(&name).components().count() > 1;
    std::path::absolute(&name).ok().filter(|_| has_folder).map_or(name, OsString::from)
}

fn start(folder: &Path, messages: File) -> Result<Child, Remark> {
    let program = program();
    let mut command = Command::new(&program);
    command.args(["-Wnone", &format!("--xml={REPORT}"), "-S", SKELETON, "-o", "parser.c", GRAMMAR]);
    command.current_dir(folder).env("LC_ALL", "C").stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages);
    command.spawn().map_err(|error| {
        Remark::new(format!(
            "a yacc grammar is read through bison, but `{}` cannot be run: {error}; install bison, name it in the \
             variable BISON, or give the report that `bison --xml` writes",
            program.display()
        ))
    })
}

fn wait(mut bison: Child, stop: &Stop) -> Result<ExitStatus, Remark> {
    loop {
        let ended = bison.try_wait().map_err(|error| Remark::new(format!("cannot wait for bison: {error}")));
        match ended.and_then(|status| stop.check().map(|()| status)) {
            Ok(Some(status)) => return Ok(status),
            Ok(None) => thread::sleep(POLLING_PERIOD),
            Err(remark) => {
                // Both fail only if it has ended already.
                _ = bison.kill();
                _ = bison.wait();
                return Err(remark);
            }
        }
    }
}

/// Bison's errors, which look like `grammar.y:3.5-9: error: cause`, at the place of the first.
fn refusal(messages: &str, status: ExitStatus, source: &str) -> Remark {
    let errors = messages.lines().filter_map(|line| line.strip_prefix(GRAMMAR)?.split_once("error: "));
    let mut errors = errors.map(|(place, cause)| (line_and_column(place), cause.trim())).take(MOST_ERRORS);
    let Some((place, first)) = errors.next() else {
        let said: Vec<&str> = messages.lines().take(MOST_ERRORS).collect();
        return Remark::new(format!("bison failed ({status}): {}", said.join("; ")));
    };
    let mut message = format!("bison refuses this grammar: {first}");
    for (place, cause) in errors {
        message += &place.map_or_else(|| format!("; {cause}"), |(line, _)| format!("; line {line}: {cause}"));
    }
    Remark(place.and_then(|(line, column)| offset(source, line, column)), message)
}

fn line_and_column(place: &str) -> Option<(usize, usize)> {
    let mut numbers = place.strip_prefix(':')?.split(['.', '-', ':']).map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.unwrap_or(1)))
}

fn offset(source: &str, line: usize, column: usize) -> Option<usize> {
    let start: usize = source.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    let characters = source[start..].lines().next()?.chars().take(column.saturating_sub(1));
    Some(start + characters.map(char::len_utf8).sum::<usize>())
}
