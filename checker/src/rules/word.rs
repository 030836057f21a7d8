//! Word: the languages differ, because just one side accepts a given word.

use pdacert_certs::proof::{Side, Word};
use pdacert_certs::statement::{Claim, Config, Label, Relation, State};

use crate::checked::{Checked, require};
use crate::semantics::summary::summarise;
use crate::{Evidence, Fault, Grammar};

pub(crate) fn check(grammar: &mut Grammar, word: &Word, claim: &Claim) -> Checked<Evidence> {
    require(grammar.automaton.statement.relation == Relation::Language, Fault::NeedsLanguage)?;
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

/// Runs the automaton whose states also count the letters read.
fn accepts(grammar: &mut Grammar, start: &Config, letters: &[u32]) -> Checked<bool> {
    let automaton = grammar.automaton;
    let successors = |(state, read): (State, usize), top| {
        automaton.transitions(state, top).iter().map(move |transition| match transition.label {
            Some(Label::Letter(letter)) if letters.get(read) != Some(&letter) => None,
            Some(Label::Letter(_)) => Some(((transition.state, read + 1), &*transition.stack)),
            _ => Some(((transition.state, read), &*transition.stack)),
        })
    };
    let start = ((automaton.enter(start.state, false), 0), &*start.stack);
    let summary = summarise([start].into_iter(), successors, &mut grammar.terms.budget)?;
    if automaton.copies() == 1 {
        return Ok(summary.emptied.iter().any(|&(_, read)| read == letters.len()));
    }
    let mut reached = summary.exits.keys().map(|(state, _)| state).chain(&summary.emptied);
    Ok(reached.any(|&(state, read)| read == letters.len() && automaton.is_accepting(state)))
}
