//! Has layout-rs place the nodes and labels in ranks from left to right. It is given sizes, and none of the model's text.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Position;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::diagram::Diagram;
use super::geometry::{Point, radii, text_size};
use super::tuning::{LINE_HEIGHT, LOOP_HEIGHT, NODE_MARGIN};

pub(super) struct Placement {
    /// The centre of each node.
    pub nodes: Vec<Point>,
    /// For each node, half the width of the widest thing in its rank.
    pub rank_radii: Vec<f64>,
    /// For each edge. That of a loop is empty.
    pub routes: Vec<Route>,
}

#[derive(Clone, Default)]
pub(super) struct Route {
    /// The points between the edge's two nodes, in its direction.
    pub waypoints: Vec<Point>,
    /// The middle of the label. The edge passes below it.
    pub label: Option<Point>,
}

pub(super) fn place(diagram: &Diagram) -> Placement {
    let mut recorder = Recorder(vec![Route::default(); diagram.edges.len()]);
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut handles = Vec::new();
    for (number, node) in diagram.nodes.iter().enumerate() {
        let own_loop = diagram.edges.iter().find(|edge| (edge.from, edge.to) == (number, number));
        let above = own_loop.map_or(Point::zero(), |edge| text_size(&edge.lines).add(Point::new(0., LOOP_HEIGHT)));
        let own = radii(node).scale(2.);
        let size = Point::new(own.x.max(above.x), own.y + above.y);
        // An element's orientation is across that of the graph.
        let mut element = Element::create(ShapeKind::new_box(""), StyleAttr::simple(), Orientation::TopToBottom, size);
        let margin = Point::new(NODE_MARGIN.0, NODE_MARGIN.1);
        element.pos = Position::new(Point::zero(), size, Point::new(0., above.y / 2.), margin);
        handles.push(graph.add_node(element));
    }
    for (number, edge) in diagram.edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to) {
        let mut arrow = Arrow::simple_with_properties(&stand_in(number, &edge.lines), number.to_string());
        arrow.look.font_size = LINE_HEIGHT as usize;
        graph.add_edge(arrow, handles[edge.from], handles[edge.to]);
    }
    if !handles.is_empty() {
        graph.do_it(false, false, false, &mut recorder);
    }
    let boxes: Vec<Position> = handles.into_iter().map(|handle| graph.pos(handle)).collect();
    let rank_radius = |own: &Position| {
        let rank = boxes.iter().filter(|other| (other.center().x - own.center().x).abs() < 1.);
        rank.map(|other| other.size(false).x / 2.).fold(0., f64::max)
    };
    Placement {
        nodes: boxes.iter().map(Position::center).collect(),
        rank_radii: boxes.iter().map(rank_radius).collect(),
        routes: recorder.0,
    }
}

/// The edge's number, padded to the label's size. layout-rs takes each character to be as wide as it is high.
fn stand_in(number: usize, lines: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let columns = (text_size(lines).x / LINE_HEIGHT).ceil() as usize;
    format!("{number:columns$}{}", "\n ".repeat(lines.len() - 1))
}

/// Notes where layout-rs would draw each edge.
struct Recorder(Vec<Route>);

impl Recorder {
    fn route(&mut self, number: &str) -> Option<&mut Route> {
        self.0.get_mut(number.trim().parse::<usize>().ok()?)
    }
}

impl RenderBackend for Recorder {
    fn draw_text(&mut self, middle: Point, text: &str, _: &StyleAttr) {
        if let Some(route) = self.route(text) {
            route.label = Some(middle);
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_reversed, _): (bool, bool),
        _: &StyleAttr,
        number: Option<String>,
        _: &str,
    ) {
        if let Some(route) = self.route(&number.unwrap_or_default()) {
            route.waypoints = path[1..path.len() - 1].iter().map(|&(_, point)| point).collect();
            if is_reversed {
                route.waypoints.reverse();
            }
        }
    }

    fn draw_rect(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>, _: Option<ClipHandle>) {}

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
