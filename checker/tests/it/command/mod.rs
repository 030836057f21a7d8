//! The command line: messages, JSON and exit statuses.

mod bad_files;
mod folder;
mod limits;
mod reports;
mod warnings;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use pdacert_certs::{file, parse};
use tempfile::TempDir;

use crate::script;

fn checker(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pdacert-check"));
    command.args(arguments).current_dir(folder);
    command
}

pub fn run(folder: &Path, arguments: &[&str]) -> Output {
    checker(folder, arguments).output().expect("the checker starts")
}

const MODEL: &str = "# Three claims.
A -a-> eps
B -a-> eps
C -c-> eps
claim same:   A ~ B
claim differ: A !~ C
claim open:   A ? A
";

const SAME: (&str, &str) = ("same", "qed [unfold A(exit) B(exit)]");
const DIFFER: (&str, &str) = ("differ", "attack A(any) C(any) left 0\nreach C(any)");
const OPEN: (&str, &str) = ("open", "qed [refl A(exit)]");
const FORGED: (&str, &str) = ("differ", "qed [unfold A(exit) C(exit)]");

/// A certificate of the model, with a script for each of the named claims.
fn certificate(model: &str, scripts: &[(&str, &str)]) -> Vec<u8> {
    let statement = parse(model).unwrap();
    let proofs = scripts.iter().map(|&(name, text)| (name.to_owned(), script::build(&statement, text)));
    file::encode(&statement.to_string(), &proofs.collect::<BTreeMap<_, _>>())
}

/// A folder that starts with `m.pda` and its valid `m.cert`, and a record of the commands run in it.
struct Session {
    folder: TempDir,
    transcript: String,
}

impl Session {
    fn new() -> Self {
        let session = Self { folder: TempDir::new().unwrap(), transcript: String::new() };
        session.prove("m", MODEL, &[SAME, DIFFER, OPEN]);
        session
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn prove(&self, stem: &str, model: &str, scripts: &[(&str, &str)]) {
        self.write(&format!("{stem}.pda"), model);
        self.write(&format!("{stem}.cert"), certificate(model, scripts));
    }

    /// Asserts the exit status, and gives standard output. Standard error is recorded with `! ` before each line.
    #[track_caller]
    fn run(&mut self, arguments: &str, status: i32) -> String {
        let output = run(self.folder.path(), &arguments.split_whitespace().collect::<Vec<_>>());
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments}\n{stdout}{stderr}");
        let errors: String = stderr.lines().flat_map(|line| ["! ", line, "\n"]).collect();
        self.transcript += &format!("$ pdacert-check {arguments}\n{stdout}{errors}status {status}\n\n");
        stdout
    }
}
