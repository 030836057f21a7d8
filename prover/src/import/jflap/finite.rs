//! Finite automata, as pushdown automata whose stack never changes.

use foldhash::HashMap;
use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, State};

use super::Machine;
use crate::import::builder::Builder;

/// Explains a translated automaton to the reader of its model.
pub(super) const LEGEND: &str = "# A finite automaton: its stack is always `Z`.\n";

/// Strings with the same beginning share their states, so a deterministic automaton stays deterministic.
pub(super) fn statement(machine: &Machine) -> Statement {
    let mut builder = Builder::default();
    let symbol = builder.symbols.number(&machine.first_symbol);
    let mut numbers = vec![None; machine.states.len()];
    let mut number = |builder: &mut Builder, state: usize| -> State {
        *numbers[state].get_or_insert_with(|| builder.states.fresh(&machine.states[state].name))
    };
    let start = Config { state: number(&mut builder, machine.initial), stack: vec![symbol] };
    let finals = (0..machine.states.len()).filter(|&state| machine.states[state].is_final);
    let finals = finals.map(|state| number(&mut builder, state)).collect();
    let mut within_strings = HashMap::default();
    for transition in &machine.transitions {
        let mut state = number(&mut builder, transition.from);
        for letter in &transition.read[..transition.read.len().saturating_sub(1)] {
            let label = builder.label(Some(letter));
            let wish = format!("{}{{{letter}}}", machine.states[transition.from].name);
            let next = *within_strings.entry((state, label)).or_insert_with(|| builder.states.fresh(&wish));
            builder.rule((state, symbol), label, next, vec![symbol]);
            state = next;
        }
        let label = builder.label(transition.read.last().map(|letter| &**letter));
        let next = number(&mut builder, transition.to);
        builder.rule((state, symbol), label, next, vec![symbol]);
    }
    builder.finish(start, Some(finals))
}
