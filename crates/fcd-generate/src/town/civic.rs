//! What a town is governed by: council districts, wards and schools. Nothing here is random, so the
//! precincts are the same with it as without.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::{Graph, Id};

use super::length;
use crate::voronoi::Point;

/// Names, and places in units of the town's radius. The districts lie around a pentagon.
const DISTRICTS: [(&str, Point); 5] = [
    ("A", [0.0, 0.5]),
    ("B", [0.55, 0.15]),
    ("C", [0.34, -0.4]),
    ("D", [-0.34, -0.4]),
    ("E", [-0.55, 0.15]),
];
const SCHOOLS: [(&str, Point); 4] = [
    ("Alder", [-0.15, 0.1]),
    ("Birch", [0.55, 0.35]),
    ("Cedar", [0.3, -0.55]),
    ("Elm", [-0.7, -0.3]),
];
/// Since the districts were drawn, the eastern edge has grown by this share and the western has shrunk.
const GROWTH: f64 = 0.12;
/// Wards start so many precincts apart, which gives each district a handful.
const WARD_SPACING: i64 = 5;
/// The share of pupils among the people in the centre, and how much higher it is at the edge.
const PUPILS: (f64, f64) = (0.02, 0.02);

/// A name, and a value for each precinct that has one.
pub(super) type Column = (&'static str, Vec<Option<Id<'static>>>);

/// `places` are the precincts' centres, about 1 apart and within `radius` of the origin.
pub(super) fn columns(graph: &Graph, places: &[Point], radius: f64) -> Vec<Column> {
    let precincts = 0..places.len();
    let population = |v: usize| graph.size(v) as f64;

    let seats = nearest_precincts(&DISTRICTS, places, radius);
    let former = |v: usize| (population(v) / (1.0 + GROWTH * places[v][0] / radius)) as u64;
    let district_of = grow(graph, places, &seats, former, |_, _| true);

    let is_on_lattice = |v: usize| places[v].iter().all(|at| at.floor() as i64 % WARD_SPACING == 0);
    let mut centres: Vec<usize> =
        precincts.clone().filter(|&v| is_on_lattice(v)).chain(seats).collect();
    centres.sort_unstable_by_key(|&v| (district_of[v], v));
    centres.dedup();
    let ward_of = grow(graph, places, &centres, |_| 1, |u, v| district_of[u] == district_of[v]);

    let mut schools = vec![None; places.len()];
    for (v, (name, _)) in nearest_precincts(&SCHOOLS, places, radius).into_iter().zip(SCHOOLS) {
        schools[v] = Some(Id::Text(name));
    }
    let pupils = |v: usize| population(v) * (PUPILS.0 + PUPILS.1 * length(places[v]) / radius);
    vec![
        ("ward", ward_of.iter().map(|&ward| Some(Id::Number(ward as i64 + 1))).collect()),
        ("council", district_of.iter().map(|&each| Some(Id::Text(DISTRICTS[each].0))).collect()),
        ("pupils", precincts.map(|v| Some(Id::Number(pupils(v) as i64))).collect()),
        ("school", schools),
    ]
}

fn distance(a: Point, b: Point) -> f64 {
    length([a[0] - b[0], a[1] - b[1]])
}

/// A precinct of its own for each landmark, as far as they go round.
fn nearest_precincts(landmarks: &[(&str, Point)], places: &[Point], radius: f64) -> Vec<usize> {
    let mut chosen = Vec::new();
    for (_, landmark) in landmarks {
        let away = |v: usize| distance(places[v], landmark.map(|at| at * radius));
        let free = (0..places.len()).filter(|v| !chosen.contains(v));
        chosen.extend(free.min_by(|&a, &b| away(a).total_cmp(&away(b))));
    }
    chosen
}

/// Connected groups, one from each seed. The lightest takes the nearest free precinct that it touches
/// over an edge that it `may_cross`.
fn grow(
    graph: &Graph,
    places: &[Point],
    seeds: &[usize],
    weight: impl Fn(usize) -> u64,
    may_cross: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let mut group_of = vec![None; places.len()];
    let mut borders: Vec<_> =
        seeds.iter().map(|&seed| BinaryHeap::from([Reverse((0, seed))])).collect();
    let mut lightest: BinaryHeap<_> = (0..seeds.len()).map(|group| Reverse((0, group))).collect();
    while let Some(Reverse((total, group))) = lightest.pop() {
        let border = &mut borders[group];
        let mut nearest_first = std::iter::from_fn(|| border.pop().map(|Reverse((_, v))| v));
        let Some(v) = nearest_first.find(|&v| group_of[v].is_none()) else { continue };
        group_of[v] = Some(group);
        // Floats that are not negative are ordered as their bits are.
        let away = |w: usize| distance(places[w], places[seeds[group]]).to_bits();
        border
            .extend(graph.neighbors(v).filter(|&w| may_cross(v, w)).map(|w| Reverse((away(w), w))));
        lightest.push(Reverse((total + weight(v), group)));
    }
    group_of.into_iter().map(|group| group.expect("every connected part has a seed")).collect()
}
