//! Neighbours for units that are points: the edges of their Delaunay triangulation.

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation, mitigate_underflow};

use crate::error::{Error, Result};
use crate::islands::draw_to_scale;
use crate::{Edge, Point, Shapes};

/// An edge is left out if a point beside it sees its ends under a wider angle than that of this cosine,
/// 135°. Such edges run along the rim of the map, past the points between their ends. The shortest
/// spanning tree has none, so the graph stays connected.
const FLATTEST_COSINE: f64 = -std::f64::consts::FRAC_1_SQRT_2;

/// The units at one point.
struct Place<'a> {
    position: Point2<f64>,
    units: &'a [u32],
}

impl HasPosition for Place<'_> {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// `shapes` are those that the points are from, if any.
pub fn natural_neighbors(mut points: Vec<Point>, shapes: Option<&Shapes>) -> Result<Vec<Edge>> {
    draw_to_scale(&mut points, shapes);
    // Adding 0 turns −0 into 0.
    let position = |&unit: &u32| {
        let Point2 { x, y } = mitigate_underflow(points[unit as usize].into());
        [x + 0.0, y + 0.0]
    };
    let mut units: Vec<u32> = (0..points.len() as u32).collect();
    units.sort_by_key(|unit| position(unit).map(f64::to_bits));
    let groups = units.chunk_by(|a, b| position(a) == position(b));
    let places = groups.map(|units| Place { position: position(&units[0]).into(), units });
    let triangulation = DelaunayTriangulation::<Place<'_>>::bulk_load(places.collect())
        .map_err(|_| Error::new("a coordinate is too large to find neighbours by"))?;

    // Units at one point form a chain, and each borders the first unit of every place around.
    let mut edges = Vec::new();
    for place in triangulation.vertices() {
        edges.extend(place.data().units.windows(2).map(|pair| (pair[0], pair[1])));
    }
    for edge in triangulation.undirected_edges() {
        let sides = [edge.as_directed(), edge.as_directed().rev()];
        let mut apexes = sides.iter().filter_map(|side| side.opposite_position());
        if apexes.any(|apex| cosine(apex, edge.positions()) < FLATTEST_COSINE) {
            continue;
        }
        for side in sides {
            let first = side.to().data().units[0];
            edges.extend(
                side.from().data().units.iter().map(|&unit| (unit.min(first), unit.max(first))),
            );
        }
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(edges)
}

fn cosine(apex: Point2<f64>, ends: [Point2<f64>; 2]) -> f64 {
    let [a, b] = ends.map(|end| [end.x - apex.x, end.y - apex.y]);
    (a[0] * b[0] + a[1] * b[1]) / (a[0].hypot(a[1]) * b[0].hypot(b[1]))
}
