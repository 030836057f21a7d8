//! Proofs and certificates of any format version. [`Proof`] holds those of version 1 alone.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Statement;
use crate::certificate::inclusion::Inclusion;
use crate::certificate::proof::Proof;

/// The proof of one claim, of any kind. Version 2 encodes the variants in the order written here.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum AnyProof {
    /// A proof that format version 1 can hold.
    Version1(Proof),
    /// Equal languages, by inclusion both ways. It needs format version 2.
    Inclusion(Inclusion),
}

impl AnyProof {
    /// The proof, if format version 1 can hold it.
    pub fn as_version1(&self) -> Option<&Proof> {
        match self {
            Self::Version1(proof) => Some(proof),
            Self::Inclusion(_) => None,
        }
    }
}

impl From<Proof> for AnyProof {
    fn from(proof: Proof) -> Self {
        Self::Version1(proof)
    }
}

impl From<Inclusion> for AnyProof {
    fn from(proof: Inclusion) -> Self {
        Self::Inclusion(proof)
    }
}

/// A certificate of any version whose bytes are intact. Whether its proofs are valid is for the checker to say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnyCertificate {
    /// What the proofs are about.
    pub statement: Statement,
    /// BLAKE3 of the statement's canonical text.
    pub statement_hash: blake3::Hash,
    /// By the name of the claim.
    pub proofs: BTreeMap<String, AnyProof>,
}

impl AnyCertificate {
    /// Puts a statement and proofs of its claims together, and hashes the statement.
    pub fn new(statement: Statement, proofs: BTreeMap<String, AnyProof>) -> Self {
        let statement_hash = blake3::hash(statement.to_string().as_bytes());
        Self { statement, statement_hash, proofs }
    }
}
