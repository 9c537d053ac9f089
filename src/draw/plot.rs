//! Plots of exact values against whole numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::figure::{Body, Figure, Point, Sample};
use super::ink::{BLACK, Stroke};

/// A longer curve is thinned to about so many points.
const POINTS: usize = 400;

pub struct Curve {
    pub name: String,
    pub points: Vec<(usize, BigRational)>,
}

/// What to plot.
#[derive(Default)]
pub struct Data {
    pub title: String,
    pub axes: [String; 2],
    pub curves: Vec<Curve>,
    /// A level to compare with, and its name.
    pub threshold: Option<(BigRational, String)>,
    /// The x-axis goes at least this far, so that it stands still from frame to frame.
    pub reach: usize,
}

/// Curves in the unit square, with y upwards.
pub(super) struct Plot {
    pub axes: [String; 2],
    /// For each axis, the places and names of its ticks.
    pub ticks: [Vec<(f64, String)>; 2],
    pub curves: Vec<(Stroke, Vec<Point>)>,
    pub threshold: Option<f64>,
}

impl Plot {
    pub const THRESHOLD: Stroke = Stroke::dashed(BLACK);
}

/// The decimal logarithm of the size of a number, however large.
fn logarithm(number: &BigRational) -> f64 {
    let of = |whole: &BigInt| {
        let shift = whole.bits().saturating_sub(60);
        (whole.abs() >> shift).to_f64().unwrap_or(1.0).log10()
            + shift as f64 * std::f64::consts::LOG10_2
    };
    of(number.numer()) - of(number.denom())
}

/// A positive number exactly if that is short, and otherwise roughly.
pub(super) fn brief(number: &BigRational) -> String {
    if number.numer().bits() + number.denom().bits() < 60 {
        return number.to_string();
    }
    let power = logarithm(number).floor();
    format!("about {:.2}·10^{power}", 10f64.powf(logarithm(number) - power))
}

/// An axis with round ticks that covers the values.
struct Axis {
    first: f64,
    step: f64,
    steps: usize,
}

impl Axis {
    fn covering(values: impl Iterator<Item = f64> + Clone, least_step: f64) -> Self {
        let (low, high) = (values.clone().fold(0.0, f64::min), values.fold(0.0, f64::max));
        let rough = (if high > low { high - low } else { 1.0 } / 5.0).max(least_step);
        let unit = 10f64.powi(rough.log10().floor() as i32);
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * unit)
            .find(|&step| step >= rough * 0.999)
            .unwrap_or(10.0 * unit);
        let first = (low / step + 1e-9).floor() * step;
        Self { first, step, steps: (((high - first) / step - 1e-9).ceil() as usize).max(1) }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.first) / (self.step * self.steps as f64)
    }

    fn ticks(&self, prefix: &str) -> Vec<(f64, String)> {
        let places = (-self.step.log10().floor()).max(0.0) as usize;
        let name = |value: f64| match value.abs() < 1e9 && places < 7 {
            true => format!("{prefix}{value:.places$}"),
            false => format!("{prefix}{value:.1e}"),
        };
        let tick =
            |at: usize| (at as f64 / self.steps as f64, name(self.first + self.step * at as f64));
        (0..=self.steps).map(tick).collect()
    }
}

pub fn figure(data: Data) -> Figure {
    let values = || {
        data.curves
            .iter()
            .flat_map(|curve| &curve.points)
            .map(|point| &point.1)
            .chain(data.threshold.iter().map(|level| &level.0))
    };
    let is_logarithmic = values().all(Signed::is_positive)
        && values().max().zip(values().min()).is_some_and(|(most, least)| {
            logarithm(&(most / least)) > 3.0 || logarithm(most).abs() > 100.0
        });
    let height = |value: &BigRational| {
        if is_logarithmic {
            logarithm(value)
        } else {
            value.to_f64().unwrap_or_default().clamp(-1e300, 1e300)
        }
    };
    let places =
        data.curves.iter().flat_map(|curve| &curve.points).map(|point| point.0).chain([data.reach]);
    let across = Axis::covering(places.map(|place| place as f64), 1.0);
    let is_whole = is_logarithmic || values().all(BigRational::is_integer);
    let up = Axis::covering(values().map(height), if is_whole { 1.0 } else { 1e-300 });
    let (mut curves, mut legend) = (Vec::new(), Vec::new());
    for (position, Curve { name, points }) in data.curves.iter().enumerate() {
        let kept = points
            .iter()
            .enumerate()
            .filter(|(at, _)| at % points.len().div_ceil(POINTS) == 0 || at + 1 == points.len());
        let stroke = Stroke { is_bold: true, ..Stroke::numbered(position) };
        curves.push((
            stroke,
            kept.map(|(_, (x, y))| [across.share(*x as f64), up.share(height(y))]).collect(),
        ));
        legend.push((Sample::Stroke(stroke), name.clone()));
    }
    legend.extend(
        data.threshold.iter().map(|level| (Sample::Stroke(Plot::THRESHOLD), level.1.clone())),
    );
    let plot = Plot {
        ticks: [across.ticks(""), up.ticks(if is_logarithmic { "10^" } else { "" })],
        threshold: data.threshold.as_ref().map(|level| up.share(height(&level.0))),
        axes: data.axes.clone(),
        curves,
    };
    let notes = is_logarithmic.then(|| "The vertical scale is logarithmic.".to_owned());
    Figure { title: data.title, body: Body::Plot(plot), legend, notes: notes.into_iter().collect() }
}
