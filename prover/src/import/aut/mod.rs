//! Reads labelled transition systems in the Aldebaran format, as mCRL2 and CADP write them.

mod advice;
mod meaning;
mod statement;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use foldhash::HashMap;
use pdacert_certs::lexer::is_curly_quote;
use pdacert_certs::statement::{Label, Relation};
use pdacert_certs::text::{self, is_invisible};
use pdacert_certs::{Problem, Statement, SyntaxError};
use pdacert_check::count;

use self::advice::Spelling;
pub(super) use self::advice::{Vocabulary, review_pair};
use self::meaning::Convention;
use self::statement::Transition;
use super::{Format, Imported, Reader};
use crate::collections::interner::Interner;
use crate::lint::{Diagnostic, Place};

/// The silent labels of CADP and of mCRL2.
pub const DEFAULT_SILENT: [&str; 2] = ["i", "tau"];

/// A transition system as a stateless automaton: `(7, a, 9)` is the rule `7 -a-> 9`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lts {
    /// Canonical, with a `start` and no claims.
    pub statement: Statement,
    /// What is legal, but probably not meant.
    pub warnings: Vec<String>,
}

/// Why a file cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The whole line.
    pub source_line: String,
    /// The cause.
    pub message: String,
}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { line, column, source_line, .. } = self.clone();
        let excerpt = SyntaxError { line, column, source_line, problem: Problem::UnknownItem }.excerpt();
        write!(out, "{line}:{column}: {}\n{excerpt}", self.message)
    }
}

impl std::error::Error for Error {}

impl From<SyntaxError> for Error {
    fn from(SyntaxError { line, column, source_line, problem }: SyntaxError) -> Self {
        Self { line, column, source_line, message: problem.to_string() }
    }
}

/// Reads a file, in which the labels `silent` are silent, quoted or not.
pub fn read(bytes: &[u8], silent: &[impl AsRef<str>]) -> Result<Lts, Error> {
    read_by(bytes, Convention::plain(silent)).map(|(lts, _)| lts)
}

pub(super) fn import(file: &str, bytes: &[u8], reader: &Reader) -> Result<Imported, Diagnostic> {
    let (lts, labels) =
        read_by(bytes, Convention::of(reader)).map_err(|Error { line, column, source_line, message }| {
            Diagnostic::at(file, Place { line, column, source_line }, message)
        })?;
    let messages = [lts.warnings, labels.doubts_about_silent(reader), labels.idle_options()].concat();
    let warnings = messages.into_iter().map(|message| Diagnostic::new(file, message)).collect();
    let notes = Vec::from_iter(labels.note(file).filter(|_| reader.relation != Some(Relation::Strong)));
    Ok(Imported { notes, labels: Some(labels), ..Imported::new(file, Format::Aldebaran, lts.statement, warnings) })
}

fn read_by(bytes: &[u8], convention: Convention) -> Result<(Lts, Vocabulary), Error> {
    let text = decode(bytes)?;
    let mut lines = lines(&text);
    let empty = Cursor { number: 1, source: "", rest: "" };
    let mut first = lines.next().ok_or_else(|| empty.error(format!("the file is empty; expected {HEADER}")))?;
    let header = first.header()?;
    let vocabulary = Vocabulary { convention, spellings: Vec::new() };
    let mut labels = Labels { known: HashMap::default(), letters: Interner::default(), vocabulary };
    let mut transitions = Vec::with_capacity(text.len().div_ceil(8).min(header.transitions));
    for mut line in lines {
        transitions.push(line.transition(header.states, &mut labels)?);
    }
    let mut warnings = labels.vocabulary.doubts_about_defaults();
    if transitions.len() != header.transitions {
        let said = count(header.transitions, "transition");
        let message = format!("the header announces {said} and the file has {}", transitions.len());
        if transitions.len() < header.transitions {
            return Err(header.count.error(format!("{message}; if the file was not cut short, correct the header")));
        }
        warnings.push(format!("{message}; all are read"));
    }
    let statement = statement::build(header.initial, transitions, labels.letters.into_values());
    Ok((Lts { statement, warnings }, labels.vocabulary))
}

