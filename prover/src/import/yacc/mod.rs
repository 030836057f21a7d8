//! Yacc grammars, as the parsers that bison makes of them.
//!
//! A file is stripped ([`bare`]) and given to [`bison`], whose [`report`] has the [`tables`]. They become an
//! [`automaton`], which is made small ([`merge`]) and written as a [`model`]: alone, or [`joint`] with another.

mod automaton;
mod bare;
mod bison;
mod joint;
mod merge;
mod model;
mod pairing;
mod report;
mod tables;

use std::borrow::Cow;
use std::sync::Arc;

use pdacert_certs::text;

use self::automaton::Automaton;
pub(super) use self::pairing::{fit, join};
use self::tables::Tables;
use super::builder::writable;
use super::reader::Stop;
use super::{Format, Imported, Remark};
use crate::lint::Diagnostic;

const LEFT_OUT: &str = "this is about sequences of tokens: the lexer, the actions and error recovery are left out";
const ANY_PARSE: &str = "this GLR parser has conflicts; a sequence of tokens counts as accepted if it has any parse, \
    although the parser reports one that has several as ambiguous, unless `%dprec` or `%merge` decides";

#[derive(Debug)]
struct Parser {
    tables: Tables,
    automaton: Automaton,
}

/// A parser, and the letter that a statement has for each of its tokens.
#[derive(Clone, Debug)]
pub(super) struct Speller {
    parser: Arc<Parser>,
    letters: Vec<String>,
}

impl Parser {
    fn letters(&self) -> Vec<String> {
        self.tables.tokens.iter().map(|token| writable(&token.name)).collect()
    }
}

/// Reads a grammar or a report of bison, as `format` says.
pub(super) fn read(file: &str, bytes: &[u8], format: Format, stop: &Stop) -> Result<(Imported, Speller), Diagnostic> {
    let text = decode(bytes);
    let diagnose = |remark: Remark| remark.diagnose(file, &text);
    let tables = match format {
        Format::BisonReport => report::read(text.as_bytes(), false, stop),
        _ => tables_of_grammar(&text, stop),
    };
    let tables = tables.map_err(diagnose)?;
    let parser = Parser { automaton: Automaton::of(&tables, stop).map_err(diagnose)?, tables };
    let letters = parser.letters();
    let statement = model::without_end_marker(&parser, &letters, stop).map_err(diagnose)?;
    let notes = vec![LEFT_OUT.to_owned()];
    let mut imported = Imported { legend: model::LEGEND, notes, ..Imported::new(file, format, statement, Vec::new()) };
    if parser.tables.forks() {
        imported.warn(ANY_PARSE);
    }
    Ok((imported, Speller { parser: Arc::new(parser), letters }))
}

/// Bison takes any bytes in code and comments, and has its own idea of where a line ends. Only UTF-16 is converted.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..]);
    let converted = is_utf16.then(|| text::decode(bytes).ok()).flatten();
    converted.map_or_else(|| String::from_utf8_lossy(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)), Cow::from)
}

fn tables_of_grammar(source: &str, stop: &Stop) -> Result<Tables, Remark> {
    let mut bare = bare::strip(source)?;
    let mut tables = bison::tables(&bare, source, stop)?;
    for token in &mut tables.tokens {
        if let Some(name) = bare.names.remove(&token.name) {
            token.name = name;
        }
    }
    Ok(tables)
}
