//! A finite system written out, as an `.aut` file is: each symbol is a state, and no stack needs a look.

use pdacert_certs::proof::Head;
use pdacert_certs::statement::{Config, Relation, Statement, Symbol};

use super::graph::{Edge, Graph, SILENT, label_number};
use super::listing::Listing;

pub fn is_flat(statement: &Statement) -> bool {
    let is_plain = statement.states.len() == 1 && statement.constants.is_empty();
    is_plain
        && statement.relation != Relation::Language
        && statement.rules.iter().all(|rule| !rule.target.stack.is_empty())
}

/// What the two sides reach, and their own numbers.
/// None unless the statement is flat and both sides have a symbol.
pub fn list(statement: &Statement, sides: [&Config; 2]) -> Option<(Listing, Graph, (u32, u32))> {
    if !is_flat(statement) {
        return None;
    }
    let left = *sides[0].stack.first()?;
    let right = *sides[1].stack.first()?;
    let by_symbol = moves_by_symbol(statement);
    let mut met = Met { by_symbol: &by_symbol, symbols: Vec::new(), leaves: vec![0; statement.symbols.len()] };
    let claim = (met.number(left), met.number(right));
    let mut moves = Graph::default();
    while let Some(&symbol) = met.symbols.get(moves.count() as usize) {
        moves.push(by_symbol[symbol].iter().map(|&edge| Edge { target: met.number(edge.target), ..edge }));
    }
    let heads = met.symbols.iter().map(|&symbol| Head::Top(0, symbol)).collect();
    Some((Listing { heads, arguments: None, leaves: met.leaves }, moves, claim))
}

/// The search jumps about, so it reads this copy, which is a tenth of the rules' size.
fn moves_by_symbol(statement: &Statement) -> Graph {
    let mut moves = Graph::default();
    let mut edges = Vec::new();
    let mut rules = statement.rules.iter().peekable();
    for symbol in 0..statement.symbols.len() as Symbol {
        while let Some(rule) = rules.next_if(|rule| rule.symbol == symbol) {
            edges.push(Edge { label: label_number(statement, rule.label), target: rule.target.stack[0] });
        }
        moves.push(edges.drain(..));
    }
    moves
}

/// The symbols met so far.
struct Met<'a> {
    by_symbol: &'a Graph,
    symbols: Vec<Symbol>,
    /// By symbol, one more than its position in `symbols`, or else 0.
    leaves: Vec<u32>,
}

impl Met<'_> {
    #[inline]
    fn number(&mut self, symbol: Symbol) -> u32 {
        if self.leaves[symbol as usize] == 0 {
            self.meet(symbol);
        }
        self.leaves[symbol as usize] - 1
    }

    /// A silent chain gets consecutive numbers, since all later work runs along it again and again.
    fn meet(&mut self, start: Symbol) {
        let mut next = Some(start);
        while let Some(symbol) = next {
            self.symbols.push(symbol);
            self.leaves[symbol as usize] = self.symbols.len() as u32;
            let mut silent = self.by_symbol[symbol].iter().take_while(|edge| edge.label == SILENT);
            next = silent.find(|edge| self.leaves[edge.target as usize] == 0).map(|edge| edge.target);
        }
    }
}
