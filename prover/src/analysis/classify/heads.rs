//! Which heads can occur, and how soon each can be popped.

use num_bigint::BigUint;

use crate::collections::budget::{Budget, Unlimited};
use crate::collections::interner::Interner;
use crate::collections::length::Length;
use crate::pda::pops::Pops;
use crate::pda::{Config, Pda, State, Symbol};

/// The heads that can occur, nearest first: from the claims and the start, or if the statement has neither, from any
/// head with a rule. Unlike a [`Pda`]'s tops, these tell apart the heads that have no rule.
pub(super) fn occurring<B: Budget>(pda: &Pda, budget: &mut B) -> Result<Vec<(State, Symbol)>, B::Stop> {
    let statement = pda.statement;
    let mut heads = Interner::default();
    if statement.claims.is_empty() && statement.start.is_none() {
        statement.rules.iter().for_each(|rule| _ = heads.number((rule.state, rule.symbol)));
    }
    for side in statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]).chain(&statement.start) {
        pda.walk(side.state, &side.stack, budget, |state, symbol| _ = heads.number((state, symbol)))?;
    }
    let mut next = 0;
    while let Some(&(state, symbol)) = heads.get(next) {
        // This also finds the head's exits within the budget.
        pda.walk(state, &[symbol], budget, |_, _| ())?;
        for rule in pda.own_rules(pda.top(state, symbol)) {
            pda.walk(rule.state, pda.pushed(rule), budget, |state, symbol| _ = heads.number((state, symbol)))?;
        }
        next += 1;
    }
    let mut heads = heads.into_values();
    heads.retain(|&(state, symbol)| pda.alias(pda.top(state, symbol)).is_none());
    Ok(heads)
}

/// One of the heads that can never be popped.
///
/// A head is often unnormed only because it pushes another, so the last one is nearer to the cause.
pub(super) fn unnormed(pda: &Pda, heads: &[(State, Symbol)]) -> Option<Config> {
    let &(state, symbol) = heads.iter().rfind(|&&(state, symbol)| pda.exits(pda.top(state, symbol)).is_empty())?;
    Some(Config { state, stack: vec![symbol] })
}

/// The greatest, over those of the heads that can be popped, of the fewest steps that pop them.
pub(super) fn greatest_norm(pda: &Pda, heads: &[(State, Symbol)]) -> Option<BigUint> {
    let tops = heads.iter().map(|&(state, symbol)| pda.top(state, symbol)).filter(|&top| !pda.exits(top).is_empty());
    let mut pops = Pops::new(pda, |_, _| Some(Length::ONE));
    tops.clone().for_each(|top| pops.demand(top));
    let Ok(()) = pops.find_pops(&mut Unlimited);
    tops.filter_map(|top| pops.of(top).iter().map(|pop| &pop.weight).min()).max().map(Length::big)
}
