//! What can be said of a model without settling its claims.

pub mod classify;
pub(crate) mod draw;
pub(crate) mod run;
