//! The commands and their options. The comments here are the help text and the man pages.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum, ValueHint};

use super::reading::ReadingArguments;
use super::units::{parse_bytes, parse_seconds};
use crate::explain;

const EXIT_STATUSES: &str = "Exit status:
  0  every claim is settled, and none is false
  1  a claim is false; for compare, the automata are inequivalent
  2  bad usage, or a file that is unreadable, malformed or cannot be written
  3  a claim is unknown within the limits, and none is false";

/// Proves or refutes that pushdown automata behave alike, and writes certificates for pdacert-check
#[derive(Parser)]
#[command(name = "pdacert", version, after_help = EXIT_STATUSES)]
pub(super) enum Command {
    /// Settle the claims of a model, or bring the certificates under a folder up to date
    #[command(after_help = EXIT_STATUSES)]
    Prove(Prove),
    /// Settle whether two automata (.pda, .aut or .jff) are equivalent
    #[command(after_help = EXIT_STATUSES)]
    Compare(Compare),
    /// Check a certificate, and show its proofs in the model's own names
    Explain(Explain),
    /// Say which class an automaton is in, and whether equivalence is decidable there
    Classify(Classify),
    /// Print an .aut or .jff file as a model
    Import(Import),
    /// Write a folder with models, certificates, explanations and all that is needed to verify them
    Archive(Archive),
    /// Print the model that Fu and Yin's undecidability proof makes of a counter machine
    Minsky(Minsky),
    /// Print a shell's completion script
    Completions(Completions),
    /// Write the man pages of pdacert and pdacert-check into a folder
    Man(Man),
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
    /// An automaton; a .pda file needs a `start` line
    pub left: PathBuf,
    /// The other automaton
    pub right: PathBuf,
    /// Write the certificate here, and the combined model beside it as a .pda file [default: LEFT-vs-RIGHT.cert]
    #[arg(short, long, value_name = "CERT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArguments,
    #[command(flatten)]
    pub search: SearchArguments,
}

#[derive(Args)]
pub(super) struct SearchArguments {
    /// Give up on a claim after this time; `none` for no limit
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
}

#[derive(Args)]
pub(super) struct Explain {
    /// The certificate
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Show this claim only; may be repeated
    #[arg(long = "claim", value_name = "NAME")]
    pub claims: Vec<String>,
    /// The form of the explanation [default: as the extension of -o says, else text]
    #[arg(long, value_enum)]
    pub format: Option<explain::Format>,
    /// Show a large proof whole, in place of its beginning and a summary
    #[arg(long)]
    pub full: bool,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Classify {
    /// A .pda, .aut or .jff file
    pub model: PathBuf,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Import {
    /// An .aut, .jff or .pda file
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
