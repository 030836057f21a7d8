//! What an engine is: it gets a question, and works on it in metered turns.

mod learnt;
pub mod meter;

use pdacert_certs::proof::Proof;
use pdacert_certs::statement::Relation;

pub use self::learnt::{Knowledge, Learnt};
use self::meter::{Meter, Metered};
use crate::pda::{Config, Pda};

/// All that an engine may know of a claim: neither its name nor its expected verdict.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The compiled automaton.
    pub pda: &'a Pda<'a>,
    /// The left side, as [`Pda::start`] gives it.
    pub left: &'a Config,
    /// The right side, likewise.
    pub right: &'a Config,
}

impl Question<'_> {
    /// Whether a refutation of bisimilarity settles it, however many rounds that has.
    /// Automata that are not bisimilar may still accept the same words.
    pub(crate) fn takes_any_refutation(self, options: Options) -> bool {
        !options.shortest && self.pda.statement.relation != Relation::Language
    }
}

/// What an engine has to show for a turn that it did not use up.
pub enum Turn {
    /// A proof of format version 1, yet to be checked.
    Found(Proof),
    /// Nothing yet; it wants another turn.
    Pass,
    /// It can never settle this claim.
    Resign,
}

/// A way to search. It keeps what it can from turn to turn; starting afresh costs a factor of two at most.
pub trait Engine {
    /// A word for reports.
    fn name(&self) -> &'static str;
    /// Works until it has a result, or the meter halts it.
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn>;
    /// Its turns are this many times as long as the round's unit.
    fn weight(&self) -> u64 {
        1
    }
    /// Whether it can find differences, but never prove that there are none.
    fn only_refutes(&self) -> bool {
        false
    }
}

/// What kind of proof is wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Refute by a strategy of the fewest rounds.
    pub shortest: bool,
}
