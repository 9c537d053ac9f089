//! A figure laid out on a page, in pixels, for all the file formats.

use unicode_width::UnicodeWidthStr;

use super::figure::{Body, Figure, Geometry, Node, Panel, Point, Sample, distance};
use super::ink::{BLACK, GREY, Mark, Shape, Stroke};
use super::plot::Plot;

const MARGIN: f64 = 20.0;
const TEXT: f64 = 13.0;
const NAME: f64 = 12.0;
const ROW: f64 = 22.0;

#[derive(Default)]
pub struct Scene {
    pub title: String,
    pub size: Point,
    pub markers: Vec<Marker>,
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
}

pub struct Marker {
    pub at: Point,
    pub radius: f64,
    pub mark: Mark,
    pub name: String,
}

pub struct Line {
    pub ends: [Point; 2],
    /// The markers that it joins, if it is an edge.
    pub joins: Option<[usize; 2]>,
    pub stroke: Stroke,
    /// 1 for full size; less where the picture is crowded.
    pub weight: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
    End,
}

pub struct Label {
    /// The height is that of the middle of the text.
    pub at: Point,
    pub text: String,
    pub size: f64,
    pub align: Align,
}

/// An estimate that errs on the wide side.
pub fn text_width(text: &str, size: f64) -> f64 {
    0.6 * size * text.width() as f64
}

impl Marker {
    /// The corners, unless it is round.
    pub fn corners(&self) -> Option<Vec<Point>> {
        let unit: &[Point] = match self.mark.shape {
            Shape::Disc | Shape::Dot => return None,
            Shape::Square | Shape::Shade(_) => {
                &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]]
            }
            Shape::Diamond => &[[0.0, -1.35], [1.35, 0.0], [0.0, 1.35], [-1.35, 0.0]],
            Shape::Triangle => &[[0.0, -1.25], [1.15, 0.8], [-1.15, 0.8]],
        };
        Some(
            unit.iter()
                .map(|corner| [0, 1].map(|axis| self.at[axis] + self.radius * corner[axis]))
                .collect(),
        )
    }

    pub fn outline_width(&self) -> f64 {
        (self.radius / 2.5).clamp(0.8, 2.0)
    }
}

impl Line {
    pub fn width(&self) -> f64 {
        self.stroke.width() * self.weight
    }

    /// The corners of the arrowhead, which stands just past the middle.
    pub fn arrowhead(&self) -> Option<[Point; 3]> {
        let ([from, to], length) = (self.ends, distance(self.ends[0], self.ends[1]));
        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        let corner = |along: f64, aside: f64| {
            let along = 0.55 * length + along;
            [from[0] + along * x - aside * y, from[1] + along * y + aside * x]
        };
        (self.stroke.has_arrow && length > 24.0)
            .then(|| [corner(4.0, 0.0), corner(-4.0, 3.0), corner(-4.0, -3.0)])
    }
}

impl Scene {
    pub fn of(figure: &Figure) -> Self {
        let mut scene = Self { title: figure.title.clone(), ..Self::default() };
        let corner = match &figure.body {
            Body::Plot(plot) => scene.add_plot(plot, 52.0),
            Body::Panels(panels) => panels.iter().fold([0.0; 2], |[left, bottom]: Point, panel| {
                let [right, own] = scene.add_panel(
                    panel,
                    [left + MARGIN, 52.0],
                    if panels.len() > 1 { 340.0 } else { 620.0 },
                );
                [right, own.max(bottom)]
            }),
        };
        let width = (corner[0] + MARGIN)
            .max(text_width(&figure.title, 17.0).min(1200.0) + 2.0 * MARGIN)
            .max(500.0);
        scene.label([MARGIN, 26.0], &figure.title, 17.0, Align::Start);
        let mut y = scene.add_legend(figure, width, corner[1] + ROW);
        let notes = figure.notes.join(" ");
        for line in
            textwrap::wrap(&notes, ((width - 2.0 * MARGIN) / text_width("x", NAME)) as usize)
        {
            y += 18.0;
            scene.label([MARGIN, y + 6.0], &line, NAME, Align::Start);
        }
        scene.size = [width.ceil(), (y + MARGIN + 4.0).ceil()];
        scene
    }

