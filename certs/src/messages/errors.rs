//! Why a model or a certificate is refused, and where.

use bincode::error::DecodeError;

use crate::model::text::normalise;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    pub source_line: String,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    NotUtf8(u8),
    NotUtf16,
    Invisible(char),
    CurlyQuote,
    OpenQuote,
    UnknownEscape,
    BadArrow,
    Expected(&'static str),
    UnknownItem,
    Conflict,
    MixedRules,
    PopsNothing,
    RepeatedName,
    NeedsStates,
    NeedsSelectors,
    NoSuchSelector,
    UnnumberedState,
    ConstantHasRule,
    BadComponent,
    FinalWithConstants,
    Arity(u32),
    TooLarge,
    TooDeep,
}

impl SyntaxError {
    /// An error at byte `offset` of line number `line`.
    pub fn new(line: usize, source_line: &str, offset: usize, problem: Problem) -> Self {
        Self { line, column: source_line[..offset].chars().count() + 1, source_line: source_line.to_owned(), problem }
    }

    pub(crate) fn not_utf8(bytes: &[u8], valid: usize) -> Self {
        let [before, rest] = [&bytes[..valid], &bytes[valid..]].map(String::from_utf8_lossy);
        Self::between(&before, &rest, Problem::NotUtf8(bytes[valid]))
    }

    pub(crate) fn not_utf16(before: &str) -> Self {
        Self::between(before, "", Problem::NotUtf16)
    }

    fn between(before: &str, after: &str, problem: Problem) -> Self {
        let before = normalise(before);
        let start = before.rsplit('\n').next().unwrap_or_default();
        let end = after.split(['\n', '\r']).next().unwrap_or_default();
        Self::new(before.matches('\n').count() + 1, &format!("{start}{end}"), start.len(), problem)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileError {
    Empty,
    NotACertificate,
    Version(u32),
    TooLarge,
    Truncated,
    Padded,
    Damaged,
    Malformed(String),
    StatementHash,
    StatementSyntax(SyntaxError),
    NotCanonical,
    /// A proof that is repeated, out of order, or of no claim in the statement.
    StrayProof(String),
}

impl FileError {
    pub(crate) fn malformed(error: DecodeError) -> Self {
        Self::Malformed(match error {
            DecodeError::UnexpectedEnd { .. } => "it ends in the middle of an item".to_owned(),
            DecodeError::OtherString(cause) => cause,
            _ => "a number, a flag or a string is not validly encoded".to_owned(),
        })
    }
}
