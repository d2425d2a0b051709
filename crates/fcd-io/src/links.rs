//! Edges that the user adds to join islands.

use fcd_core::Graph;

use crate::error::{Error, Result, fail};
use crate::geometry::{Shapes, bridges};
use crate::ids::IdIndex;
use crate::labels::color_names;
use crate::table::Cell;
use crate::words::{quoted, tidy};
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

/// The graph with more edges, and with tidy names for its colours.
pub(crate) fn rebuilt(graph: &Graph, added: Vec<(usize, usize)>) -> Result<Graph> {
    let mut builder = Graph::builder();
    let colors: Vec<usize> = color_names(graph).map(|name| builder.color(&tidy(name))).collect();
    for v in 0..graph.vertex_count() {
        builder
            .add_vertex(graph.counts(v).map(|(c, count)| (colors[c], count)), Some(graph.size(v)));
        graph.given_id(v).into_iter().for_each(|id| builder.set_id(v, id));
        graph.position(v).into_iter().for_each(|position| builder.set_position(v, position));
    }
    graph.edges().chain(added).for_each(|(u, v)| builder.add_edge(u, v));
    builder.build().map_err(Error::new)
}
