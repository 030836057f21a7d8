//! Any bytes as a certificate, as they are and with correct hashes: no panic, and what is read can be written again.
#![no_main]

use pdacert_certs::file::{decode, encode, seal};

/// The hash of the string that the body begins with, if its length takes one byte.
fn statement_hash(body: &[u8]) -> blake3::Hash {
    blake3::hash(body.split_first().and_then(|(&length, rest)| rest.get(..length.into())).unwrap_or_default())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let body = bytes.get(52..bytes.len().saturating_sub(32)).unwrap_or(bytes);
    for file in [bytes, &seal(statement_hash(body), body)] {
        match decode(file) {
            Ok(read) => assert_eq!(decode(&encode(&read.statement.to_string(), &read.proofs)), Ok(read)),
            Err(error) => assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\t')),
        }
    }
});
