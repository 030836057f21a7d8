//! Checks one claim's proof, and hands what the checker computed to the module for its kind.

use pdacert_certs::proof::{Argument, Proof};
use pdacert_certs::statement::{Claim, Notation, Relation, Verdict};
use pdacert_check::{Checker, Evidence, Fault, Rejection, Term, Verified};

use super::document::{Body, Chapter};
use super::names::{Devices, Names};
use super::phrase::{Phrase, Role, Sign, phrase};
use super::printer::Printer;
use super::{modalities, partition, refutation, tableau, word};

const LANGUAGE_BY_BISIMULATION: &str = "The languages are equal because the sides are bisimilar once acceptance is a \
                                        move, and any label may also lead to a dead end. Such moves are shown only \
                                        where they matter.";
const DROPPED_SYMBOLS: &str = "Symbols that can never come to the top of the stack are left out.";

pub fn chapter(
    checker: &Checker,
    names: Names,
    claim: &Claim,
    proof: Option<&Proof>,
    devices: &mut Devices,
) -> Result<Chapter, Rejection> {
    let (name, title) = (claim.name.clone(), names.claim(&claim.name));
    let Some(proof) = proof else {
        let body = Body { paragraphs: vec!["The certificate has no proof of this claim.".into()], ..Body::default() };
        return Ok(Chapter { name, title, verdict: None, headline: headline(names, claim, None), body });
    };
    let Verified { verdict, evidence, grammar, terms } = checker.check(claim, proof)?;
    let mut printer = Printer::new(grammar, names);
    let mut body = body(&mut printer, claim, proof, &evidence, &terms).unwrap_or_else(|_| {
        let excuse = format!("The proof is valid ({evidence}), but too near the checker's limits to be shown.");
        Body { paragraphs: vec![excuse.into()], ..Body::default() }
    });
    if names.statement.relation == Relation::Language && verdict == Verdict::Equivalent {
        body.paragraphs.insert(0, LANGUAGE_BY_BISIMULATION.into());
    }
    if names.statement.notation != Notation::Grammar
        && [&claim.left, &claim.right].into_iter().any(|side| printer.buries_symbols(side))
    {
        body.paragraphs.push(DROPPED_SYMBOLS.into());
    }
    body.sections.push(printer.glossary());
    body.sections.retain(|section| !section.rows.is_empty());
    if body.sections.iter().any(|section| section.is_cut) {
        let advice = phrase![
            format!("Parts of this large proof ({evidence}) are left out; "),
            names.name(Role::Code, "--full"),
            " shows them."
        ];
        body.paragraphs.push(advice);
    }
    devices.append(&mut printer.devices);
    Ok(Chapter { name, title, verdict: Some(verdict), headline: headline(names, claim, Some(verdict)), body })
}

fn body(
    printer: &mut Printer,
    claim: &Claim,
    proof: &Proof,
    evidence: &Evidence,
    terms: &[Term],
) -> Result<Body, Fault> {
    match (&proof.argument, evidence) {
        (Argument::Tableau(proof), Evidence::Tableau { facts, .. }) => tableau::explain(printer, proof, facts, terms),
        (Argument::Partition(proof), _) => partition::explain(printer, claim, &proof.classes, terms),
        (Argument::Refutation(proof), Evidence::Refutation { rounds, distances, .. }) => {
            refutation::explain(printer, claim, proof, (*rounds, distances), terms)
        }
        (Argument::Formula(proof), Evidence::Formula { left, .. }) => modalities::explain(printer, claim, proof, *left),
        (Argument::Word(proof), _) => word::explain(printer, claim, proof),
        _ => unreachable!("the evidence is of the proof's own kind"),
    }
}

fn headline(names: Names, claim: &Claim, verdict: Option<Verdict>) -> Phrase {
    let (sign, words) = match verdict {
        Some(Verdict::Equivalent) => (Sign::Equivalent.into(), "equivalent"),
        Some(Verdict::Inequivalent) => (Sign::Inequivalent.into(), "inequivalent"),
        None => (Phrase::from("?"), "unknown"),
    };
    let is_false = verdict.zip(claim.expected).is_some_and(|(found, expected)| found != expected);
    let ending = if is_false { ", so the claim as written is false)" } else { ")" };
    phrase![names.config(&claim.left), " ", sign, " ", names.config(&claim.right), "  (", words, ending]
}
