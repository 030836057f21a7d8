//! The frame of a certificate: whatever is not exactly a whole file is refused, for its own reason.

use std::collections::BTreeMap;

use pdacert_certs::FileError;
use pdacert_certs::file::{decode, encode, seal};
use pdacert_certs::limits::FILE_BYTES;

use crate::case::Case;
use crate::rules::cancel::ANCHORED;

const STATEMENT: &str = "notation pda\nrelation branching\nempty-stack dead\nclaim b: p ~ p\nclaim c: p ~ p\n";
/// The example of spec.md: `Nil` equals itself.
const PROOF: [u8; 11] = [1, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0];

/// A file with correct hashes, its body put together byte by byte.
fn sealed(statement: &str, rest: &[&[u8]]) -> Vec<u8> {
    let body = [&[statement.len() as u8], statement.as_bytes(), &rest.concat()].concat();
    seal(blake3::hash(statement.as_bytes()), &body)
}

#[test]
fn the_bytes_are_those_of_the_specification() {
    let bytes = sealed(STATEMENT, &[b"\x01\x01c", &PROOF]);
    let (content, hash) = bytes.split_at(bytes.len() - 32);
    assert_eq!(content[..12], *b"\x89PDACERT\x01\0\0\0");
    assert_eq!(content[12..20], (bytes.len() as u64).to_le_bytes());
    assert_eq!(content[20..52], *blake3::hash(STATEMENT.as_bytes()).as_bytes());
    assert_eq!(hash, blake3::hash(content).as_bytes());
    let proofs = BTreeMap::from([("c".to_owned(), Case::new("---\nqed [refl nil]").proof)]);
    assert_eq!(decode(&bytes).unwrap().proofs, proofs);
    assert_eq!(encode(STATEMENT, &proofs), bytes);
}

#[test]
fn every_prefix_is_truncated_and_every_extension_padded() {
    let bytes = Case::new(ANCHORED).certificate();
    assert_eq!(decode(&[]), Err(FileError::Empty));
    for length in 1..bytes.len() {
        assert_eq!(decode(&bytes[..length]), Err(FileError::Truncated), "{length}");
    }
    for extra in [&b"\n"[..], &[0; 512], &bytes] {
        assert_eq!(decode(&[&bytes, extra].concat()), Err(FileError::Padded));
    }
}

#[test]
fn every_flipped_bit_is_noticed() {
    let bytes = Case::new(ANCHORED).certificate();
    for bit in 0..8 * bytes.len() {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        match (bit / 8, decode(&flipped).unwrap_err()) {
            (0..8, FileError::NotACertificate) | (8..12, FileError::Version(_)) | (20.., FileError::Damaged) => {}
            (12..20, FileError::Truncated | FileError::Padded | FileError::TooLarge) => {}
            (byte, error) => panic!("byte {byte}: {error}"),
        }
    }
}

#[test]
fn the_length_field_on_both_sides_of_its_limit() {
    let with_length = |length: u64, size: usize| {
        let mut bytes = [&b"\x89PDACERT\x01\0\0\0"[..], &length.to_le_bytes()].concat();
        bytes.resize(size, 0);
        decode(&bytes).unwrap_err()
    };
    assert_eq!(with_length(FILE_BYTES, 100), FileError::Truncated);
    assert_eq!(with_length(FILE_BYTES + 1, 100), FileError::TooLarge);
    assert_eq!(with_length(1 << 60, 100), FileError::TooLarge);
    // Too short for the two hashes, though as long as it says.
    assert_eq!(with_length(51, 51), FileError::Truncated);
    assert_eq!(with_length(83, 83), FileError::Truncated);
    assert_eq!(with_length(84, 84), FileError::Damaged);
}

#[test]
fn bodies_with_correct_hashes() {
    let huge = &[0xFD, 0, 0, 0, 0, 0, 0, 0, 0x10][..];
    let other_hash = seal(blake3::hash(b""), &[&[STATEMENT.len() as u8], STATEMENT.as_bytes(), &[0]].concat());
    let reworded = |old, new| sealed(&STATEMENT.replace(old, new), &[&[0]]);
    let mut transcript = String::new();
    for (title, bytes) in [
        ("no body", seal(blake3::hash(b""), &[])),
        ("a statement of 2^60 bytes", seal(blake3::hash(b""), huge)),
        ("2^60 proofs", sealed(STATEMENT, &[huge])),
        ("2^60 terms", sealed(STATEMENT, &[b"\x01\x01c", huge])),
        ("2^60 arguments", sealed(STATEMENT, &[b"\x01\x01c\x01\x02\x00", huge])),
        ("a number of 64 bits", sealed(STATEMENT, &[b"\x01\x01c\x01\x00", huge])),
        ("an unknown kind of argument", sealed(STATEMENT, &[b"\x01\x01c\x00\x05"])),
        ("an unknown rule", sealed(STATEMENT, &[b"\x01\x01c\x00\x00\x00\x00\x01\x09"])),
        ("a name that is not UTF-8", sealed(STATEMENT, &[b"\x01\x01\xFF", &PROOF])),
        ("a byte after the body", sealed(STATEMENT, &[&[0, 0]])),
        ("the hash of another statement", other_hash),
        ("a statement that does not parse", reworded("p ~ p", "p ~")),
        ("a statement past the limit", reworded("p ~ p", "p X^99999999999 ~ p")),
        ("a comment", reworded("claim c", "# trust me\nclaim c")),
        ("a blank line at the end", reworded("c: p ~ p\n", "c: p ~ p\n\n")),
        ("no last line break", reworded("c: p ~ p\n", "c: p ~ p")),
        ("claims out of order", reworded("claim b", "claim d")),
        ("a proof of no claim", sealed(STATEMENT, &[b"\x01\x01\x1B", &PROOF])),
        ("two proofs of one claim", sealed(STATEMENT, &[b"\x02\x01c", &PROOF, b"\x01c", &PROOF])),
        ("proofs out of order", sealed(STATEMENT, &[b"\x02\x01c", &PROOF, b"\x01b", &PROOF])),
    ] {
        crate::second_checker::agrees(|| bytes.clone());
        transcript += &format!("{title}\n    {}\n", decode(&bytes).expect_err(title));
    }
    insta::assert_snapshot!(transcript);
    assert_eq!(decode(&sealed(STATEMENT, &[b"\x02\x01b", &PROOF, b"\x01c", &PROOF])).unwrap().proofs.len(), 2);
}
