//! The state diagram of a model, as DOT or as SVG.

mod diagram;
mod dot;
mod geometry;
mod labels;
mod placement;
mod svg;
mod tuning;

pub(crate) use self::diagram::{Diagram, Extent};
pub(crate) use self::dot::quoted_lines;
