//! Statements and accepted proofs in words, for both command lines.

use pdacert_certs::print::{EMPTY_STACKS, keyword};
use pdacert_certs::proof::{Argument, Proof, Side};
use pdacert_certs::statement::{Label, Relation};
use pdacert_certs::{AnyProof, Statement, printable};
use serde_json::{Value, json};

use crate::{AnyVerified, Evidence};

/// What "equivalent" means in this statement.
pub fn describe_relation(statement: &Statement) -> String {
    let empty_stack = keyword(&EMPTY_STACKS, statement.empty_stack);
    match statement.relation {
        Relation::Branching => format!("branching bisimilarity, empty-stack {empty_stack}"),
        Relation::Strong => format!("strong bisimilarity, empty-stack {empty_stack}"),
        Relation::Language if statement.finals.is_some() => "language equivalence, acceptance by final state".into(),
        Relation::Language => "language equivalence, acceptance by empty stack".into(),
    }
}

fn side_name(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

/// The size of an accepted proof of any kind, or the word that it gives.
pub fn describe_any(statement: &Statement, proof: &AnyProof, verified: &AnyVerified) -> String {
    match (verified, proof.as_version1()) {
        (AnyVerified::Version1(verified), Some(proof)) => describe_evidence(statement, proof, &verified.evidence),
        (AnyVerified::Version1(verified), None) => verified.evidence.to_string(),
        (AnyVerified::Inclusion(verified), _) => verified.to_string(),
    }
}

/// The same as [`describe_any`], for programs.
pub fn any_json(statement: &Statement, proof: &AnyProof, verified: &AnyVerified) -> Value {
    match (verified, proof.as_version1()) {
        (AnyVerified::Version1(verified), Some(proof)) => evidence_json(statement, proof, &verified.evidence),
        (AnyVerified::Version1(_), None) => Value::Null,
        (AnyVerified::Inclusion(verified), _) => json!({ "kind": "inclusion", "goals": verified.goals }),
    }
}

/// The size of an accepted proof, or the word that it gives.
pub fn describe_evidence(statement: &Statement, proof: &Proof, evidence: &Evidence) -> String {
    const SHOWN_LETTERS: usize = 200;
    let Argument::Word(word) = &proof.argument else { return evidence.to_string() };
    let shown = word.letters.iter().take(SHOWN_LETTERS).map(|&letter| statement.show_label(Label::Letter(letter)));
    let shown = printable(&shown.collect::<Vec<_>>().join(" "));
    let letters = match word.letters.len() {
        0 => "the empty word".to_owned(),
        1..=SHOWN_LETTERS => format!("the word `{shown}`"),
        _ => format!("{evidence} that begins `{shown}`"),
    };
    format!("only the {} side accepts {letters}", side_name(word.accepted_by))
}

/// The same as [`describe_evidence`], for programs.
pub fn evidence_json(statement: &Statement, proof: &Proof, evidence: &Evidence) -> Value {
    match (evidence, &proof.argument) {
        (Evidence::Tableau { pairs, facts }, _) => json!({ "kind": "tableau", "pairs": pairs, "steps": facts.len() }),
        (Evidence::Partition { classes, members }, _) => {
            json!({ "kind": "partition", "classes": classes, "terms": members })
        }
        (Evidence::Refutation { rounds, pairs, distances, uses_alike }, _) => {
            // Distance and Alike stand for any number of rounds.
            json!({ "kind": "refutation", "pairs": pairs, "n": (distances.is_empty() && !uses_alike).then_some(rounds) })
        }
        (Evidence::Formula { modalities, .. }, _) => json!({ "kind": "formula", "modalities": modalities }),
        (Evidence::Word { .. }, Argument::Word(word)) => {
            let letters: Vec<&String> =
                word.letters.iter().map(|&letter| &statement.letters[letter as usize]).collect();
            json!({ "kind": "word", "word": letters, "accepted_by": side_name(word.accepted_by) })
        }
        (Evidence::Word { .. }, _) => json!({ "kind": "word" }),
    }
}
