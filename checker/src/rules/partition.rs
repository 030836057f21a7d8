//! Partition: finitely many terms that no move leaves, in classes whose members can all do the same.

use pdacert_certs::proof::{Partition, TermRef};
use pdacert_certs::statement::{Claim, Label};

use crate::budget::Budget;
use crate::checked::{At, Checked, require};
use crate::semantics::grammar::MOVE_CELLS;
use crate::{Action, Evidence, Fault, Grammar, Place, Rejection, Term};

pub(crate) fn check(grammar: &mut Grammar, partition: &Partition, claim: &Claim) -> Result<Evidence, Rejection> {
    let classes = Classes::check(grammar, &partition.classes)?;
    let (left, right) = grammar.claim_terms(claim).at(Place::Conclusion)?;
    require(classes.join(left, right), Fault::OtherClaim).at(Place::Conclusion)?;
    Ok(Evidence::of_partition(partition))
}

/// Classes whose members are known to be bisimilar.
pub(crate) struct Classes {
    /// By term: its class, and its position in the class.
    seats: Vec<Option<(u32, u32)>>,
}

/// A move of a member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    /// A silent move within the class.
    Inert(Term),
    /// Any other move, with its target's class.
    Offer(Action, u32),
}

/// The moves of all members, by term.
struct Moves {
    all: Vec<Move>,
    /// Term i has `all[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    /// Whether it has an inert move to an earlier member.
    defers: Vec<bool>,
    /// The member whose search has most recently met it.
    last_visitor: Vec<Option<Term>>,
    /// The signature of the class that is being checked, and the moves met from one of its roots. They are kept only
    /// so that a million classes do not allocate them anew.
    signature: Vec<Move>,
    met: Vec<Move>,
}

impl Classes {
    pub fn check(grammar: &mut Grammar, classes: &[Vec<TermRef>]) -> Result<Self, Rejection> {
        let mut checked = Self { seats: vec![None; if classes.is_empty() { 0 } else { grammar.listed.len() }] };
        for (class, members) in (0..).zip(classes) {
            for (position, &member) in (0..).zip(members) {
                let place = Place::Class(class as usize);
                let term = grammar.term(member).at(place)?;
                require(!grammar.terms.has_any(term), Fault::AnyOutsidePattern).at(place)?;
                let earlier = checked.seats[term.0 as usize].replace((class, position));
                require(earlier.is_none(), Fault::RepeatedMember).at(place)?;
            }
        }
        let mut moves = checked.list_moves(grammar)?;
        for (class, members) in classes.iter().enumerate() {
            let members = members.iter().map(|&member| grammar.listed[member as usize]);
            moves.check_class(members, &mut grammar.terms.budget).at(Place::Class(class))?;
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

    /// Checks that no move leaves the classes.
    ///
    /// Under `relation language`, a member that has any letter has a move to nil for every letter. So a member reaches
    /// an offer of one letter into the class of nil exactly if it reaches all of them, and letter 0 stands for all.
    fn list_moves(&self, grammar: &mut Grammar) -> Result<Moves, Rejection> {
        const EVERY_LETTER: Action = Action::Label(Label::Letter(0));
        let mut all = Vec::new();
        let mut starts = vec![0];
        let mut defers = vec![false; self.seats.len()];
        let mut moves = Vec::new();
        for (term, &seat) in (0..).map(Term).zip(&self.seats) {
            if let Some((class, position)) = seat {
                let place = Place::Class(class as usize);
                let mut class_of_nil = None;
                if grammar.listed_moves(term, &mut moves).at(place)? > 0 {
                    let nil = grammar.nil().at(place)?;
                    moves.push((EVERY_LETTER, nil));
                    class_of_nil = self.seat(nil).map(|(class, _)| class);
                }
                for &(action, target) in &moves {
                    grammar.terms.budget.store(MOVE_CELLS).at(place)?;
                    let (target_class, target_position) = self.seat(target).ok_or(Fault::LeavesPartition).at(place)?;
                    let is_inert = grammar.is_silent(action) && target_class == class;
                    defers[term.0 as usize] |= is_inert && target_position < position;
                    all.push(match action {
                        _ if is_inert => Move::Inert(target),
                        Action::Label(Label::Letter(_)) if class_of_nil == Some(target_class) => {
                            Move::Offer(EVERY_LETTER, target_class)
                        }
                        _ => Move::Offer(action, target_class),
                    });
                }
            }
            starts.push(all.len());
        }
        let last_visitor = vec![None; self.seats.len()];
        Ok(Moves { all, starts, defers, last_visitor, signature: Vec::new(), met: Vec::new() })
    }
}

impl Moves {
    /// Each member defers, or reaches all offers of the class by inert moves.
    fn check_class(&mut self, members: impl Iterator<Item = Term> + Clone, budget: &mut Budget) -> Checked<()> {
        let Self { all, starts, defers, last_visitor, signature, met } = self;
        let moves_of = |member: Term| &all[starts[member.0 as usize]..starts[member.0 as usize + 1]];
        signature.clear();
        members.clone().for_each(|member| signature.extend(moves_of(member)));
        keep_offers(signature);
        for root in members.filter(|member| !defers[member.0 as usize]) {
            met.clear();
            met.extend(moves_of(root));
            let mut next = 0;
            while let Some(&step) = met.get(next) {
                budget.spend(1)?;
                if let Move::Inert(member) = step
                    && last_visitor[member.0 as usize].replace(root) != Some(root)
                {
                    met.extend(moves_of(member));
                }
                next += 1;
            }
            keep_offers(met);
            require(met == signature, Fault::MissingAnswer)?;
        }
        Ok(())
    }
}

/// Leaves the set of the moves that are not inert.
fn keep_offers(moves: &mut Vec<Move>) {
    moves.retain(|step| matches!(step, Move::Offer(..)));
    moves.sort_unstable();
    moves.dedup();
}
