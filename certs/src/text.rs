//! From the bytes of a file to its lines, and errors that point into them.

use unicode_normalization::UnicodeNormalization;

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
}

/// Reads UTF-8 or UTF-16, drops a byte-order mark, composes accents, makes spaces plain, and ends lines with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(error) => {
                let (before, after) = bytes.split_at(error.valid_up_to());
                let [before, rest] = [before, after].map(String::from_utf8_lossy);
                return Err(error_between(&before, &rest, Problem::NotUtf8(after[0])));
            }
        },
    };
    if text.bytes().all(|byte| byte.is_ascii() && !matches!(byte, 0xB..=0xD)) { Ok(text) } else { Ok(normalise(&text)) }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, SyntaxError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| error_between(&text, "", Problem::NotUtf16))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(error_between(&text, "", Problem::NotUtf16)) }
}

fn normalise(text: &str) -> String {
    let plain = |c: char| match c {
        // Whatever an editor may show as a line break must end a comment.
        '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{A0}'.. if c.is_whitespace() => ' ',
        _ => c,
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    text.nfc().map(plain).collect()
}

fn error_between(before: &str, after: &str, problem: Problem) -> SyntaxError {
    let before = normalise(before);
    let start = before.rsplit('\n').next().unwrap_or_default();
    let end = after.split(['\n', '\r']).next().unwrap_or_default();
    SyntaxError::new(before.matches('\n').count() + 1, &format!("{start}{end}"), start.len(), problem)
}

/// Characters that no name may hold, because a reader could not see them or they would reorder what is shown.
pub fn is_invisible(c: char) -> bool {
    let formatting = matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}');
    (c.is_control() && c != '\t') || formatting || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
}