/// As [`text::decode`], but a file of plain ASCII is not copied, and keeps its CRLF.
fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SyntaxError> {
    // A fold never stops early, so it can look at many bytes at once.
    let is_plain = bytes.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r'))
        && memchr::memchr_iter(b'\r', bytes).all(|position| bytes.get(position + 1) == Some(&b'\n'));
    match str::from_utf8(bytes) {
        Ok(text) if is_plain => Ok(text.into()),
        _ => text::decode(bytes).map(Cow::from),
    }
}

const TOO_LARGE: &str = "this number is too large";
const HEADER: &str = "the header `des (initial state, transitions, states)`";

struct Header<'a> {
    initial: u32,
    transitions: usize,
    states: u64,
    /// Where the number of transitions stands.
    count: Cursor<'a>,
}

/// A place in a line.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    number: usize,
    source: &'a str,
    rest: &'a str,
}

/// The lines that are not blank. Decoding has left no blank outside ASCII.
fn lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    ends.zip(1..).filter_map(move |(end, number)| {
        let source = &text[std::mem::replace(&mut start, end + 1)..end];
        let source = source.strip_suffix('\r').unwrap_or(source);
        Some(Cursor { number, source, rest: source.trim_ascii_start() }).filter(|line| !line.rest.is_empty())
    })
}

/// The value and the length of the digits at the start, unless they overflow.
#[inline]
fn leading_number(bytes: &[u8]) -> Option<(u64, usize)> {
    let mut digits = bytes.iter().take_while(|byte| byte.is_ascii_digit()).map(|digit| u64::from(digit - b'0'));
    digits.try_fold((0_u64, 0), |(value, length), digit| Some((value.checked_mul(10)?.checked_add(digit)?, length + 1)))
}

impl<'a> Cursor<'a> {
    #[cold]
    fn error(&self, message: String) -> Error {
        let column = self.source[..self.source.len() - self.rest.len()].chars().count() + 1;
        Error { line: self.number, column, source_line: self.source.to_owned(), message }
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        self.error(match self.rest.chars().next() {
            Some(c) if is_invisible(c) => format!("expected {what}, not the invisible character U+{:04X}", c as u32),
            _ => format!("expected {what}"),
        })
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_ascii_start();
    }

    #[inline(always)]
    fn mark(&mut self, mark: u8, what: &str) -> Result<(), Error> {
        if self.rest.as_bytes().first() != Some(&mark) {
            return Err(self.expected(what));
        }
        self.advance(1);
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self, what: &str) -> Result<u64, Error> {
        let (value, length) = leading_number(self.rest.as_bytes()).ok_or_else(|| self.error(TOO_LARGE.into()))?;
        if length == 0 {
            return Err(self.expected(what));
        }
        self.advance(length);
        Ok(value)
    }

    /// The mark after a state, where the probabilistic format goes on with `1/3 2`.
    #[inline(always)]
    fn mark_after_state(&mut self, mark: u8, what: &str) -> Result<(), Error> {
        self.mark(mark, what).map_err(|error| {
            let after_digits = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
            if after_digits.len() < self.rest.len() && after_digits.starts_with('/') {
                self.error("this is a probability; probabilistic systems cannot be compared".into())
            } else {
                error
            }
        })
    }

    #[inline(always)]
    fn check_state(&self, state: u64, states: u64) -> Result<u32, Error> {
        if state >= states {
            let message =
                format!("there is no state {state}: states are numbered from 0, and the header announces {states}");
            return Err(self.error(message));
        }
        u32::try_from(state).map_err(|_| self.error(TOO_LARGE.into()))
    }

    #[inline(always)]
    fn state(&mut self, states: u64, what: &str) -> Result<u32, Error> {
        let start = *self;
        start.check_state(self.number(what)?, states)
    }

