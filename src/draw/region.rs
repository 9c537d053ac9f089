//! A finite part of a Cayley graph, cut to a readable size and laid out to suit the group.

use std::sync::Arc;

use super::figure::{Edge, Figure, Geometry, Medium, Node, Panel, Point, View};
use super::ink::{Mark, Stroke};
use super::layout;
use crate::budget::Budget;
use crate::error::Result;
use crate::groups::{ComputableGroup, Element, ElementSet, Generator, Structure, cayley, named};
use crate::text::grouped;

/// The search for the members of a set near one of them gives up after this many elements.
const SEARCHED: usize = 200_000;

/// A group, and the elements whose edges are drawn.
#[derive(Clone)]
pub struct Setting {
    pub group: Arc<dyn ComputableGroup>,
    pub steps: Vec<Element>,
    pub view: View,
}

/// On which side an edge multiplies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hand {
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    Grid,
    Tree {
        rank: usize,
    },
    /// The exponent sum of the second standard generator is a height.
    Levels,
    Other,
}

/// The panel's nodes are the elements, in order.
pub(super) struct Region {
    pub elements: ElementSet,
    pub panel: Panel,
    /// What was left out.
    pub note: Option<String>,
    /// For each step, the stroke of its edges and its name.
    strokes: Vec<(Stroke, String)>,
}

impl Region {
    /// A copy of the panel, with each element marked anew.
    pub fn marked(
        &self,
        caption: &str,
        mut mark: impl FnMut(&[u8]) -> Result<Mark>,
    ) -> Result<Panel> {
        let mut panel = Panel { caption: caption.to_owned(), ..self.panel.clone() };
        for (node, element) in panel.nodes.iter_mut().zip(self.elements.iter()) {
            node.mark = mark(element)?;
        }
        Ok(panel)
    }

    pub fn fade_edges(&mut self) {
        self.panel.edges.iter_mut().for_each(|edge| edge.stroke = Stroke::plain(super::ink::GREY));
    }

    pub fn annotate(&self, figure: &mut Figure) {
        self.strokes.iter().for_each(|(stroke, name)| figure.explain_stroke(*stroke, name));
        figure.notes.extend(self.note.clone());
    }
}

impl Setting {
    pub(super) fn name(&self, element: &[u8], budget: &Budget) -> Result<String> {
        Ok(self.view.medium.spell(&self.group.spell(element, budget)?, self.group.alphabet()))
    }

    fn standard(&self) -> Arc<dyn ComputableGroup> {
        self.group.standard_form().unwrap_or_else(|| self.group.clone())
    }

    fn habit(&self, budget: &Budget) -> Result<Habit> {
        let has_standard_steps =
            || Ok::<_, crate::Error>(self.standard().generators(budget)? == self.steps);
        Ok(match self.group.structure() {
            Structure::Abelian { rank: Some(1 | 2), torsion } if torsion.is_empty() => Habit::Grid,
            Structure::Free { rank: Some(1) } => Habit::Grid,
            Structure::Free { rank: Some(rank @ 2..=6) } if has_standard_steps()? => {
                Habit::Tree { rank }
            }
            Structure::Lamplighter { .. } | Structure::BaumslagSolitar { m: 1, .. } => {
                Habit::Levels
            }
            _ => Habit::Other,
        })
    }

    /// The exponent sum of a standard generator.
    fn exponent_sum(&self, element: &[u8], generator: u32, budget: &Budget) -> Result<Option<i64>> {
        let word = self.standard().spell(element, budget)?;
        let mut own = word.syllables().iter().filter(|part| part.generator == Generator(generator));
        Ok(own.try_fold(0i64, |sum, part| sum.checked_add(part.exponent.to_i64()?)))
    }

    /// The place of an element of Z or Z², unless it is too far to draw.
    fn cell(&self, element: &[u8], budget: &Budget) -> Result<Option<[i32; 2]>> {
        let cell = match named::abelian_coordinates(&*self.standard(), element) {
            Some(coordinates) => {
                [0, 1].map(|axis| coordinates.get(axis).map_or(Some(0), |value| value.to_i64()))
            }
            None => [self.exponent_sum(element, 0, budget)?, Some(0)],
        };
        let [x, y] = cell.map(|value| i32::try_from(value?).ok());
        Ok(x.zip(y).map(Into::into))
    }

