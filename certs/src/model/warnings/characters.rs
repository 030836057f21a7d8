//! Characters and encodings because of which a terminal or an editor shows another model than the one that is read.

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::{Found, Kind};
use crate::model::lexer::Tokens;

/// Whether a character shows as nothing, or steers the display: a control, a format character, or one that Unicode
/// calls default-ignorable. A tab is none.
pub(crate) fn is_hidden(c: char) -> bool {
    use GeneralCategory::{Control, Format, LineSeparator, ParagraphSeparator};
    if c.is_ascii() {
        return c.is_ascii_control() && c != '\t';
    }
    // A skeleton leaves out exactly the default-ignorable characters.
    matches!(c.general_category(), Control | Format | LineSeparator | ParagraphSeparator)
        || unicode_security::skeleton(c.encode_utf8(&mut [0; 4])).next().is_none()
}

/// Why a character misleads wherever it stands.
pub(super) fn doubt(c: char) -> Option<String> {
    use GeneralCategory::{PrivateUse, Unassigned};
    let effect = match c {
        ' '..='~' | '\t' => return None,
        // These are read as a blank, and look like one in every font.
        '\u{A0}' | '\u{3000}' => return None,
        '\r' => "is a carriage return without a line feed; it ends a line, but a terminal prints over that line",
        '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
            "ends a line, and so a comment, though an editor may show no line break"
        }
        _ if c.is_control() => "is a control character, by which a terminal may hide or change what it shows",
        _ if c.is_whitespace() => "is an unusual blank, which may not look like one",
        _ if is_hidden(c) => "is invisible, or changes how its neighbours are shown",
        // Unicode files the empty Braille cell and the null notehead as symbols, so no table has them as invisible.
        '\u{2800}' | '\u{1D159}' => "looks like a blank, and is none",
        _ if matches!(c.general_category(), PrivateUse | Unassigned) => "has no agreed shape",
        _ => return None,
    };
    Some(format!("U+{:04X} {effect}", u32::from(c)))
}

/// Lines are counted by line feeds alone, as their reader sees them. A line gets one warning at most.
pub(super) fn check(text: &str, found: &mut Found) {
    let is_usual = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    // Without an early exit, the compiler tests many bytes at once.
    if text.bytes().fold(true, |all, byte| all & is_usual(byte)) {
        return;
    }
    for (line, number) in text.strip_prefix('\u{FEFF}').unwrap_or(text).lines().zip(1..) {
        if let Some((offset, doubt)) = line.char_indices().find_map(|(offset, c)| Some((offset, doubt(c)?))) {
            found.add(Kind::Character, Some((number, line, offset)), format!("the character {doubt}"));
        }
    }
}

/// Many programs show a file's bytes as ASCII, whatever its first two say.
pub(super) fn check_encoding(bytes: &[u8], found: &mut Found) {
    let holds = |piece: &[u8]| bytes.windows(piece.len()).any(|window| window == piece);
    let message = match bytes {
        [1..=0xFF, 0, ..] | [0, 1..=0xFF, ..] => {
            "one of the first two bytes is zero (U+0000), so the file is read as UTF-16, though it has no byte-order \
             mark; other programs may show another model; save it as UTF-8"
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] if holds(b"->") || holds(b"claim") || holds(b"\x1B[") => {
            "the file is read as UTF-16, but part of it is ASCII text, which other programs may show instead; save it \
             as UTF-8"
        }
        _ => return,
    };
    found.add(Kind::Character, None, message);
}

pub(super) fn is_right_to_left(c: char) -> bool {
    !c.is_ascii() && matches!(bidi_class(c), BidiClass::R | BidiClass::AL | BidiClass::AN)
}

/// Hebrew or Arabic names side by side are shown in the opposite order, with all that stands between them.
pub(super) fn check_direction(text: &str, found: &mut Found) {
    if text.is_ascii() {
        return;
    }
    for (line, number) in text.split('\n').zip(1..).filter(|(line, _)| line.contains(is_right_to_left)) {
        let levels = ParagraphBidiInfo::new(line, Some(Level::ltr())).levels;
        let is_reversed = |offset: usize| levels.get(offset).is_some_and(|level| level.number() > 0);
        let mut tokens = Tokens::new(line);
        while let Some(Ok(token)) = tokens.next() {
            if is_reversed(tokens.end() - 1) && is_reversed(tokens.end()) {
                let message = "right-to-left letters make an editor show this line in another order than it is read";
                found.add(Kind::Character, Some((number, line, token.offset)), message);
                break;
            }
        }
    }
}
