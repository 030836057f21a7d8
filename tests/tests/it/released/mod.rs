//! A program written against the library of release 0.1.0 (commit 633e34f), which must compile and pass for ever.
//!
//! It matches every public enum without a wildcard and spells out every struct whose fields are all public, so a new
//! variant or field breaks the build. Never edit it to suit a change.

mod certs;
mod checker;
mod prover;

const MODEL: &str = "X -a-> X X\nX -b-> eps\nY -a-> Y Y\nY -b-> eps\nclaim differ: X !~ X X\nclaim same: X ~ Y\n";

/// Compiles only if the patterns cover the type.
macro_rules! closed {
    ($type:ty: $patterns:pat) => {
        let _ = |value: $type| match value {
            $patterns => (),
        };
    };
}

use closed;
