//! The entry point: how files are to be read, and which reader takes which.

use std::fmt::{self, Debug, Formatter};
use std::path::Path;
use std::sync::Arc;

use pdacert_certs::file::MAGIC;
use pdacert_certs::statement::{Relation, Verdict};
use pdacert_certs::{lexer, parse, text};

use super::{Acceptance, Format, Imported, Options, Origin, Remark, aut, bnf, combine, jflap, yacc};
use crate::lint::{self, Diagnostic};

/// How a JFLAP pushdown automaton accepts. Its file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum JflapAcceptance {
    /// In a final state, with any stack
    #[default]
    FinalState,
    /// With an empty stack, in any state
    EmptyStack,
    /// Each file by itself: by empty stack if it has no final state, else by final state
    Auto,
}

/// The tool whose reading of `.aut` labels is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Dialect {
    /// `tau` is silent, and the parts of a multi-action have no order
    Mcrl2,
    /// `i` is silent, and `tau` is visible
    Cadp,
}

/// Says whether to give up.
#[derive(Clone, Default)]
pub(super) struct Stop(Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Stop {
    pub fn check(&self) -> Result<(), Remark> {
        if self.0.as_ref().is_some_and(|stop| stop()) { Err(Remark::new("reading was stopped")) } else { Ok(()) }
    }
}

impl Debug for Stop {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.debug_struct("Stop").finish_non_exhaustive()
    }
}

/// Reads files of every kind, and joins two of them into one claim.
///
/// ```
/// let reader = pdacert::import::Reader::new();
/// let left = reader.read_bytes("left.bnf", b"S -> a S b | eps")?;
/// let right = reader.read_bytes("right.bnf", b"S -> a T | eps\nT -> S b")?;
/// assert_eq!(reader.combine(left, right)?.statement.claims[0].name, "compare");
/// # Ok::<(), pdacert::lint::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(super) relation: Option<Relation>,
    pub(super) silent: Option<Vec<String>>,
    pub(super) acceptance: JflapAcceptance,
    pub(super) hidden: Vec<String>,
    pub(super) dialect: Option<Dialect>,
    pub(super) expected: Option<Verdict>,
    pub(super) stop: Stop,
}

impl From<&Options> for Reader {
    fn from(options: &Options) -> Self {
        let acceptance = match options.acceptance {
            Acceptance::FinalState => JflapAcceptance::FinalState,
            Acceptance::EmptyStack => JflapAcceptance::EmptyStack,
        };
        Self::new().with_relation(options.relation).with_silent(options.silent.clone()).with_acceptance(acceptance)
    }
}

impl Reader {
    /// A reader with the defaults of the command line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the relation that the files state or suggest.
    pub fn with_relation(self, relation: Option<Relation>) -> Self {
        Self { relation, ..self }
    }

    /// The silent labels of `.aut` files, in place of the usual ones.
    pub fn with_silent(self, silent: Option<Vec<String>>) -> Self {
        Self { silent, ..self }
    }

    /// How JFLAP's pushdown automata accept.
    pub fn with_acceptance(self, acceptance: JflapAcceptance) -> Self {
        Self { acceptance, ..self }
    }

    /// The names of actions of `.aut` files that are silent too, whatever their arguments.
    pub fn with_hidden(self, hidden: Vec<String>) -> Self {
        Self { hidden, ..self }
    }

    /// Reads the labels of `.aut` files as this tool does.
    pub fn with_dialect(self, dialect: Option<Dialect>) -> Self {
        Self { dialect, ..self }
    }

    /// The verdict that the claim of a combined model states.
    pub fn expecting(self, expected: Option<Verdict>) -> Self {
        Self { expected, ..self }
    }

    /// Long work asks `stop` from time to time, and ends with an error once it says yes.
    pub fn with_stop(self, stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { stop: Stop(Some(Arc::new(stop))), ..self }
    }

    /// Reads a file of any kind. Only a `.pda` file can lack a start.
    pub fn read(&self, path: &Path) -> Result<Imported, Diagnostic> {
        let file = path.display().to_string();
        let bytes = pdacert_check::cli::read_bytes(path).map_err(|failure| {
            let message = failure.to_string();
            Diagnostic::new(&file, message.strip_prefix(&format!("{file}: ")).unwrap_or(&message))
        })?;
        self.read_bytes(&file, &bytes)
    }

    /// Like [`read`](Self::read), for a file of this name that is in memory.
    pub fn read_bytes(&self, file: &str, bytes: &[u8]) -> Result<Imported, Diagnostic> {
        if bytes.starts_with(&MAGIC) {
            return Err(Diagnostic::new(file, "this is a certificate; expected a .pda, .aut, .jff, .bnf or .y file"));
        }
        let mut parser = None;
        let mut imported = match Format::of(file, bytes) {
            Format::Model => self.read_model(file, bytes),
            Format::Aldebaran => aut::import(file, bytes, self),
            Format::Jflap => jflap::read(file, bytes, self),
            Format::Bnf => bnf::read(file, bytes),
            format @ (Format::Yacc | Format::BisonReport) => {
                yacc::read(file, bytes, format, &self.stop).map(|(imported, speller)| {
                    parser = Some(speller);
                    imported
                })
            }
        }?;
        imported.set_relation(self.relation.unwrap_or(imported.statement.relation));
        imported.origins = vec![Origin { file: file.to_owned(), hash: blake3::hash(bytes), parser }];
        Ok(imported)
    }

    /// A statement with the one claim `compare`, about the starts of the two. Their own claims are dropped.
    pub fn combine(&self, left: Imported, right: Imported) -> Result<Imported, Diagnostic> {
        combine::combine([left, right], self)
    }

    fn read_model(&self, file: &str, bytes: &[u8]) -> Result<Imported, Diagnostic> {
        let text = text::decode(bytes).map_err(|error| Diagnostic::syntax(file, error))?;
        let mut statement = parse(&text).map_err(|error| Diagnostic::syntax(file, error))?;
        statement.relation = self.relation.unwrap_or(statement.relation);
        let warnings = lint::model_warnings(file, bytes, &statement);
        let states_relation = text.lines().any(|line| lexer::directive(line).as_deref() == Some("relation"));
        Ok(Imported { states_relation, ..Imported::new(file, Format::Model, statement, warnings) })
    }
}
