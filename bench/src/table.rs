//! Markdown tables, printed row by row.

use crate::measure::Usage;
use crate::product::Figures;

pub const FIGURES: [&str; 5] = ["prove s (CPU)", "prove MiB", "check s (CPU)", "check MiB", "certificate"];

pub fn start(title: &str, columns: &[&[&str]]) {
    let columns = columns.concat();
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(cells: &[&[String]]) {
    println!("| {} |", cells.concat().join(" | "));
}

/// The cells under [`FIGURES`].
pub fn figures(figures: &Figures) -> Vec<String> {
    let size = match figures.certificate_bytes {
        bytes @ ..1_000_000 => format!("{:.1} kB", bytes as f64 / 1e3),
        bytes => format!("{:.1} MB", bytes as f64 / 1e6),
    };
    [&usage(figures.proving)[..], &usage(figures.checking), &[size]].concat()
}

/// Time, and memory.
pub fn usage(usage: Usage) -> [String; 2] {
    [format!("{:.3} ({:.3})", usage.wall_seconds, usage.cpu_seconds), (usage.peak_bytes >> 20).to_string()]
}

pub fn ratio(ours: Usage, theirs: Usage) -> String {
    format!("{:.2} ({:.2})", ours.wall_seconds / theirs.wall_seconds, ours.cpu_seconds / theirs.cpu_seconds)
}
