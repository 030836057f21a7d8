//! What the spelling of a name says by itself, whatever other names the model has.

use unicode_normalization::char::is_combining_mark;

use super::twins::{difference, is_plain, outline};
use crate::model::lexer::{ends_label, ends_name, is_silent_label};

/// Whether textbooks or other tools write the silent label or the empty word like this.
pub fn means_nothing(name: &str) -> bool {
    let words = ["tau", "τ", "𝜏", "eps", "epsilon", "varepsilon", "ε", "ϵ", "ɛ", "𝜀", "𝜖", "lambda", "λ", "𝜆"];
    let name = name.trim_start_matches('\\');
    if name.is_ascii() {
        return words.iter().any(|word| word.eq_ignore_ascii_case(name));
    }
    words.contains(&name.to_lowercase().as_str())
}

/// `pX` as `p X`, and `q1Z0` as `q1 Z0`.
pub(super) fn unglue(name: &str) -> Option<String> {
    name.strip_prefix(char::is_lowercase)?;
    let (state, symbol) = name.split_at(name.find(|c: char| c.is_uppercase() || matches!(c, '$' | '⊥'))?);
    let is_state = state.strip_prefix(char::is_lowercase)?.chars().all(|c| c.is_numeric() || c == '\'');
    (is_state && !symbol.contains(char::is_lowercase)).then(|| format!("{state} {symbol}"))
}

/// Why a name without quotes looks like a piece of the syntax. Inside an arrow, marks are ordinary.
pub(super) fn mimicry(name: &str, is_label: bool) -> Option<String> {
    if is_plain(name) || is_label && is_silent_label(name) {
        return None;
    }
    if let Some(accent) = name.chars().next().filter(|&c| is_combining_mark(c)) {
        return Some(format!("starts with U+{:04X}, which is drawn on the character before it", u32::from(accent)));
    }
    let look = outline(name);
    if let Some(word) = ["tau", "eps", "τ", "ε"].into_iter().find(|&word| word != name && outline(word) == look) {
        return Some(format!("looks like `{word}`, but is an ordinary name, with {}", difference(name, word)));
    }
    let ends = if is_label { ends_label } else { ends_name };
    name.chars().filter(|c| !c.is_ascii()).find_map(|c| {
        let mark = outline(c.encode_utf8(&mut [0; 4])).chars().find(|&part| ends(part))?;
        Some(format!("holds U+{:04X}, which looks like `{mark}`, but is part of the name", u32::from(c)))
    })
}

/// Why a name without rules looks like another tool's syntax.
pub(super) fn foreign_syntax(name: &str) -> Option<&'static str> {
    Some(if name.contains("->") || name.contains(['→', '⟶']) {
        "looks like an arrow; an arrow has a label and a blank on each side, as in `p X -a-> q`"
    } else if ["//", "/*", "%", ";"].iter().any(|opening| name.starts_with(opening)) {
        "is an ordinary name; a comment starts with `#`"
    } else if matches!(name, "|" | "+") {
        "is an ordinary name; each alternative needs a rule of its own"
    } else if name.starts_with(['·', '⋅', '∘']) || name == "." {
        "is an ordinary name; composition is written with a blank"
    } else if name.ends_with(['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹']) {
        "has no rule; a power is written as in `X^2`"
    } else if name.ends_with([';', '.']) {
        "has no rule; its last character is part of the name"
    } else {
        return None;
    })
}

/// Why a letter without quotes may be a slip.
pub(super) fn letter_spelling(name: &str, is_language: bool) -> Option<String> {
    // The letters of a language are often punctuation, or a parser's tokens in their quotes.
    let is_token = name.starts_with(['\'', '"']) || is_language && !name.contains(char::is_alphanumeric);
    let reason = if is_silent_label(name) || is_token {
        return None;
    } else if means_nothing(name) {
        "is visible; if a silent step was meant, write `tau`"
    } else if name.starts_with('-') || name.ends_with('-') {
        "has a dash at its end; an arrow has one dash on each side of its label, as in `-a->`"
    } else if name.contains("->") {
        "holds an arrow; a line has one rule, with a blank on each side of its arrow"
    } else if name.contains(',') && !name.contains(['(', '[', '{', '<']) {
        "is one letter; each alternative needs a rule of its own"
    } else {
        return None;
    };
    Some(reason.to_owned())
}
