//! The tokens of one line of a model.

use std::borrow::Cow;

use crate::model::text::{Problem, SyntaxError, is_invisible};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: Kind,
    /// The name, the arrow's label, or the mark.
    pub text: Cow<'a, str>,
    pub quoted: bool,
    /// In bytes, from the start of the line.
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Arrow,
    Mark,
}

pub fn ends_name(c: char) -> bool {
    ends_label(c) || matches!(c, '(' | ')' | ',' | ':' | '=' | '^' | '~' | '?' | '!')
}

pub fn ends_label(c: char) -> bool {
    c.is_whitespace() || matches!(c, '#' | '"')
}

pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '‘')
}

pub fn is_empty_word(text: &str) -> bool {
    matches!(text, "eps" | "ε")
}

pub fn is_silent_label(text: &str) -> bool {
    is_empty_word(text) || matches!(text, "tau" | "τ")
}

pub fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Token<'_> {
    pub(crate) fn is_mark(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.text == mark
    }

    pub fn is_empty_word(&self) -> bool {
        !self.quoted && is_empty_word(&self.text)
    }

    /// The value of an unquoted numeral. One that overflows is past every limit anyway.
    pub fn number(&self) -> Option<usize> {
        (!self.quoted && is_numeral(&self.text)).then(|| self.text.parse().unwrap_or(usize::MAX))
    }
}

/// A line, and how far the parser has read it.
pub struct Line<'a> {
    pub number: usize,
    pub source: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub position: usize,
    /// Where the last token ends, in bytes.
    end: usize,
}

/// The lines of a text, blank ones too.
pub fn lines(text: &str) -> impl Iterator<Item = Result<Line<'_>, SyntaxError>> {
    text.split('\n').zip(1..).map(|(source, number)| {
        let mut reader = Tokens::new(source);
        let tokens = reader.by_ref().collect::<Result<_, _>>();
        let tokens = tokens.map_err(|(offset, problem)| SyntaxError::new(number, source, offset, problem))?;
        Ok(Line { number, source, tokens, position: 0, end: reader.end() })
    })
}

/// The keyword of a line that is no rule, in lower case.
pub fn directive(line: &str) -> Option<String> {
    let first = Tokens::new(line).next()?.ok().filter(|token| token.kind == Kind::Name)?;
    Tokens::new(line).flatten().all(|token| token.kind != Kind::Arrow).then(|| first.text.to_lowercase())
}

/// Reads the tokens of a line one at a time, and ends after an error, which comes with its byte offset.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    source: &'a str,
    end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, end: 0 }
    }

    /// Where the last token ends, in bytes.
    pub fn end(&self) -> usize {
        self.end
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, (usize, Problem)>;

    fn next(&mut self) -> Option<Self::Item> {
        let rest = self.source[self.end..].trim_start();
        if rest.is_empty() || rest.starts_with('#') {
            return None;
        }
        let offset = self.source.len() - rest.len();
        let result = token(rest, offset);
        self.end = self.source.len() - result.as_ref().map_or(0, |(_, after)| after.len());
        Some(result.map(|(token, _)| token).map_err(|problem| (offset, problem)))
    }
}

fn token(input: &str, offset: usize) -> Result<(Token<'_>, &str), Problem> {
    let (kind, text, quoted, rest) = if let Some(inside) = input.strip_prefix("-\"") {
        let (label, rest) = unquote(inside)?;
        (Kind::Arrow, Cow::Owned(label), true, rest.strip_prefix("->").ok_or(Problem::BadArrow)?)
    } else if input.starts_with('-') {
        let (arrow, rest) = split_at_end(input, ends_label);
        let label = arrow[1..].strip_suffix("->").filter(|label| !label.is_empty()).ok_or(Problem::BadArrow)?;
        (Kind::Arrow, Cow::Borrowed(label), false, rest)
    } else if let Some(inside) = input.strip_prefix('"') {
        let (name, rest) = unquote(inside)?;
        (Kind::Name, Cow::Owned(name), true, rest)
    } else if input.starts_with(ends_name) {
        let (mark, rest) = input.split_at(if input.starts_with("!~") { 2 } else { 1 });
        (Kind::Mark, Cow::Borrowed(mark), false, rest)
    } else {
        let (name, rest) = split_at_end(input, ends_name);
        (Kind::Name, Cow::Borrowed(name), false, rest)
    };
    if !text.bytes().all(|byte| byte.is_ascii_graphic()) {
        if let Some(character) = text.chars().find(|&c| is_invisible(c)) {
            return Err(Problem::Invisible(character));
        }
        if !quoted && text.contains(is_curly_quote) {
            return Err(Problem::CurlyQuote);
        }
    }
    Ok((Token { kind, text, quoted, offset }, rest))
}

fn split_at_end(input: &str, ends: impl Fn(char) -> bool) -> (&str, &str) {
    input.split_at(input.find(ends).unwrap_or(input.len()))
}

/// The text up to the closing quote, and what follows it.
fn unquote(inside: &str) -> Result<(String, &str), Problem> {
    let mut text = String::new();
    let mut rest = inside.chars();
    loop {
        match rest.next().ok_or(Problem::OpenQuote)? {
            '"' => return Ok((text, rest.as_str())),
            '\\' => text.push(rest.next().filter(|c| matches!(c, '"' | '\\')).ok_or(Problem::UnknownEscape)?),
            character => text.push(character),
        }
    }
}

impl Line<'_> {
    /// The position of the first arrow among the tokens.
    pub fn arrow(&self) -> Option<usize> {
        self.tokens.iter().position(|token| token.kind == Kind::Arrow)
    }

    /// An error at the token with this position, or after the last one.
    pub fn error_at(&self, position: usize, problem: Problem) -> SyntaxError {
        let offset = self.tokens.get(position).map_or(self.end, |token| token.offset);
        SyntaxError::new(self.number, self.source, offset, problem)
    }
}
