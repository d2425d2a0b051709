//! A graph made again with small changes.

use fcd_core::Graph;

use crate::error::{Error, Result};
use crate::words::tidy;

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

pub(crate) fn color_names(graph: &Graph) -> impl Iterator<Item = &str> {
    (0..graph.color_count()).map(|color| graph.color_name(color))
}
