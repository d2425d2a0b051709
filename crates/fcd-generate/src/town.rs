//! An imaginary town: small precincts in a centre that leans one way, large ones around it that lean
//! the other. Only arithmetic and square roots are used, which round alike on every machine.

mod civic;

use fcd_core::{Graph, Id};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::voronoi::{self, Point};
use crate::{Error, require};

const MAX_PRECINCTS: usize = 2_000_000;
const PARTIES: [&str; 2] = ["blue", "orange"];
/// Rings of sites outside the town, which close its outer cells.
const BORDER: usize = 3;
const DEGREES_PER_PRECINCT: f64 = 0.004;

/// A generated town.
#[derive(Clone, Debug)]
pub struct Town {
    graph: Graph,
    outlines: Vec<Vec<[f64; 2]>>,
    /// The precincts' centres and the town's radius, before they are turned into degrees.
    places: Vec<Point>,
    radius: f64,
}

impl Town {
    /// The precincts, with ids, positions, votes for "blue" and "orange", and population as size.
    /// Precincts that share a side are neighbours.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// A precinct's corners as longitude and latitude, anticlockwise, the first not repeated.
    pub fn outline(&self, precinct: usize) -> &[[f64; 2]] {
        &self.outlines[precinct]
    }

    /// The columns "ward", "council" (the district in force, drawn for an older census), "pupils" and
    /// "school" (the name of the one that stands there).
    pub fn columns(&self) -> Vec<civic::Column> {
        civic::columns(&self.graph, &self.places, self.radius)
    }
}

/// Generates a town. The same arguments always give the same town.
pub fn town(precincts: usize, seed: u64) -> Result<Town, Error> {
    require("precincts", precincts, 1, MAX_PRECINCTS)?;
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let side = (2 * precincts).isqrt() + 2 + 2 * BORDER;
    let radius = (precincts as f64 / std::f64::consts::PI).sqrt();
    let mut jitter = |index: usize| index as f64 - side as f64 / 2.0 + rng.random_range(0.12..0.88);
    let sites: Vec<Point> =
        (0..side * side).map(|s| [jitter(s % side), jitter(s / side)]).collect();

    let inner = |index: usize| (BORDER..side - BORDER).contains(&index);
    let mut chosen: Vec<usize> =
        (0..sites.len()).filter(|s| inner(s % side) && inner(s / side)).collect();
    let remoteness = |site: usize| length([sites[site][0] / 1.15, sites[site][1] * 1.1]);
    chosen.sort_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
    chosen.truncate(precincts);
    chosen.sort_unstable();

    let mut builder = Graph::builder();
    let parties = PARTIES.map(|party| builder.color(party));
    let quarters: Vec<(Point, f64)> = (0..8)
        .map(|_| ([0; 2].map(|_| rng.random_range(-radius..radius)), rng.random_range(-0.2..0.2)))
        .collect();
    let mut outlines = Vec::with_capacity(precincts);
    for &site in &chosen {
        let [x, y] = sites[site];
        let near = |[cx, cy]: Point, width: f64| {
            let distance = length([x - cx, y - cy]) / (width * radius);
            1.0 / (1.0 + distance * distance)
        };
        let mood: f64 = quarters.iter().map(|&(centre, lean)| lean * near(centre, 0.3)).sum();
        let share = 0.29 + 0.52 * near([0.0; 2], 0.5) + mood + rng.random_range(-0.04..0.04);
        let population = (700.0 + 900.0 * near([0.0; 2], 0.7)) * rng.random_range(0.7..1.3);
        let votes = population * rng.random_range(0.42..0.62);
        let blue = votes * share.clamp(0.08, 0.92);
        let counts = [(parties[0], blue as u64), (parties[1], (votes - blue) as u64)];
        let v = builder.add_vertex(counts, Some(population as u64));
        builder.set_id(v, Id::Text(&format!("P{:04}", v + 1)));
        builder.set_position(v, to_degrees(sites[site], radius));

        let first = site - BORDER * side - BORDER;
        let block =
            (0..=2 * BORDER).flat_map(|r| (0..=2 * BORDER).map(move |c| first + r * side + c));
        let cell = voronoi::cell(&sites, site, block, BORDER as f64);
        let across: Vec<usize> = cell.iter().filter_map(|&(_, rival)| rival).collect();
        let mut outline = Vec::with_capacity(across.len());
        for (index, &rival) in across.iter().enumerate() {
            let next = across[(index + 1) % across.len()];
            outline.push(to_degrees(voronoi::corner(&sites, [site, rival, next]), radius));
        }
        for (index, rival) in across.iter().enumerate() {
            let has_length = outline[index] != outline[(index + across.len() - 1) % across.len()];
            if let (true, Ok(w)) = (has_length, chosen.binary_search(rival)) {
                builder.add_edge(v, w);
            }
        }
        outline.dedup();
        outlines.push(outline);
    }
    let places = chosen.iter().map(|&site| sites[site]).collect();
    Ok(Town {
        graph: builder.build().expect("a generated town is valid"),
        outlines,
        places,
        radius,
    })
}

fn length([x, y]: Point) -> f64 {
    (x * x + y * y).sqrt()
}

/// Shrinks the centre, and places the town on open sea, where it is nobody's.
fn to_degrees(point: Point, radius: f64) -> Point {
    let scale = DEGREES_PER_PRECINCT * (0.55 + 0.6 * length(point) / radius);
    [point[0] * scale - 30.0, point[1] * scale].map(|degrees| (degrees * 1e6).round() / 1e6)
}
