//! The tokens of one line of a model.

use std::borrow::Cow;

use crate::model::text::{Problem, SyntaxError, is_invisible};

/// A name, an arrow or a mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// Which of the three it is.
    pub kind: Kind,
    /// The name, the arrow's label, or the mark.
    pub text: Cow<'a, str>,
    /// Whether the text stood in quotes, which take away any special meaning.
    pub quoted: bool,
    /// In bytes, from the start of the line.
    pub offset: usize,
}

/// The kinds of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A keyword, a numeral, or the name of anything.
    Name,
    /// `-label->`.
    Arrow,
    /// One of `( ) , : = ^ ~ ? !`, or `!~`.
    Mark,
}

/// Whether a name without quotes ends before this character.
#[inline]
pub fn ends_name(c: char) -> bool {
    ends_label(c) || matches!(c, '(' | ')' | ',' | ':' | '=' | '^' | '~' | '?' | '!')
}

/// Whether an arrow without quotes ends before this character.
#[inline]
pub fn ends_label(c: char) -> bool {
    c.is_whitespace() || matches!(c, '#' | '"')
}

/// Whether a word processor may have put this character for `"`.
pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '‘')
}

/// Whether the text, without quotes, is the empty stack.
pub fn is_empty_word(text: &str) -> bool {
    matches!(text, "eps" | "ε")
}

/// Whether the text, without quotes, is the label τ.
pub fn is_silent_label(text: &str) -> bool {
    is_empty_word(text) || matches!(text, "tau" | "τ")
}

/// Whether the text is one or more ASCII digits.
pub fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Token<'_> {
    pub(crate) fn is_mark(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.text == mark
    }

    /// Whether the token is the empty stack.
    pub fn is_empty_word(&self) -> bool {
        !self.quoted && is_empty_word(&self.text)
    }

    /// The value of an unquoted numeral. One that overflows is past every limit anyway.
    pub fn number(&self) -> Option<usize> {
        (!self.quoted && is_numeral(&self.text)).then(|| self.text.parse().unwrap_or(usize::MAX))
    }
}

/// A line with all its tokens.
pub struct Line<'a> {
    /// From 1.
    pub number: usize,
    /// The text, without its line break.
    pub source: &'a str,
    /// Those before any comment.
    pub tokens: Vec<Token<'a>>,
    /// Free for the caller's use; it starts at 0.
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
    // Most names are ASCII, which needs no decoding.
    let ascii = input.bytes().take_while(|&byte| byte.is_ascii() && !ends(byte.into())).count();
    input.split_at(input[ascii..].find(ends).map_or(input.len(), |more| ascii + more))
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
