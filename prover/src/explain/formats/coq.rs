//! A Coq file in which each proved claim is a theorem, proved by running the verified checker.
//!
//! The file holds the checker and its proof too, so it needs nothing but Coq. Users' text stands only in string literals.

use std::collections::HashSet;

use pdacert_certs::statement::Verdict;
use pdacert_certs::{AnyCertificate, AnyProof, file};
use pdacert_check::Checker;

use crate::explain::compose::chosen_claims;
use crate::explain::shipped::coq_modules;
use crate::explain::{AnyError, Error, Options};

/// Coq recurses over a string literal, and overflows its stack on a long one.
const LITERAL_BYTES: usize = 2000;
/// The bytes of the proofs on one line, each as two digits.
const BYTES_IN_A_LINE: usize = 56;
/// Where a certificate has its format version, and where its proofs begin if its statement is empty.
const VERSION_AT: usize = 8;
const PROOFS_AT: usize = 53;

const OPENING: &str = r#"(** Theorems about a pushdown automaton, written by pdacert. [coqc] checks this file; it needs only Coq 8.16.

    To believe them, read the module [Specification], which comes first, and "The claims", which come last. All between
    is a checker with the proof that it is sound, and Coq verifies that. *)

Set Warnings "-require-in-module".
"#;

const CLAIMS: &str = "
(** * The claims *)

From Coq Require Import List BinNat.
Import ListNotations Specification.
";

/// Checks the proofs of the chosen claims, and writes a theorem for each. A claim without a proof gets none.
pub(crate) fn write(certificate: &AnyCertificate, claims: &[String]) -> Result<String, AnyError> {
    let statement = &certificate.statement;
    let chosen = chosen_claims(statement, &Options { claims: claims.to_vec(), ..Options::default() })?;
    let checker = Checker::new(statement).map_err(|why| Error::Rejected(None, why))?;
    let mut proofs = Vec::new();
    let mut verdicts = Vec::new();
    for claim in &chosen {
        let Some(proof) = certificate.proofs.get(&claim.name) else { continue };
        let verified = checker.check_any(claim, proof).map_err(|why| AnyError::rejected(&claim.name, why))?;
        let verdict = if verified.verdict() == Verdict::Equivalent { "Equivalent" } else { "Inequivalent" };
        proofs.push((claim.name.as_str(), proof));
        verdicts.push((claim.name.as_str(), verdict));
    }

    let mut out = OPENING.to_owned();
    for (name, source) in coq_modules() {
        out += &format!("\nModule {name}.\n{}End {name}.\n", source.replace("From Soundness Require ", ""));
    }
    out += CLAIMS;
    out += &format!("\n(** The BLAKE3 hash of this text is {}. *)\n", certificate.statement_hash);
    out += &format!("Definition statement_text : text :=\n{}.\n", literal(&statement.to_string()));
    out += &format!("\nDefinition proofs : text := Verdicts.from_hex (concat [\n{}]).\n", hexadecimal(&proofs));
    let found: Vec<String> = verdicts.iter().map(|(name, verdict)| format!("({}, {verdict})", literal(name))).collect();
    out += &format!("\nLemma checked : Verdicts.verdicts statement_text proofs = [\n  {}].\n", found.join(";\n  "));
    out += "Proof. vm_compute. reflexivity. Qed.\n";
    let mut taken = HashSet::new();
    for (position, (name, verdict)) in verdicts.iter().enumerate() {
        let theorem = theorem_name(name, position, &mut taken);
        out += &format!("\nTheorem {theorem} : claim_has_verdict statement_text {} {verdict}.\n", literal(name));
        out += &format!("Proof. exact (Verdicts.verdicts_are_true _ _ _ {position}%N _ _ checked eq_refl). Qed.\n");
    }
    if verdicts.len() < chosen.len() {
        out += "\n(** The certificate has no proof of some claim, which therefore has no theorem. *)\n";
    }
    out += "\nPrint Assumptions Verdicts.verdicts_are_true.\n";
    Ok(out)
}

/// A Coq term for the bytes of the text. A long one is cut into pieces, at the end of a line where it has one.
fn literal(mut text: &str) -> String {
    let quoted = |piece: &str| format!("\"{}\"", piece.replace('"', "\"\""));
    if text.len() <= LITERAL_BYTES {
        return quoted(text);
    }
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let most = text.floor_char_boundary(LITERAL_BYTES);
        let (piece, rest) = text.split_at(text[..most].rfind('\n').map_or(most, |end| end + 1));
        pieces.push(quoted(piece));
        text = rest;
    }
    format!("(concat [\n{}])", pieces.join(";\n"))
}

/// What the verified checker takes: the format version in one byte, and the list of proofs as a certificate has it.
fn hexadecimal(proofs: &[(&str, &AnyProof)]) -> String {
    let certificate = file::encode_any("", proofs);
    let bytes = [&[certificate[VERSION_AT]], &certificate[PROOFS_AT..certificate.len() - blake3::OUT_LEN]].concat();
    let line = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let piece = |bytes: &[u8]| bytes.chunks(BYTES_IN_A_LINE).map(line).collect::<Vec<_>>().join("\n   ");
    let pieces = bytes.chunks(LITERAL_BYTES / 2 / BYTES_IN_A_LINE * BYTES_IN_A_LINE);
    pieces.map(|bytes| format!("  \"{}\"", piece(bytes))).collect::<Vec<_>>().join(";\n")
}

/// `claim_same` for the claim `same`. A name that is taken, here or by `Specification`, gets a prime and the position.
fn theorem_name(claim: &str, position: usize, taken: &mut HashSet<String>) -> String {
    let name = format!("claim_{}", claim.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
    let is_free = !["claim_name", "claim_has_verdict"].contains(&name.as_str()) && taken.insert(name.clone());
    if is_free { name } else { format!("{name}'{position}") }
}
