//! End-to-end tests of both programs and of the libraries behind them.
mod combining;
mod commands;
mod explain;
mod extended;
mod jflap;
mod languages;
mod layers;
mod library;
mod lints;
mod norms;
mod readers;
mod released;
mod search;
mod spec;
mod turns;
