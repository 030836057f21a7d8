//! Measures the prover and then the checker on one input.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::measure::{Run, Usage, best_of};

pub struct Product {
    /// The folder of the two programs.
    pub folder: PathBuf,
    pub scratch: PathBuf,
    pub runs: u32,
    pub timeout: u64,
}

/// For one input, or summed over several.
#[derive(Default)]
pub struct Figures {
    /// The checker's, by claim.
    pub verdicts: Vec<String>,
    pub proving: Usage,
    pub checking: Usage,
    pub certificate_bytes: u64,
    /// Another tool's run on the same input.
    pub rival: Option<Run>,
}

impl Figures {
    pub fn add(&mut self, other: Self) {
        self.verdicts.extend(other.verdicts);
        self.proving.add(other.proving);
        self.checking.add(other.checking);
        self.certificate_bytes += other.certificate_bytes;
    }

    pub fn settled(&self) -> usize {
        self.verdicts.iter().filter(|verdict| *verdict != "unknown").count()
    }
}

impl Product {
    pub fn prove(&self, model: &Path) -> Result<Figures> {
        self.measure(Command::new(self.folder.join("pdacert")).arg("prove").arg(model), None)
    }

    pub fn compare(&self, left: &Path, right: &Path, relation: &str, rival: Option<&mut Command>) -> Result<Figures> {
        let mut prover = Command::new(self.folder.join("pdacert"));
        self.measure(prover.arg("compare").args([left, right]).args(["--relation", relation]), rival)
    }

    fn measure(&self, prover: &mut Command, rival: Option<&mut Command>) -> Result<Figures> {
        let certificate = self.scratch.join("out.cert");
        prover.arg("-o").arg(&certificate).args(["--json", "--timeout", &self.timeout.to_string()]);
        // The prover would keep the proofs of an earlier run.
        let reset = || ["cert", "pda"].iter().for_each(|kind| _ = fs::remove_file(certificate.with_extension(kind)));
        let mut commands: Vec<&mut Command> = [&mut *prover].into_iter().chain(rival).collect();
        let mut runs = best_of(self.runs, &mut commands, reset)?;
        let (proved, rival) = (runs.remove(0), runs.pop());
        let mut figures = Figures { verdicts: proved.verdicts, proving: proved.usage, rival, ..Figures::default() };
        if figures.settled() > 0 {
            let mut checker = Command::new(self.folder.join("pdacert-check"));
            let checked = best_of(self.runs, &mut [checker.arg(&certificate).arg("--json")], || ())?.remove(0);
            ensure!(checked.verdicts == figures.verdicts, "the checker disagrees with {prover:?}");
            (figures.checking, figures.certificate_bytes) = (checked.usage, fs::metadata(&certificate)?.len());
        }
        Ok(figures)
    }
}
