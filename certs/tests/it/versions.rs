//! Which format version is written, and who reads it.

use std::collections::BTreeMap;

use pdacert_certs::file::{decode, decode_any, encode, encode_any, seal_as};
use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::proof::{Argument, Node, Proof};
use pdacert_certs::{AnyCertificate, AnyProof, FileError};

use crate::statement;

const MODEL: &str = "X -a-> X\nclaim c: X ~ X\nclaim d: X ~ X";

fn old_proof() -> Proof {
    Proof { terms: vec![Node::Any], argument: Argument::Formula(Vec::new()) }
}

#[test]
fn version_1_is_written_wherever_it_serves() {
    let text = statement(MODEL).to_string();
    let bytes = encode_any(&text, &[("c", &old_proof().into())]);
    assert_eq!(bytes, encode(&text, &BTreeMap::from([("c".to_owned(), old_proof())])));
    assert_eq!(decode_any(&bytes), Ok(decode(&bytes).unwrap().into()));
}

#[test]
fn an_inclusion_makes_it_version_2_which_the_old_reader_refuses_by_name() {
    let proofs = [("c", AnyProof::from(old_proof())), ("d", Inclusion::default().into())];
    let bytes = encode_any(&statement(MODEL).to_string(), &proofs.each_ref().map(|(name, proof)| (*name, proof)));
    assert_eq!(bytes[8..12], [2, 0, 0, 0]);
    // Two proofs: `c` of kind 0, with one term and an empty formula; `d` of kind 1, with seven empty fields.
    assert!(bytes[..bytes.len() - 32].ends_with(b"\x02\x01c\0\x01\x01\x04\0\x01d\x01\0\0\0\0\0\0\0"));
    let proofs = proofs.map(|(name, proof)| (name.to_owned(), proof)).into();
    assert_eq!(decode_any(&bytes), Ok(AnyCertificate::new(statement(MODEL), proofs)));
    assert_eq!(decode(&bytes), Err(FileError::Version(2)));
    assert!(FileError::Version(2).to_string().contains("`decode_any` reads both"));
}

#[test]
fn the_version_decides_how_the_body_is_read() {
    let text = statement(MODEL).to_string();
    let file = |version, proofs: &[u8]| {
        let body = [&[text.len() as u8], text.as_bytes(), proofs].concat();
        decode_any(&seal_as(version, blake3::hash(text.as_bytes()), &body)).map(|read| read.proofs)
    };
    let read = Ok(BTreeMap::from([("c".to_owned(), old_proof().into())]));
    assert_eq!(file(1, b"\x01\x01c\x01\x01\x04\0"), read);
    assert_eq!(file(2, b"\x01\x01c\0\x01\x01\x04\0"), read);
    assert!(matches!(file(2, b"\x01\x01c\x02"), Err(FileError::Malformed(_))));
    assert_eq!(file(2, b"\x01\x01e\0\x01\x01\x04\0"), Err(FileError::StrayProof("e".into())));
    for version in [0, 3] {
        assert_eq!(file(version, b"\0"), Err(FileError::Version(version)));
    }
}

#[test]
fn no_byte_of_a_proof_takes_more_memory_than_the_specification_says() {
    // `Any` is the shortest item, and the checker adds a handle of four bytes to it.
    assert!(size_of::<Node>() + 4 <= 45);
    // A named proof takes four bytes at least.
    assert!(size_of::<(&str, AnyProof)>() <= 4 * 45);
}
