//! The commands and their options. The comments here are the help text and the man pages.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};
use pdacert_certs::statement::Verdict;
use pdacert_check::cli::{parse_bytes, parse_seconds};

use super::convert::Explain;
use super::draw::Draw;
use super::reading::ReadingArguments;
use super::report::{Context, Style};
use super::run::Run;
use super::system::machine::Machine;

const EXIT_STATUSES: &str = "Exit status:
  0  every claim is settled, and none is false
  1  a claim is false; for compare, the verdict is inequivalent, or not that of --expect
  2  bad usage, or a file that is unreadable, malformed or cannot be written, or a warning under --strict
  3  a claim is unknown within the limits, and none is false";

/// Proves or refutes that pushdown automata behave alike, and writes certificates for pdacert-check
#[derive(Parser)]
#[command(name = "pdacert", version, after_help = EXIT_STATUSES)]
pub(super) enum Command {
    /// Settle the claims of a model, or bring the certificates under a folder up to date
    #[command(after_help = EXIT_STATUSES)]
    Prove(Prove),
    /// Settle whether two automata or grammars are equivalent, or compare one with many
    #[command(after_help = EXIT_STATUSES)]
    Compare(Compare),
    /// Check a certificate, and show its proofs in the model's own names
    Explain(Bounded<Explain>),
    /// Run an automaton on a word, step by step, or list its shortest words
    #[command(after_help = super::run::EXIT_STATUSES)]
    Run(Bounded<Run>),
    /// Draw the state diagram of an automaton, as SVG or DOT
    Draw(Bounded<Draw>),
    /// Say which class an automaton is in, and whether equivalence is decidable there
    Classify(Bounded<Classify>),
    /// Print an .aut, .jff, .bnf or .y file as a model
    Import(Bounded<Import>),
    /// Write a folder with models, certificates, explanations and all that is needed to verify them
    Archive(Bounded<Archive>),
    /// Print the model that Fu and Yin's undecidability proof makes of a counter machine
    Minsky(Bounded<Minsky>),
    /// Print a shell's completion script
    Completions(Completions),
    /// Write the man pages of pdacert and pdacert-check into a folder
    Man(Man),
    // People guess this command. It only names the program that they want.
    #[command(hide = true, alias = "verify", disable_help_flag = true)]
    Check(Check),
}

#[derive(Args)]
pub(super) struct Prove {
    /// Models, or folders to search for .pda files
    #[arg(required = true, value_name = "MODEL|DIR", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Write the certificate here [default: beside the model, as MODEL.cert]
    #[arg(short, long, value_name = "CERT")]
    pub output: Option<PathBuf>,
    /// Settle this claim only, and keep the valid proofs of the others; may be repeated
    #[arg(long = "claim", value_name = "NAME")]
    pub claims: Vec<String>,
    #[command(flatten)]
    pub search: SearchArguments,
}

#[derive(Args)]
pub(super) struct Compare {
    /// A .pda file with a `start` line, or an .aut, .jff, .bnf or .y file
    #[arg(value_name = "LEFT")]
    pub reference: PathBuf,
    /// The other file; or several, or folders, each of whose files is compared with LEFT
    #[arg(required = true, value_name = "RIGHT|DIR", value_hint = ValueHint::AnyPath)]
    pub others: Vec<PathBuf>,
    /// Write the certificate here, and the combined model beside it as a .pda file [default: LEFT-vs-RIGHT.cert];
    /// for several comparisons, their folder [default: LEFT-comparisons]
    #[arg(short, long, value_name = "CERT|DIR", value_hint = ValueHint::AnyPath)]
    pub output: Option<PathBuf>,
    /// Claim this verdict in the combined model; this command and pdacert-check then fail on the other one
    #[arg(long, value_name = "VERDICT", value_parser = verdict_parser(), ignore_case = true)]
    pub expect: Option<Verdict>,
    #[command(flatten)]
    pub reading: ReadingArguments,
    #[command(flatten)]
    pub search: SearchArguments,
}

#[derive(Args)]
pub(super) struct SearchArguments {
    /// Give up on a claim after this time, reading and checking included; `none` for no limit
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    pub timeout: Duration,
    /// Give up on a claim before the program outgrows this, such as 512M or 2G [default: 3/4 of the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    pub memory: Option<u64>,
    /// Work on this many threads; the certificate is the same for any number [default: one per core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Refute in the least number n of rounds, or by a shortest word
    #[arg(long)]
    pub shortest: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// End with status 2 if there is any warning
    #[arg(long)]
    pub strict: bool,
}

impl SearchArguments {
    pub fn context(&self, style: Style) -> Context {
        Context { machine: Arc::new(Machine::new(self.jobs, self.memory)), timeout: self.timeout, style }
    }
}

fn verdict_parser() -> impl TypedValueParser<Value = Verdict> {
    PossibleValuesParser::new(["equivalent", "inequivalent"])
        .map(|word| if word.eq_ignore_ascii_case("equivalent") { Verdict::Equivalent } else { Verdict::Inequivalent })
}

// A command that searches for no proof, with its limits.
#[derive(Args)]
pub(super) struct Bounded<A: Args> {
    #[command(flatten)]
    pub command: A,
    #[command(flatten)]
    pub bounds: Bounds,
}

#[derive(Args)]
pub(super) struct Bounds {
    /// Give up after this time, with status 3
    #[arg(long, value_name = "SECONDS", default_value = "none", value_parser = parse_seconds)]
    timeout: Duration,
    /// Give up before the program outgrows this, such as 512M or 2G [default: 3/4 of the free memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<u64>,
    /// End with status 2 if there is any warning
    #[arg(long)]
    pub strict: bool,
}

impl Bounds {
    pub fn context(&self) -> Context {
        Context { machine: Arc::new(Machine::new(None, self.memory)), timeout: self.timeout, style: Style::Model }
    }
}

#[derive(Args)]
pub(super) struct Check {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    _ignored: Vec<OsString>,
}

#[derive(Args)]
pub(super) struct Classify {
    /// A .pda, .aut, .jff, .bnf or .y file
    pub model: PathBuf,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Import {
    /// An .aut, .jff, .bnf, .y or .pda file
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "MODEL")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Archive {
    /// Models, or folders to search for .pda files; each model needs a valid certificate beside it
    #[arg(required = true, value_name = "MODEL|DIR", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// The folder to create
    #[arg(short, long, value_name = "DIR", default_value = "artefact", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct Minsky {
    /// A nondeterministic machine with two counters
    pub program: PathBuf,
    /// Leave out the third counter: ask whether some run is infinite, whichever instructions it repeats
    #[arg(long)]
    pub any_run: bool,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "MODEL")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    pub shell: clap_complete::Shell,
    /// The program to complete
    #[arg(value_enum, default_value_t = Program::Pdacert)]
    pub program: Program,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Program {
    Pdacert,
    PdacertCheck,
}

#[derive(Args)]
pub(super) struct Man {
    /// The folder, such as ~/.local/share/man/man1; it is created if need be
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub folder: PathBuf,
}
