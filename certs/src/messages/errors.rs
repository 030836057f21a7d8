//! Why a model or a certificate is refused, and where.

use bincode::error::DecodeError;

use crate::model::text::normalise;

/// Why a text is no model, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The whole line.
    pub source_line: String,
    /// What is wrong there.
    pub problem: Problem,
}

/// What is wrong with a model's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// This byte starts no character of UTF-8.
    NotUtf8(u8),
    /// The file begins as UTF-16, and does not go on so.
    NotUtf16,
    /// A token holds this invisible character.
    Invisible(char),
    /// A token without quotes holds a curly quote.
    CurlyQuote,
    /// A quote is not closed on its line.
    OpenQuote,
    /// A backslash in quotes is followed by neither a quote nor a backslash.
    UnknownEscape,
    /// A token starts with `-` and is no arrow.
    BadArrow,
    /// Something else stands where this was expected.
    Expected(&'static str),
    /// The line is no rule, and starts with no keyword.
    UnknownItem,
    /// A setting is repeated with another value.
    Conflict,
    /// Some rules have a state and some have none.
    MixedRules,
    /// A rule or a constant has the empty word as its symbol.
    PopsNothing,
    /// A claim, constant, selector or parameter has the name of another.
    RepeatedName,
    /// The line belongs to the notation `pda` alone.
    NeedsStates,
    /// A tuple stands in a model without selectors.
    NeedsSelectors,
    /// A numeral names no selector or parameter.
    NoSuchSelector,
    /// A tuple follows a state that is no selector.
    UnnumberedState,
    /// A rule pops a recursive constant.
    ConstantHasRule,
    /// A component of a recursive constant is not guarded by a plain symbol.
    BadComponent,
    /// The model has both final states and tuples or constants.
    FinalWithConstants,
    /// The function has this other number of arguments elsewhere.
    Arity(u32),
    /// The model passes [`limits::STATEMENT_SIZE`](crate::limits::STATEMENT_SIZE).
    TooLarge,
    /// The model passes [`limits::NESTING`](crate::limits::NESTING).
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

/// Why bytes are no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileError {
    /// There are none.
    Empty,
    /// They do not start with the magic number.
    NotACertificate,
    /// The reader does not know this format version.
    Version(u32),
    /// The stated length passes [`limits::FILE_BYTES`](crate::limits::FILE_BYTES).
    TooLarge,
    /// They end too early.
    Truncated,
    /// They go on after the end.
    Padded,
    /// They do not match the file's hash.
    Damaged,
    /// The body cannot be decoded, for this reason.
    Malformed(String),
    /// The statement does not match its hash.
    StatementHash,
    /// The statement is no model.
    StatementSyntax(SyntaxError),
    /// The statement is not its own canonical text.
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