    /// The ball that the user asked for or, failing that, the largest that is easy to read.
    pub(super) fn ball(&self, hand: Hand, panels: usize, budget: &Budget) -> Result<Region> {
        let (habit, medium) = (self.habit(budget)?, self.view.medium);
        let (easy, most) = match habit {
            Habit::Grid => medium.choose((25, 200), (90, 2000)),
            Habit::Tree { rank: 2 } => medium.choose(
                (if panels > 1 { 17 } else { 53 }, 53),
                (if panels > 1 { 161 } else { 485 }, 5000),
            ),
            Habit::Tree { .. } => medium.choose((40, 70), (460, 5000)),
            Habit::Levels | Habit::Other => medium.choose((24, 70), (100, 600)),
        };
        let deepest = self.view.radius.unwrap_or(usize::MAX).min(if habit == Habit::Grid {
            medium.choose(9, 60)
        } else {
            most
        });
        let (mut search, mut radius) = (cayley::Search::new(&*self.group, &self.steps, budget)?, 0);
        let mut is_whole = false;
        // A finite group is worth a denser picture, if that shows all of it.
        let reach = if self.view.radius.is_some() { most } else { easy * 3 / 2 };
        let mut fitting = 0;
        while radius < deepest && !is_whole {
            search.advance(budget)?;
            let size: usize = search.sphere_sizes.iter().sum();
            if size > reach.min(most) {
                break;
            }
            is_whole = search.has_reached(usize::MAX);
            radius += 1;
            if is_whole || size <= easy || self.view.radius.is_some() || radius == 1 {
                fitting = radius;
            }
        }
        let elements = cayley::ball(&*self.group, &self.steps, fitting, budget)?.elements;
        let note = match self.view.radius {
            _ if is_whole => {
                format!("All {} are shown.", crate::text::counted(elements.len(), "element"))
            }
            Some(asked) if asked > fitting => {
                format!("Cut to radius {fitting}, the most that can be read here.")
            }
            _ => format!("Cut to radius {fitting}."),
        };
        let mut region = self.lay_out(elements, habit, hand, !is_whole, budget)?;
        region.note = Some(note);
        Ok(region)
    }

    /// The set or, if it is too large, its members near the first.
    pub(super) fn around(&self, set: &ElementSet, budget: &Budget) -> Result<Region> {
        let (mut habit, medium) = (self.habit(budget)?, self.view.medium);
        let centre = set.find(&self.group.identity()).unwrap_or(0);
        let centre = set.get(centre);
        if habit == Habit::Grid {
            match self.cell(centre, budget)? {
                Some(origin) => return self.window(set, centre, origin, budget),
                None => habit = Habit::Other,
            }
        }
        let (mut elements, note) = self.nearest(set, centre, medium.choose(60, 500), budget)?;
        if let Habit::Tree { rank } = habit {
            let mut depth = 0;
            for element in elements.iter() {
                depth = depth.max(
                    self.standard()
                        .spell(element, budget)?
                        .length()
                        .magnitude()
                        .unwrap_or(usize::MAX),
                );
            }
            if (2 * rank - 1).saturating_pow(depth.min(32) as u32) <= medium.choose(27, 729) {
                elements = cayley::ball(&*self.group, &self.steps, depth, budget)?.elements;
            } else {
                habit = Habit::Other;
            }
        }
        let mut region = self.lay_out(elements, habit, Hand::Left, false, budget)?;
        region.note = note.filter(|_| set.iter().any(|member| !region.elements.contains(member)));
        Ok(region)
    }

    fn cut_note(
        &self,
        shape: &str,
        radius: usize,
        centre: &[u8],
        [shown, size]: [usize; 2],
        budget: &Budget,
    ) -> Result<String> {
        Ok(format!(
            "Cut to the {shape} of radius {radius} about {}: {} of {} elements.",
            self.name(centre, budget)?,
            grouped(shown),
            grouped(size)
        ))
    }

    fn nearest(
        &self,
        set: &ElementSet,
        centre: &[u8],
        most: usize,
        budget: &Budget,
    ) -> Result<(ElementSet, Option<String>)> {
        if set.len() <= most && self.view.radius.is_none() {
            return Ok((set.clone(), None));
        }
        let steps = cayley::symmetrised(&*self.group, &self.steps, budget)?;
        let (mut seen, mut kept) =
            (ElementSet::from_iter([centre]), ElementSet::from_iter([centre]));
        let (mut done, mut radius) = (0, 0);
        while radius < self.view.radius.unwrap_or(usize::MAX)
            && done < seen.len()
            && seen.len() * steps.len() < SEARCHED
            && kept.len() < set.len()
        {
            let sphere = std::mem::replace(&mut done, seen.len())..done;
            for (id, step) in sphere.flat_map(|id| steps.iter().map(move |step| (id, step))) {
                seen.insert(&self.group.multiply(step, seen.get(id as u32), budget)?);
            }
            let new: Vec<&[u8]> =
                seen.iter().skip(done).filter(|element| set.contains(element)).collect();
            if kept.len() + new.len() > most {
                break;
            }
            new.into_iter().for_each(|element| _ = kept.insert(element));
            radius += 1;
        }
        let note = self.cut_note("ball", radius, centre, [kept.len(), set.len()], budget)?;
        Ok((kept, Some(note)))
    }

