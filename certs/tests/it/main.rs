//! The model parser: what it reads, what it refuses, and how it says so.

mod errors;
mod files;
mod limits;
mod models;
mod processes;
mod readings;
mod validation;
mod versions;
mod warnings;

use pdacert_certs::warnings::{about_model, about_statement};
use pdacert_certs::{Problem, Statement, SyntaxError, parse, text};

fn read(bytes: impl AsRef<[u8]>) -> Result<Statement, SyntaxError> {
    parse(&text::decode(bytes.as_ref())?)
}

/// Also demands that it is valid, that its canonical text gives it again, and that its warnings are safe to show.
#[track_caller]
fn statement(bytes: impl AsRef<[u8]>) -> Statement {
    let statement = read(&bytes).unwrap_or_else(|error| panic!("{}", error.render("model")));
    assert_eq!(read(statement.to_string()).as_ref(), Ok(&statement), "{statement}");
    assert_eq!(statement.validate(), Ok(()), "{statement}");
    for warning in [about_model(bytes.as_ref(), &statement), about_statement(&statement)].concat() {
        assert!(!warning.render("model").contains(|c: char| c.is_control() && !matches!(c, '\t' | '\n')));
    }
    statement
}

/// The canonical text after its three settings, with ` / ` between the lines.
#[track_caller]
fn body(model: &str) -> String {
    statement(model).to_string().lines().skip(3).collect::<Vec<_>>().join(" / ")
}

#[track_caller]
fn problem(model: impl AsRef<[u8]>) -> Problem {
    read(model).map(|_| ()).unwrap_err().problem
}
