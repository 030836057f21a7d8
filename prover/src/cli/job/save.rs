//! Writes the certificate, and under `compare` the combined model.

use std::collections::BTreeMap;

use pdacert_certs::{AnyProof, file};
use pdacert_check::cli::{Failure, read_bytes};

use super::Job;
use crate::cli::draft::Draft;
use crate::cli::output;

/// Marks a model as made by `compare`, which may therefore replace it.
pub(in crate::cli) const COMBINED_HEADER: &str =
    "# Written by `pdacert compare`, which replaces this file when it is run again.\n";

/// What became of the certificate's file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Saved {
    /// `dropped` proofs of the older file hold no longer, and have no new one in their place.
    Written {
        dropped: usize,
    },
    UpToDate,
    /// A limit or an interrupt came first, and an older file is as it was.
    Skipped,
}

/// The files of an order, written but not yet in their places. A task that was given up thus changes nothing.
pub(in crate::cli) struct Drafts {
    files: Vec<Draft>,
    outcome: Saved,
}

impl Drafts {
    pub fn commit(self) -> Result<Saved, Failure> {
        self.files.into_iter().try_for_each(Draft::commit).map(|()| self.outcome)
    }
}

impl Job {
    /// Drafts a certificate with these proofs and the valid earlier ones. A stream is written at once.
    pub fn save(&self, proofs: &mut BTreeMap<String, AnyProof>) -> Result<Drafts, Failure> {
        let dropped = self.add_earlier_proofs(proofs);
        let listed: Vec<_> = proofs.iter().map(|(name, proof)| (name.as_str(), proof)).collect();
        self.draft(&listed, dropped)
    }

    pub(super) fn draft(&self, proofs: &[(&str, &AnyProof)], dropped: usize) -> Result<Drafts, Failure> {
        let order = self.order();
        let path = &order.subject.certificate;
        let certificate = file::encode_any(self.canonical_text(), proofs);
        let mut drafts = Drafts { files: Vec::new(), outcome: Saved::Written { dropped } };
        if output::is_stream(path) {
            return output::write(path, &[&certificate]).map(|()| drafts);
        }
        if let Some(combined) = order.combined() {
            let provenance = combined.provenance();
            let text = [COMBINED_HEADER, &provenance, self.canonical_text()].map(str::as_bytes);
            drafts.files.push(Draft::new(&order.subject.model, &text)?);
        }
        let has_length = path.metadata().is_ok_and(|found| found.is_file() && found.len() == certificate.len() as u64);
        if has_length && read_bytes(path).is_ok_and(|older| older == certificate) {
            drafts.outcome = Saved::UpToDate;
        } else {
            drafts.files.push(Draft::new(path, &[&certificate])?);
        }
        Ok(drafts)
    }
}
