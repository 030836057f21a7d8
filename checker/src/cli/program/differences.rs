//! How a model differs from the statement of a stale certificate.

use std::collections::BTreeSet;

use pdacert_certs::{Statement, printable};

use crate::count;

/// The lines of each canonical text that the other lacks, each after a line break.
pub(super) fn differences(model: &Statement, certified: &Statement) -> String {
    const SHOWN_LINES: usize = 10;
    const SHOWN_CHARACTERS: usize = 200;
    let texts = [model, certified].map(Statement::to_string);
    let mut report = String::new();
    for (owner, own, other) in [("model", &texts[0], &texts[1]), ("certificate", &texts[1], &texts[0])] {
        let other: BTreeSet<&str> = other.lines().collect();
        let mut lines: Vec<&str> = own.lines().filter(|line| !other.contains(line)).collect();
        // A changed claim must not be lost behind many changed rules.
        lines.sort_by_key(|line| !line.starts_with("claim "));
        for line in lines.iter().take(SHOWN_LINES) {
            let shown: String = line.chars().take(SHOWN_CHARACTERS).collect();
            let cut = if shown.len() < line.len() { " …" } else { "" };
            report += &format!("\n  only in the {owner}: {}{cut}", printable(&shown));
        }
        if lines.len() > SHOWN_LINES {
            report += &format!("\n  only in the {owner}: {}", count(lines.len() - SHOWN_LINES, "more line"));
        }
    }
    report
}
