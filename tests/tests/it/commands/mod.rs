//! The command line of `pdacert`, as a user meets it.

mod archive;
mod compare;
mod gallery;
mod limits;
mod many;
mod misleading;
mod overruns;
mod prove;
mod tools;

use std::time::{Duration, SystemTime};

use pdacert_tests::Sandbox;

/// Two grammars for a counter, and one that counts double.
const RULES: &str = "X -a-> X X\nX -b-> eps\nY -a-> Y Y\nY -b-> eps\nZ -a-> Z Z Z\nZ -b-> eps\n";
const CLAIMS: &str = "claim same: X ~ Y\nclaim differ: X !~ Z\n";

fn model(claims: &str) -> String {
    format!("{RULES}{claims}")
}

/// Runs `pdacert` once per line, whose arguments are separated by blanks, and gives all that a user would see.
fn session(sandbox: &Sandbox, lines: &[&str]) -> String {
    let run = |line: &&str| {
        let shown = sandbox.pdacert(&line.split(' ').collect::<Vec<_>>()).to_string();
        // How much a search learns within a time limit depends on the machine.
        let lines = shown.lines().filter(|line| !line.trim_start().starts_with("not certified: "));
        format!("$ pdacert {line}\n{}\n", lines.map(without_proof_size).collect::<String>())
    };
    lines.iter().map(run).collect()
}

/// The size of a proof changes whenever the search improves.
fn without_proof_size(line: &str) -> String {
    let Some((before, evidence)) = line.split_once("equivalent (") else { return format!("{line}\n") };
    format!("{before}equivalent (…{}\n", &evidence[evidence.find([';', ')']).unwrap_or(0)..])
}

/// Gives a file a time of modification that no write could give it.
fn backdate(sandbox: &Sandbox, name: &str) {
    let file = std::fs::File::options().write(true).open(sandbox.path(name)).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30)).unwrap();
}

fn is_still_backdated(sandbox: &Sandbox, name: &str) -> bool {
    sandbox.path(name).metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30)
}

/// The names in a folder, sorted.
fn listing(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
