//! The files of JFLAP 4 to 7, which name their kind in a `<type>` element. Each character is one symbol.

use std::collections::BTreeMap;

use roxmltree::Node;

use super::expression::Expression;
use super::productions::{Productions, Row};
use super::xml::{NO_INITIAL_STATE, attribute, child, field, is_named, remark, unsupported};
use super::{Machine, Name, Remark, State, Structure, Transition, characters};

/// The most characters in a range such as `[a-z]`, each of which becomes a transition.
const WIDEST_RANGE: usize = 1 << 10;

pub(super) fn read(root: Node, warnings: &mut Vec<Remark>) -> Result<Structure, Remark> {
    if !is_named(root, "structure") {
        return Err(remark(root, format!("expected JFLAP's <structure>, not <{}>", root.tag_name().name())));
    }
    let node = child(root, "type").ok_or_else(|| remark(root, "expected a <type> in <structure>"))?;
    match field(root, "type").trim().to_lowercase().as_str() {
        "pda" => machine(root, &["read", "pop", "push"], warnings).map(Structure::Pushdown),
        "fa" => spell_out_ranges(machine(root, &["read"], warnings)?, warnings).map(Structure::Finite),
        "grammar" => productions(root, warnings).map(Structure::Grammar),
        "re" => {
            let offset = child(root, "expression").unwrap_or(root).range().start;
            Ok(Structure::Expression(Expression { symbols: characters(&field(root, "expression")), offset }))
        }
        other => Err(unsupported(node, other)),
    }
}

/// The start is the left side of the first row, and a row without a left side counts for nothing.
fn productions(root: Node, warnings: &mut Vec<Remark>) -> Result<Productions, Remark> {
    let mut rows = Vec::new();
    for node in root.descendants().filter(|&node| is_named(node, "production")) {
        let [left, right] = ["left", "right"].map(|name| characters(&field(node, name)));
        if !left.is_empty() {
            rows.push(Row { left, right, offset: node.range().start });
        } else if !right.is_empty() {
            warnings.push(remark(node, "like JFLAP, this ignores a production without a left side"));
        }
    }
    let first = rows.first().ok_or_else(|| remark(root, "the grammar has no production"))?;
    let start: Name = first.left.concat().into();
    if &*start != "S" && rows.iter().any(|row| row.left.concat() == "S") {
        let message = format!("as in JFLAP 7, the start is `{start}`, of the first production, and not `S`");
        warnings.push(Remark::at(first.offset, message));
    }
    let symbols = rows.iter().flat_map(|row| row.left.iter().chain(&row.right));
    let variables = symbols.filter(|name| name.starts_with(char::is_uppercase)).cloned().collect();
    Ok(Productions { start, variables, rows })
}

/// JFLAP takes the first and the third character after a `[` for the ends of a range, and ignores the rest of the label.
fn spell_out_ranges(mut machine: Machine, warnings: &mut Vec<Remark>) -> Result<Machine, Remark> {
    for transition in std::mem::take(&mut machine.transitions) {
        let label = transition.read.concat();
        let after: Vec<char> = label.chars().skip_while(|&c| c != '[').take(4).collect();
        let ['[', first, _, last] = after[..] else {
            machine.transitions.push(transition);
            continue;
        };
        if (first..=last).count() > WIDEST_RANGE {
            return Err(Remark::at(transition.offset, format!("this range has more than {WIDEST_RANGE} characters")));
        } else if label != format!("[{first}-{last}]") || first > last {
            let message = format!("like JFLAP, this reads `{label}` as the characters from `{first}` up to `{last}`");
            warnings.push(Remark::at(transition.offset, message));
        }
        let reading = |c: char| Transition { read: vec![c.to_string().into()], ..transition.clone() };
        machine.transitions.extend((first..=last).map(reading));
    }
    Ok(machine)
}

/// JFLAP's ids are numbers, so `01` is `1`. Other editors use any text.
fn id(text: &str) -> Result<i64, String> {
    text.trim().parse().map_err(|_| text.trim().to_owned())
}

/// `fields` are the elements that label a transition.
fn machine(root: Node, fields: &[&str], warnings: &mut Vec<Remark>) -> Result<Machine, Remark> {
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

    let mut initials = nodes.values().enumerate().filter(|&(_, &node)| child(node, "initial").is_some());
    let (initial, &node) = initials.next_back().ok_or_else(|| Remark::new(NO_INITIAL_STATE))?;
    if initials.next().is_some() {
        let name = &states[initial].name;
        warnings.push(remark(
            node,
            format!("several states are initial; like JFLAP, this takes `{name}`, of the highest id"),
        ));
    }

    let positions = nodes.into_keys().zip(0..).collect();
    let transitions = automaton.children().filter(|&node| is_named(node, "transition"));
    let transitions =
        transitions.map(|node| transition(node, &positions, fields, warnings)).collect::<Result<_, _>>()?;
    Ok(Machine::new(states, initial, transitions))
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
    fields: &[&str],
    warnings: &mut Vec<Remark>,
) -> Result<Transition, Remark> {
    let end = |name| {
        let element = child(node, name).ok_or_else(|| remark(node, format!("expected <{name}> in this transition")))?;
        let text = field(node, name);
        let unknown =
            || remark(element, format!("no state has the id `{}`; <{name}> holds an id, not a name", text.trim()));
        positions.get(&id(&text)).copied().ok_or_else(unknown)
    };
    let known = ["from", "to", "controlx", "controly", "label", "note"];
    for element in node.children().filter(Node::is_element) {
        let name = element.tag_name().name();
        if !known.iter().chain(fields).any(|known| is_named(element, known)) {
            let expected = if fields.len() == 1 { "<read>" } else { "<read>, <pop> or <push>" };
            warnings.push(remark(element, format!("like JFLAP, this ignores <{name}>; expected {expected}")));
        } else if child(node, name) != Some(element) {
            warnings
                .push(remark(element, format!("the transition has several <{name}>; like JFLAP, this takes the last")));
        }
    }
    let [read, pop, push] = ["read", "pop", "push"]
        .map(|name| if fields.contains(&name) { characters(&field(node, name)) } else { Vec::new() });
    Ok(Transition { from: end("from")?, to: end("to")?, read, pop, push, offset: node.range().start })
}
