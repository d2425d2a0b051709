//! Edges that the user adds to join islands.

use fcd_core::Graph;

use super::rebuild::rebuilt;
use crate::error::{Error, Result, fail};
use crate::geometry::{Shapes, bridges};
use crate::table::Cell;
use crate::table::ids::IdIndex;
use crate::words::quoted;
use crate::{plural, sample};

/// The graph with an edge for each pair of ids.
pub(crate) fn link(
    graph: &Graph,
    pairs: &[[String; 2]],
    notices: &mut Vec<String>,
) -> Result<Graph> {
    let index = IdIndex::of_graph(graph);
    let vertex = |id| {
        index.find(Cell::Text(id)).ok_or_else(|| {
            let (hint, like) = (index.hint(Cell::Text(id)), quoted(graph.id(0)));
            Error::new(format_args!(
                "--link: no unit has the id {}{hint}; the ids are like {like}",
                quoted(id)
            ))
        })
    };
    let mut added = Vec::new();
    for [a, b] in pairs {
        let (u, v) = (vertex(a)?, vertex(b)?);
        if u == v {
            fail!("--link needs two different units, and has {} twice", quoted(a));
        }
        let done = if graph.has_edge(u, v) { "were neighbours already" } else { "are now linked" };
        notices.push(format!("{} and {} {done}", quoted(a), quoted(b)));
        added.push((u, v));
    }
    rebuilt(graph, added)
}

/// The graph with every island joined to its nearest neighbour.
pub(crate) fn link_islands(
    graph: &Graph,
    shapes: Option<&Shapes>,
    notices: &mut Vec<String>,
) -> Result<Graph> {
    let added = bridges(graph, shapes);
    let left = graph.components().0.saturating_sub(added.len() + 1);
    let unplaced = || {
        sample(
            (0..graph.vertex_count()).filter(|&v| graph.position(v).is_none()).map(|v| graph.id(v)),
            5,
        )
    };
    if left > 0 && added.is_empty() {
        fail!(
            "--link-islands needs polygons or coordinates, and there are none for {}; use --link A,B",
            unplaced()
        );
    }
    if !added.is_empty() {
        let pairs = added.iter().map(|&(u, v)| format!("{} to {}", graph.id(u), graph.id(v)));
        notices.push(format!("linked {}: {}", plural(added.len(), "island"), sample(pairs, 200)));
    }
    if left > 0 {
        notices.push(format!(
            "left {} unlinked, with no position for {}",
            plural(left, "island"),
            unplaced()
        ));
    }
    rebuilt(graph, added)
}
