//! How much a diagram shows, and the measures of its picture in pixels.

/// With more nodes or edges, a picture is a tangle at any size.
pub(super) const MOST_NODES: usize = 30;
pub(super) const MOST_EDGES: usize = 60;
/// The lines that all labels share, and the fewest and the most that one edge gets of them.
pub(super) const LABEL_LINES: usize = 240;
pub(super) const LINES_PER_EDGE: (usize, usize) = (3, 30);
/// A name or a line of a label is cut after this many characters.
pub(super) const LONGEST_LINE: usize = 48;

pub(super) const FONT_SIZE: f64 = 13.;
/// That of the usual monospace fonts, which is 0.6 of their size.
pub(super) const CHARACTER_WIDTH: f64 = 7.9;
pub(super) const LINE_HEIGHT: f64 = 16.;
pub(super) const NODE_RADIUS: f64 = 20.;
/// Between the two rings of a final state.
pub(super) const RING_GAP: f64 = 4.;
pub(super) const LOOP_HEIGHT: f64 = 26.;
pub(super) const ARROW_LENGTH: f64 = 9.;
/// The room that is kept free around a node, across and along the ranks.
pub(super) const NODE_MARGIN: (f64, f64) = (56., 24.);
pub(super) const PAGE_MARGIN: f64 = 14.;
