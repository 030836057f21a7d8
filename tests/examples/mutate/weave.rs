//! Starts each function with a `match` that has a mutated copy of its body for each of its mutants.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::mutant::Mutant;
use crate::{PACKAGES, cargo};

/// Added to `certs`. Without `MUTANT`, it notes in the file `ENTERED` which functions run.
const SWITCH: &str = r#"
/// The number of the mutant that is to run.
pub fn mutant(function: usize) -> usize {
    use std::io::Write;
    use std::sync::{LazyLock, Mutex};
    static CHOSEN: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
    static SEEN: Mutex<[bool; 1 << 12]> = Mutex::new([false; 1 << 12]);
    if CHOSEN.is_none() && !std::mem::replace(&mut SEEN.lock().unwrap()[function], true) {
        let mut file = std::fs::File::options().append(true).open(std::env::var("ENTERED").unwrap()).unwrap();
        file.write_all(format!("{function}\n").as_bytes()).unwrap();
    }
    CHOSEN.unwrap_or(usize::MAX)
}
"#;

pub struct Woven {
    /// By function, the numbers of its mutants that compile.
    pub functions: Vec<Vec<usize>>,
    pub unviable: BTreeSet<usize>,
    /// Each test program, and the folder of its package.
    pub programs: Vec<(PathBuf, PathBuf)>,
}

struct Site<'a> {
    file: &'a str,
    /// With its braces.
    body: Range<usize>,
    mutants: Vec<usize>,
}

/// Leaves out what lies in no function, and functions whose copies would each return a type of their own.
pub fn build(copy: &Path, mutants: &[Mutant]) -> Result<Woven> {
    let mut sources = BTreeMap::new();
    for file in mutants.iter().map(|mutant| mutant.file.as_str()).chain(["certs/src/lib.rs"]) {
        sources.insert(file, fs::read_to_string(copy.join(file))?);
    }
    let (sites, mut unviable) = (sites(mutants, &sources)?, BTreeSet::new());
    loop {
        let mut owners = BTreeMap::new();
        for (&file, source) in &sources {
            let (text, lines) = weave(file, source, &sites, mutants, &unviable)?;
            owners.insert(file, lines);
            fs::write(copy.join(file), if file == "certs/src/lib.rs" { text + SWITCH } else { text })?;
        }
        let mut command = cargo(copy);
        command.args(["test", "--no-run", "--profile", "mutants", "--message-format", "json"]).args(PACKAGES);
        let built = command.output()?;
        let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter();
        let messages = messages.collect::<Result<Vec<Value>, _>>()?;
        if built.status.success() {
            let viable = |site: &Site| site.mutants.iter().copied().filter(|n| !unviable.contains(n)).collect();
            let (functions, programs) = (sites.iter().map(viable).collect(), messages.iter().filter_map(test_program));
            return Ok(Woven { functions, unviable, programs: programs.collect() });
        }
        let (errors, known) = (messages.iter().filter(|entry| entry["message"]["level"] == "error"), unviable.len());
        unviable.extend(errors.clone().filter_map(|error| culprit(&error["message"], &owners)));
        let rendered: String = errors.filter_map(|error| error["message"]["rendered"].as_str()).collect();
        ensure!(unviable.len() > known, "the build fails, and no mutant is to blame:\n{rendered}");
    }
}

/// The outermost functions, in the order of their files.
fn sites<'a>(mutants: &'a [Mutant], sources: &BTreeMap<&str, String>) -> Result<Vec<Site<'a>>> {
    let functions = mutants.iter().enumerate().filter_map(|(number, mutant)| {
        let function = mutant.function.as_ref().filter(|function| !function.return_type.contains("impl "))?;
        Some((mutant.file.as_str(), function.span.bytes(&sources[&*mutant.file]), number))
    });
    let (mut functions, mut sites) = (functions.collect::<Vec<_>>(), Vec::<Site>::new());
    functions.sort_by_key(|(file, bytes, number)| (*file, bytes.start, *number));
    for (file, bytes, number) in functions {
        match sites.last_mut() {
            Some(outer) if outer.file == file && bytes.start < outer.body.end => outer.mutants.push(number),
            _ => {
                let brace = sources[file][bytes.clone()].find("{\n").context("a function that is not formatted")?;
                sites.push(Site { file, body: bytes.start + brace..bytes.end, mutants: vec![number] });
            }
        }
    }
    Ok(sites)
}

/// By line from 1, the mutant that it belongs to.
type Owners = Vec<Option<usize>>;

fn weave(
    file: &str,
    source: &str,
    sites: &[Site],
    mutants: &[Mutant],
    unviable: &BTreeSet<usize>,
) -> Result<(String, Owners)> {
    let lints =
        if file.ends_with("lib.rs") { "#![allow(warnings, arithmetic_overflow, unconditional_panic)]" } else { "" };
    let switch = if file.starts_with("certs") { "crate::mutant" } else { "pdacert_certs::mutant" };
    let (mut text, mut owners, mut copied) = (lints.to_owned(), Owners::new(), 0);
    for (function, site) in sites.iter().enumerate().filter(|(_, site)| site.file == file) {
        writeln!(text, "{}match {switch}({function}) {{", &source[copied..=site.body.start])?;
        for &number in site.mutants.iter().filter(|number| !unviable.contains(number)) {
            let (mutant, replaced) = (&mutants[number], mutants[number].span.bytes(source));
            let (before, after) = (&source[site.body.start..replaced.start], &source[replaced.end..site.body.end]);
            let deletes_item = matches!(&*mutant.genre, "MatchArm" | "StructField");
            let after = after.strip_prefix(',').filter(|_| deletes_item).unwrap_or(after);
            owners.resize(text.lines().count() + 1, None);
            writeln!(text, "{number} => return {before}{}{after},", mutant.replacement)?;
            owners.resize(text.lines().count() + 1, Some(number));
        }
        text += "_ => {} }";
        copied = site.body.start + 1;
    }
    Ok((text + &source[copied..], owners))
}

/// The mutant in whose lines a compiler's error lies, or the macro call that it comes from.
fn culprit(error: &Value, owners: &BTreeMap<&str, Owners>) -> Option<usize> {
    let primary = error["spans"].as_array()?.iter().filter(|span| span["is_primary"] == true);
    let mut spans = primary.flat_map(|span| std::iter::successors(Some(span), |span| span["expansion"].get("span")));
    spans.find_map(|span| *owners.get(span["file_name"].as_str()?)?.get(span["line_start"].as_u64()? as usize)?)
}

fn test_program(message: &Value) -> Option<(PathBuf, PathBuf)> {
    let program = message["executable"].as_str().filter(|_| message["profile"]["test"] == true)?;
    Some((program.into(), Path::new(message["manifest_path"].as_str()?).parent()?.into()))
}
