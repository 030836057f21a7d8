//! Runs of a model as it is written: on a given word, or in search of its shortest words.
//!
//! Both searches summarise what each state and top symbol can do before the symbol is popped, so endless silent moves
//! cost nothing. They know none of the moves and states that proofs about languages add.

mod chart;
mod configuration;
mod machine;
mod report;
mod shortest;
mod tuning;
mod word;

pub(crate) use self::chart::{Stride, TooLarge, run};
pub(crate) use self::configuration::show_configuration;
pub(crate) use self::machine::{Aim, Machine};
pub(crate) use self::report::Report;
pub(crate) use self::word::{Input, without_end_marker};
