//! Checks one claim's proof, and hands what the checker computed to the module for its kind.

use pdacert_certs::AnyProof;
use pdacert_certs::proof::{Argument, Proof};
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::cli::describe_any;
use pdacert_check::{AnyRejection, AnyVerified, Checker, Evidence, Fault, Term, Verified};

use super::document::{Body, Chapter};
use super::names::{Devices, Names};
use super::phrase::{Phrase, Role, Sign, phrase};
use super::printer::Printer;
use super::trace::Trace;
use super::tuning::{LONGEST_COMMAND, SHORT_GLOSSARY};
use super::{inclusion, modalities, partition, refutation, tableau, word};
use crate::analysis::run::{Input, without_end_marker};

/// Without `devices` the proof is checked, but left out.
pub fn chapter(
    checker: &Checker,
    names: Names,
    claim: &Claim,
    proof: Option<&AnyProof>,
    devices: Option<&mut Devices>,
) -> Result<Chapter, AnyRejection> {
    let chapter = |verdict, body| {
        let headline = headline(names, claim, verdict);
        Chapter { name: claim.name.clone(), title: names.claim(&claim.name), verdict, headline, body }
    };
    let Some(proof) = proof else {
        let paragraphs = vec!["The certificate has no proof of this claim.".into()];
        return Ok(chapter(None, Body { paragraphs, ..Body::default() }));
    };
    let verified = checker.check_any(claim, proof)?;
    let verdict = verified.verdict();
    let size = names.name(Role::Code, &describe_any(names.statement, proof, &verified));
    let left_out = |why| {
        let paragraphs = vec![phrase!["The proof is valid (", &size, "), but ", why, "."]];
        Body { paragraphs, is_left_out: true, ..Body::default() }
    };
    let mut body = match (proof, verified, devices) {
        (_, _, None) => left_out("this document has no room for it"),
        (AnyProof::Version1(proof), AnyVerified::Version1(verified), Some(devices)) => {
            first_version(names, claim, proof, verified, devices)
                .unwrap_or_else(|_| left_out("too near the checker's limits to be shown"))
        }
        (AnyProof::Inclusion(proof), AnyVerified::Inclusion(verified), Some(devices)) => {
            inclusion::explain(names, proof, verified, devices)
                .unwrap_or_else(|_| left_out("too near the checker's limits to be shown"))
        }
        _ => left_out("of a kind that cannot be shown"),
    };
    body.sections.retain(|section| !section.rows.is_empty());
    body.paragraphs.extend(body.word.as_ref().and_then(|word| replay(names, claim, word)));
    if body.is_abridged() && !body.is_left_out {
        let option = names.name(Role::Code, "--full");
        body.paragraphs.push(phrase!["Parts of this proof are left out; ", option, " shows them."]);
    }
    Ok(chapter(Some(verdict), body))
}

fn first_version(
    names: Names,
    claim: &Claim,
    proof: &Proof,
    verified: Verified,
    devices: &mut Devices,
) -> Result<Body, Fault> {
    let mut printer = Printer::new(verified.grammar, names);
    let mut body = body(&mut printer, claim, proof, &verified.evidence, &verified.terms)?;
    if names.is_about_languages() && verified.verdict == Verdict::Equivalent {
        body.paragraphs.push(phrase!["Here ", Sign::Equivalent, " means that two sides accept the same words."]);
    }
    let glossary = printer.glossary();
    let is_short = glossary.rows.len() <= SHORT_GLOSSARY && verified.verdict == Verdict::Equivalent;
    body.sections.insert(if is_short { 0 } else { body.sections.len() }, glossary);
    body.sections.push(printer.popping());
    devices.append(&mut printer.devices);
    Ok(body)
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
        (Argument::Word(proof), _) => Ok(word::explain(printer.names, claim, proof, &mut printer.devices)),
        _ => unreachable!("the evidence is of the proof's own kind"),
    }
}

/// The command that runs both sides on the word, if it fits on a line.
fn replay(names: Names, claim: &Claim, word: &Trace) -> Option<Phrase> {
    let labels = without_end_marker(names.statement, &word.labels);
    if labels.chunk_by(|a, b| a == b).nth(LONGEST_COMMAND).is_some() {
        return None;
    }
    let word = Input::default().spell(names.statement, labels);
    let command = format!("pdacert run FILE --claim {} --word {}", shell_word(&claim.name), shell_word(&word));
    (command.len() <= LONGEST_COMMAND).then(|| phrase!["To replay it:  ", names.name(Role::Code, &command)])
}

fn shell_word(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)) {
        text.to_owned()
    } else if text.contains('\'') && !text.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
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
