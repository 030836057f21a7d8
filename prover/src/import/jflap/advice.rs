//! Warnings about a JFLAP automaton that probably does not do what its author meant.

use foldhash::HashSet;
use pdacert_certs::text::is_invisible;

use super::{Acceptance, Machine, Name, Remark};
use crate::lint::means_nothing;

pub(super) fn why_nothing_is_accepted(machine: &Machine, acceptance: Acceptance) -> Remark {
    let remark = |offset, cause: &str| Remark(offset, format!("this automaton accepts nothing: {cause}"));
    let has_final_state = machine.has_final_state();
    if acceptance == Acceptance::FinalState && !has_final_state {
        return remark(None, "it has no final state; if it accepts by empty stack, add `--acceptance auto`");
    }
    if let Some((offset, symbol)) = foreign_bottom(machine) {
        let case = if &*machine.first_symbol == "Z" { "the upper-case " } else { "" };
        let cause = format!(
            "this transition pops `{symbol}`, which is never on the stack; JFLAP's stack starts as {case}`{}` alone",
            machine.first_symbol
        );
        return remark(Some(offset), &cause);
    }
    match acceptance {
        Acceptance::FinalState => remark(None, "no run reaches a final state"),
        Acceptance::EmptyStack if has_final_state => {
            remark(None, "no run empties the stack, `Z` included; it has final states, so try `--acceptance auto`")
        }
        Acceptance::EmptyStack => remark(None, "no run empties the stack, `Z` included"),
    }
}

/// A symbol that is popped, but pushed only by transitions that need it there already.
fn foreign_bottom(machine: &Machine) -> Option<(usize, &Name)> {
    let transitions = || machine.transitions.iter();
    let introduced = transitions().flat_map(|t| t.push.iter().filter(|symbol| !t.pop.contains(symbol)));
    let possible: HashSet<&Name> = introduced.chain([&machine.first_symbol]).collect();
    let popped = transitions().flat_map(|t| t.pop.iter().map(|symbol| (t.offset, symbol)));
    popped.filter(|(_, symbol)| !possible.contains(symbol)).min_by_key(|&(_, symbol)| &**symbol != "z")
}

pub(super) fn why_finite_accepts_nothing(machine: &Machine) -> Option<Remark> {
    (!machine.has_final_state()).then(|| Remark::new("this automaton accepts nothing: it has no final state"))
}

/// Warns of text that JFLAP takes character by character, though its author may have meant something else, once each.
pub(super) fn review_machine(machine: &Machine, remarks: &mut Vec<Remark>) {
    let mut told = HashSet::default();
    for transition in &machine.transitions {
        for (field, names) in [("read", &transition.read), ("pop", &transition.pop), ("push", &transition.push)] {
            let text = names.concat();
            let doubt =
                spelled_empty(field, &text).or_else(|| list_in(field, names)).or_else(|| blank_in(field, &text));
            let message = doubt.filter(|message| told.insert(message.clone()));
            remarks.extend(message.map(|message| Remark::at(transition.offset, message)));
        }
    }
}

pub(super) fn spelled_empty(field: &str, text: &str) -> Option<String> {
    let text = text.trim();
    means_nothing(text).then(|| {
        format!("`{text}` in <{field}> is ordinary text to JFLAP; for the empty string, leave the field empty")
    })
}

pub(super) fn blank_in(field: &str, text: &str) -> Option<String> {
    let blank = text.chars().find(|&c| c.is_whitespace() || is_invisible(c))? as u32;
    Some(format!("<{field}> holds the blank or invisible character U+{blank:04X}, which JFLAP takes as a symbol"))
}

/// Alternatives that are typed into one field, as in `a,b`.
fn list_in(field: &str, names: &[Name]) -> Option<String> {
    let [_, inner @ .., _] = names else { return None };
    let mark = inner.iter().find(|&name| matches!(&**name, "," | "|"))?;
    let text = names.concat();
    Some(format!(
        "`{text}` in <{field}> is one string to JFLAP, its `{mark}` included; draw a transition for each alternative"
    ))
}