    fn label(&mut self, at: Point, text: &str, size: f64, align: Align) {
        if !text.is_empty() {
            self.labels.push(Label { at, text: text.to_owned(), size, align });
        }
    }

    fn rule(&mut self, ends: [Point; 2], stroke: Stroke, weight: f64) {
        self.lines.push(Line { ends, joins: None, stroke, weight });
    }

    /// Gives the height of its last row.
    fn add_legend(&mut self, figure: &Figure, width: f64, mut y: f64) -> f64 {
        let mut x = MARGIN;
        for (sample, meaning) in &figure.legend {
            let own = if let Sample::Mark(_) = sample { 18.0 } else { 36.0 };
            if x > MARGIN && x + own + text_width(meaning, TEXT) > width - MARGIN {
                (x, y) = (MARGIN, y + ROW);
            }
            match *sample {
                Sample::Mark(mark) => self.add_marker([x + 6.0, y], 5.5, mark, ""),
                Sample::Stroke(stroke) => self.rule([[x, y], [x + 30.0, y]], stroke, 1.0),
            }
            self.label([x + own, y], meaning, TEXT, Align::Start);
            x += own + text_width(meaning, TEXT) + 16.0;
        }
        y
    }

    fn add_marker(&mut self, at: Point, radius: f64, mark: Mark, name: &str) {
        let radius = if mark.shape == Shape::Dot { (0.45 * radius).min(2.2) } else { radius };
        self.markers.push(Marker { at, radius, mark, name: name.to_owned() });
    }

    /// Each is as large as its nearest neighbour allows, and is named if all with its room can be.
    fn add_vertices(&mut self, nodes: &[Node], places: &[Point]) {
        let room_at = |index: usize, crowds: &dyn Fn(&Node) -> bool| {
            let others = (0..nodes.len()).filter(|&other| other != index && crowds(&nodes[other]));
            others.map(|other| distance(places[index], places[other])).fold(100.0, f64::min)
        };
        let rooms: Vec<f64> = (0..nodes.len()).map(|index| room_at(index, &|_| true)).collect();
        for (index, (node, &at)) in nodes.iter().zip(places).enumerate() {
            let room = room_at(index, &|other| other.mark.shape != Shape::Dot);
            let largest = if matches!(node.mark.shape, Shape::Shade(_)) { 10.0 } else { 6.0 };
            let radius = (0.2 * rooms[index]).clamp(3.6, largest).min(0.36 * room).max(1.5);
            self.add_marker(at, radius, node.mark, &node.name);
            let mut peers =
                nodes.iter().zip(&rooms).filter(|peer| (peer.1 - rooms[index]).abs() < 1.0);
            if rooms[index] >= 30.0
                && peers.all(|(peer, &room)| room >= text_width(&peer.name, 10.0) + radius + 4.0)
            {
                self.label(
                    [at[0] + radius + 1.0, at[1] - radius - 5.0],
                    &node.name,
                    11.0,
                    Align::Start,
                );
            }
        }
    }

