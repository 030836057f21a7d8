//! Says which labels are hidden, and warns where another reading of the labels could change a verdict.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::DEFAULT_SILENT;
use super::meaning::Convention;
use crate::import::{Dialect, Imported, Reader, listed};

/// A label as a file has it.
#[derive(Clone, Debug)]
pub(super) struct Spelling {
    pub text: String,
    pub quoted: bool,
    /// None if it is silent.
    pub letter: Option<String>,
}

/// The labels of a file, in the order of their first use.
#[derive(Clone, Debug)]
pub(in crate::import) struct Vocabulary {
    pub(super) convention: Convention,
    pub(super) spellings: Vec<Spelling>,
}

impl Vocabulary {
    fn letters(&self) -> impl Iterator<Item = &str> {
        self.spellings.iter().filter_map(|spelling| spelling.letter.as_deref())
    }

    fn silent_labels(&self) -> BTreeSet<&str> {
        let silent = self.spellings.iter().filter(|spelling| spelling.letter.is_none());
        silent.map(|spelling| spelling.text.as_str()).collect()
    }

    /// The warnings that hold where nobody has chosen the silent labels.
    pub(super) fn doubts_about_defaults(&self) -> Vec<String> {
        if !self.convention.silent.iter().eq(DEFAULT_SILENT) {
            return Vec::new();
        }
        let looks_silent = |name: &&str| ["i", "tau", "τ", "ε", "λ"].contains(&name.to_lowercase().trim());
        let doubtful: BTreeSet<&str> = self.letters().filter(looks_silent).collect();
        let visible =
            |name| format!("the label `{}` is visible; `i` and `tau` are silent", pdacert_certs::printable(name));
        let mut warnings: Vec<String> = doubtful.into_iter().map(visible).collect();
        if DEFAULT_SILENT.iter().all(|name| self.silent_labels().contains(name)) {
            warnings.push("both `i` and `tau` occur, and both are read as silent; to mCRL2, `i` is visible".into());
        }
        warnings
    }

    /// The warnings about a `--silent` that leaves visible what was probably meant to be hidden.
    pub(super) fn doubts_about_silent(&self, reader: &Reader) -> Vec<String> {
        let Convention { dialect, silent, .. } = &self.convention;
        let mut warnings = Vec::new();
        if reader.silent.is_none() {
            return warnings;
        }
        // Naming one of the usual two is the way to choose between them.
        let has_chosen = silent.iter().any(|name| DEFAULT_SILENT.contains(&name.as_str()));
        let usual = Convention::of(&Reader::new().with_dialect(*dialect)).silent;
        for name in usual.iter().filter(|&name| !has_chosen && self.letters().any(|letter| letter == name)) {
            warnings
                .push(format!("`{name}` is visible, since --silent replaces the silent labels; --hide adds to them"));
        }
        for name in silent {
            let has_name = |letter: &&str| self.names(letter).any(|other| other == name);
            warnings.extend(self.letters().find(has_name).map(|letter| {
                format!("`{letter}` is visible, since --silent matches whole labels; `--hide {name}` would hide it")
            }));
        }
        warnings
    }

    fn names<'a>(&'a self, label: &'a str) -> impl Iterator<Item = &'a str> {
        self.convention.actions(label).into_iter().map(|action| self.convention.name(action))
    }

    /// The warnings about the names in `--silent` and `--hide` that this file does not have.
    pub(super) fn idle_options(&self) -> Vec<String> {
        let Convention { silent, hidden, .. } = &self.convention;
        let labels = || self.spellings.iter().map(|spelling| spelling.text.as_str());
        let has_action = |name: &String| labels().any(|label| self.names(label).any(|other| other == name));
        let is_idle = |name: &&String| !DEFAULT_SILENT.contains(&name.as_str()) && !has_action(name);
        let silent = silent.iter().filter(is_idle).filter(|&name| labels().all(|label| label != name)).map(|name| {
            let hint = if name.contains(',') { "; it takes one whole label, and --hide takes a list" } else { "" };
            format!("`--silent {name}` has no effect, since no label has that name{hint}")
        });
        let hidden = hidden.iter().filter(is_idle);
        silent
            .chain(hidden.map(|name| format!("`--hide {name}` has no effect, since no action has that name")))
            .collect()
    }

    /// Names the labels that are silent.
    pub(super) fn note(&self, file: &str) -> Option<String> {
        let silent = Some(self.silent_labels()).filter(|silent| !silent.is_empty())?;
        let is_disputed = self.convention.silent.iter().eq(DEFAULT_SILENT) && silent.contains("i");
        let dispute = if is_disputed { "; with `--dialect mcrl2`, `i` is visible" } else { "" };
        Some(format!("hidden labels of {file}: {}{dispute}", listed(&Vec::from_iter(silent))))
    }
}

/// Revises the warnings of two files now that they are seen together.
pub(in crate::import) fn review_pair(pair: &mut [Imported; 2]) {
    let [Some(left), Some(right)] = pair.each_mut().map(|side| side.labels.take()) else { return };
    // An option is idle only if it is so for both files, and that is said once.
    let idle = [left.idle_options(), right.idle_options()];
    pair[0].warnings.retain(|warning| !idle[0].contains(&warning.message) || idle[1].contains(&warning.message));
    pair[1].warnings.retain(|warning| !idle[1].contains(&warning.message));
    if left.convention.dialect.is_none()
        && let Some(message) = dispute(&left, &right)
    {
        pair[1].warn(message);
    }
}

/// The first two labels that are one letter to mCRL2 and two here, or the other way round.
fn dispute(left: &Vocabulary, right: &Vocabulary) -> Option<String> {
    let mcrl2 = Convention { dialect: Some(Dialect::Mcrl2), ..left.convention.clone() };
    let mut letters = HashMap::default();
    let mut readings = HashMap::default();
    for Spelling { text, quoted, letter } in left.spellings.iter().chain(&right.spellings) {
        let (Some(letter), Some(reading)) = (letter, mcrl2.letter(text, *quoted)) else { continue };
        let twin = *letters.entry(reading.clone()).or_insert(letter);
        if twin != letter {
            return Some(format!(
                "the labels `{twin}` and `{letter}` are told apart, but are one to mCRL2, which sorts a multi-action \
                 and drops blanks outside quotes; choose with --dialect"
            ));
        } else if *readings.entry(letter).or_insert_with(|| reading.clone()) != reading {
            return Some(format!(
                "`{letter}` is one label with and without quotes, but two to mCRL2 and CADP, which drop blanks \
                 outside quotes; choose with --dialect"
            ));
        }
    }
    None
}
