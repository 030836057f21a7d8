//! Writes the bytes of a certificate.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::AnyProof;
use crate::certificate::file::{FORMAT_VERSION, LATEST_VERSION, MAGIC};
use crate::certificate::proof::Proof;

/// The magic number, the version, the length of the file, and the statement's hash.
const HEADER_BYTES: usize = 8 + 4 + 8 + blake3::OUT_LEN;

/// A certificate in the oldest format version that can hold its proofs, so that older checkers read what they can.
///
/// `statement` is the canonical text, as `Statement::to_string` gives it. The proofs ascend by their claims' names.
pub fn encode_any(statement: &str, proofs: &[(&str, &AnyProof)]) -> Vec<u8> {
    let in_version1: Option<Vec<_>> = proofs.iter().map(|&(name, proof)| Some((name, proof.as_version1()?))).collect();
    match in_version1 {
        Some(proofs) => encode_each(statement, &proofs),
        None => encode_in(LATEST_VERSION, statement, proofs),
    }
}

/// A certificate of version 1. `statement` is the canonical text, as `Statement::to_string` gives it.
pub fn encode(statement: &str, proofs: &BTreeMap<String, Proof>) -> Vec<u8> {
    encode_each(statement, &proofs.iter().map(|(name, proof)| (name.as_str(), proof)).collect::<Vec<_>>())
}

/// As [`encode`], for proofs that ascend by the names of their claims.
pub fn encode_each(statement: &str, proofs: &[(&str, &Proof)]) -> Vec<u8> {
    encode_in(FORMAT_VERSION, statement, proofs)
}

fn encode_in(version: u32, statement: &str, proofs: &[(&str, impl Serialize)]) -> Vec<u8> {
    let mut bytes = vec![0; HEADER_BYTES];
    bincode::serde::encode_into_std_write((statement, proofs), &mut bytes, bincode::config::standard())
        .expect("writing to memory cannot fail");
    seal_in_place(version, blake3::hash(statement.as_bytes()), bytes)
}

/// Puts the header of version 1 before an encoded body, and the file's hash after it.
pub fn seal(statement_hash: blake3::Hash, body: &[u8]) -> Vec<u8> {
    seal_as(FORMAT_VERSION, statement_hash, body)
}

/// As [`seal`], for the body of any format version.
pub fn seal_as(version: u32, statement_hash: blake3::Hash, body: &[u8]) -> Vec<u8> {
    seal_in_place(version, statement_hash, [&[0; HEADER_BYTES], body].concat())
}

/// `bytes` has room for the header, and then the body.
fn seal_in_place(version: u32, statement_hash: blake3::Hash, mut bytes: Vec<u8>) -> Vec<u8> {
    let length = (bytes.len() + blake3::OUT_LEN) as u64;
    let header = [&MAGIC[..], &version.to_le_bytes(), &length.to_le_bytes(), statement_hash.as_bytes()];
    bytes[..HEADER_BYTES].copy_from_slice(&header.concat());
    let hash = blake3::hash(&bytes);
    bytes.extend_from_slice(hash.as_bytes());
    bytes
}
