//! What can be said of a model without settling its claims.

pub mod classify;
