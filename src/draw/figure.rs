//! What a picture shows, apart from any format.

use super::ink::{Mark, Stroke};
use super::plot::Plot;
use crate::groups::{Alphabet, Word};

/// x grows to the right and y downwards.
pub type Point = [f64; 2];

/// Where a picture will be seen, which fixes how much it can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Terminal,
    File,
}

/// What the user asked of a picture.
#[derive(Clone, Copy)]
pub struct View {
    pub medium: Medium,
    pub radius: Option<usize>,
}

impl Medium {
    pub(super) fn choose<T>(self, terminal: T, file: T) -> T {
        if self == Self::Terminal { terminal } else { file }
    }

    /// A word as it is typed or, in a file, as it is printed. A long one is cut.
    pub fn spell(self, word: &Word, alphabet: &Alphabet) -> String {
        let typed = word.display(alphabet);
        if self == Self::Terminal {
            return shortened(&typed);
        }
        let raise = |c: char| {
            "⁰¹²³⁴⁵⁶⁷⁸⁹"
                .chars()
                .nth(c.to_digit(10).map_or(10, |digit| digit as usize))
                .unwrap_or('⁻')
        };
        let factor = |factor: &str| match factor.split_once('^') {
            Some((name, exponent)) => name.chars().chain(exponent.chars().map(raise)).collect(),
            None => factor.to_owned(),
        };
        let has_letters =
            word.syllables().iter().all(|part| alphabet.name(part.generator).chars().count() == 1);
        shortened(
            &typed.split('*').take(40).map(factor).collect::<Vec<String>>().join(if has_letters {
                ""
            } else {
                " "
            }),
        )
    }
}

/// A user's text on one line, without the characters that XML forbids.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A name that is short enough to stand beside a vertex.
pub fn shortened(name: &str) -> String {
    let name = printable(name);
    match name.char_indices().nth(25) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}

pub struct Figure {
    pub title: String,
    pub(super) body: Body,
    pub(super) legend: Vec<(Sample, String)>,
    /// Sentences under the picture, such as where it was cut.
    pub notes: Vec<String>,
}

pub(super) enum Body {
    Panels(Vec<Panel>),
    Plot(Plot),
}

#[derive(Clone, Copy)]
pub(super) enum Sample {
    Mark(Mark),
    Stroke(Stroke),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Geometry {
    /// Whole coordinates.
    Lattice,
    /// Any coordinates.
    Free,
    /// x is 0 or 1, y counts rows, and every name is written beside its vertex.
    Columns,
}

#[derive(Clone)]
pub(super) struct Panel {
    pub caption: String,
    pub geometry: Geometry,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub at: Point,
    pub name: String,
    pub mark: Mark,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ends: [usize; 2],
    pub stroke: Stroke,
}

impl Figure {
    pub(super) fn of_panels(title: impl Into<String>, panels: Vec<Panel>) -> Self {
        Self {
            title: title.into(),
            body: Body::Panels(panels),
            legend: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds a mark to the legend, if it is in the picture.
    pub(super) fn explain_mark(&mut self, mark: Mark, meaning: impl Into<String>) {
        if self.panels().iter().flat_map(|panel| &panel.nodes).any(|node| node.mark == mark) {
            self.legend.push((Sample::Mark(mark), meaning.into()));
        }
    }

    /// Adds a stroke to the legend, if it is in the picture.
    pub(super) fn explain_stroke(&mut self, stroke: Stroke, meaning: impl Into<String>) {
        if self.panels().iter().flat_map(|panel| &panel.edges).any(|edge| edge.stroke == stroke) {
            self.legend.push((Sample::Stroke(stroke), meaning.into()));
        }
    }

    pub(super) fn panels(&self) -> &[Panel] {
        if let Body::Panels(panels) = &self.body { panels } else { &[] }
    }
}

impl Panel {
    /// The upper left corner, and the width and height.
    pub fn bounds(&self) -> (Point, Point) {
        let along = |axis: usize| self.nodes.iter().map(move |node| node.at[axis]);
        let low = [0, 1].map(|axis| along(axis).reduce(f64::min).unwrap_or_default());
        (low, [0, 1].map(|axis| along(axis).fold(low[axis], f64::max) - low[axis]))
    }
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    let [x, y] = [to[0] - from[0], to[1] - from[1]];
    (x * x + y * y).sqrt()
}
