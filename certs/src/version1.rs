//! Adapters for the types that can hold format version 1 alone.

use std::collections::BTreeMap;

use crate::certificate::file::{FORMAT_VERSION, Opened};
use crate::proof::Proof;
use crate::{AnyCertificate, AnyProof, FileError, Statement};

/// A certificate of version 1 whose bytes are intact. [`AnyCertificate`] holds one of any version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// What the proofs are about.
    pub statement: Statement,
    /// BLAKE3 of the statement's canonical text.
    pub statement_hash: blake3::Hash,
    /// By the name of the claim.
    pub proofs: BTreeMap<String, Proof>,
}

/// Reads a certificate of version 1. [`decode_any`](crate::file::decode_any) reads every version.
pub fn decode(bytes: &[u8]) -> Result<Certificate, FileError> {
    let AnyCertificate { statement, statement_hash, proofs } =
        Opened::new(bytes, FORMAT_VERSION)?.with_own_statement()?;
    let proofs = proofs.into_iter().filter_map(|(name, proof)| match proof {
        AnyProof::Version1(proof) => Some((name, proof)),
        // A file of version 1 cannot hold one.
        AnyProof::Inclusion(_) => None,
    });
    Ok(Certificate { statement, statement_hash, proofs: proofs.collect() })
}

impl From<Certificate> for AnyCertificate {
    fn from(Certificate { statement, statement_hash, proofs }: Certificate) -> Self {
        let proofs = proofs.into_iter().map(|(name, proof)| (name, proof.into())).collect();
        Self { statement, statement_hash, proofs }
    }
}
