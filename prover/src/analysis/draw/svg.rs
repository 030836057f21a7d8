//! A diagram as SVG. It has no ids, styles or links, so it can stand inside any page.

use super::diagram::{Diagram, Edge, Kind, Node};
use super::geometry::{Point, radii, rim, text_size, unit};
use super::placement::{Placement, Route, place};
use super::tuning::{ARROW_LENGTH, FONT_SIZE, LINE_HEIGHT, LOOP_HEIGHT, NODE_MARGIN, PAGE_MARGIN, RING_GAP};

const INK: &str = "#1d2330";
const FAINT: &str = "#7a8497";
const TINT: &str = "#eef2f8";
const DASHES: &str = r#" stroke-dasharray="5 4""#;

/// Text is drawn last, so that no line hides it.
struct Canvas {
    shapes: String,
    texts: String,
    top_left: Point,
    bottom_right: Point,
}

/// The node at one end of an edge.
#[derive(Clone, Copy)]
struct End {
    centre: Point,
    radii: Point,
    rank_radius: f64,
}

impl End {
    /// Where an edge to `other` leaves the node's rank, if it must get past wide labels before it turns.
    fn gate(self, other: Point) -> Option<Point> {
        let away = other.sub(self.centre);
        // It grows with the distance but stays bounded, so that edges keep apart and clear of the labels.
        let rise = self.radii.y * 2. * away.y / (away.y.abs() + 4. * self.radii.y);
        let is_needed = self.rank_radius > self.radii.x + NODE_MARGIN.0 / 2. && away.y.abs() > self.radii.y;
        is_needed.then(|| self.centre.add(Point::new(away.x.signum() * self.rank_radius, rise)))
    }
}

impl Diagram {
    pub fn to_svg(&self) -> String {
        let Placement { nodes, rank_radii, routes } = place(self);
        let first = nodes.first().copied().unwrap_or(Point::zero());
        let mut canvas = Canvas { shapes: String::new(), texts: String::new(), top_left: first, bottom_right: first };
        for (edge, route) in self.edges.iter().zip(&routes) {
            let [from, to] = [edge.from, edge.to].map(|node| End {
                centre: nodes[node],
                radii: radii(&self.nodes[node]),
                rank_radius: rank_radii[node],
            });
            if edge.from == edge.to {
                canvas.own_loop(edge, from);
            } else {
                canvas.edge(edge, route, [from, to], self.nodes[edge.to].kind == Kind::Rest);
            }
        }
        self.nodes.iter().zip(nodes).for_each(|(node, centre)| canvas.node(node, centre));
        if !self.caption.is_empty() {
            let middle = (canvas.top_left.x + canvas.bottom_right.x) / 2.;
            let below = canvas.bottom_right.y + LINE_HEIGHT + text_size(&self.caption).y / 2.;
            canvas.text(&self.caption, Point::new(middle, below), FAINT);
        }
        canvas.finish()
    }
}