    fn end(&self) -> Result<(), Error> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    fn header(&mut self) -> Result<Header<'a>, Error> {
        if !self.rest.get(..3).is_some_and(|word| word.eq_ignore_ascii_case("des")) {
            return Err(self.expected(HEADER));
        }
        self.advance(3);
        self.mark(b'(', "`(` after `des`")?;
        let start = *self;
        let initial = self.number("the number of the initial state")?;
        self.mark_after_state(b',', "`,` and the number of transitions")?;
        let count = *self;
        let transitions = usize::try_from(self.number("the number of transitions")?).unwrap_or(usize::MAX);
        self.mark(b',', "`,` and the number of states")?;
        let states = self.number("the number of states")?;
        self.mark(b')', "`)` after the three numbers of the header")?;
        self.end()?;
        Ok(Header { initial: start.check_state(initial, states)?, transitions, states, count })
    }

    /// The label is all between the first and the last comma, since files escape neither commas nor quotes.
    fn transition(&mut self, states: u64, labels: &mut Labels<'a>) -> Result<Transition, Error> {
        self.mark(b'(', "a transition `(from, label, to)`")?;
        let from = self.state(states, "the number of the source state")?;
        self.mark(b',', "`,` and a label")?;
        let comma = self.rest.bytes().rposition(|byte| byte == b',');
        let comma = comma.ok_or_else(|| self.expected("a label, `,` and the number of the target state"))?;
        let label = labels.get(self.rest[..comma].trim_ascii_end()).map_err(|message| self.error(message))?;
        self.advance(comma + 1);
        let to = self.state(states, "the number of the target state")?;
        self.mark_after_state(b')', "`)` after the target state")?;
        self.end()?;
        Ok((from, label, to))
    }
}

struct Labels<'a> {
    /// By name, and whether it was in quotes.
    known: HashMap<(&'a str, bool), Label>,
    letters: Interner<String>,
    vocabulary: Vocabulary,
}

impl<'a> Labels<'a> {
    #[inline(always)]
    fn get(&mut self, spelling: &'a str) -> Result<Label, String> {
        let inside = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let key = (inside.unwrap_or(spelling), inside.is_some());
        self.known.get(&key).copied().map_or_else(|| self.add(key.0, key.1), Ok)
    }

    fn add(&mut self, name: &'a str, quoted: bool) -> Result<Label, String> {
        if let Some(c) = name.chars().find(|&c| is_invisible(c)) {
            return Err(format!("this label holds the invisible character U+{:04X}; delete it", c as u32));
        } else if holds_two_transitions(name) {
            return Err("this line seems to hold several transitions; put each on a line of its own".into());
        } else if !quoted && name.is_empty() {
            return Err("expected a label".into());
        } else if !quoted && name.starts_with(is_curly_quote) {
            return Err(Problem::CurlyQuote.to_string());
        } else if !quoted && (name.starts_with('"') || name.matches('"').count() % 2 == 1) {
            return Err("this label has a quote at one end only".into());
        }
        let letter = self.vocabulary.convention.letter(name, quoted);
        let label = letter.clone().map_or(Label::Tau, |letter| Label::Letter(self.letters.number(letter)));
        self.vocabulary.spellings.push(Spelling { text: name.to_owned(), quoted, letter });
        self.known.insert((name, quoted), label);
        Ok(label)
    }
}

/// Whether the text is like `a, 1) (1, b`, which is what a lost line break leaves between the outer commas.
fn holds_two_transitions(label: &str) -> bool {
    let is_state = |text: &str| text.trim().parse::<u64>().is_ok();
    let mut depth = 0;
    let is_unmatched = |c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        depth < 0
    };
    let Some((before, after)) = label.split_once(is_unmatched) else { return false };
    let next = after.trim_start_matches([' ', '\t', ',', ';']).strip_prefix('(');
    before.rsplit_once(',').is_some_and(|(_, target)| is_state(target))
        && next.and_then(|rest| rest.split_once(',')).is_some_and(|(source, _)| is_state(source))
}
