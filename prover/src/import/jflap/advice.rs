//! Warnings about a JFLAP automaton that probably does not do what its author meant.

use foldhash::HashSet;
use pdacert_certs::text::is_invisible;

use super::{Acceptance, FIRST_SYMBOL, Machine, Remark};
use crate::lint::means_nothing;

pub(super) fn why_nothing_is_accepted(machine: &Machine, acceptance: Acceptance) -> Remark {
    let remark = |offset, cause: &str| Remark(offset, format!("this automaton accepts nothing: {cause}"));
    let has_final_state = machine.states.iter().any(|state| state.is_final);
    if acceptance == Acceptance::FinalState && !has_final_state {
        return remark(None, "it has no final state; if it accepts by empty stack, add `--acceptance empty-stack`");
    }
    if let Some((offset, symbol)) = foreign_bottom(machine) {
        let cause = format!(
            "this transition pops `{symbol}`, which is never on the stack; JFLAP's stack starts as the upper-case `Z` alone"
        );
        return remark(Some(offset), &cause);
    }
    match acceptance {
        Acceptance::FinalState => remark(None, "no run reaches a final state"),
        Acceptance::EmptyStack if has_final_state => remark(
            None,
            "no run empties the stack, `Z` included; it has final states, so try `--acceptance final-state`",
        ),
        Acceptance::EmptyStack => remark(None, "no run empties the stack, `Z` included"),
    }
}

/// A symbol that is popped, but pushed only by transitions that need it there already.
fn foreign_bottom(machine: &Machine) -> Option<(usize, char)> {
    let transitions = || machine.transitions.iter();
    let introduced = transitions().flat_map(|t| t.push.iter().filter(|symbol| !t.pop.contains(symbol)));
    let possible: HashSet<char> = introduced.copied().chain([FIRST_SYMBOL]).collect();
    let popped = transitions().flat_map(|t| t.pop.iter().map(|&symbol| (t.offset, symbol)));
    popped.filter(|(_, symbol)| !possible.contains(symbol)).min_by_key(|&(_, symbol)| symbol != 'z')
}

/// Text that JFLAP takes character by character, though its author may have meant something else. One warning each.
pub(super) fn odd_characters(machine: &Machine) -> Vec<Remark> {
    let (mut remarks, mut seen) = (Vec::new(), HashSet::default());
    for transition in &machine.transitions {
        for (field, characters) in [("read", &transition.read), ("pop", &transition.pop), ("push", &transition.push)] {
            let text: String = characters.iter().collect();
            let message = if means_nothing(text.trim()) {
                format!(
                    "`{}` in <{field}> is ordinary text to JFLAP; for the empty string, leave the field empty",
                    text.trim()
                )
            } else if let Some(blank) = text.chars().find(|&c| c.is_whitespace() || is_invisible(c)) {
                format!(
                    "<{field}> holds the blank or invisible character U+{:04X}, which JFLAP takes as a symbol",
                    blank as u32
                )
            } else if characters.len() > 2 && characters[1..characters.len() - 1].contains(&',') {
                format!("`{text}` in <{field}> is one string to JFLAP, its commas included")
            } else {
                continue;
            };
            if seen.insert(message.clone()) {
                remarks.push(Remark(Some(transition.offset), message));
            }
        }
    }
    remarks
}
