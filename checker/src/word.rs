//! Word: the languages differ, because just one side accepts a given word.

use pdacert_certs::proof::{Side, Word};
use pdacert_certs::statement::{Claim, Config, Label, State};

use crate::Evidence;
use crate::automaton::Automaton;
use crate::budget::{Budget, Limits};
use crate::fault::{Checked, Fault, cite, require};
use crate::summary::summarise;

pub(crate) fn check(automaton: &Automaton, limits: Limits, word: &Word, claim: &Claim) -> Checked<Evidence> {
    for &letter in &word.letters {
        cite(&automaton.statement.letters, letter, "letter")?;
    }
    let (accepting, rejecting) = match word.accepted_by {
        Side::Left => (&claim.left, &claim.right),
        Side::Right => (&claim.right, &claim.left),
    };
    let budget = &mut Budget(limits);
    require(accepts(automaton, accepting, &word.letters, budget)?, Fault::WordNotAccepted)?;
    require(!accepts(automaton, rejecting, &word.letters, budget)?, Fault::WordAcceptedByBoth)?;
    Ok(Evidence::Word { letters: word.letters.len() })
}

/// Runs the automaton whose states also count the letters read.
fn accepts(automaton: &Automaton, start: &Config, letters: &[u32], budget: &mut Budget) -> Checked<bool> {
    let successors = |(state, read): (State, usize), top| {
        automaton.transitions(state, top).iter().map(move |transition| match transition.label {
            Some(Label::Letter(letter)) if letters.get(read) != Some(&letter) => None,
            Some(Label::Letter(_)) => Some(((transition.state, read + 1), &*transition.stack)),
            _ => Some(((transition.state, read), &*transition.stack)),
        })
    };
    let start = ((automaton.enter(start.state, false), 0), &*start.stack);
    let summary = summarise([start].into_iter(), successors, budget)?;
    if automaton.copies() == 1 {
        return Ok(summary.emptied.iter().any(|&(_, read)| read == letters.len()));
    }
    let mut reached = summary.exits.keys().map(|(state, _)| state).chain(&summary.emptied);
    Ok(reached.any(|&(state, read)| read == letters.len() && automaton.is_accepting(state)))
}
