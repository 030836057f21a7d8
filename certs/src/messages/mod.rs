//! The wording of errors. Nothing here decides acceptance.

pub mod errors;

use std::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthChar;

use crate::certificate::file::{FileError, LATEST_VERSION};
use crate::limits;
use crate::model::lexer::is_curly_quote;
use crate::model::text::{Problem, SyntaxError};
use crate::model::warnings::is_hidden;

/// Text that is safe to show on a terminal: one character for each of the original.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_hidden(c) { '\u{FFFD}' } else { c }).collect()
}

/// A line, cut to a window around a column, and a caret under that column.
pub fn excerpt(line: &str, column: usize) -> String {
    const CONTEXT: usize = 80;
    let before = column.saturating_sub(1);
    let skipped = before.saturating_sub(CONTEXT);
    let window: String = line.chars().skip(skipped).take(2 * CONTEXT).collect();
    let window = printable(&window).replace('\t', " ");
    let indent: usize = window.chars().take(before - skipped).map(|c| c.width().unwrap_or(1)).sum();
    format!("  {window}\n  {}^", " ".repeat(indent))
}

impl SyntaxError {
    /// The place, the cause, and the line with a caret under the place.
    pub fn render(&self, file: &str) -> String {
        format!("{}:{}:{}: {}\n{}", printable(file), self.line, self.column, self.message(), self.excerpt())
    }

    /// The line, with a caret under the place.
    pub fn excerpt(&self) -> String {
        excerpt(&self.source_line, self.column)
    }

    /// What was expected, and the likely cause where the line shows one.
    pub fn message(&self) -> String {
        match self.hint() {
            Some(hint) => format!("{}; {hint}", self.problem),
            None => self.problem.to_string(),
        }
    }

    fn hint(&self) -> Option<&'static str> {
        let line = self.source_line.trim_start();
        let rest: String = self.source_line.chars().skip(self.column - 1).collect();
        let starts = |text: &str, beginnings: &[&str]| beginnings.iter().any(|start| text.starts_with(start));
        let lower = line.to_lowercase();
        let is_claim = lower.starts_with("claim");
        Some(match self.problem {
            _ if starts(line, &["<?xml", "<structure"]) || starts(&lower, &["des (", "des("]) => {
                "this looks like a .jff or .aut file, which `pdacert import` turns into a model"
            }
            Problem::BadArrow if line.contains(is_curly_quote) => {
                "curly quotes do not quote; type the straight quote \""
            }
            Problem::BadArrow if starts(&rest, &["->", "-->"]) => "this arrow has no label",
            Problem::BadArrow if rest.contains(['→', '–', '—', '−']) => "type it with `-` and `>`",
            Problem::BadArrow if rest.starts_with("-\"") => return None,
            Problem::BadArrow if !rest.contains("->") => "quote a name that starts with `-`",
            Problem::BadArrow if rest.split("->").next()?.contains(char::is_whitespace) => {
                "quote a label that holds blanks, as in `-\"a b\"->`"
            }
            Problem::UnknownItem | Problem::Expected(_) if starts(line, &["//", "/*", "%", ";"]) => {
                "a comment starts with `#`"
            }
            Problem::UnknownItem if line.contains(['→', '⟶', '⇒']) || line.contains("=>") => {
                "an arrow is typed with `-` and `>` around its label, which is `tau` for a silent step"
            }
            Problem::UnknownItem if line.contains(['–', '—', '−', '‑', '‐']) => {
                "this line has a typographic dash in place of `-`"
            }
            Problem::UnknownItem if line.contains("->") => "an arrow has a label, and a blank on each side",
            Problem::Expected("`~`, `!~` or `?`") if line.contains(['≃', '≄', '∼', '≁', '≈', '≉', '≠', '˜', '～']) => {
                "type it in ASCII"
            }
            Problem::Expected(_) if rest.starts_with(',') => "names are separated by blanks, not commas",
            Problem::Expected("a state") if !is_claim && !starts(&rest, &["-"]) && line.contains("->") => {
                "a rule that pushes nothing still names the next state"
            }
            Problem::Expected("the end of the line") if rest.starts_with('-') => "a line holds one rule",
            _ => return None,
        })
    }
}

impl Display for SyntaxError {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "line {}, column {}: {}", self.line, self.column, self.message())
    }
}

impl std::error::Error for SyntaxError {}

