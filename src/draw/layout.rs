//! Places for the vertices of a graph.

use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

use super::figure::{Point, distance};
use crate::groups::Letter;

/// For each vertex, its neighbours.
pub type Neighbours = [Vec<usize>];

/// The Cayley tree of a free group. Each vertex is given by the letters that lead to it, and each
/// edge is shorter than the one before. At rank 2 the coordinates are whole.
pub fn tree(paths: &[Vec<Letter>], rank: usize) -> Vec<Point> {
    let depth = paths.iter().map(Vec::len).max().unwrap_or_default();
    let sine = (PI / (2 * rank) as f64).sin();
    let growth = if rank == 2 { 2.0 } else { (1.0 + sine) / sine };
    let place = |path: &Vec<Letter>| {
        path.iter().enumerate().fold([0.0; 2], |[x, y]: Point, (level, letter)| {
            let turn = letter.generator().index() + rank * usize::from(letter.is_inverted());
            let (angle, length) =
                (PI * turn as f64 / rank as f64, growth.powi((depth - level - 1) as i32));
            [x + length * angle.cos(), y - length * angle.sin()]
        })
    };
    paths.iter().map(place).map(|at| if rank == 2 { at.map(f64::round) } else { at }).collect()
}

fn distances(graph: &Neighbours, start: usize) -> Vec<Option<usize>> {
    let (mut found, mut queue) = (vec![None; graph.len()], VecDeque::from([start]));
    found[start] = Some(0);
    while let Some(vertex) = queue.pop_front() {
        for &other in &graph[vertex] {
            if found[other].is_none() {
                found[other] = found[vertex].map(|steps| steps + 1);
                queue.push_back(other);
            }
        }
    }
    found
}

fn group_by_level(
    levels: impl Iterator<Item = i64>,
) -> std::collections::BTreeMap<i64, Vec<usize>> {
    let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
    levels.enumerate().for_each(|(vertex, level)| groups.entry(level).or_default().push(vertex));
    groups
}

/// A ring for each distance from vertex 0, with each vertex near its neighbours on the ring inside.
pub fn rings(graph: &Neighbours) -> Vec<Point> {
    let depths = distances(graph, 0);
    let (mut angles, mut places) = (vec![0f64; graph.len()], vec![[0.0; 2]; graph.len()]);
    for (depth, mut ring) in group_by_level(depths.iter().map(|depth| depth.unwrap_or(0) as i64)) {
        let wanted = |vertex: usize| {
            let inner = graph[vertex].iter().find(|&&other| depths[other] < depths[vertex]);
            inner.map_or(0.0, |&other| angles[other])
        };
        ring.sort_by(|&first, &second| wanted(first).total_cmp(&wanted(second)));
        let gap = TAU / ring.len() as f64;
        let lag = ring.iter().enumerate().map(|(at, &vertex)| wanted(vertex) - gap * at as f64);
        let offset = lag.sum::<f64>() / ring.len() as f64;
        for (at, &vertex) in ring.iter().enumerate() {
            let angle: f64 = offset + gap * at as f64;
            angles[vertex] = angle;
            places[vertex] = [depth as f64 * angle.cos(), -(depth as f64) * angle.sin()];
        }
    }
    places
}

/// Places whose distances come close to the distances in the graph. It moves one pair at a time,
/// in a seeded order, by steps that shrink.
pub fn springs(graph: &Neighbours) -> Vec<Point> {
    let table: Vec<_> = (0..graph.len()).map(|start| distances(graph, start)).collect();
    let apart = table.iter().flatten().flatten().max().unwrap_or(&0) + 1;
    let mut random = fastrand::Rng::with_seed(0);
    let mut places: Vec<Point> = graph.iter().map(|_| [random.f64(), random.f64()]).collect();
    let mut pairs: Vec<[usize; 2]> =
        (0..graph.len()).flat_map(|i| (0..i).map(move |j| [i, j])).collect();
    pairs.sort_by_cached_key(|_| random.u32(..));
    let mut rate = (apart * apart) as f64;
    while rate > 0.02 {
        for &[i, j] in &pairs {
            let (wanted, present) =
                (table[i][j].unwrap_or(apart) as f64, distance(places[i], places[j]).max(1e-6));
            let share = (rate / (wanted * wanted)).min(1.0) * (present - wanted) / (2.0 * present);
            let shift = [0, 1].map(|axis| share * (places[j][axis] - places[i][axis]));
            places[i] = [places[i][0] + shift[0], places[i][1] + shift[1]];
            places[j] = [places[j][0] - shift[0], places[j][1] - shift[1]];
        }
        rate *= 0.8;
    }
    places
}

/// A row for each height, the greatest on top, ordered so that neighbours stand near each other.
pub fn levels(graph: &Neighbours, heights: &[i64]) -> Vec<Point> {
    let rows = group_by_level(heights.iter().copied()).into_values();
    let mut rows: Vec<Vec<Vec<usize>>> = rows.map(|row| chains(graph, row)).collect();
    let mut across: Vec<f64> = springs(graph).iter().map(|at| at[0]).collect();
    let count = |row: &Vec<Vec<usize>>| row.iter().map(Vec::len).sum::<usize>();
    let width = rows.iter().map(count).max().unwrap_or(1) as f64;
    for sweep in 0..20 {
        for row in &mut rows {
            let centre = |chain: &[usize]| {
                let pulls = chain
                    .iter()
                    .flat_map(|&vertex| if sweep == 0 { &[][..] } else { &graph[vertex] })
                    .chain(chain);
                pulls.clone().map(|&other| across[other]).sum::<f64>() / pulls.count() as f64
            };
            row.sort_by(|first, second| centre(first).total_cmp(&centre(second)));
            for chain in row
                .iter_mut()
                .filter(|chain| centre(&chain[..1]) > centre(&chain[chain.len() - 1..]))
            {
                chain.reverse();
            }
            for (at, &vertex) in row.iter().flatten().enumerate() {
                across[vertex] = width * (at as f64 + 0.5) / count(row) as f64;
            }
        }
    }
    let (mut places, gap) =
        (vec![[0.0; 2]; graph.len()], (0.6 * width / rows.len() as f64).max(1.0));
    for (height, row) in rows.iter().enumerate() {
        row.iter()
            .flatten()
            .for_each(|&vertex| places[vertex] = [across[vertex], -gap * height as f64]);
    }
    places
}

/// A row cut into paths, which are kept together so that their edges cross no vertex.
fn chains(graph: &Neighbours, mut row: Vec<usize>) -> Vec<Vec<usize>> {
    let mut chains = Vec::new();
    let degree = |row: &[usize], vertex: usize| {
        graph[vertex].iter().filter(|other| row.contains(other)).count()
    };
    while let Some(end) = (0..row.len()).min_by_key(|&at| degree(&row, row[at])) {
        let mut chain = vec![row.remove(end)];
        while let Some(next) =
            row.iter().position(|other| graph[chain[chain.len() - 1]].contains(other))
        {
            chain.push(row.remove(next));
        }
        chains.push(chain);
    }
    chains
}
