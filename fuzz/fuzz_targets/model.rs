//! Any bytes as a model: no panic, and the canonical text means what the model means.
#![no_main]

mod common;

use pdacert_certs::{parse, text, warnings};
use pdacert_check::Checker;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let statement = match text::decode(bytes) {
        Ok(text) if common::is_slow(&text) => return,
        decoded => match decoded.and_then(|text| parse(&text)) {
            Ok(statement) => statement,
            Err(error) => return assert_eq!(error.render("model").lines().count(), 3),
        },
    };
    assert_eq!(statement.validate(), Ok(()));
    for warning in warnings::about_model(bytes, &statement).iter().chain(&warnings::about_statement(&statement)) {
        assert!(!warning.render("model").contains(|c: char| c.is_control() && !matches!(c, '\t' | '\n')));
    }
    let canonical = statement.to_string();
    assert_eq!(text::decode(canonical.as_bytes()).as_ref(), Ok(&canonical));
    assert_eq!(parse(&canonical).as_ref(), Ok(&statement));
    let Ok(checker) = Checker::with_limits(&statement, common::SMALL) else { return };
    let mut grammar = checker.grammar();
    for side in statement.claims.iter().flat_map(|claim| [&claim.left, &claim.right]) {
        _ = grammar.config_term(side).and_then(|term| grammar.moves(term));
    }
});
