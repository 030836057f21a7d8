//! Has a proof checked, and says what it shows.

use pdacert_certs::print::quote;
use pdacert_certs::proof::{Argument, Side, Word};
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyProof, printable};
use pdacert_check::AnyRejection;
use pdacert_check::cli::{any_json, describe_any};
use serde_json::Value;

use super::Job;
use crate::import::Difference;

/// A longer word is shown whole only in JSON.
const SHOWN_LETTERS: usize = 200;

/// What a report says of an accepted proof.
pub(in crate::cli) struct Evidence {
    pub verdict: Verdict,
    pub in_words: String,
    pub in_json: Value,
    /// None if the proof comes from the earlier certificate.
    pub engine: Option<&'static str>,
    /// It is a refutation, and the search has ruled out a shorter one.
    pub is_shortest: bool,
}

pub(super) fn word_of(proof: &AnyProof) -> Option<&Word> {
    match &proof.as_version1()?.argument {
        Argument::Word(word) => Some(word),
        _ => None,
    }
}

impl Job {
    pub(super) fn verify(&self, claim: &Claim, proof: &AnyProof) -> Result<Evidence, AnyRejection> {
        let statement = self.order().statement();
        let verified = self.checker()?.check_any(claim, proof)?;
        let mut evidence = Evidence {
            verdict: verified.verdict(),
            in_words: describe_any(statement, proof, &verified),
            in_json: any_json(statement, proof, &verified),
            engine: None,
            is_shortest: false,
        };
        if let (Some(combined), Some(word)) = (self.order().combined(), word_of(proof)) {
            let difference = combined.difference(&word.letters, word.accepted_by == Side::Left);
            evidence.in_words = describe(&difference);
            evidence.in_json["word"] = difference.word.into();
            evidence.in_json["accepted_by_file"] = difference.accepted_by.into();
            evidence.in_json["stop"] = difference.stop.into();
        }
        Ok(evidence)
    }
}

/// The letters are written as `pdacert run` reads them.
fn describe(difference: &Difference) -> String {
    let letters: Vec<_> = difference.word.iter().take(SHOWN_LETTERS).map(|letter| quote(letter)).collect();
    let word = match difference.word.len() {
        0 => "the empty word".to_owned(),
        1..=SHOWN_LETTERS => format!("the word `{}`", letters.join(" ")),
        length => format!("a word of {length} letters that begins `{}`", letters.join(" ")),
    };
    let stop = difference.stop.as_ref().map_or(String::new(), |stop| format!("; {stop}"));
    printable(&format!("only {} accepts {word}{stop}", difference.accepted_by))
}
