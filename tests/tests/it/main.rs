//! End-to-end tests of both programs and of the libraries behind them.
mod combining;
mod commands;
mod explain;
mod extended;
mod jflap;
mod languages;
mod lints;
mod norms;
mod search;
mod spec;
mod turns;
