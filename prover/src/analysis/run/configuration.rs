//! A configuration of a run as text of bounded length.

use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Notation, State, Symbol};

use super::tuning::SHOWN_SYMBOLS;

/// As the model would write it, with the end of a long one left out.
pub(crate) fn show_configuration(statement: &Statement, config: &Config) -> String {
    if statement.notation == Notation::Grammar {
        let mut writer = TermWriter { statement, out: String::new(), room: SHOWN_SYMBOLS };
        writer.term(config.state, vec![&config.stack]);
        return writer.out;
    }
    let shown: usize = config.stack.chunk_by(|a, b| a == b).take(SHOWN_SYMBOLS).map(<[Symbol]>::len).sum();
    if shown < config.stack.len() {
        let top = Config { state: config.state, stack: config.stack[..shown].to_vec() };
        format!("{} ... ({} symbols in all)", statement.show_config(&top), config.stack.len())
    } else if shown == 0 && statement.notation == Notation::Pda {
        format!("{} eps", statement.show_state(config.state))
    } else {
        statement.show_config(config).to_string()
    }
}

/// In a first-order grammar a stack is a function above the tuples that hold its arguments.
struct TermWriter<'s> {
    statement: &'s Statement,
    out: String,
    room: usize,
}

impl<'s> TermWriter<'s> {
    /// The stack is given in pieces, the top one last.
    fn term(&mut self, mut state: State, mut pieces: Vec<&'s [Symbol]>) {
        let statement = self.statement;
        while let Some(piece) = pieces.pop() {
            let Some((&top, below)) = piece.split_first() else { continue };
            pieces.push(below);
            let Some(tuple) = statement.constants.get(&top) else { return self.function(top, &pieces) };
            if let Some((_, component)) = statement.selectors.iter().zip(&tuple.components).find(|it| *it.0 == state) {
                state = component.state;
                pieces.push(&component.stack);
            }
        }
        self.out += &statement.show_state(state);
    }

    fn function(&mut self, function: Symbol, below: &[&'s [Symbol]]) {
        let statement = self.statement;
        self.out += &statement.show_symbol(function);
        let arity = statement.arities.get(&function).map_or(0, |&arity| arity as usize);
        for (position, &selector) in statement.selectors.iter().take(arity).enumerate() {
            self.out += if position == 0 { "(" } else { ", " };
            if self.room == 0 {
                self.out += "...";
                break;
            }
            self.room -= 1;
            self.term(selector, below.to_vec());
        }
        if arity > 0 {
            self.out += ")";
        }
    }
}