fn escape(text: &str) -> String {
    // XML has no way to write the last two.
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

impl Canvas {
    fn cover(&mut self, middle: Point, radii: Point) {
        let [low, high] = [middle.sub(radii), middle.add(radii)];
        self.top_left = Point::new(self.top_left.x.min(low.x), self.top_left.y.min(low.y));
        self.bottom_right = Point::new(self.bottom_right.x.max(high.x), self.bottom_right.y.max(high.y));
    }

    fn text(&mut self, lines: &[impl AsRef<str>], middle: Point, colour: &str) {
        let size = text_size(lines);
        self.cover(middle, size.scale(0.5));
        for (line, number) in lines.iter().map(AsRef::as_ref).zip(1..).filter(|(line, _)| !line.is_empty()) {
            let baseline = middle.y - size.y / 2. + (f64::from(number) - 0.24) * LINE_HEIGHT;
            let line = escape(line);
            self.texts += &format!("<text x=\"{:.1}\" y=\"{baseline:.1}\" fill=\"{colour}\">{line}</text>\n", middle.x);
        }
    }

    fn node(&mut self, node: &Node, centre: Point) {
        let outer = radii(node);
        let rings = match node.kind {
            Kind::Start => Vec::new(),
            Kind::Final => vec![outer, outer.sub(Point::splat(RING_GAP))],
            Kind::Plain | Kind::Rest => vec![outer],
        };
        let dashes = if node.kind == Kind::Rest { DASHES } else { "" };
        for ring in rings {
            let Point { x, y } = centre.sub(ring);
            let size = format!("width=\"{:.1}\" height=\"{:.1}\" rx=\"{:.1}\"", 2. * ring.x, 2. * ring.y, ring.y);
            self.shapes +=
                &format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" {size} fill=\"{TINT}\" stroke=\"{INK}\"{dashes}/>\n");
        }
        self.cover(centre, outer);
        self.text(&[&node.text], centre, INK);
    }

    fn own_loop(&mut self, edge: &Edge, End { centre, radii, .. }: End) {
        let top = centre.y - radii.y;
        let [start, end] = [-1., 1.].map(|side| Point::new(centre.x + side * 9., top + 1.5));
        // A cubic curve rises to three quarters of its control points.
        let [out, back] = [-1., 1.].map(|side| Point::new(centre.x + side * 24., top - LOOP_HEIGHT * 1.2));
        self.arrow(&[start, out, back, end], false);
        self.text(&edge.lines, Point::new(centre.x, top - LOOP_HEIGHT - text_size(&edge.lines).y / 2.), INK);
    }

    /// The edge is level at each waypoint, and all along its label.
    fn edge(&mut self, edge: &Edge, route: &Route, [from, to]: [End; 2], is_dashed: bool) {
        let onward = Point::new((to.centre.x - from.centre.x).signum(), 0.);
        let size = text_size(&edge.lines);
        let mut stops: Vec<(Point, Point)> = Vec::new();
        for &point in &route.waypoints {
            if route.label.is_some_and(|label| (label.x - point.x).abs() < 1.) {
                stops.extend([-0.5, 0.5].map(|side| (point.add(onward.scale(side * size.x)), onward)));
                self.text(&edge.lines, point.sub(Point::new(0., 2. + size.y / 2.)), INK);
            } else {
                stops.push((point, onward));
            }
        }
        let first = |stops: &[(Point, Point)]| stops.first().map_or(to.centre, |stop| stop.0);
        let last = |stops: &[(Point, Point)]| stops.last().map_or(from.centre, |stop| stop.0);
        let [exit, entry] = [from.gate(first(&stops)), to.gate(last(&stops))].map(|it| it.map(|at| (at, onward)));
        let stops = [exit.as_slice(), &stops, entry.as_slice()].concat();
        let start = rim(from.centre, from.radii, first(&stops));
        let (end, outwards) = rim(to.centre, to.radii, last(&stops));
        let stops = [&[start], &stops[..], &[(end, outwards.neg())]].concat();
        let mut points = vec![start.0];
        for (&(here, leaving), &(there, arriving)) in stops.iter().zip(&stops[1..]) {
            let reach = (there.x - here.x).abs() * 0.45;
            points.extend([here.add(leaving.scale(reach)), there.sub(arriving.scale(reach)), there]);
        }
        self.arrow(&points, is_dashed);
    }

    /// Its start, and then three points for each cubic curve.
    fn arrow(&mut self, points: &[Point], is_dashed: bool) {
        let &[first, .., control, tip] = points else { return };
        points.iter().step_by(3).for_each(|&point| self.cover(point, Point::splat(ARROW_LENGTH)));
        let (colour, dashes) = if is_dashed { (FAINT, DASHES) } else { (INK, "") };
        let path = format!("M{} C{}", coordinates(&[first]), coordinates(&points[1..]));
        self.shapes += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\"{dashes}/>\n");
        let back = unit(control.sub(tip)).scale(ARROW_LENGTH);
        let across = Point::new(-back.y, back.x).scale(0.38);
        let head = coordinates(&[tip, tip.add(back).add(across), tip.add(back).sub(across)]);
        self.shapes += &format!("<polygon points=\"{head}\" fill=\"{colour}\"/>\n");
    }

    fn finish(self) -> String {
        let Point { x, y } = self.top_left.sub(Point::splat(PAGE_MARGIN));
        let Point { x: width, y: height } = self.bottom_right.sub(self.top_left).add(Point::splat(2. * PAGE_MARGIN));
        let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
        let font = format!("font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"{FONT_SIZE}\"");
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\">\n\
             <rect x=\"{x:.0}\" y=\"{y:.0}\" {size} fill=\"#fff\"/>\n{}\
             <g {font} text-anchor=\"middle\">\n{}</g>\n</svg>\n",
            self.shapes, self.texts
        )
    }
}
