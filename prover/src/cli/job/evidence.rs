//! Has a proof checked, and says what it shows.

use std::borrow::Cow;

use pdacert_certs::lexer::is_silent_label;
use pdacert_certs::proof::{Argument, Side, Word};
use pdacert_certs::statement::{Claim, Label, Verdict};
use pdacert_certs::{AnyProof, Statement, printable};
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
            evidence.in_words = describe(statement, word, &difference);
            evidence.in_json["word"] = difference.word.into();
            evidence.in_json["accepted_by_file"] = difference.accepted_by.into();
            evidence.in_json["stop"] = difference.stop.into();
        }
        Ok(evidence)
    }
}

/// A letter as its file has it, such as a parser's `'+'`, unless `pdacert run` would read that otherwise.
fn spell(statement: &Statement, number: u32) -> Cow<'_, str> {
    let letter = &statement.letters[number as usize];
    let is_plain = !letter.is_empty() && !letter.contains(|c: char| c.is_whitespace() || c == '"');
    if is_plain && !is_silent_label(letter) { letter.into() } else { statement.show_label(Label::Letter(number)) }
}

/// `difference` has the same letters as `word`, but for a parser's end marker.
fn describe(statement: &Statement, word: &Word, difference: &Difference) -> String {
    let shown = word.letters.iter().take(difference.word.len().min(SHOWN_LETTERS));
    let letters: Vec<_> = shown.map(|&letter| spell(statement, letter)).collect();
    let word = match difference.word.len() {
        0 => "the empty word".to_owned(),
        1..=SHOWN_LETTERS => format!("the word `{}`", letters.join(" ")),
        length => format!("a word of {length} letters that begins `{}`", letters.join(" ")),
    };
    let stop = difference.stop.as_ref().map_or(String::new(), |stop| format!("; {stop}"));
    printable(&format!("only {} accepts {word}{stop}", difference.accepted_by))
}
