//! `draw`: the state diagram of a file.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use pdacert_check::cli::{Failure, Status};

use super::console::aside;
use super::convert::{has_extension, read_statement, refuse_other_kinds};
use super::output::{deliver, spare_automata};
use super::reading::ReadingArguments;
use crate::analysis::draw::{Diagram, Extent};

#[derive(Args)]
pub(super) struct Draw {
    /// A model, a certificate, or any file that compare reads
    pub file: PathBuf,
    /// The form of the diagram [default: as the extension of -o says, else svg]
    #[arg(long, value_enum)]
    pub format: Option<Picture>,
    /// Draw all of a large automaton, not just the part near its start; for DOT only
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Picture {
    /// A picture for a browser
    Svg,
    /// A graph for Graphviz
    Dot,
}

pub(super) fn draw(arguments: &Draw) -> Result<(), Failure> {
    let output = arguments.output.as_deref();
    if let Some(output) = output {
        spare_automata(output, "diagram")?;
        refuse_other_kinds(output, &["svg"], "write an .svg file, or a .dot file for Graphviz to convert")?;
    }
    let by_extension =
        if output.is_some_and(|it| has_extension(it, &["dot", "gv"])) { Picture::Dot } else { Picture::Svg };
    let picture = arguments.format.unwrap_or(by_extension);
    if arguments.full && picture == Picture::Svg {
        let message = "--full needs `--format dot`, since a large diagram is best left to Graphviz".to_owned();
        return Err(Failure { status: Status::Usage, message });
    }
    let (statement, _) = read_statement(&arguments.file, &arguments.reading)?;
    let diagram = Diagram::new(&statement, if arguments.full { Extent::Whole } else { Extent::Summary });
    deliver(&if picture == Picture::Svg { diagram.to_svg() } else { diagram.to_dot() }, output, &arguments.file)?;
    if diagram.is_summary {
        aside("note: the automaton is large, so this is a summary; `--format dot --full` gives all of it\n");
    }
    Ok(())
}
