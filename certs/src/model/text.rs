//! From the bytes of a file to its lines.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

pub use crate::messages::errors::{Problem, SyntaxError};

/// Reads UTF-8 or UTF-16, drops a byte-order mark, composes accents, makes spaces plain, and ends lines with `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, SyntaxError> {
    decode_borrowed(bytes).map(Cow::into_owned)
}

/// As [`decode`], without a copy if the bytes are the text already.
pub fn decode_borrowed(bytes: &[u8]) -> Result<Cow<'_, str>, SyntaxError> {
    let text = characters(bytes)?;
    let is_plain = text.is_ascii() && !['\r', '\u{B}', '\u{C}'].iter().any(|&c| text.contains(c));
    Ok(if is_plain { text } else { normalise(&text).into() })
}

/// The characters of a file in UTF-8 or UTF-16, just as they stand.
pub(crate) fn characters(bytes: &[u8]) -> Result<Cow<'_, str>, SyntaxError> {
    Ok(match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => str::from_utf8(bytes).map_err(|error| SyntaxError::not_utf8(bytes, error.valid_up_to()))?.into(),
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, SyntaxError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| SyntaxError::not_utf16(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(SyntaxError::not_utf16(&text)) }
}

pub(crate) fn normalise(text: &str) -> String {
    let plain = |c: char| match c {
        // Whatever an editor may show as a line break must end a comment.
        '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{A0}'.. if c.is_whitespace() => ' ',
        _ => c,
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    text.nfc().map(plain).collect()
}

/// Characters that no name may hold, because a reader could not see them or they would reorder what is shown.
pub fn is_invisible(c: char) -> bool {
    let formatting = matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}');
    (c.is_control() && c != '\t') || formatting || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
}
