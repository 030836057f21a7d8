//! The text of a diagram's edges, in the textbook form `a, X → Y Z`.

use indexmap::{IndexMap, IndexSet};
use pdacert_certs::statement::{Config, Label, Notation, Relation, Rule, Symbol};
use pdacert_certs::{Statement, printable};

use super::tuning::LONGEST_LINE;

pub(super) fn clip(text: &str) -> String {
    match text.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

fn letter(statement: &Statement, label: Label) -> String {
    match label {
        Label::Tau if statement.relation == Relation::Language => "ε".to_owned(),
        Label::Tau => "τ".to_owned(),
        _ => statement.show_label(label).into_owned(),
    }
}

fn stack(statement: &Statement, symbols: &[Symbol]) -> String {
    let run = |run: &[Symbol]| match (statement.show_symbol(run[0]), run.len()) {
        (name, copies @ ..=2) => vec![name; copies].join(" "),
        (name, copies) => format!("{name}^{copies}"),
    };
    let runs: Vec<String> = symbols.chunk_by(|a, b| a == b).take(LONGEST_LINE).map(run).collect();
    if runs.is_empty() { "ε".to_owned() } else { runs.join(" ") }
}

/// Whether the model is a finite automaton that only keeps one symbol on its stack.
pub(super) fn ignores_stack(statement: &Statement) -> bool {
    statement.symbols.len() == 1 && statement.rules.iter().all(|rule| rule.target.stack.len() == 1)
}

/// What a rule pushes above the symbol that it leaves in place.
fn pushed_above(rule: &Rule) -> Option<(Label, &[Symbol])> {
    Some((rule.label, rule.target.stack.strip_suffix(&[rule.symbol])?))
}

/// One line for each thing that these rules do to the stack, with all the letters on which they do it.
pub(super) fn edge_label(statement: &Statement, rules: &[&Rule], ignores_stack: bool) -> Vec<String> {
    let mut tops: IndexMap<(Label, &[Symbol]), usize> = IndexMap::new();
    rules.iter().filter_map(|rule| pushed_above(rule)).for_each(|push| *tops.entry(push).or_default() += 1);
    let mut effects: IndexMap<String, IndexSet<Label>> = IndexMap::new();
    for rule in rules {
        let on_any_top = pushed_above(rule).filter(|push| tops[push] == statement.symbols.len());
        let effect = match (statement.notation, &rule.target.stack[..], on_any_top) {
            (Notation::Pda, ..) if ignores_stack => String::new(),
            (Notation::Pda, _, Some((_, pushed))) if statement.symbols.len() > 1 => {
                format!(", ε → {}", stack(statement, pushed))
            }
            (Notation::Pda, pushed, _) => {
                format!(", {} → {}", stack(statement, &[rule.symbol]), stack(statement, pushed))
            }
            (Notation::Stateless, [] | [_], _) | (Notation::Grammar, [_], _) => String::new(),
            (Notation::Stateless, [_, below @ ..], _) => format!(", then {}", stack(statement, below)),
            (Notation::Grammar, ..) => format!(" → {}", statement.show_config(&rule.target)),
        };
        effects.entry(effect).or_default().insert(rule.label);
    }
    let mut lines = Vec::new();
    for (effect, labels) in effects {
        let mut letters: Vec<String> = Vec::new();
        for name in labels.into_iter().map(|label| letter(statement, label)) {
            match letters.last_mut().filter(|line| line.len() + name.len() < LONGEST_LINE / 3) {
                Some(line) => *line += &format!(" | {name}"),
                None => letters.push(name),
            }
        }
        lines.extend(letters.into_iter().map(|letters| clip(&(letters + &effect))));
    }
    lines
}

/// The stacks with which runs start at one node, unless the node says it all.
pub(super) fn start_label(statement: &Statement, starts: &IndexSet<&Config>, ignores_stack: bool) -> String {
    let says_nothing = |start: &&Config| match statement.notation {
        Notation::Pda => ignores_stack,
        _ => start.stack.len() <= 1,
    };
    let show = |start: &&Config| match statement.notation {
        Notation::Grammar => statement.show_config(start).to_string(),
        _ => stack(statement, &start.stack),
    };
    let shown = || starts.iter().take(LONGEST_LINE);
    if shown().all(says_nothing) { String::new() } else { clip(&shown().map(show).collect::<Vec<_>>().join(" | ")) }
}

/// How to read these lines.
pub(super) fn key<'l>(statement: &Statement, mut lines: impl Iterator<Item = &'l String>) -> Vec<String> {
    let uses_stack = lines.any(|line| line.contains('→') || line.contains(", then "));
    let moves = match statement.notation {
        Notation::Pda => "a, X → Y Z: read a, pop X, and push Y Z with Y on top.",
        Notation::Stateless => {
            "A node is the top symbol, and ε pops it. a, then Z: read a, and leave Z below the new top."
        }
        Notation::Grammar => {
            "A node is a term's function. a → t: read a, and become t, where 1, 2, … are the arguments."
        }
    };
    let by_empty_stack = statement.relation == Relation::Language && statement.finals.is_none();
    let sentences = [(uses_stack, moves), (by_empty_stack, "Words are accepted by empty stack.")];
    sentences.into_iter().filter(|sentence| sentence.0).map(|sentence| sentence.1.to_owned()).collect()
}
