//! What the tests share: a temporary folder in which the two programs run.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fmt, fs};

use serde_json::Value;
use tempfile::TempDir;

/// A path in this repository, such as `examples/first.pda`.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Cargo puts a package's binaries one folder above its test programs.
fn binary(name: &str) -> PathBuf {
    let test_program = env::current_exe().expect("the test program has a path");
    test_program.with_file_name("..").join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

/// A temporary working folder. Names are relative to it, so messages hold no path of the machine.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }

    /// A new folder that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Creates the folders on the way, too.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("a writable folder");
        fs::write(path, contents).expect("a writable file");
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).expect("UTF-8")
    }

    pub fn exists(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Runs `pdacert`.
    pub fn pdacert(&self, arguments: &[&str]) -> Run {
        self.pdacert_command(arguments).output().expect("the prover starts").into()
    }

    /// Runs `pdacert-check`.
    pub fn check(&self, arguments: &[&str]) -> Run {
        self.check_command(arguments).output().expect("the checker starts").into()
    }

    /// `pdacert`, not yet started.
    pub fn pdacert_command(&self, arguments: &[&str]) -> Command {
        self.command("prover-under-test", arguments)
    }

    /// `pdacert-check`, not yet started.
    pub fn check_command(&self, arguments: &[&str]) -> Command {
        self.command("checker-under-test", arguments)
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(binary(program));
        command.args(arguments).current_dir(self.0.path());
        command
    }
}

/// What a program left behind. Its `Display` suits a snapshot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("the programs write UTF-8");
        Self { status: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("not JSON: {error}\n{self}"))
    }

    /// The entry of one claim in the output of `--json`.
    #[track_caller]
    pub fn claim(&self, name: &str) -> Value {
        let report = self.json();
        let found = report["claims"].as_array().into_iter().flatten().find(|claim| claim["name"] == name);
        found.unwrap_or_else(|| panic!("no claim {name}\n{self}")).clone()
    }

    /// The verdict of one claim in the output of `--json`.
    #[track_caller]
    pub fn verdict(&self, name: &str) -> String {
        self.claim(name)["verdict"].as_str().expect("a verdict is a string").to_owned()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "status {}", self.status)?;
        for (stream, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            if !text.is_empty() {
                write!(out, "--- {stream}\n{text}")?;
            }
        }
        Ok(())
    }
}