    /// Gives the lower right corner.
    fn add_panel(&mut self, panel: &Panel, [left, mut top]: Point, side: f64) -> Point {
        let (low, extent) = panel.bounds();
        let widest = |column: f64| {
            let names = panel.nodes.iter().filter(|node| node.at[0] == column);
            names.map(|node| text_width(&node.name, TEXT)).fold(80.0, f64::max) + 14.0
        };
        let (scale, padding) = match panel.geometry {
            Geometry::Columns => ([100.0, ROW], [widest(0.0), widest(1.0)]),
            Geometry::Lattice => ([(side / extent[0].max(extent[1])).min(64.0); 2], [14.0, 40.0]),
            Geometry::Free => (
                [side.min(150.0 + 20.0 * panel.nodes.len() as f64)
                    / extent[0].max(extent[1]).max(1e-6); 2],
                [14.0, 40.0],
            ),
        };
        let right = left + padding[0] + extent[0] * scale[0] + padding[1];
        if !panel.caption.is_empty() {
            self.label(
                [left + padding[0] + extent[0] * scale[0] / 2.0, top + 4.0],
                &panel.caption,
                14.0,
                Align::Middle,
            );
            top += 16.0;
        }
        let origin = [left + padding[0], top + 16.0];
        let places: Vec<Point> = panel
            .nodes
            .iter()
            .map(|node| [0, 1].map(|axis| origin[axis] + (node.at[axis] - low[axis]) * scale[axis]))
            .collect();
        let first = self.markers.len();
        if panel.geometry == Geometry::Columns {
            for (node, &at) in panel.nodes.iter().zip(&places) {
                let (shift, align) =
                    if node.at[0] == 0.0 { (-12.0, Align::End) } else { (12.0, Align::Start) };
                self.add_marker(at, 5.5, node.mark, &node.name);
                self.label([at[0] + shift, at[1]], &node.name, TEXT, align);
            }
        } else if panel.geometry == Geometry::Lattice && panel.edges.is_empty() {
            for (node, &at) in panel.nodes.iter().zip(&places) {
                self.add_marker(at, 0.48 * scale[0], node.mark, &node.name);
            }
        } else {
            self.add_vertices(&panel.nodes, &places);
        }
        for edge in &panel.edges {
            let (ends, joins) =
                (edge.ends.map(|end| places[end]), Some(edge.ends.map(|end| first + end)));
            self.lines.push(Line {
                ends,
                joins,
                stroke: edge.stroke,
                weight: (distance(ends[0], ends[1]) / 30.0).clamp(0.6, 1.0),
            });
        }
        [right, origin[1] + extent[1] * scale[1] + 12.0]
    }

    /// Gives the lower right corner.
    fn add_plot(&mut self, plot: &Plot, top: f64) -> Point {
        let left = MARGIN
            + plot.ticks[1].iter().map(|tick| text_width(&tick.1, NAME)).fold(0.0, f64::max)
            + 10.0;
        let (width, bottom) = (560.0, top + 350.0);
        let place = |[x, y]: Point| [left + x * width, bottom - y * 326.0];
        self.label([MARGIN, top], &plot.axes[1], TEXT, Align::Start);
        self.label([left + width / 2.0, bottom + 36.0], &plot.axes[0], TEXT, Align::Middle);
        for (share, name) in &plot.ticks[1] {
            self.rule([place([0.0, *share]), place([1.0, *share])], Stroke::plain(GREY), 0.4);
            self.label([left - 8.0, place([0.0, *share])[1]], name, NAME, Align::End);
        }
        for (share, name) in &plot.ticks[0] {
            let [x, y] = place([*share, 0.0]);
            self.rule([[x, y], [x, y + 5.0]], Stroke::plain(BLACK), 1.0);
            self.label([x, y + 16.0], name, NAME, Align::Middle);
        }
        for end in [[1.0, 0.0], [0.0, 1.0]] {
            self.rule([place([0.0; 2]), place(end)], Stroke::plain(BLACK), 1.0);
        }
        if let Some(level) = plot.threshold {
            self.rule([place([0.0, level]), place([1.0, level])], Plot::THRESHOLD, 1.0);
        }
        for (stroke, points) in &plot.curves {
            points
                .windows(2)
                .for_each(|pair| self.rule([place(pair[0]), place(pair[1])], *stroke, 0.8));
            for &point in &points[if points.len() > 60 { points.len() - 1 } else { 0 }..] {
                self.add_marker(place(point), 3.2, Mark::solid(Shape::Disc, stroke.colour), "");
            }
        }
        [left + width + 10.0, bottom + 40.0]
    }
}
