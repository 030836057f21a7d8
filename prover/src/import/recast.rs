//! Rewrites a statement so that it can stand beside one of another kind.

use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label, MADE_UP, Notation, Rule, Symbol};

/// Turns a stateless file or a grammar into the pushdown automaton that it denotes. Tuples keep their old names.
pub(super) fn give_states(statement: &mut Statement) {
    match std::mem::take(&mut statement.notation) {
        Notation::Pda => {}
        Notation::Stateless => {
            statement.states = vec!["s".to_owned()];
            statement.selectors.clear();
        }
        Notation::Grammar => {
            statement.states = (1..=statement.states.len()).map(|number| format!("s{number}")).collect();
            statement.arities.clear();
        }
    }
}

/// Puts a new symbol under the start's stack, which leads to the only final state. Determinism is kept.
pub(super) fn accept_by_final_state(statement: &mut Statement) {
    let bottom = add_name(&mut statement.symbols, "bottom");
    let accept = add_name(&mut statement.states, "accept");
    let target = Config { state: accept, stack: Vec::new() };
    let rules = (0..accept).map(|state| Rule { state, symbol: bottom, label: Label::Tau, target: target.clone() });
    statement.rules.extend(rules);
    statement.start.iter_mut().for_each(|start| start.stack.push(bottom));
    statement.finals = Some(vec![accept]);
}

fn add_name(names: &mut Vec<String>, wish: &str) -> u32 {
    let mut name = wish.to_owned();
    while names.contains(&name) {
        name.push('\'');
    }
    names.push(name);
    names.len() as u32 - 1
}

/// A tuple's name is its text, so it must follow when the names in it change.
pub(super) fn rename_tuples(statement: &mut Statement) {
    let tuples = statement.constants.iter().filter(|(_, constant)| !constant.recursive);
    let mut tuples: Vec<Symbol> = tuples.map(|(&symbol, _)| symbol).collect();
    // The inner ones have the shorter names.
    tuples.sort_by_key(|&symbol| statement.symbols[symbol as usize].len());
    for symbol in tuples {
        let components = statement.constants[&symbol].components.iter();
        let shown: Vec<String> = components.map(|component| statement.show_config(component).to_string()).collect();
        statement.symbols[symbol as usize] = format!("{MADE_UP}({})", shown.join(", "));
    }
}
