//! Turns transitions into a statement. It is built in canonical order, so a million rules lie in a row in memory.

use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label, MADE_UP, Notation, Rule, Symbol};

use crate::collections::lists::Lists;

/// Source, label and target.
pub(super) type Transition = (u32, Label, u32);

/// Only the states that occur get a symbol, as in the parsed text of the statement.
pub(super) fn build(initial: u32, mut transitions: Vec<Transition>, letters: Vec<String>) -> Statement {
    let states = States::of(initial, &transitions);
    let mut letters: Vec<(String, usize)> = letters.into_iter().zip(0..).collect();
    letters.sort_unstable();
    let mut new_letter = vec![0; letters.len()];
    (0..).zip(&letters).for_each(|(new, (_, old))| new_letter[*old] = new);
    for (from, label, to) in &mut transitions {
        (*from, *to) = (states.symbol(*from), states.symbol(*to));
        if let Label::Letter(letter) = label {
            *letter = new_letter[*letter as usize];
        }
    }
    let by_source = Lists::grouped(states.by_name.len() as u32, transitions.iter().map(|t| t.0).zip(0_u32..));
    let config = |symbol| Config { state: 0, stack: vec![symbol] };
    let (mut rules, mut moves) = (Vec::with_capacity(transitions.len()), Vec::new());
    for symbol in 0..by_source.count() {
        moves.extend(by_source[symbol].iter().map(|&position| transitions[position as usize]));
        moves.sort_unstable();
        moves.dedup();
        rules.extend(moves.drain(..).map(|(_, label, to)| Rule { state: 0, symbol, label, target: config(to) }));
    }
    Statement {
        notation: Notation::Stateless,
        states: vec![format!("{MADE_UP}0001")],
        selectors: vec![0],
        symbols: states.by_name.iter().map(|&state| name(state)).collect(),
        letters: letters.into_iter().map(|(name, _)| name).collect(),
        rules,
        start: Some(config(states.symbol(initial))),
        ..Statement::default()
    }
}

/// With room for the prefix that `compare` adds.
fn name(state: u32) -> String {
    let mut name = String::with_capacity(16);
    name.push_str(itoa::Buffer::new().format(state));
    name
}

/// The states that occur.
struct States {
    by_name: Vec<u32>,
    /// The symbol of each number, unless the numbers are too far apart.
    table: Option<Vec<Symbol>>,
}

impl States {
    fn of(initial: u32, transitions: &[Transition]) -> Self {
        let all = || transitions.iter().flat_map(|&(from, _, to)| [from, to]).chain([initial]);
        let bound = all().max().unwrap_or(initial) as usize + 1;
        if bound > 8 * transitions.len() {
            let mut by_name: Vec<u32> = all().collect();
            by_name.sort_by_cached_key(|&state| name_order(state));
            by_name.dedup();
            return Self { by_name, table: None };
        }
        let mut table = vec![0; bound];
        all().for_each(|state| table[state as usize] = 1);
        let by_name: Vec<u32> = in_name_order(bound).filter(|&state| table[state as usize] == 1).collect();
        (0..).zip(&by_name).for_each(|(symbol, &state)| table[state as usize] = symbol);
        Self { by_name, table: Some(table) }
    }

    #[inline]
    fn symbol(&self, state: u32) -> Symbol {
        match &self.table {
            Some(table) => table[state as usize],
            None => self.by_name.partition_point(|&other| name_order(other) < name_order(state)) as Symbol,
        }
    }
}

/// Orders numbers as their decimal names sort: padded with zeros to ten digits, and then by length.
fn name_order(number: u32) -> (u64, u32) {
    let exponent = number.checked_ilog10().unwrap_or(0);
    (u64::from(number) * 10_u64.pow(9 - exponent), exponent)
}

/// The numbers below a positive bound, as their decimal names sort.
fn in_name_order(bound: usize) -> impl Iterator<Item = u32> {
    let next = move |&number: &usize| {
        if number > 0 && 10 * number < bound {
            return Some(10 * number);
        }
        let mut stem = number;
        while stem % 10 == 9 || stem + 1 == bound {
            stem = Some(stem / 10).filter(|&shorter| shorter > 0)?;
        }
        Some(stem + 1)
    };
    std::iter::successors(Some(0), next).map(|number| number as u32)
}
