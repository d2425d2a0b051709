//! A generated map as GeoJSON, with columns that its graph does not hold.

use std::io::{self, Write};

use fcd_core::{Graph, Id};
use serde::ser::{Serialize, Serializer};

use super::geojson::{Feature, Geometry, listed_counts, write_collection};

/// A feature's properties, in order.
struct Properties<'a>(Vec<(&'a str, Option<Id<'a>>)>);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

/// Writes `id`, `population`, a column for each colour, and then `columns`. Each `outline` must run
/// anticlockwise, without repeating its first corner.
pub fn write_labelled_map<'a>(
    graph: &Graph,
    outline: impl Fn(usize) -> &'a [[f64; 2]],
    columns: &[(&str, Vec<Option<Id<'_>>>)],
    out: impl Write,
) -> io::Result<()> {
    let number = |value: u64| Some(Id::Number(value as i64));
    let features = (0..graph.vertex_count()).map(|v| {
        let mut row = vec![("id", Some(graph.id(v))), ("population", number(graph.size(v)))];
        let counts = listed_counts(graph, graph.counts(v).collect());
        row.extend(
            counts.into_iter().map(|(color, count)| (graph.color_name(color), number(count))),
        );
        row.extend(columns.iter().map(|(name, values)| (*name, values[v])));
        let ring = outline(v).iter().chain(outline(v).first()).copied().collect();
        Feature { properties: Properties(row), geometry: Some(Geometry::Polygon(vec![ring])) }
    });
    write_collection(out, None, features)
}
