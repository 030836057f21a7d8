//! Runs the mutants of cargo-mutants in minutes, not hours: all are compiled into one program, and chosen at run time.
//! It needs a Unix system, git, cargo-mutants and cargo-nextest. See docs/trust.md.

mod hunt;
mod mutant;
mod weave;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::mutant::{Fate, Mutant};

const PACKAGES: [&str; 4] = ["-p", "pdacert-certs", "-p", "pdacert-check"];

fn main() -> Result<()> {
    let (repository, copy) = (pdacert_tests::repository(""), pdacert_tests::repository("target/mutate"));
    copy_sources(&repository, &copy)?;
    let listing = output(cargo(&copy).args(["mutants", "--list", "--json"]).args(PACKAGES))?;
    let mutants: Vec<Mutant> = serde_json::from_str(&listing)?;
    let woven = weave::build(&copy, &mutants)?;
    let mut fates = hunt::run(&copy, &woven)?;
    fates.extend(woven.unviable.iter().map(|&number| (number, Fate::Unviable)));
    let rest: Vec<usize> = (0..mutants.len()).filter(|number| !fates.contains_key(number)).collect();
    copy_sources(&repository, &copy)?;
    fates.extend(one_by_one(&copy, &mutants, &rest)?);

    let mut counts = BTreeMap::new();
    fates.values().for_each(|fate| *counts.entry(fate).or_insert(0) += 1);
    println!("{} mutants, {} of them built one by one: {counts:?}", mutants.len(), rest.len());
    for (&number, fate) in fates.iter().filter(|(_, fate)| matches!(fate, Fate::Survived | Fate::Endless)) {
        println!("{fate:?}: {}", mutants[number].name);
    }
    ensure!(!counts.contains_key(&Fate::Survived), "some mutants survive");
    Ok(())
}

fn cargo(folder: &Path) -> Command {
    let mut command = Command::new("cargo");
    command.current_dir(folder).env_remove("CARGO_TARGET_DIR");
    command
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// Keeps the copy's build folder, so that the dependencies are compiled once.
fn copy_sources(repository: &Path, copy: &Path) -> Result<()> {
    for entry in fs::read_dir(copy).into_iter().flatten() {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("target") {
            fs::remove_dir_all(path)?;
        }
    }
    let files = output(Command::new("git").args(["ls-files", "-zco", "--exclude-standard"]).current_dir(repository))?;
    for file in files.split('\0').filter(|file| repository.join(file).is_file()) {
        fs::create_dir_all(copy.join(file).with_file_name(""))?;
        fs::write(copy.join(file), fs::read(repository.join(file))?)?;
    }
    Ok(())
}

/// Leaves these mutants to cargo-mutants itself.
fn one_by_one(copy: &Path, mutants: &[Mutant], numbers: &[usize]) -> Result<Vec<(usize, Fate)>> {
    let escape = |c: char| if c.is_ascii_punctuation() { format!("\\x{:02X}", c as u8) } else { c.to_string() };
    let pattern = |&number: &usize| format!("--re=^{}$", mutants[number].name.chars().map(escape).collect::<String>());
    let mut command = cargo(copy);
    // Its status only repeats what its lists say.
    command.args(["mutants", "--in-place"]).args(PACKAGES).args(numbers.iter().map(pattern)).output()?;
    let mut fates = BTreeMap::new();
    let lists = [
        ("caught", Fate::Caught),
        ("timeout", Fate::Endless),
        ("unviable", Fate::Unviable),
        ("missed", Fate::Survived),
    ];
    for (list, fate) in lists {
        let names = fs::read_to_string(copy.join(format!("mutants.out/{list}.txt")))?;
        fates.extend(names.lines().map(|name| (name.to_owned(), fate)));
    }
    let fate = |name: &String| fates.get(name).copied().with_context(|| format!("cargo-mutants did not try {name}"));
    numbers.iter().map(|&number| Ok((number, fate(&mutants[number].name)?))).collect()
}
