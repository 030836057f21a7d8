//! Parses the XML of a JFLAP file, and finds its parts as leniently as JFLAP does.

use roxmltree::{Document, Node, ParsingOptions};
use unicode_normalization::UnicodeNormalization;

use super::Remark;

/// The XML parser recurses once per open element. JFLAP opens fewer than ten.
const DEEPEST: usize = 100;

pub(super) const NO_INITIAL_STATE: &str =
    "the automaton has no initial state; in JFLAP, right-click a state and choose Initial";

/// Blank lines above the XML declaration are not XML, but harmless. This makes the declaration an ordinary processing
/// instruction of the same length, so that no offset changes.
pub(super) fn tolerate_leading_blanks(text: &str) -> String {
    let has_late_declaration = text.starts_with(char::is_whitespace) && text.trim_start().starts_with("<?xml");
    text.replacen("<?xml", "<?was", usize::from(has_late_declaration))
}

pub(super) fn parse(xml: &str) -> Result<Document<'_>, Remark> {
    if xml.trim().is_empty() {
        return Err(Remark::new("the file is empty; expected a JFLAP automaton, grammar or expression"));
    }
    if let Some(offset) = too_deep(xml) {
        return Err(Remark(Some(offset), format!("more than {DEEPEST} elements are open; this is not a JFLAP file")));
    }
    // A longer DOCTYPE could hide deep nesting in its entities.
    let allow_dtd = xml.matches("<!DOCTYPE").count() == xml.matches("<!DOCTYPE structure>").count();
    Document::parse_with_options(xml, ParsingOptions { allow_dtd, ..ParsingOptions::default() }).map_err(|error| {
        use roxmltree::Error::{DtdDetected, NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
        let position = error.pos();
        let line: usize = xml.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
        let column: usize = xml[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
        let (offset, cause) = match error {
            UnclosedRootNode | UnexpectedEndOfStream | NoRootNode => {
                (xml.trim_end().len(), "it ends too early".to_owned())
            }
            DtdDetected => {
                return Remark(
                    xml.find("<!DOCTYPE"),
                    "a JFLAP file has no such DOCTYPE; is this a saved web page?".to_owned(),
                );
            }
            _ if xml[line + column..].starts_with(['“', '”', '„', '‘', '’']) => {
                (line + column, "curly quotes do not quote; type the straight quote \"".to_owned())
            }
            _ => (line + column, error.to_string().replace(&format!(" at {position}"), "")),
        };
        Remark(Some(offset), format!("the file is not well-formed XML: {cause}"))
    })
}

/// The first tag that opens too many elements. Tags inside comments, and `/>` inside values, cannot hide one.
fn too_deep(xml: &str) -> Option<usize> {
    let (mut depth, mut position) = (0usize, 0);
    while let Some(distance) = xml[position..].find('<') {
        let start = position + distance;
        let rest = &xml[start..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((opening, closing)) = opaque.into_iter().find(|(opening, _)| rest.starts_with(opening)) {
            position = start + opening.len() + rest[opening.len()..].find(closing)?;
            continue;
        }
        let mut quote = None;
        let end = rest.find(|c| {
            if matches!(c, '"' | '\'') && quote.is_none_or(|open| open == c) {
                quote = quote.xor(Some(c));
            }
            c == '>' && quote.is_none()
        })?;
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            return Some(start);
        }
        position = start + end;
    }
    None
}

pub(super) fn remark(node: Node, message: impl Into<String>) -> Remark {
    Remark(Some(node.range().start), message.into())
}

pub(super) fn is_named(node: Node, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

/// Of several, JFLAP takes the last.
pub(super) fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().rfind(|&child| is_named(child, name))
}

pub(super) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name)).map(|attribute| attribute.value())
}

/// The text directly in an element. Character references may need composing again.
pub(super) fn text(node: Node) -> String {
    let parts = node.children().filter(Node::is_text).filter_map(|part| part.text());
    parts.collect::<String>().replace('\u{A0}', " ").nfc().collect()
}

/// The text of a child, which is empty if the child is missing.
pub(super) fn field(node: Node, name: &str) -> String {
    child(node, name).map(text).unwrap_or_default()
}

/// The error about a kind of structure that describes no context-free language.
pub(super) fn unsupported(node: Node, name: &str) -> Remark {
    let kind = match name {
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "mealy" | "mealy_machine" => "a Mealy machine",
        "moore" | "moore_machine" => "a Moore machine",
        "lsystem" => "an L-system",
        _ => "a structure",
    };
    let expected = "a finite or pushdown automaton, a grammar or a regular expression";
    remark(node, format!("this file holds {kind} of type `{name}`; expected {expected}"))
}
