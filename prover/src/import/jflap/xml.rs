//! From the XML of a `.jff` file to its states and transitions.

use std::collections::BTreeMap;

use roxmltree::{Document, Node, ParsingOptions};
use unicode_normalization::UnicodeNormalization;

use super::{Machine, Remark, State, Transition};

/// The XML parser recurses once per open element. JFLAP opens four.
const DEEPEST: usize = 100;

/// The machine, and warnings.
pub(super) fn read(text: &str) -> Result<(Machine, Vec<Remark>), Remark> {
    // A blank line above the declaration is not XML, but it is harmless.
    let xml = text.trim_start();
    let shift = text.len() - xml.len();
    let shifted = |Remark(offset, message): Remark| Remark(offset.map(|offset| offset + shift), message);
    let document = parse(xml).map_err(shifted)?;
    let (mut machine, warnings) = machine(document.root_element()).map_err(shifted)?;
    machine.transitions.iter_mut().for_each(|transition| transition.offset += shift);
    Ok((machine, warnings.into_iter().map(shifted).collect()))
}

fn parse(xml: &str) -> Result<Document<'_>, Remark> {
    if xml.is_empty() {
        return Err(Remark(None, "the file is empty; expected a JFLAP pushdown automaton".to_owned()));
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

fn remark(node: Node, message: impl Into<String>) -> Remark {
    Remark(Some(node.range().start), message.into())
}

fn is_named(node: Node, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

/// Of several, JFLAP takes the last.
fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().rfind(|&child| is_named(child, name))
}

fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name)).map(|attribute| attribute.value())
}

/// The text of a child, which is empty if the child is missing. Character references may need composing again.
fn field(node: Node, name: &str) -> String {
    let parts = child(node, name).into_iter().flat_map(|child| child.children()).filter(Node::is_text);
    parts.filter_map(|part| part.text()).collect::<String>().replace('\u{A0}', " ").nfc().collect()
}

fn check_type(root: Node) -> Result<(), Remark> {
    if !is_named(root, "structure") {
        return Err(remark(root, format!("expected JFLAP's <structure>, not <{}>", root.tag_name().name())));
    }
    let Some(node) = child(root, "type") else {
        return Err(match attribute(root, "type") {
            Some(_) => remark(root, "this is the format of JFLAP 8; only files of JFLAP 4 to 7 can be read"),
            None => remark(root, "expected <type>pda</type> in <structure>"),
        });
    };
    let name = field(root, "type").trim().to_lowercase();
    let kind = match name.as_str() {
        "pda" => return Ok(()),
        "fa" => "a finite automaton",
        "turing" | "turingbb" => "a Turing machine",
        "mealy" => "a Mealy machine",
        "moore" => "a Moore machine",
        "grammar" => "a grammar",
        "re" => "a regular expression",
        "lsystem" => "an L-system",
        _ => "a structure",
    };
    Err(remark(node, format!("this file holds {kind} of type `{name}`; expected a pushdown automaton, of type `pda`")))
}

/// JFLAP's ids are numbers, so `01` is `1`. Other editors use any text.
fn id(text: &str) -> Result<i64, String> {
    text.trim().parse().map_err(|_| text.trim().to_owned())
}

fn machine(root: Node) -> Result<(Machine, Vec<Remark>), Remark> {
    check_type(root)?;
    // Version 4 has no <automaton>.
    let automaton = root.descendants().find(|&node| is_named(node, "automaton")).unwrap_or(root);
    let is_state = |node: Node| is_named(node, "state") || is_named(node, "block");
    let is_part = |node: Node| is_state(node) || is_named(node, "transition");
    if let Some(stray) = root.descendants().find(|&node| is_part(node) && node.parent() != Some(automaton)) {
        let (name, parent) = (stray.tag_name().name(), automaton.tag_name().name());
        return Err(remark(
            stray,
            format!("JFLAP would skip this <{name}>; expected it directly in the one <{parent}>"),
        ));
    }

    let mut nodes = BTreeMap::new();
    for node in automaton.children().filter(|&node| is_state(node)) {
        let text = attribute(node, "id").ok_or_else(|| remark(node, "expected an `id` on this state"))?;
        if nodes.insert(id(text), node).is_some() {
            return Err(remark(node, format!("an earlier state has the id `{text}` too")));
        }
    }
    let states: Vec<State> = nodes.values().map(|&node| state(node)).collect();

    let mut warnings = Vec::new();
    let mut initials = nodes.values().enumerate().filter(|&(_, &node)| child(node, "initial").is_some());
    let missing = "the automaton has no initial state; in JFLAP, right-click a state and choose Initial";
    let (initial, &node) = initials.next_back().ok_or_else(|| Remark(None, missing.to_owned()))?;
    if initials.next().is_some() {
        let name = &states[initial].name;
        warnings.push(remark(
            node,
            format!("several states are initial; like JFLAP, this takes `{name}`, of the highest id"),
        ));
    }

    let positions = nodes.into_keys().zip(0..).collect();
    let transitions = automaton.children().filter(|&node| is_named(node, "transition"));
    let transitions = transitions.map(|node| transition(node, &positions, &mut warnings)).collect::<Result<_, _>>()?;
    Ok((Machine { states, initial, transitions }, warnings))
}

fn state(node: Node) -> State {
    let numbered = format!("q{}", attribute(node, "id").unwrap_or_default().trim());
    let names = [field(node, "name"), attribute(node, "name").unwrap_or_default().to_owned()];
    let name = names.into_iter().find(|name| !name.is_empty()).unwrap_or(numbered);
    State { name, is_final: child(node, "final").is_some() }
}

fn transition(
    node: Node,
    positions: &BTreeMap<Result<i64, String>, usize>,
    warnings: &mut Vec<Remark>,
) -> Result<Transition, Remark> {
    let end = |name| {
        let element = child(node, name).ok_or_else(|| remark(node, format!("expected <{name}> in this transition")))?;
        let text = field(node, name);
        let unknown =
            || remark(element, format!("no state has the id `{}`; <{name}> holds an id, not a name", text.trim()));
        positions.get(&id(&text)).copied().ok_or_else(unknown)
    };
    let known = ["from", "to", "read", "pop", "push", "controlx", "controly", "label", "note"];
    for element in node.children().filter(Node::is_element) {
        let name = element.tag_name().name();
        if !known.iter().any(|known| is_named(element, known)) {
            warnings
                .push(remark(element, format!("like JFLAP, this ignores <{name}>; expected <read>, <pop> or <push>")));
        } else if child(node, name) != Some(element) {
            warnings
                .push(remark(element, format!("the transition has several <{name}>; like JFLAP, this takes the last")));
        }
    }
    let [read, pop, push] = ["read", "pop", "push"].map(|name| field(node, name).chars().collect());
    Ok(Transition { from: end("from")?, to: end("to")?, read, pop, push, offset: node.range().start })
}
