//! Any model and any proofs, hashed correctly: no panic, and no verdict against the naive oracle of the tests.
#![no_main]

mod common;
#[path = "../../checker/tests/it/adversary/game.rs"]
mod game;
#[path = "../../checker/tests/it/adversary/oracle.rs"]
mod oracle;

use pdacert_certs::proof::{Argument, Proof, Tableau};
use pdacert_certs::{AnyCertificate, file, parse, text};
use pdacert_check::cli::describe_evidence;
use pdacert_check::{AnyVerified, Checker};

/// Reads a certificate loosely, so that an edit need not keep the lengths, the hashes or the canonical form.
fn repair(bytes: &[u8]) -> Option<AnyCertificate> {
    let start = bytes.windows(8).position(|window| window == b"notation")?;
    let body = bytes.get(start..bytes.len().checked_sub(32)?)?;
    let (model, proofs) = body.split_at(body.iter().position(|&byte| byte < b'\t')?);
    let statement = parse(&text::decode(model).ok().filter(|text| !common::is_slow(text))?).ok()?.to_string();
    let body = [&[0xFD][..], &(statement.len() as u64).to_le_bytes(), statement.as_bytes(), proofs].concat();
    let version = (*bytes.get(file::MAGIC.len())?).into();
    file::decode_any(&file::seal_as(version, blake3::hash(statement.as_bytes()), &body)).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(AnyCertificate { statement, proofs, .. }) = repair(bytes) else { return };
    let Ok(checker) = Checker::with_limits(&statement, common::SMALL) else { return };
    for (name, proof) in &proofs {
        let claim = statement.claim(name).expect("the decoder admits no stray proof");
        let Ok(verified) = checker.check_any(claim, proof) else { continue };
        // The oracle takes only a word from a proof, and an inclusion has none.
        let wordless = Proof { terms: Vec::new(), argument: Argument::Tableau(Tableau::default()) };
        let lender = proof.as_version1().unwrap_or(&wordless);
        let evidence = match &verified {
            AnyVerified::Version1(verified) => describe_evidence(&statement, lender, &verified.evidence),
            _ => String::new(),
        };
        let truth = oracle::verdict(&statement, claim, lender);
        assert!(truth.is_none_or(|truth| truth == verified.verdict()), "{statement}{evidence}\n{proof:?}");
    }
});
