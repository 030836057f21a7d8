//! Both sides of the large limits at their real values. These need 8 GiB of memory, so they run on request:
//! `cargo test --release -p pdacert-check full_size -- --ignored --test-threads 1`.

use std::fs;

use pdacert_certs::limits::{FILE_BYTES, STATEMENT_SIZE, TERM_CELLS, WORK};
use pdacert_certs::proof::{Argument, Literal, Modality};
use pdacert_check::{Fault, Limits};
use tempfile::TempDir;

use crate::case::Case;
use crate::command::run;
use crate::limits::{cells, chain_formula, least, work};

/// `pad` adds a number of pieces, each of one cost, to a valid formula.
fn both_sides(value: u64, limit: fn(u64) -> Limits, fault: Fault, pad: impl Fn(&mut Vec<Modality>, usize)) {
    let bare = Case::new(&chain_formula(1 << 15));
    let padded = |pieces: u64| {
        let mut case = bare.clone();
        let Argument::Formula(modalities) = &mut case.proof.argument else { unreachable!() };
        pad(modalities, pieces as usize);
        case
    };
    let [base, with_one] = [0, 1].map(|pieces| least(&padded(pieces), limit, fault));
    let most = (value - base) / (with_one - base);
    assert_eq!(padded(most).check().err(), None);
    assert_eq!(padded(most + 1).check().unwrap_err().fault, fault);
}

#[test]
#[ignore = "takes seconds"]
fn the_limit_on_work() {
    both_sides(WORK, work, Fault::WorkLimit, |modalities, pieces| {
        let before = vec![Literal { modality: 0, holds: true }; pieces];
        modalities.push(Modality { before, ..modalities[0].clone() });
    });
}

#[test]
#[ignore = "takes a gigabyte"]
fn the_limit_on_cells() {
    both_sides(TERM_CELLS, cells, Fault::SizeLimit, |modalities, pieces| {
        modalities.resize(1 + pieces, modalities[0].clone());
    });
}

/// The exit status and standard error of the checker, given files with these names and contents.
fn check(files: &[(&str, &[u8])]) -> (Option<i32>, String) {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let output = run(folder.path(), &files.iter().map(|&(name, _)| name).collect::<Vec<_>>());
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

fn is_refused((status, message): (Option<i32>, String), expected: i32, cause: &str) -> bool {
    status == Some(expected) && message.contains(cause)
}

const MODEL: &str = "X -a-> X\nclaim c: X ~ X\n";

fn certificate(model: &str) -> Vec<u8> {
    Case::new(&format!("{model}---\nqed [refl X]")).certificate()
}

#[test]
#[ignore = "takes gigabytes"]
fn the_limit_on_a_model() {
    let of_length = |length: u64| {
        let model = format!("{MODEL}#{}", " ".repeat(length as usize - MODEL.len() - 1));
        check(&[("m.pda", model.as_bytes()), ("m.cert", &certificate(MODEL))])
    };
    assert_eq!(of_length(FILE_BYTES), (Some(0), String::new()));
    assert!(is_refused(of_length(FILE_BYTES + 1), 2, "longer than the limit"));
}

#[test]
#[ignore = "takes gigabytes"]
fn the_limit_on_a_certificate() {
    const LONG: usize = 1 << 16;
    let with_letter = |length: usize| certificate(&MODEL.replace("-a-", &format!("-{}-", "a".repeat(length))));
    let longest = LONG + FILE_BYTES as usize - with_letter(LONG).len();
    let at_limit = with_letter(longest);
    assert_eq!((at_limit.len() as u64, check(&[("m.cert", &at_limit)])), (FILE_BYTES, (Some(0), String::new())));
    drop(at_limit);
    assert!(is_refused(check(&[("m.cert", &with_letter(longest + 1))]), 1, "longer than the limit"));
}

#[test]
#[ignore = "takes gigabytes"]
fn the_limit_on_a_statement() {
    let model = |size: usize| format!("X -a-> X^{}\nclaim c: X ~ X\n", size - 2);
    let proved = certificate(&model(STATEMENT_SIZE));
    let of_size = |size| check(&[("m.pda", model(size).as_bytes()), ("m.cert", &proved)]);
    assert_eq!(of_size(STATEMENT_SIZE), (Some(0), String::new()));
    assert!(is_refused(of_size(STATEMENT_SIZE + 1), 2, "stack symbols once powers are expanded"));
}
