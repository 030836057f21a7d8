//! Reads the bytes of a certificate: a header, the canonical statement, the proofs, and a hash of it all.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

pub use crate::certificate::encode::{encode, encode_each, seal};
use crate::certificate::proof::Proof;
pub use crate::messages::errors::FileError;
use crate::{Statement, limits, parse, text};

pub const MAGIC: [u8; 8] = *b"\x89PDACERT";
pub const FORMAT_VERSION: u32 = 1;

/// The canonical statement, and each proof with the name of its claim.
type Body<'a> = (&'a str, Vec<(&'a str, Proof)>);

/// A certificate whose bytes are intact. Whether its proofs are valid is for the checker to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub statement: Statement,
    /// BLAKE3 of the statement's canonical text.
    pub statement_hash: blake3::Hash,
    /// By the name of the claim.
    pub proofs: BTreeMap<String, Proof>,
}

/// The statement's hash and the body, if the file is whole.
fn unseal(bytes: &[u8]) -> Result<(blake3::Hash, &[u8]), FileError> {
    let rest = match bytes.strip_prefix(&MAGIC) {
        Some(rest) => rest,
        None if bytes.is_empty() => return Err(FileError::Empty),
        None if MAGIC.starts_with(bytes) => return Err(FileError::Truncated),
        None => return Err(FileError::NotACertificate),
    };
    let (version, rest) = rest.split_first_chunk().ok_or(FileError::Truncated)?;
    if u32::from_le_bytes(*version) != FORMAT_VERSION {
        return Err(FileError::Version(u32::from_le_bytes(*version)));
    }
    let (length, rest) = rest.split_first_chunk().ok_or(FileError::Truncated)?;
    match u64::from_le_bytes(*length) {
        length if length > limits::FILE_BYTES => return Err(FileError::TooLarge),
        length if length > bytes.len() as u64 => return Err(FileError::Truncated),
        length if length < bytes.len() as u64 => return Err(FileError::Padded),
        _ => {}
    }
    let (statement_hash, rest) = rest.split_first_chunk().ok_or(FileError::Truncated)?;
    let (body, file_hash) = rest.split_last_chunk::<{ blake3::OUT_LEN }>().ok_or(FileError::Truncated)?;
    if blake3::hash(&bytes[..bytes.len() - blake3::OUT_LEN]) != *file_hash {
        return Err(FileError::Damaged);
    }
    Ok((blake3::Hash::from_bytes(*statement_hash), body))
}

pub fn decode(bytes: &[u8]) -> Result<Certificate, FileError> {
    let (statement_hash, body) = unseal(bytes)?;
    // Borrowed strings are never allocated, whatever their length fields say.
    let ((source, entries), used): (Body, usize) =
        bincode::serde::borrow_decode_from_slice(body, bincode::config::standard()).map_err(FileError::malformed)?;
    if used != body.len() {
        return Err(FileError::Padded);
    }
    if blake3::hash(source.as_bytes()) != statement_hash {
        return Err(FileError::StatementHash);
    }
    let statement =
        text::decode(source.as_bytes()).and_then(|text| parse(&text)).map_err(FileError::StatementSyntax)?;
    if !prints_as(&statement, source) {
        return Err(FileError::NotCanonical);
    }
    let mut proofs: BTreeMap<String, Proof> = BTreeMap::new();
    for (name, proof) in entries {
        if statement.claim(name).is_none() || proofs.last_key_value().is_some_and(|(last, _)| last.as_str() >= name) {
            return Err(FileError::StrayProof(name.to_owned()));
        }
        proofs.insert(name.to_owned(), proof);
    }
    Ok(Certificate { statement, statement_hash, proofs })
}

/// Compares while printing, so that a short text cannot ask for a long one.
fn prints_as(statement: &Statement, text: &str) -> bool {
    struct Unmatched<'a>(&'a str);
    impl Write for Unmatched<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0 = self.0.strip_prefix(piece).ok_or(fmt::Error)?;
            Ok(())
        }
    }
    let mut rest = Unmatched(text);
    write!(rest, "{statement}").is_ok() && rest.0.is_empty()
}
