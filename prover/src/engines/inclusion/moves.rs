//! The moves of terms, as a proof by inclusion sees them: without the rules that reduce languages to bisimilarity.

use pdacert_certs::proof::{Head, Node, TermRef};

use crate::engine::meter::{Meter, Metered};
use crate::pda::{Label, Pda, Rule, TopId};
use crate::proof::terms::Terms;

/// The moves of a term that is no variable, in the checker's order. An exit, which accepts, comes last.
pub(super) fn moves(pda: &Pda, terms: &mut Terms, term: TermRef, meter: &mut Meter) -> Metered<Vec<(Label, TermRef)>> {
    let Node::App(head, arguments) = terms.node(term).clone() else { return Ok(Vec::new()) };
    let mut moves = Vec::new();
    let accepts = match head {
        Head::Top(state, symbol) => {
            let top = pda.top(state, symbol);
            let below = |exit| arguments[pda.exits(top).partition_point(|&other| other < exit)];
            for rule in pda.own_rules(top) {
                moves.push((rule.label, terms.stack_within(pda, rule.state, pda.pushed(rule), &below, meter)?));
            }
            pda.is_accepting(state)
        }
        Head::Exit(_) => true,
        Head::Nil | Head::Aux(_) => false,
    };
    if accepts {
        moves.push((Label::Exit(0), terms.apply(Head::Nil, Vec::new())));
    }
    Ok(moves)
}

/// Whether no configuration has a choice between two moves.
pub(super) fn is_deterministic(pda: &Pda) -> bool {
    let is_choice = |pair: &[Rule]| pair[0].label == pair[1].label || pair[0].label == Label::Tau;
    (0..pda.tops.len() as TopId).all(|top| !pda.own_rules(top).windows(2).any(is_choice))
}
