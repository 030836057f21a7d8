//! Any model and any proofs, hashed correctly: no panic, and no verdict against the naive oracle of the tests.
#![no_main]

mod common;
#[path = "../../checker/tests/it/adversary/game.rs"]
mod game;
#[path = "../../checker/tests/it/adversary/oracle.rs"]
mod oracle;

use pdacert_certs::{Certificate, file, parse, text};
use pdacert_check::Checker;
use pdacert_check::cli::describe_evidence;

/// Reads a certificate loosely, so that an edit need not keep the lengths, the hashes or the canonical form.
fn repair(bytes: &[u8]) -> Option<Certificate> {
    let start = bytes.windows(8).position(|window| window == b"notation")?;
    let body = bytes.get(start..bytes.len().checked_sub(32)?)?;
    let (model, proofs) = body.split_at(body.iter().position(|&byte| byte < b'\t')?);
    let statement = parse(&text::decode(model).ok().filter(|text| !common::is_slow(text))?).ok()?.to_string();
    let body = [&[0xFD][..], &(statement.len() as u64).to_le_bytes(), statement.as_bytes(), proofs].concat();
    file::decode(&file::seal(blake3::hash(statement.as_bytes()), &body)).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(Certificate { statement, proofs, .. }) = repair(bytes) else { return };
    let Ok(checker) = Checker::with_limits(&statement, common::SMALL) else { return };
    for (name, proof) in &proofs {
        let claim = statement.claim(name).expect("the decoder admits no stray proof");
        if let Ok(verified) = checker.check(claim, proof) {
            let evidence = describe_evidence(&statement, proof, &verified.evidence);
            let truth = oracle::verdict(&statement, claim, proof);
            assert!(truth.is_none_or(|truth| truth == verified.verdict), "{statement}{evidence}\n{proof:?}");
        }
    }
});
