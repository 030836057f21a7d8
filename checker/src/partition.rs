//! Partition: finitely many terms that no move leaves, in classes whose members can all do the same.

use pdacert_certs::proof::{Partition, TermRef};
use pdacert_certs::statement::Claim;

use crate::Evidence;
use crate::fault::{At, Checked, Fault, Place, Rejection, cite, require};
use crate::grammar::{Action, Grammar};
use crate::terms::Term;

pub(crate) fn check(
    grammar: &mut Grammar,
    terms: &[Term],
    partition: &Partition,
    claim: &Claim,
) -> Result<Evidence, Rejection> {
    let classes = Classes::check(grammar, terms, &partition.classes)?;
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    require(classes.join(left, right), Fault::OtherClaim).at(Place::Conclusion)?;
    Ok(Evidence::Partition { classes: partition.classes.len(), members: partition.classes.iter().map(Vec::len).sum() })
}

/// Classes whose members are known to be bisimilar.
pub(crate) struct Classes {
    /// By term: its class, and its position in the class.
    seats: Vec<Option<(u32, u32)>>,
}

/// A move of a member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    /// A silent move within the class, to the member at this position.
    Inert(u32),
    /// Any other move, with its target's class.
    Offer(Action, u32),
}

impl Classes {
    pub fn check(grammar: &mut Grammar, terms: &[Term], classes: &[Vec<TermRef>]) -> Result<Self, Rejection> {
        let mut checked = Self { seats: vec![None; terms.iter().max().map_or(0, |last| last.0 as usize + 1)] };
        for (class, members) in (0..).zip(classes) {
            for (position, &member) in (0..).zip(members) {
                let place = Place::Class(class as usize);
                let term = *cite(terms, member, "term").at(place)?;
                require(!grammar.terms.has_any(term), Fault::AnyOutsidePattern).at(place)?;
                let earlier = checked.seats[term.0 as usize].replace((class, position));
                require(earlier.is_none(), Fault::RepeatedMember).at(place)?;
            }
        }
        for (class, members) in (0..).zip(classes) {
            let members = members.iter().map(|&member| terms[member as usize]);
            checked.check_class(grammar, class, members).at(Place::Class(class as usize))?;
        }
        Ok(checked)
    }

    /// Whether two terms are members of one class.
    pub fn join(&self, left: Term, right: Term) -> bool {
        matches!((self.seat(left), self.seat(right)), (Some((one, _)), Some((other, _))) if one == other)
    }

    fn seat(&self, term: Term) -> Option<(u32, u32)> {
        *self.seats.get(term.0 as usize)?
    }

    /// Each member has an inert move to an earlier one, or reaches all offers of the class by inert moves.
    fn check_class(&self, grammar: &mut Grammar, class: u32, members: impl Iterator<Item = Term>) -> Checked<()> {
        // Member i has `moves[starts[i]..starts[i + 1]]`.
        let (mut moves, mut starts) = (Vec::new(), vec![0]);
        for member in members {
            for (action, target) in grammar.moves(member)? {
                grammar.terms.budget.store(4)?;
                let (other, position) = self.seat(target).ok_or(Fault::LeavesPartition)?;
                let is_inert = other == class && grammar.is_silent(action);
                moves.push(if is_inert { Move::Inert(position) } else { Move::Offer(action, other) });
            }
            starts.push(moves.len());
        }
        let moves_of = |member: u32| &moves[starts[member as usize]..starts[member as usize + 1]];
        let defers = |member: u32| moves_of(member).iter().any(|step| matches!(*step, Move::Inert(to) if to < member));
        let all_offers = offers(moves.clone());
        // `last_visitor[i]` is the member whose search has most recently met member i.
        let mut last_visitor = vec![None; starts.len() - 1];
        for root in (0..last_visitor.len() as u32).filter(|&member| !defers(member)) {
            let (mut met, mut next) = (moves_of(root).to_vec(), 0);
            last_visitor[root as usize] = Some(root);
            while let Some(&step) = met.get(next) {
                grammar.terms.budget.spend(1)?;
                if let Move::Inert(member) = step
                    && last_visitor[member as usize].replace(root) != Some(root)
                {
                    met.extend(moves_of(member));
                }
                next += 1;
            }
            require(offers(met) == all_offers, Fault::MissingAnswer)?;
        }
        Ok(())
    }
}

/// The set of the moves that are not inert.
fn offers(mut moves: Vec<Move>) -> Vec<Move> {
    moves.retain(|step| matches!(step, Move::Offer(..)));
    moves.sort_unstable();
    moves.dedup();
    moves
}