impl Display for Problem {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let text = match self {
            Self::NotUtf8(byte) => &format!(
                "byte 0x{byte:02X} is not UTF-8; the file may be in a legacy code page such as Windows-1252, so save \
                 it as UTF-8"
            ),
            Self::NotUtf16 => "the file begins as UTF-16 but is not valid UTF-16 here; save it as UTF-8",
            Self::Invisible('\0') => "the file holds a zero byte, as binary data and UTF-32 do; save it as UTF-8 text",
            Self::Invisible(c) => &format!("this token holds the invisible character U+{:04X}; delete it", *c as u32),
            Self::CurlyQuote => "curly quotes do not quote; type the straight quote \"",
            Self::OpenQuote => "expected a closing \" before the end of the line",
            Self::UnknownEscape => "expected \\\" or \\\\ after a backslash in quotes",
            Self::BadArrow => "expected an arrow with a label, such as `-a->` or `-tau->`, and a blank after it",
            Self::Expected("notation") => "expected `pda`, `stateless` or `grammar`",
            Self::Expected("relation") => "expected `branching`, `strong` or `language`",
            Self::Expected("empty-stack") => "expected `state`, `stop` or `dead`",
            Self::Expected(what) => &format!("expected {what}"),
            Self::UnknownItem => {
                "expected a rule such as `p X -a-> q Y`, or `claim`, `relation`, `empty-stack`, `final`, `start`, \
                 `states`, `constant` or `notation`"
            }
            Self::Conflict => "this contradicts an earlier line of the same kind",
            Self::MixedRules => {
                "some rules have a state and a symbol left of the arrow and some a symbol alone; is a blank missing, \
                 as in `pX` for `p X`?"
            }
            Self::PopsNothing => {
                "expected a stack symbol, not the empty word; a rule pops exactly one symbol, so to pop nothing, write a \
                 rule for each symbol that pushes it back"
            }
            Self::UnnumberedState => {
                "expected a state of the `states` line before a tuple; is a blank missing, as in `pX(…)` for `p X(…)`?"
            }
            Self::RepeatedName => "this name is already taken; expected a new one",
            Self::NeedsStates => "this line needs states, and the rules of this file have none",
            Self::NeedsSelectors => {
                "a tuple needs rules with states and a line `states p q …` that numbers them; for first-order terms, \
                 add `notation grammar`; quote a name that holds a parenthesis"
            }
            Self::NoSuchSelector => {
                "no such selector: they count from 1 through the `states` line, or through the rule's parameters; \
                 quote a name that is a number"
            }
            Self::ConstantHasRule => "a constant is defined by its equation, and cannot have rules",
            Self::BadComponent => {
                "each component of a recursive constant is its own selector, or starts with a state and a plain symbol"
            }
            Self::FinalWithConstants => "`final` cannot be combined with tuples or constants",
            Self::Arity(known) => &format!("this function has {known} argument(s) elsewhere"),
            Self::TooLarge => {
                &format!("the model has more than {} stack symbols once powers are expanded", limits::STATEMENT_SIZE)
            }
            Self::TooDeep => &format!("more than {} parentheses are open", limits::NESTING),
        };
        out.write_str(text)
    }
}

impl Display for FileError {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let text = match self {
            Self::Empty => "the file is empty",
            Self::NotACertificate => "the file is not a pdacert certificate",
            Self::Version(found @ 2..=LATEST_VERSION) => &format!(
                "the certificate has format version {found}, and was given to a function that reads version 1 alone; \
                 `decode_any` reads both"
            ),
            Self::Version(found) => &format!(
                "the certificate has format version {found}, and this release reads versions 1 to {LATEST_VERSION}; a \
                 newer format needs a newer pdacert"
            ),
            Self::TooLarge => &format!("the certificate says that it is longer than {} bytes", limits::FILE_BYTES),
            Self::Truncated => "the certificate is truncated",
            Self::Padded => "the certificate has extra bytes after its end",
            Self::Damaged => "the certificate is damaged: its bytes do not match its hash",
            Self::Malformed(cause) => &format!("the certificate's body is malformed: {}", printable(cause)),
            Self::StatementHash => "the certificate's statement does not match the statement hash",
            Self::StatementSyntax(error) => &format!("the certificate's statement is malformed: {error}"),
            Self::NotCanonical => "the certificate's statement is not in canonical form",
            Self::StrayProof(name) => &format!(
                "the proof of `{}` is repeated, out of order, or belongs to no claim of the statement",
                printable(name)
            ),
        };
        out.write_str(text)
    }
}

impl std::error::Error for FileError {}
