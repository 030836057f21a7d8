//! Reads the bytes of a certificate: a header, the canonical statement, the proofs, and a hash of it all.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use crate::certificate::encode::{encode, encode_any, encode_each, seal, seal_as};
use crate::certificate::proof::Proof;
pub use crate::messages::errors::FileError;
pub use crate::version1::{Certificate, decode};
use crate::{AnyCertificate, AnyProof, Statement, limits, parse, text};

/// The first bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"\x89PDACERT";
/// The format version of a certificate whose proofs are all a [`Proof`].
pub const FORMAT_VERSION: u32 = 1;
/// The highest format version that this release reads and writes.
pub const LATEST_VERSION: u32 = 2;

/// Reads a certificate of any format version.
pub fn decode_any(bytes: &[u8]) -> Result<AnyCertificate, FileError> {
    Opened::new(bytes, LATEST_VERSION)?.with_own_statement()
}

/// A certificate whose hashes are right, and whose statement is still text.
pub struct Opened<'a> {
    text: &'a str,
    statement_hash: blake3::Hash,
    proofs: Vec<(&'a str, AnyProof)>,
}

impl<'a> Opened<'a> {
    /// Checks the frame and the hashes, and decodes the proofs. A version above `latest_version` is refused.
    pub fn new(bytes: &'a [u8], latest_version: u32) -> Result<Self, FileError> {
        let (version, statement_hash, body) = unseal(bytes, latest_version.min(LATEST_VERSION))?;
        let (text, proofs) =
            if version == FORMAT_VERSION { decode_body::<WithoutKind>(body)? } else { decode_body::<AnyProof>(body)? };
        if blake3::hash(text.as_bytes()) != statement_hash {
            return Err(FileError::StatementHash);
        }
        Ok(Self { text, statement_hash, proofs })
    }

    /// Whether the certificate's text is the canonical text of this statement.
    pub fn is_about(&self, statement: &Statement) -> bool {
        // Comparing while printing keeps a short text from asking for a long one.
        struct Unmatched<'a>(&'a str);
        impl Write for Unmatched<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0 = self.0.strip_prefix(piece).ok_or(fmt::Error)?;
                Ok(())
            }
        }
        let mut rest = Unmatched(self.text);
        write!(rest, "{statement}").is_ok() && rest.0.is_empty()
    }

    /// Parses the certificate's statement, which must be in canonical form.
    pub fn with_own_statement(self) -> Result<AnyCertificate, FileError> {
        let statement = text::decode_borrowed(self.text.as_bytes()).and_then(|text| parse(&text));
        let statement = statement.map_err(FileError::StatementSyntax)?;
        if !self.is_about(&statement) {
            return Err(FileError::NotCanonical);
        }
        let statement_hash = self.statement_hash;
        let proofs = self.proofs_of(&statement)?;
        Ok(AnyCertificate { statement, statement_hash, proofs })
    }

    /// BLAKE3 of the certificate's text.
    pub fn statement_hash(&self) -> blake3::Hash {
        self.statement_hash
    }

    /// The proofs, by the names of their claims. A caller that has a model saves a second parse by this, once
    /// [`Self::is_about`] holds of the model's statement.
    pub fn proofs_of(self, statement: &Statement) -> Result<BTreeMap<String, AnyProof>, FileError> {
        let mut proofs: BTreeMap<String, AnyProof> = BTreeMap::new();
        for (name, proof) in self.proofs {
            let ascends = proofs.last_key_value().is_none_or(|(last, _)| last.as_str() < name);
            if !ascends || statement.claim(name).is_none() {
                return Err(FileError::StrayProof(name.to_owned()));
            }
            proofs.insert(name.to_owned(), proof);
        }
        Ok(proofs)
    }
}

/// The format version, the statement's hash and the body, if the file is whole.
fn unseal(bytes: &[u8], latest_version: u32) -> Result<(u32, blake3::Hash, &[u8]), FileError> {
    let rest = match bytes.strip_prefix(&MAGIC) {
        Some(rest) => rest,
        None if bytes.is_empty() => return Err(FileError::Empty),
        None if MAGIC.starts_with(bytes) => return Err(FileError::Truncated),
        None => return Err(FileError::NotACertificate),
    };
    let (version, rest) = rest.split_first_chunk().ok_or(FileError::Truncated)?;
    let version = u32::from_le_bytes(*version);
    if !(FORMAT_VERSION..=latest_version).contains(&version) {
        return Err(FileError::Version(version));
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
    Ok((version, blake3::Hash::from_bytes(*statement_hash), body))
}

/// The canonical text, and each proof with the name of its claim.
type Body<'a, P> = (&'a str, Vec<(&'a str, P)>);

/// A proof as version 1 writes it. It is converted as it is read, so that the list of proofs is not held twice.
#[derive(Deserialize)]
#[serde(from = "Proof")]
struct WithoutKind(AnyProof);

impl From<Proof> for WithoutKind {
    fn from(proof: Proof) -> Self {
        Self(proof.into())
    }
}

impl From<WithoutKind> for AnyProof {
    fn from(WithoutKind(proof): WithoutKind) -> Self {
        proof
    }
}

/// The versions differ only in the type `P` of a proof.
fn decode_body<P: DeserializeOwned + Into<AnyProof>>(body: &[u8]) -> Result<Body<'_, AnyProof>, FileError> {
    // Borrowed strings are never allocated, whatever their length fields say.
    let ((text, proofs), used): (Body<P>, usize) =
        bincode::serde::borrow_decode_from_slice(body, bincode::config::standard()).map_err(FileError::malformed)?;
    if used != body.len() {
        return Err(FileError::Padded);
    }
    Ok((text, proofs.into_iter().map(|(name, proof)| (name, proof.into())).collect()))
}
