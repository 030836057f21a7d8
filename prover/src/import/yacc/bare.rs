//! Copies a yacc file without anything that does not shape its tables.
//!
//! Bison never sees the user's file, only this copy. The copy is built from a list of what may stay, so no directive
//! that names a file or a skeleton, and no code or `%define` that could reach the macro processor, is in it. All else
//! becomes blanks, so that bison's messages have the lines and columns of the original.

use foldhash::HashMap;

use crate::import::Remark;

/// They shape the tables, or the conflicts that bison puts up with. `_` in a directive counts as `-`.
const KEPT: &[&str] = &[
    "binary",
    "default-prec",
    "empty",
    "expect",
    "expect-rr",
    "glr-parser",
    "left",
    "no-default-prec",
    "nonassoc",
    "nondeterministic-parser",
    "nterm",
    "prec",
    "precedence",
    "right",
    "start",
    "term",
    "token",
];

/// They go, with all that follows up to the next directive or `;`.
const DROPPED: &[&str] = &[
    "code",
    "debug",
    "define",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "skeleton",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
];

/// What bison is given in place of a file.
pub(super) struct Bare {
    pub text: String,
    /// The name of the token that each alias, with its quotes, stands for.
    pub names: HashMap<String, String>,
    pub is_glr: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Blanks, comments, types, the names of values, and code between `%{` and `%}`.
    Filler,
    Directive,
    Name,
    Number,
    Character,
    Text,
    Code,
    Mark,
    Section,
}

#[derive(Clone, Copy)]
struct Lexeme<'a> {
    kind: Kind,
    text: &'a str,
    offset: usize,
}

pub(super) fn strip(source: &str) -> Result<Bare, Remark> {
    let lexemes = scan(source)?;
    let mut bare = Bare { text: String::new(), names: HashMap::default(), is_glr: false };
    let mut copied = 0;
    let mut is_dropping = false;
    let mut declares_tokens = false;
    let mut last_name = None;
    let mut position = 0;
    while let Some(&Lexeme { kind, text, offset }) = lexemes.get(position) {
        position += 1;
        let following = &lexemes[position..];
        let starts_rule = kind == Kind::Name && following.first().is_some_and(|next| next.text == ":");
        if starts_rule || matches!(kind, Kind::Section | Kind::Directive) {
            is_dropping = false;
            declares_tokens = false;
        }
        match kind {
            Kind::Directive => match text[1..].replace('_', "-").as_str() {
                "define" if chooses_tables(following) => {
                    for Lexeme { text, offset, .. } in &lexemes[position - 1..position + 2] {
                        copied = bare.place(source, copied, *offset, text);
                    }
                    position += 2;
                    continue;
                }
                // They choose among the parses of an ambiguous input.
                "dprec" | "merge" => {
                    position += usize::from(following.first().is_some_and(|next| next.kind == Kind::Number));
                    continue;
                }
                name if KEPT.contains(&name) => {
                    bare.is_glr |= matches!(name, "glr-parser" | "nondeterministic-parser");
                    declares_tokens = matches!(name, "token" | "term");
                }
                name if DROPPED.contains(&name) => is_dropping = true,
                _ => return Err(refusal(offset, &format!("invalid directive `{text}`"))),
            },
            Kind::Text if declares_tokens => {
                bare.names.extend(last_name.map(|name: &str| (text.to_owned(), name.to_owned())));
            }
            _ => {}
        }
        if kind != Kind::Number {
            last_name = Some(text).filter(|_| matches!(kind, Kind::Name | Kind::Character));
        }
        if is_dropping {
            is_dropping = text != ";";
        } else if kind == Kind::Code {
            copied = bare.place(source, copied, offset, "{");
            copied = bare.place(source, copied, offset + text.len() - 1, "}");
        } else {
            copied = bare.place(source, copied, offset, text);
        }
    }
    bare.text.push('\n');
    Ok(bare)
}

impl Bare {
    /// Blanks the source from `copied` to `offset`, copies the word there, and gives where that ends.
    fn place(&mut self, source: &str, copied: usize, offset: usize, word: &str) -> usize {
        let gap = source[copied..offset].chars();
        self.text.extend(gap.map(|c| if c == '\n' { c } else { ' ' }));
        self.text.push_str(word);
        offset + word.len()
    }
}

/// Whether a `%define` with these arguments picks the kind of table. Its other variables leave the language alone.
fn chooses_tables(arguments: &[Lexeme]) -> bool {
    let [variable, value, ..] = arguments else { return false };
    let word = value.text.trim_matches(['{', '}', '"']).trim();
    variable.text.trim_matches('"') == "lr.type" && word.chars().all(is_name_character)
}

fn refusal(offset: usize, cause: &str) -> Remark {
    Remark::at(offset, format!("bison would refuse this grammar: {cause}"))
}

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

