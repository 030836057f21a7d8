//! Shell completions and man pages, made from the definitions of the arguments.

use std::fs;

use clap::CommandFactory;
use pdacert_check::cli::{Failure, print, show_path};

use super::arguments::{Command, Completions, Man, Program};
use super::output::unwritable;

fn definition(program: Program) -> clap::Command {
    match program {
        Program::Pdacert => Command::command(),
        Program::PdacertCheck => pdacert_check::cli::command(),
    }
}

pub(super) fn completions(arguments: &Completions) -> Result<(), Failure> {
    let mut command = definition(arguments.program);
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(arguments.shell, &mut command, name, &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub(super) fn man_pages(Man { folder }: &Man) -> Result<(), Failure> {
    let write = |program| clap_mangen::generate_to(definition(program), folder);
    fs::create_dir_all(folder)
        .and_then(|()| [Program::Pdacert, Program::PdacertCheck].into_iter().try_for_each(write))
        .map_err(|error| unwritable(folder, error))?;
    print(&format!("wrote the man pages into {}\n", show_path(folder)))
}
