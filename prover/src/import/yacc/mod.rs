//! Yacc grammars, as the parsers that bison makes of them.
//!
//! A file is stripped ([`bare`]) and given to [`bison`], whose [`report`] has the [`tables`]. They become an
//! [`automaton`], which is made small ([`merge`]) and written as a [`model`].

mod automaton;
mod bare;
mod bison;
mod merge;
mod model;
mod pairing;
mod report;
mod tables;

use std::borrow::Cow;
use std::sync::Arc;

use pdacert_certs::text;

use self::automaton::Automaton;
pub(super) use self::pairing::fit;
use self::tables::Tables;
use super::builder::writable;
use super::reader::Stop;
use super::{Format, Imported, Remark};
use crate::lint::Diagnostic;

const LEFT_OUT: &str = "this is about sequences of tokens: the lexer, the actions and error recovery are left out";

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
        Format::BisonReport => report::read(text.as_bytes(), stop),
        _ => tables_of_grammar(&text, stop),
    };
    let tables = tables.map_err(diagnose)?;
    let automaton = Automaton::of(&tables, stop).and_then(|automaton| merge::merge_alike(automaton, &tables, stop));
    let parser = Parser { automaton: automaton.map_err(diagnose)?, tables };
    let letters = parser.letters();
    let statement = model::without_end_marker(&parser.tables, &parser.automaton, &letters, stop).map_err(diagnose)?;
    let notes = vec![LEFT_OUT.to_owned()];
    let imported = Imported { legend: model::LEGEND, notes, ..Imported::new(file, format, statement, Vec::new()) };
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
    let mut tables = bison::tables(&bare.text, source, stop)?;
    if bare.is_glr && tables.has_conflicts {
        return Err(Remark::new(
            "this GLR parser has conflicts and tries every choice, so no table decides what it accepts; without \
             `%glr-parser`, the parser that takes bison's default choices is compared",
        ));
    }
    for token in &mut tables.tokens {
        if let Some(name) = bare.names.remove(&token.name) {
            token.name = name;
        }
    }
    Ok(tables)
}
