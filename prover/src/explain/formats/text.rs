//! Plain text, with the signs of a model file.

use pdacert_certs::printable;

use crate::explain::document::{Document, Row, Section};
use crate::explain::phrase::{Phrase, Sign, Span};
use crate::explain::tuning::{PAGE_WIDTH, REASON_COLUMN};

pub fn write(document: &Document) -> String {
    let mut out = String::new();
    document.preface.iter().for_each(|paragraph| wrap(&mut out, paragraph, ""));
    for chapter in &document.chapters {
        out += &format!("\nclaim {}: {}\n", plain(&chapter.title), plain(&chapter.headline));
        chapter.body.paragraphs.iter().for_each(|paragraph| wrap(&mut out, paragraph, ""));
        chapter.body.sections.iter().for_each(|section| write_section(&mut out, section));
    }
    if !document.other_claims.rows.is_empty() {
        write_section(&mut out, &document.other_claims);
    }
    if !document.legend.is_empty() {
        out += "\nNotation\n";
        document.legend.iter().for_each(|entry| wrap(&mut out, entry, "  "));
    }
    out
}

pub fn plain(phrase: &Phrase) -> String {
    spelled(phrase, ascii_sign)
}

pub fn spelled(phrase: &Phrase, sign: fn(Sign) -> &'static str) -> String {
    let span = |span: &Span| match span {
        Span::Prose(words) => words.to_string(),
        Span::Name(_, name) => printable(name),
        Span::Sign(which) => sign(*which).to_owned(),
        Span::Mark(mark) | Span::Link(mark) => mark.to_string(),
        Span::Power(exponent) => format!("^{exponent}"),
        Span::Arrow(label) => format!("-{}->", spelled(label, sign)),
    };
    phrase.0.iter().map(span).collect()
}

fn ascii_sign(sign: Sign) -> &'static str {
    match sign {
        Sign::Equivalent => "~",
        Sign::Inequivalent => "!~",
        Sign::Included => "<=",
        Sign::Tau => "tau",
        Sign::EmptyStack => "eps",
        Sign::Ellipsis => "...",
        Sign::True => "true",
        Sign::False => "false",
        Sign::Not => "not ",
        Sign::And => "and",
        Sign::Or => "or",
        Sign::Until => "until",
        Sign::OpenDiamond => "<",
        Sign::CloseDiamond => ">",
        Sign::OpenBox => "[",
        Sign::CloseBox => "]",
    }
}

pub fn unicode_sign(sign: Sign) -> &'static str {
    match sign {
        Sign::Equivalent => "≃",
        Sign::Inequivalent => "≄",
        Sign::Included => "⊆",
        Sign::Tau => "τ",
        Sign::EmptyStack => "ε",
        Sign::Ellipsis => "…",
        Sign::Not => "¬",
        Sign::And => "∧",
        Sign::Or => "∨",
        Sign::OpenDiamond => "⟨",
        Sign::CloseDiamond => "⟩",
        _ => ascii_sign(sign),
    }
}

/// Breaks lines only within our own words, so that a name, or a short word of the model, stays in one piece.
fn wrap(out: &mut String, paragraph: &Phrase, indent: &str) {
    let mut words = vec![String::new()];
    for span in &paragraph.0 {
        let text = plain(&span.clone().into());
        let is_long = words.last().is_some_and(|word| word.len() > PAGE_WIDTH / 2);
        let is_breakable = matches!(span, Span::Prose(_)) && (text.len() > 1 || is_long);
        let mut pieces = text.split(|c| c == ' ' && is_breakable);
        words.last_mut().into_iter().for_each(|word| word.extend(pieces.next()));
        words.extend(pieces.map(str::to_owned));
    }
    let mut column = 0;
    for word in words {
        let width = word.chars().count();
        let gap = match column {
            0 => indent.to_owned(),
            _ if column + 1 + width > PAGE_WIDTH => {
                column = 0;
                out.truncate(out.trim_end_matches(' ').len());
                format!("\n{indent}{indent}")
            }
            _ => " ".to_owned(),
        };
        column += gap.len() + width;
        *out += &(gap + &word);
    }
    out.push('\n');
}

fn write_section(out: &mut String, section: &Section) {
    let label = |row: &Row| row.name().map(|mark| mark.to_string()).unwrap_or_default();
    let margin = section.rows.iter().map(|row| label(row).len()).max().filter(|&width| width > 0).map_or(0, |w| w + 1);
    let start = |row: &Row| {
        let parts = [plain(&row.lead), plain(&row.text)];
        let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        format!("  {:margin$}{}{}", label(row), "  ".repeat(row.depth), parts.join(" "))
    };
    let lines: Vec<(String, String)> = section.rows.iter().map(|row| (start(row), plain(&row.reason))).collect();
    let widths = lines.iter().filter(|line| !line.1.is_empty()).map(|line| line.0.chars().count());
    let column = widths.filter(|&width| width <= REASON_COLUMN).max().unwrap_or(0);
    *out += &format!("\n{}\n", section.title);
    for (start, reason) in lines {
        *out += &if reason.is_empty() { format!("{start}\n") } else { format!("{start:column$}    {reason}\n") };
    }
}
