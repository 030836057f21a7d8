//! End-to-end tests of both programs and of the libraries behind them.
mod languages;
mod spec;
