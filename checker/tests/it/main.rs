//! Tests of the checker alone: no prover takes part.

mod adversary;
mod archive;
mod case;
mod command;
mod costs;
mod file;
mod full_size;
mod inclusion_case;
mod library;
mod limits;
mod rules;
mod script;
mod second_checker;
