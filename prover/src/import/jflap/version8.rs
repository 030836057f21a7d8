//! The files of JFLAP 8, which are made of nested `<structure type="…">` elements and declare their alphabets.

use std::collections::BTreeMap;

use foldhash::HashSet;
use roxmltree::Node;

use super::expression::Expression;
use super::productions::{Productions, Row};
use super::xml::{NO_INITIAL_STATE, attribute, child, field, is_named, remark, text, unsupported};
use super::{Machine, Name, Remark, State, Structure, Transition};

/// A longer symbol is not looked for, which keeps the cutting of strings linear.
const LONGEST_SYMBOL: usize = 256;

pub(super) fn is_root(root: Node) -> bool {
    is_named(root, "structure") && attribute(root, "type").is_some() && child(root, "type").is_none()
}

fn kind(node: Node) -> String {
    attribute(node, "type").unwrap_or_default().trim().to_lowercase()
}

fn structures<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(|&child| is_named(child, "structure"))
}

fn part<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    structures(node).find(|&child| kind(child) == name)
}

/// The elements of a part, which has none if it is missing.
fn members<'a>(node: Node<'a, 'a>, name: &str) -> impl Iterator<Item = Node<'a, 'a>> {
    part(node, name).into_iter().flat_map(|part| part.children()).filter(Node::is_element)
}

pub(super) fn read(root: Node) -> Result<Structure, Remark> {
    let mut node = root;
    // These wrap an automaton with its drawing.
    while matches!(&*kind(node), "editor_panel" | "transition_graph") {
        node = structures(node).next().ok_or_else(|| remark(node, "expected a <structure> in this one"))?;
    }
    match &*kind(node) {
        "pda" => machine(node).map(Structure::Pushdown),
        "fsa" => machine(node).map(Structure::Finite),
        "grammar" => productions(node).map(Structure::Grammar),
        "regex" => {
            let expression = part(node, "exp").unwrap_or(node);
            let symbols = Alphabet::of(node, &["input_alph"]).cut(&field(expression, "exp"));
            Ok(Structure::Expression(Expression { symbols, offset: expression.range().start }))
        }
        other => Err(unsupported(node, other)),
    }
}

struct Alphabet {
    symbols: HashSet<Name>,
    /// In bytes.
    longest: usize,
}

impl Alphabet {
    fn of(node: Node, parts: &[&str]) -> Self {
        let symbols: HashSet<Name> =
            parts.iter().flat_map(|name| members(node, name)).map(|symbol| text(symbol).into()).collect();
        let longest = symbols.iter().map(|symbol| symbol.len()).max().unwrap_or(0).min(LONGEST_SYMBOL);
        Self { symbols, longest }
    }

    /// Cuts a string as JFLAP does: at blanks, then so that the fewest characters are left that are in no symbol, and
    /// then into the fewest symbols.
    fn cut(&self, string: &str) -> Vec<Name> {
        let mut names = Vec::new();
        for word in string.split(' ') {
            // By offset: the cost of cutting the rest, and where its first piece ends.
            let mut best = vec![((0, 0), 0); word.len() + 1];
            for (start, first) in word.char_indices().rev() {
                let shortest = start + first.len_utf8();
                let ends = (shortest..=shortest.max(start + self.longest)).rev();
                let options = ends.filter_map(|end| {
                    let is_known = self.symbols.contains(word.get(start..end)?);
                    let (strays, pieces) = best[end].0;
                    (is_known || end == shortest).then_some(((strays + usize::from(!is_known), pieces + 1), end))
                });
                best[start] = options.min_by_key(|&(cost, _)| cost).unwrap_or(((0, 0), shortest));
            }
            let mut start = 0;
            while start < word.len() {
                names.push(word[start..best[start].1].into());
                start = best[start].1;
            }
        }
        names
    }
}

/// The text of a part that holds one `<value>`, unless it is empty.
fn value(node: Node, name: &str) -> Option<Name> {
    Some(field(part(node, name)?, "value")).filter(|value| !value.is_empty()).map(Name::from)
}

fn machine(node: Node) -> Result<Machine, Remark> {
    let id = |state: Node| field(state, "id").trim().to_owned();
    let mut states = Vec::new();
    let mut positions = BTreeMap::new();
    for state in members(node, "state_set") {
        if positions.insert(id(state), states.len()).is_some() {
            return Err(remark(state, format!("an earlier state has the id `{}` too", id(state))));
        }
        states.push(State { name: field(state, "name"), is_final: false });
    }
    let position = |state: Node| {
        positions.get(&id(state)).copied().ok_or_else(|| remark(state, format!("no state has the id `{}`", id(state))))
    };
    for state in members(node, "final_states") {
        states[position(state)?].is_final = true;
    }
    let initial = position(members(node, "start_state").next().ok_or_else(|| Remark::new(NO_INITIAL_STATE))?)?;
    let letters = Alphabet::of(node, &["input_alph"]);
    let symbols = Alphabet::of(node, &["stack_alph"]);
    let transition = |node: Node| {
        let end = |name| {
            position(child(node, name).ok_or_else(|| remark(node, format!("expected <{name}> in this transition")))?)
        };
        Ok(Transition {
            from: end("from")?,
            to: end("to")?,
            read: letters.cut(&field(node, "input")),
            pop: symbols.cut(&field(node, "pop")),
            push: symbols.cut(&field(node, "push")),
            offset: node.range().start,
        })
    };
    let transitions = members(node, "transition_set").map(transition).collect::<Result<_, Remark>>()?;
    let mut machine = Machine::new(states, initial, transitions);
    machine.first_symbol = value(node, "bos_symbol").unwrap_or(machine.first_symbol);
    Ok(machine)
}

fn productions(node: Node) -> Result<Productions, Remark> {
    let start = value(node, "start_var").ok_or_else(|| remark(node, "the grammar has no start variable"))?;
    let symbols = Alphabet::of(node, &["variable_alph", "terminal_alph"]);
    let row = |node: Node| Row {
        left: symbols.cut(&field(node, "lhs")),
        right: symbols.cut(&field(node, "rhs")),
        offset: node.range().start,
    };
    let mut variables = Alphabet::of(node, &["variable_alph"]).symbols;
    variables.insert(start.clone());
    Ok(Productions { start, variables, rows: members(node, "production_set").map(row).collect() })
}
