//! Any bytes as a certificate, as they are and with correct hashes: no panic, and what is read can be written again.
#![no_main]

use pdacert_certs::file::{decode_any, encode_any, seal_as};

/// The hash of the string that the body begins with, if its length takes one byte.
fn statement_hash(body: &[u8]) -> blake3::Hash {
    blake3::hash(body.split_first().and_then(|(&length, rest)| rest.get(..length.into())).unwrap_or_default())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let body = bytes.get(52..bytes.len().saturating_sub(32)).unwrap_or(bytes);
    for file in [bytes, &seal_as(1, statement_hash(body), body), &seal_as(2, statement_hash(body), body)] {
        match decode_any(file) {
            Ok(read) => {
                let proofs: Vec<_> = read.proofs.iter().map(|(name, proof)| (name.as_str(), proof)).collect();
                assert_eq!(decode_any(&encode_any(&read.statement.to_string(), &proofs)).as_ref(), Ok(&read));
            }
            Err(error) => assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\t')),
        }
    }
});
