//! The tokens of one line of a `.bnf` file.

use pdacert_certs::Problem;
use pdacert_certs::lexer::is_curly_quote;
use pdacert_certs::text::is_invisible;

use crate::import::Remark;

const ARROWS: [&str; 5] = ["-->", "->", "::=", "→", "⟶"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    Arrow,
    Bar,
    Comment,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    /// Without quotes, or the `#` of a comment.
    pub text: String,
    /// In bytes, in the file's text.
    pub offset: usize,
}

/// `start` is the offset of the line in the file's text.
pub(super) fn tokens(line: &str, start: usize) -> Result<Vec<Token>, Remark> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let offset = start + line.len() - rest.len();
        let (kind, text, after) = token(rest).map_err(|problem| Remark::at(offset, problem.to_string()))?;
        if let Some(c) = text.chars().find(|&c| kind != Kind::Comment && is_invisible(c)) {
            return Err(Remark::at(
                offset,
                format!("this holds the invisible character U+{:04X}; delete it", c as u32),
            ));
        }
        tokens.push(Token { kind, text, offset });
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn arrow(input: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|arrow| input.starts_with(arrow))
}

fn token(input: &str) -> Result<(Kind, String, &str), Problem> {
    let cut = |kind, length: usize| Ok((kind, input[..length].to_owned(), &input[length..]));
    if let Some(comment) = input.strip_prefix('#') {
        return Ok((Kind::Comment, comment.to_owned(), ""));
    } else if let Some(arrow) = arrow(input) {
        return cut(Kind::Arrow, arrow.len());
    } else if input.starts_with('|') {
        return cut(Kind::Bar, 1);
    } else if let Some(inside) = input.strip_prefix('"') {
        return unquote(inside, '"').map(|(text, rest)| (Kind::Quoted, text, rest));
    } else if let Some((text, rest)) = single_quoted(input) {
        return Ok((Kind::Quoted, text, rest));
    } else if let Some(length) = bracketed(input) {
        return cut(Kind::Bare, length);
    }
    let ends = |&(position, c): &(usize, char)| {
        let rest = &input[position..];
        c.is_whitespace() || matches!(c, '|' | '"') || arrow(rest).is_some() || bracketed(rest).is_some()
    };
    let length = input.char_indices().find(ends).map_or(input.len(), |(position, _)| position);
    if input[..length].contains(is_curly_quote) { Err(Problem::CurlyQuote) } else { cut(Kind::Bare, length) }
}

/// The length of a name such as `<signed number>`.
fn bracketed(input: &str) -> Option<usize> {
    let inside = input.strip_prefix('<').filter(|inside| inside.starts_with(char::is_alphabetic))?;
    let length = inside.find(|c: char| !c.is_alphanumeric() && !matches!(c, ' ' | '-' | '_' | '\''))?;
    (inside[length..].starts_with('>') && !inside[..length].ends_with([' ', '-'])).then_some(length + 2)
}

/// A symbol such as `'+'`. Any other `'` is an ordinary character, as in `E'`.
fn single_quoted(input: &str) -> Option<(String, &str)> {
    let (text, rest) = unquote(input.strip_prefix('\'')?, '\'').ok()?;
    (text == " " || !text.contains(char::is_whitespace)).then_some((text, rest))
}

/// The text up to the closing quote, and what follows it.
fn unquote(inside: &str, quote: char) -> Result<(String, &str), Problem> {
    let mut text = String::new();
    let mut rest = inside.chars();
    loop {
        match rest.next().ok_or(Problem::OpenQuote)? {
            '\\' => text.push(rest.next().filter(|&c| c == quote || c == '\\').ok_or(Problem::UnknownEscape)?),
            c if c == quote => return Ok((text, rest.as_str())),
            c => text.push(c),
        }
    }
}
