//! The sizes of a diagram's parts. The y axis points down.

pub(super) use layout::core::geometry::Point;
use unicode_width::UnicodeWidthStr;

use super::diagram::{Kind, Node};
use super::tuning::{CHARACTER_WIDTH, LINE_HEIGHT, NODE_RADIUS, RING_GAP};

pub(super) fn text_size(lines: &[impl AsRef<str>]) -> Point {
    let columns = lines.iter().map(|line| line.as_ref().width()).max().unwrap_or(0);
    Point::new(columns as f64 * CHARACTER_WIDTH, lines.len() as f64 * LINE_HEIGHT)
}

/// Half the width and height of a node. Its outline is a box with half circles at both ends.
pub(super) fn radii(node: &Node) -> Point {
    let text = text_size(&[&node.text]).x / 2.;
    let outline = Point::new(NODE_RADIUS.max(text + NODE_RADIUS * 0.4), NODE_RADIUS);
    match node.kind {
        Kind::Start => Point::new(text + 4., 4.),
        Kind::Final => outline.add(Point::splat(RING_GAP)),
        Kind::Plain | Kind::Rest => outline,
    }
}

pub(super) fn unit(vector: Point) -> Point {
    vector.scale(1. / vector.length().max(f64::EPSILON))
}

/// Where an edge that comes from `other` meets an outline, and the direction out of the outline there.
pub(super) fn rim(centre: Point, radii: Point, other: Point) -> (Point, Point) {
    let straight = radii.x - radii.y;
    let end = Point::new(other.x.clamp(centre.x - straight, centre.x + straight), centre.y);
    // An edge that is nearly upright would run into the node's loop.
    let away = other.sub(end);
    let outwards = unit(Point::new(away.x, away.y.clamp(-1.2 * away.x.abs(), 1.2 * away.x.abs())));
    (end.add(outwards.scale(radii.y)), outwards)
}
