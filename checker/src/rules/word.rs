//! Word: the languages differ, because just one side accepts a given word.

use pdacert_certs::proof::{Side, Word};
use pdacert_certs::statement::{Claim, Config, Label, Relation, State, Symbol};

use crate::checked::{Checked, malformed, require};
use crate::semantics::summary::{Rules, summarise};
use crate::semantics::table::Table;
use crate::{Evidence, Fault, Grammar};

pub(crate) fn check(grammar: &mut Grammar, word: &Word, claim: &Claim) -> Checked<Evidence> {
    require(grammar.automaton.statement.relation == Relation::Language, Fault::NeedsLanguage)?;
    grammar.automaton.statement.validate_claim(claim).map_err(malformed)?;
    for &letter in &word.letters {
        grammar.action(Label::Letter(letter))?;
    }
    let (accepting, rejecting) = match word.accepted_by {
        Side::Left => (&claim.left, &claim.right),
        Side::Right => (&claim.right, &claim.left),
    };
    require(accepts(grammar, accepting, &word.letters)?, Fault::WordNotAccepted)?;
    require(!accepts(grammar, rejecting, &word.letters)?, Fault::WordAcceptedByBoth)?;
    Ok(Evidence::Word { letters: word.letters.len() })
}

/// The automaton whose states also count the letters of a word that have been read.
struct Reading<'a> {
    table: &'a Table,
    letters: &'a [u32],
}

impl<'a> Rules<'a, (State, usize)> for Reading<'a> {
    fn right_sides(
        &self,
        (state, read): (State, usize),
        top: Symbol,
    ) -> impl Iterator<Item = Option<((State, usize), &'a [Symbol])>> {
        self.table.transitions(state, top).iter().map(move |transition| match transition.label {
            Some(Label::Letter(letter)) if self.letters.get(read) != Some(&letter) => None,
            Some(Label::Letter(_)) => Some(((transition.state, read + 1), &*transition.stack)),
            _ => Some(((transition.state, read), &*transition.stack)),
        })
    }
}

fn accepts(grammar: &mut Grammar, start: &Config, letters: &[u32]) -> Checked<bool> {
    let copies = grammar.automaton.copies;
    let start = ((copies.enter(start.state, false), 0), &*start.stack);
    let summary = summarise([start], &Reading { table: &grammar.automaton.table, letters }, &mut grammar.terms.budget)?;
    if !copies.by_final_state() {
        return Ok(summary.emptied.iter().any(|&(_, read)| read == letters.len()));
    }
    let mut reached = summary.exits.keys().map(|(state, _)| state).chain(&summary.emptied);
    Ok(reached.any(|&(state, read)| read == letters.len() && copies.is_accepting(state)))
}