    /// The members of a set in Z or Z² within the largest square that fits.
    fn window(
        &self,
        set: &ElementSet,
        centre: &[u8],
        origin: [i32; 2],
        budget: &Budget,
    ) -> Result<Region> {
        let mut cells = Vec::new();
        for (id, element) in set.iter().enumerate() {
            budget.spend(20)?;
            let offset =
                |cell: [i32; 2]| [0, 1].map(|axis| i64::from(cell[axis]) - i64::from(origin[axis]));
            cells.extend(self.cell(element, budget)?.map(|cell| (offset(cell), id)));
        }
        let reach = |[x, y]: [i64; 2]| x.abs().max(y.abs()) as usize;
        cells.sort_by_key(|&(cell, _)| reach(cell));
        let (side, mut low, mut high) = (self.view.medium.choose(38, 110), [0; 2], [0; 2]);
        let first_outside = cells.iter().map(|entry| entry.0).find(|&cell| {
            (low, high) = (
                [0, 1].map(|axis| cell[axis].min(low[axis])),
                [0, 1].map(|axis| cell[axis].max(high[axis])),
            );
            (0..2).any(|axis| high[axis] - low[axis] >= side)
        });
        let radius = first_outside
            .map_or(i32::MAX as usize / 2, |cell| reach(cell) - 1)
            .min(self.view.radius.unwrap_or(usize::MAX));
        let kept: ElementSet = cells
            .iter()
            .filter(|entry| reach(entry.0) <= radius)
            .map(|entry| set.get(entry.1 as u32))
            .collect();
        let note = self.cut_note("square", radius, centre, [kept.len(), set.len()], budget)?;
        let mut region = self.lay_out(kept, Habit::Grid, Hand::Left, false, budget)?;
        if self.view.medium == Medium::Terminal
            || region.panel.bounds().1.iter().any(|&side| side > 16.0)
        {
            region.panel.edges.clear();
        }
        region.note = (region.elements.len() < set.len()).then_some(note);
        Ok(region)
    }

    fn lay_out(
        &self,
        elements: ElementSet,
        habit: Habit,
        hand: Hand,
        is_ball: bool,
        budget: &Budget,
    ) -> Result<Region> {
        let (mut edges, mut strokes) = (Vec::new(), Vec::new());
        let mut graph = vec![Vec::new(); elements.len()];
        for (position, step) in self.steps.iter().enumerate() {
            let is_involution = self.group.invert(step, budget)? == *step;
            let stroke = Stroke { has_arrow: !is_involution, ..Stroke::numbered(position) };
            strokes.push((stroke, self.name(step, budget)?));
            for (from, element) in elements.iter().enumerate() {
                let [left, right] =
                    if hand == Hand::Left { [step, element] } else { [element, step] };
                let to =
                    elements.find(&self.group.multiply(left, right, budget)?).map(|to| to as usize);
                if let Some(to) = to.filter(|&to| from < to || from > to && !is_involution) {
                    edges.push(Edge { ends: [from, to], stroke });
                    graph[from].push(to);
                    graph[to].push(from);
                }
            }
        }
        let (geometry, places) = self.places(&elements, &graph, habit, hand, is_ball, budget)?;
        let node = |(element, at)| {
            Ok(Node { at, name: self.name(element, budget)?, mark: Mark::BACKGROUND })
        };
        let nodes = elements.iter().zip(places).map(node).collect::<Result<_>>()?;
        Ok(Region {
            elements,
            panel: Panel { caption: String::new(), geometry, nodes, edges },
            note: None,
            strokes,
        })
    }

    fn places(
        &self,
        elements: &ElementSet,
        graph: &layout::Neighbours,
        habit: Habit,
        hand: Hand,
        is_ball: bool,
        budget: &Budget,
    ) -> Result<(Geometry, Vec<Point>)> {
        Ok(match habit {
            Habit::Grid => {
                let cells = elements
                    .iter()
                    .map(|element| self.cell(element, budget))
                    .collect::<Result<Option<Vec<_>>>>()?;
                let Some(cells) = cells else {
                    return self.places(elements, graph, Habit::Other, hand, is_ball, budget);
                };
                (
                    Geometry::Lattice,
                    cells.iter().map(|&[x, y]| [f64::from(x), -f64::from(y)]).collect(),
                )
            }
            Habit::Tree { rank } => {
                let mut paths = elements
                    .iter()
                    .map(|element| self.standard().spell(element, budget)?.letters())
                    .collect::<Result<Vec<_>>>()?;
                if hand == Hand::Left {
                    paths.iter_mut().for_each(|path| path.reverse());
                }
                (
                    if rank == 2 { Geometry::Lattice } else { Geometry::Free },
                    layout::tree(&paths, rank),
                )
            }
            Habit::Levels => {
                let heights = elements
                    .iter()
                    .map(|element| Ok(self.exponent_sum(element, 1, budget)?.unwrap_or_default()));
                (Geometry::Free, layout::levels(graph, &heights.collect::<Result<Vec<_>>>()?))
            }
            Habit::Other => (
                Geometry::Free,
                if is_ball { layout::rings(graph) } else { layout::springs(graph) },
            ),
        })
    }
}
