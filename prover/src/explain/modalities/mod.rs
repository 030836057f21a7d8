//! An inequivalence that a formula shows, where a strategy would be too large.

mod game;

use pdacert_certs::proof::{Literal, Modality};
use pdacert_certs::statement::{Claim, Label};
use pdacert_check::Fault;

use super::document::Body;
use super::formula::{self, Builder};
use super::printer::Printer;
use super::trace;

pub fn explain(
    printer: &mut Printer,
    claim: &Claim,
    modalities: &[Modality],
    holds_of_left: bool,
) -> Result<Body, Fault> {
    let tau_is_silent = printer.names.is_silent(Label::Tau);
    let mut builder = Builder::new(tau_is_silent);
    let mut built = Vec::<formula::Literal>::new();
    for Modality { before, label, after } in modalities {
        let convert = |literal: &Literal| built[literal.modality as usize].or_negated(literal.holds);
        let until = builder.step(before.iter().map(convert).collect(), *label, after.iter().map(convert).collect());
        // The certificate's condition need hold only where the silent moves end.
        built.push(if tau_is_silent { builder.step(Vec::new(), Label::Tau, vec![until]) } else { until });
    }
    let formula = builder.finish(built[built.len() - 1].or_negated(holds_of_left));
    let summary = "Equivalent terms satisfy the same formulas. The checker evaluated this one on all terms that the two \
                   sides can reach; the certificate holds no strategy.";
    let sections = vec![formula.section(printer.names, &mut printer.devices)];
    let sides = printer.grammar.claim_terms(claim)?;
    let word = trace::find(printer, sides, &formula);
    let game = game::game(printer, modalities, sides)?;
    let paragraphs = [summary.into()].into_iter().chain(word.iter().map(|word| word.sentence(printer.names))).collect();
    Ok(Body { paragraphs, sections, game, word, formula: Some(formula), ..Body::default() })
}
