//! Partition: finitely many terms that no move leaves, in classes whose members can all do the same.

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::Partition;
use pdacert_certs::statement::Claim;

use crate::Evidence;
use crate::fault::{At, Checked, Fault, Place, Rejection, cite, require};
use crate::grammar::{Action, Grammar};
use crate::terms::Term;

/// The class of each member, and its position in the class.
type Seats = HashMap<Term, (u32, u32)>;

pub(crate) fn check(
    grammar: &mut Grammar,
    terms: &[Term],
    partition: &Partition,
    claim: &Claim,
) -> Result<Evidence, Rejection> {
    let mut seats = Seats::default();
    for (class, members) in (0..).zip(&partition.classes) {
        for (position, &member) in (0..).zip(members) {
            let place = Place::Class(class as usize);
            let term = *cite(terms, member, "term").at(place)?;
            require(seats.insert(term, (class, position)).is_none(), Fault::RepeatedMember).at(place)?;
        }
    }
    for (class, members) in (0..).zip(&partition.classes) {
        let members = members.iter().map(|&member| terms[member as usize]);
        check_class(grammar, &seats, class, members).at(Place::Class(class as usize))?;
    }
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    let [left, right] = [left, right].map(|term| seats.get(&term).map(|seat| seat.0));
    require(left.is_some() && left == right, Fault::OtherClaim).at(Place::Conclusion)?;
    Ok(Evidence::Partition { classes: partition.classes.len(), members: seats.len() })
}

/// The moves of one member.
#[derive(Default)]
struct Moves {
    /// The positions of the members that a silent move within the class leads to.
    inert: Vec<usize>,
    /// The label and the target's class of each other move.
    signature: Vec<(Action, u32)>,
}

/// Each member has an inert move to an earlier one, or reaches the class's whole signature by inert moves.
fn check_class(grammar: &mut Grammar, seats: &Seats, class: u32, members: impl Iterator<Item = Term>) -> Checked<()> {
    let mut all = Vec::new();
    for member in members {
        let mut moves = Moves::default();
        for (action, target) in grammar.moves(member)? {
            grammar.terms.budget.store(4)?;
            match *seats.get(&target).ok_or(Fault::LeavesPartition)? {
                (other, position) if other == class && grammar.is_silent(action) => moves.inert.push(position as usize),
                (other, _) => moves.signature.push((action, other)),
            }
        }
        all.push(moves);
    }
    let signature: HashSet<_> = all.iter().flat_map(|moves| &moves.signature).collect();
    // `last_visitor[i]` is the member whose search has most recently met member i.
    let mut last_visitor = vec![usize::MAX; all.len()];
    for root in (0..all.len()).filter(|&member| all[member].inert.iter().all(|&target| target >= member)) {
        let (mut offered, mut pending) = (HashSet::default(), vec![root]);
        while let Some(member) = pending.pop() {
            if std::mem::replace(&mut last_visitor[member], root) != root {
                grammar.terms.budget.spend(1 + all[member].inert.len() + all[member].signature.len())?;
                offered.extend(&all[member].signature);
                pending.extend(&all[member].inert);
            }
        }
        require(offered == signature, Fault::MissingAnswer)?;
    }
    Ok(())
}