fn name_length(text: &str) -> usize {
    text.find(|c| !is_name_character(c)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The lexemes up to the second `%%`, without the filler.
fn scan(source: &str) -> Result<Vec<Lexeme<'_>>, Remark> {
    let mut lexemes = Vec::new();
    let mut offset = 0;
    let mut is_in_rules = false;
    while offset < source.len() {
        let (kind, length) = lexeme(&source[offset..]).map_err(|cause| refusal(offset, &cause))?;
        if kind == Kind::Section && std::mem::replace(&mut is_in_rules, true) {
            break;
        } else if kind != Kind::Filler {
            lexemes.push(Lexeme { kind, text: &source[offset..offset + length], offset });
        }
        offset += length;
    }
    if is_in_rules { Ok(lexemes) } else { Err(Remark::new("expected `%%` and the rules of a yacc grammar")) }
}

/// The kind and the length of the lexeme at the start of a text that is not empty.
fn lexeme(input: &str) -> Result<(Kind, usize), String> {
    let missing = |closer: &str| format!("missing `{closer}` at the end of the file");
    let through = |skipped: usize, closer: &str| {
        input[skipped..].find(closer).map(|length| skipped + length + closer.len()).ok_or_else(|| missing(closer))
    };
    let symbol = |kind| match literal_length(input) {
        Some(length) if !input[..length].contains('\n') => Ok((kind, length)),
        _ => Err(format!("missing `{}` at the end of the line", &input[..1])),
    };
    Ok(match input.as_bytes() {
        // `_(` and `)` mark an alias for translation, and `=` is an old way to write an argument or an action.
        [b'_', b'(', b'"', ..] => (Kind::Filler, 2),
        [b' ' | b'\t'..=b'\r' | b',' | b'=' | b')', ..] => (Kind::Filler, 1),
        [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => (Kind::Filler, line_length(input)),
        [b'/', b'*', ..] => (Kind::Filler, through(2, "*/")?),
        [b'[', ..] => (Kind::Filler, through(1, "]")?),
        [b'<', ..] => (Kind::Filler, type_length(input).ok_or_else(|| missing(">"))?),
        [b'%', b'{', ..] => (Kind::Filler, code_length(input).ok_or_else(|| missing("%}"))?),
        // The code of a predicate follows, and stands for it as an action would.
        [b'%', b'?', ..] => (Kind::Filler, 2),
        [b'%', b'%', ..] => (Kind::Section, 2),
        [b'%', ..] => (Kind::Directive, 1 + name_length(&input[1..])),
        [b'{', ..] => (Kind::Code, code_length(input).ok_or_else(|| missing("}"))?),
        [b'\'', ..] => symbol(Kind::Character)?,
        [b'"', ..] => symbol(Kind::Text)?,
        [b':' | b'|' | b';', ..] => (Kind::Mark, 1),
        [b'0'..=b'9', ..] => (Kind::Number, name_length(input)),
        _ if name_length(input) > 0 => (Kind::Name, name_length(input)),
        _ => return Err(format!("invalid character `{}`", input.chars().next().unwrap_or_default())),
    })
}

/// The length of a character or a string with its quotes. None if its line ends first.
fn literal_length(input: &str) -> Option<usize> {
    let bytes = input.as_bytes();
    let mut position = 1;
    loop {
        position += match &bytes[position.min(bytes.len())..] {
            [] | [b'\n', ..] => return None,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            [byte, ..] if *byte == bytes[0] => return Some(position + 1),
            _ => 1,
        };
    }
}

/// The length of a type such as `<std::vector<int>>`.
fn type_length(input: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut brackets = input.match_indices(['<', '>']).filter(|&(at, mark)| mark == "<" || !input[..at].ends_with('-'));
    let closes_all = |&(_, bracket): &(usize, &str)| {
        depth = if bracket == "<" { depth + 1 } else { depth - 1 };
        depth == 0
    };
    brackets.find(closes_all).map(|(position, _)| position + 1)
}

/// The length of code in `{ }` or `%{ %}`. Braces in its comments and literals do not count.
fn code_length(input: &str) -> Option<usize> {
    let is_prologue = input.starts_with('%');
    let mut depth = 0_isize;
    let mut position = if is_prologue { 2 } else { 1 };
    loop {
        let (length, opened) = match &input.as_bytes()[position..] {
            [] => return None,
            [b'%', b'}', ..] if is_prologue => return Some(position + 2),
            [b'}', ..] if !is_prologue && depth <= 0 => return Some(position + 1),
            [b'/', b'*', ..] => (input[position + 2..].find("*/")? + 4, 0),
            [b'/', b'/', ..] => (line_comment_length(&input[position..]), 0),
            [b'\'' | b'"', ..] => (literal_length(&input[position..]).unwrap_or(1), 0),
            [b'<', b'<', ..] => (2, 0),
            [b'{', ..] | [b'<', b'%', ..] => (1, 1),
            [b'}', ..] | [b'%', b'>', ..] => (1, -1),
            _ => (1, 0),
        };
        position += length;
        depth += opened;
    }
}

/// In C, a backslash at the end of the line continues the comment.
fn line_comment_length(input: &str) -> usize {
    let mut length = 0;
    for line in input.split_inclusive('\n') {
        length += line.len();
        if !line.trim_end().ends_with('\\') {
            break;
        }
    }
    length
}
