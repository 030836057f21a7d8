//! The options that say how other tools' files are read. The comments here are the help text and the man pages.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdacert_certs::print::RELATIONS;
use pdacert_certs::statement::Relation;

use crate::import;

#[derive(Args)]
pub(super) struct ReadingArguments {
    /// What "equivalent" means [default: the files' own; else branching for .aut, language for the other kinds]
    #[arg(long, value_parser = relation_parser(), ignore_case = true)]
    relation: Option<Relation>,
    /// A silent label of .aut files; may be repeated [default: i and tau]
    #[arg(long, value_name = "LABEL")]
    silent: Option<Vec<String>>,
    /// More silent labels of .aut files, by the name of the action and whatever its arguments
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    hide: Vec<String>,
    /// Read the labels of .aut files as this tool does
    #[arg(long, value_enum, ignore_case = true)]
    dialect: Option<import::Dialect>,
    /// How JFLAP's pushdown automata accept a word
    #[arg(long, value_enum, default_value_t)]
    acceptance: import::JflapAcceptance,
}

fn relation_parser() -> impl TypedValueParser<Value = Relation> {
    PossibleValuesParser::new(RELATIONS.map(|(word, _)| word)).try_map(|given| {
        let found = RELATIONS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&given));
        found.map(|&(_, relation)| relation).ok_or("no such relation")
    })
}

impl ReadingArguments {
    pub fn reader(&self) -> import::Reader {
        import::Reader::new()
            .with_relation(self.relation)
            .with_silent(self.silent.clone())
            .with_hidden(self.hide.clone())
            .with_dialect(self.dialect)
            .with_acceptance(self.acceptance)
            .with_stop(super::supervisor::told_to_stop)
    }
}
