//! Turns transitions into a statement. It is built in canonical order, so a million rules lie in a row in memory.

use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label, MADE_UP, Notation, Rule, Symbol};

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
    // Sources that ascend as numbers make a few sorted runs as names, and this sort merges runs.
    transitions.sort_by_key(|transition| transition.0);
    transitions.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
    transitions.dedup();
    let config = |symbol| Config { state: 0, stack: vec![symbol] };
    let rule = |(symbol, label, to)| Rule { state: 0, symbol, label, target: config(to) };
    Statement {
        notation: Notation::Stateless,
        states: vec![format!("{MADE_UP}0001")],
        selectors: vec![0],
        symbols: states.by_name.iter().map(u32::to_string).collect(),
        letters: letters.into_iter().map(|(name, _)| name).collect(),
        rules: transitions.into_iter().map(rule).collect(),
        start: Some(config(states.symbol(initial))),
        ..Statement::default()
    }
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
        let mut table = (bound <= 8 * transitions.len()).then(|| vec![0; bound]);
        let mut by_name: Vec<u32> = match &mut table {
            Some(occurs) => {
                all().for_each(|state| occurs[state as usize] = 1);
                (0..).zip(occurs).filter(|(_, occurs)| **occurs == 1).map(|(state, _)| state).collect()
            }
            None => all().collect(),
        };
        by_name.sort_by_key(|&state| name_order(state));
        by_name.dedup();
        if let Some(table) = &mut table {
            (0..).zip(&by_name).for_each(|(symbol, &state)| table[state as usize] = symbol);
        }
        Self { by_name, table }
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
