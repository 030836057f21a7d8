//! Engines for what is too long to walk through: exponential norms and long stacks. See docs/norms.md.

mod distance;
mod length;
#[cfg(test)]
mod testing;

use pdacert_certs::statement::Relation;

use crate::settle::{Engine, Options, Question};

/// Most claims are settled before this round, and so pay nothing for these engines.
const FIRST_ROUND: u32 = 2;
/// Until this round, what is short enough for the general search is left to it, since its proofs read better.
const PATIENCE: u32 = 7;
/// From this many moves on, a way counts as long.
const LONG: u64 = 64;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let mut engines: Vec<Box<dyn Engine + 'a>> = Vec::new();
    if !options.shortest && question.pda.statement.relation != Relation::Language {
        engines.push(Box::new(distance::Refuter::new(question)));
    }
    engines
}
