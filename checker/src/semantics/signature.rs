//! Which heads there are, and how many arguments each takes.

use std::sync::Arc;

use foldhash::HashMap;
use pdacert_certs::proof::Head;

use crate::Fault;
use crate::budget::Budget;
use crate::checked::{Checked, cite, require};
use crate::semantics::automaton::Automaton;
use crate::semantics::table::Table;

pub(crate) struct Signature {
    table: Arc<Table>,
    /// The states of the statement, without their copies.
    states: usize,
    copies: u32,
    pub auxiliary_arities: Vec<u32>,
    /// The arities of the heads that a program has added by itself. No certificate can name them.
    undeclared: HashMap<u32, usize>,
    /// Pays for finding the exits of heads. It is apart from the proof's budget, since what is left to find depends
    /// on the claims that were checked before.
    pub budget: Budget,
}

impl Signature {
    pub fn new(automaton: &Automaton, budget: Budget) -> Self {
        Self {
            table: Arc::clone(&automaton.table),
            states: automaton.statement.states.len(),
            copies: automaton.copies.count(),
            auxiliary_arities: Vec::new(),
            undeclared: HashMap::default(),
            budget,
        }
    }

    /// As [`Self::arity`], but an auxiliary head that no proof has declared keeps the arity of its first use.
    pub fn arity_or_declare(&mut self, head: Head, arguments: usize) -> Checked<usize> {
        match head {
            Head::Aux(number) if number as usize >= self.auxiliary_arities.len() => {
                Ok(*self.undeclared.entry(number).or_insert(arguments))
            }
            _ => self.arity(head),
        }
    }

    /// Fails for a head that does not exist.
    pub fn arity(&mut self, head: Head) -> Checked<usize> {
        let exists = |number: u32, count, what| require((number as usize) < count, Fault::Missing(what, number));
        match head {
            Head::Nil => Ok(0),
            Head::Exit(state) => exists(state, self.states, "state").map(|()| 0),
            Head::Aux(position) => Ok(*cite(&self.auxiliary_arities, position, "auxiliary head")? as usize),
            Head::Top(state, symbol) => {
                exists(state / self.copies, self.states, "state")?;
                exists(symbol, self.table.symbols(), "stack symbol")?;
                let is_alias = self.table.alias(state, symbol).is_some();
                require(!is_alias, Fault::Missing("head with the stack symbol", symbol))?;
                Ok(self.table.exits(state, symbol, &mut self.budget)?.all.len())
            }
        }
    }
}
