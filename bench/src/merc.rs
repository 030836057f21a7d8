//! The rival: merc reads two files and compares them, and gives no proof.

use std::fs::File;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, anyhow};
use merc_lts::read_aut;
use merc_reduction::{Equivalence, compare_lts};
use merc_utilities::Timing;

use crate::families::Relation;

/// Prints the verdict as pdacert does, and ends the process.
pub fn compare(left: &Path, right: &Path, relation: Relation, timeout: Duration) -> Result<()> {
    std::thread::spawn(move || {
        std::thread::sleep(timeout);
        finish("unknown")
    });
    let read = |path: &Path| read_aut(File::open(path)?).map_err(|error| anyhow!("{}: {error}", path.display()));
    let equivalence = match relation {
        Relation::Strong => Equivalence::StrongBisim,
        Relation::Branching => Equivalence::BranchingBisim,
    };
    let same = compare_lts(equivalence, read(left)?, read(right)?, false, &mut Timing::new());
    finish(if same { "equivalent" } else { "inequivalent" })
}

fn finish(verdict: &str) -> ! {
    println!("{}", serde_json::json!({ "claims": [{ "verdict": verdict }] }));
    std::process::exit(0)
}
