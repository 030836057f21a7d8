//! The options that say how other tools' files are read. The comments here are the help text and the man pages.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pdacert_certs::print::RELATIONS;
use pdacert_certs::statement::Relation;

use crate::import;

#[derive(Args)]
pub(super) struct ReadingArguments {
    /// What "equivalent" means [default: the files' own; else language for .jff, branching for .aut]
    #[arg(long, value_parser = relation_parser(), ignore_case = true)]
    relation: Option<Relation>,
    /// A silent label of .aut files; may be repeated [default: i and tau]
    #[arg(long, value_name = "LABEL")]
    silent: Option<Vec<String>>,
    /// How .jff files accept a word
    #[arg(long, value_enum, default_value_t)]
    acceptance: import::Acceptance,
}

fn relation_parser() -> impl TypedValueParser<Value = Relation> {
    PossibleValuesParser::new(RELATIONS.map(|(word, _)| word)).try_map(|given| {
        let found = RELATIONS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&given));
        found.map(|&(_, relation)| relation).ok_or("no such relation")
    })
}

impl ReadingArguments {
    pub fn options(&self) -> import::Options {
        import::Options { relation: self.relation, silent: self.silent.clone(), acceptance: self.acceptance }
    }
}
