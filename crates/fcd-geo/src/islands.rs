//! Joins the components of a graph across the shortest gaps (Borůvka's method).

use fcd_core::Graph;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::plane::{distance_squared, is_usable};
use crate::{Bounds, Point, Shapes, is_lon_lat, meridian};

/// A polygon stands for at most about this many of its boundary's points.
const POINTS_PER_UNIT: usize = 256;

/// Pairs of an island's vertex and the nearest vertex outside it, enough to connect every
/// component that has a position.
/// They run between vertices that `may_link`, and leave out components without one.
pub fn bridges(
    graph: &Graph,
    shapes: Option<&Shapes>,
    may_link: impl Fn(usize) -> bool,
) -> Vec<(usize, usize)> {
    let (count, labels) = graph.components();
    if count < 2 {
        return Vec::new();
    }
    let marks = landmarks(graph, shapes, may_link);
    let mut members = vec![Vec::new(); count];
    for &mark in &marks {
        members[labels[mark.data]].push(mark);
    }
    let mut tree = RTree::bulk_load(marks);
    let mut merged_into: Vec<usize> = (0..count).collect();
    let mut by_size: std::collections::BTreeSet<(usize, usize)> =
        members.iter().map(Vec::len).zip(0..).filter(|&(size, _)| size > 0).collect();
    let mut found = Vec::new();
    // Always moving the smallest group keeps the total work near linear.
    while let Some((_, island)) = by_size.pop_first().filter(|_| !by_size.is_empty()) {
        let own = std::mem::take(&mut members[island]);
        for mark in &own {
            _ = tree.remove(mark);
        }
        let gaps = own.iter().filter_map(|from| {
            let to = tree.nearest_neighbor(*from.geom())?;
            Some((distance_squared(*from.geom(), *to.geom()), from.data, to.data))
        });
        let Some((_, from, to)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        for &mark in &own {
            tree.insert(mark);
        }
        found.push((from, to));
        let mut shore = labels[to];
        while merged_into[shore] != shore {
            shore = merged_into[shore];
        }
        merged_into[island] = shore;
        by_size.remove(&(members[shore].len(), shore));
        members[shore].extend(own);
        by_size.insert((members[shore].len(), shore));
    }
    found
}

/// Points that stand for the vertices, to scale.
fn landmarks(
    graph: &Graph,
    shapes: Option<&Shapes>,
    counts: impl Fn(usize) -> bool,
) -> Vec<GeomWithData<Point, usize>> {
    let mut marks = Vec::new();
    for v in (0..graph.vertex_count()).filter(|&v| counts(v)) {
        let outline =
            shapes.into_iter().flat_map(|shapes| shapes.rings(v)).flat_map(|(ring, _)| &ring[1..]);
        match outline.clone().count() {
            0 => marks.extend(graph.position(v).filter(|&p| is_usable(p)).map(|p| (p, v))),
            points => marks.extend(outline.step_by(points / POINTS_PER_UNIT + 1).map(|&p| (p, v))),
        }
    }
    let (mut points, vertices): (Vec<Point>, Vec<usize>) = marks.into_iter().unzip();
    draw_to_scale(&mut points, shapes);
    points.into_iter().zip(vertices).map(|(point, v)| GeomWithData::new(point, v)).collect()
}

/// Shrinks degrees of longitude to their true length, if that is what the points of this map have.
pub(crate) fn draw_to_scale(points: &mut [Point], shapes: Option<&Shapes>) {
    let bounds = Bounds::of(&*points);
    let stated = shapes.and_then(|shapes| shapes.crs.as_ref()?.is_geographic());
    if stated.unwrap_or_else(|| is_lon_lat(&bounds)) && bounds.extent()[1] <= 180.0 {
        let squeeze = bounds.low[1].midpoint(bounds.high[1]).to_radians().cos();
        meridian::unwrap(points.iter_mut());
        for [x, _] in points {
            *x *= squeeze;
        }
    }
}
