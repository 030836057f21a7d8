//! Lists the claims of a model that is too large to be read within the limits, so that each can be reported unknown.

use std::collections::BTreeMap;
use std::path::Path;

use pdacert_certs::lexer::{self, Kind};
use pdacert_certs::statement::Verdict;
use pdacert_certs::text;
use pdacert_check::cli::read_bytes;

/// By name, the verdict that each expects.
pub(in crate::cli) type Skimmed = BTreeMap<String, Option<Verdict>>;

/// Finds none in a pipe, which cannot be read again.
pub(in crate::cli) fn skim(model: &Path) -> Skimmed {
    let text = model.is_file().then(|| text::decode(&read_bytes(model).ok()?).ok()).flatten().unwrap_or_default();
    text.lines().filter(|line| lexer::directive(line).as_deref() == Some("claim")).filter_map(claim).collect()
}

fn claim(source: &str) -> Option<(String, Option<Verdict>)> {
    let line = lexer::lines(source).next()?.ok()?;
    let mut marks = line.tokens.iter().filter(|token| token.kind == Kind::Mark);
    let expected = marks.find_map(|mark| match &*mark.text {
        "~" => Some(Verdict::Equivalent),
        "!~" => Some(Verdict::Inequivalent),
        _ => None,
    });
    Some((line.tokens.get(1)?.text.to_string(), expected))
}
