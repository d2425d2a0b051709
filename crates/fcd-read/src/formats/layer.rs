//! What every format is read into, before any column is chosen.

use fcd_core::Graph;
use rustc_hash::FxHashSet;

use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::ids::{IdIndex, ids_of, unique_ids};
use crate::table::{Cell, Column, Table};
use crate::words::plural;
use crate::words::quoted;
use fcd_geo::{Edge, Shapes};

/// With more colours, zeros are left as gaps: they would take far more memory than the file.
const MOST_DENSE_COLORS: usize = 64;

#[derive(Default)]
pub(crate) struct Layer {
    pub(crate) table: Table,
    /// The column that the format itself uses to name units.
    pub(crate) id_column: Option<usize>,
    /// The column of some other file that this one says its ids are from.
    pub(crate) key_name: Option<String>,
    /// `None` if the format has no edges.
    pub(crate) edges: Option<Vec<Edge>>,
    pub(crate) shapes: Option<Shapes>,
    pub(crate) borders: Borders,
}

/// The `shared_perim` of a GerryChain graph's edges. Their ends are ids, so that a boundary with a
/// unit that is left out still counts as perimeter.
#[derive(Clone, Debug, Default)]
pub(crate) struct Borders {
    /// Two rows for each edge, with values of the table's first column.
    pub(crate) ends: Column,
    pub(crate) lengths: Column,
    pub(crate) count: usize,
}

impl Layer {
    /// A layer whose column 0 is `id`.
    pub(crate) fn with_ids() -> Result<Layer> {
        let mut layer = Layer::default();
        layer.id_column = Some(layer.table.column_number("id")?);
        Ok(layer)
    }

    /// A map whose features may have `ids` beside their properties.
    pub(crate) fn of_features(
        mut table: Table,
        mut ids: Column,
        shapes: Option<Shapes>,
    ) -> Result<Layer> {
        if ids.values().len() > 0 {
            // Programs number the features as they please, so a property `id` comes first.
            ids.name = if table.find_any(&["id"]).is_some() { "feature_id" } else { "id" }.into();
            table.add_column(ids)?;
        }
        Ok(Layer { table, shapes, ..Layer::default() })
    }

    /// An instance's graph, with the columns `id`, `size` and one for each colour.
    pub(crate) fn of_graph(graph: &Graph) -> Result<Layer> {
        let mut table = Table::default();
        table.add_column(ids_of(graph))?;
        let size = table.add_column(Column::named("size"))?;
        let is_dense = graph.color_count() <= MOST_DENSE_COLORS;
        for color in 0..graph.color_count() {
            table.add_column(Column::named(graph.color_name(color)))?;
        }
        for v in 0..graph.vertex_count() {
            table.set(size, Cell::Int(graph.size(v) as i64));
            let zeros = (0..graph.color_count()).take_while(|_| is_dense).map(|color| (color, 0));
            for (color, count) in zeros.chain(graph.counts(v)) {
                table.set(size + 1 + color, Cell::Int(count as i64));
            }
            table.end_row()?;
        }
        let edges = graph.edges().map(|(u, v)| (u as u32, v as u32)).collect();
        Ok(Layer { table, id_column: Some(0), edges: Some(edges), ..Layer::default() })
    }

    /// Checks and mends what only the whole map shows.
    pub(crate) fn prepare(&mut self, notices: &mut Notes) -> Result<()> {
        let mut remarks = Vec::new();
        self.shapes.iter_mut().try_for_each(|shapes| shapes.prepare(&mut remarks))?;
        for remark in remarks {
            notices.geometry(remark);
        }
        Ok(())
    }

    /// Drops the edges whose stated border has length 0, as between units that meet at a corner.
    pub(crate) fn drop_corners(&mut self) {
        let (Some(edges), Some(ids)) = (&mut self.edges, self.table.columns.first()) else {
            return;
        };
        if self.borders.count == 0 {
            return;
        }
        let index = IdIndex::of_column(ids, self.table.rows);
        let end = |place: usize| Some(index.find(self.borders.ends.get(place))? as u32);
        let empty = self
            .borders
            .lengths
            .entries()
            .filter(|(_, length)| matches!(length, Cell::Int(0) | Cell::Float(0.0)));
        let corners: FxHashSet<Edge> =
            empty.filter_map(|(edge, _)| end(2 * edge).zip(end(2 * edge + 1))).collect();
        edges.retain(|&(u, v)| !corners.contains(&(u, v)) && !corners.contains(&(v, u)));
    }

    /// Adds the units of another map.
    pub(crate) fn append(&mut self, other: &Layer) -> Result<()> {
        let (Some(ours), Some(theirs), None) = (&mut self.shapes, &other.shapes, &self.edges)
        else {
            fail!("⟦add_map⟧ needs polygons or points, in the input and in this file");
        };
        if !ours.shares_system_with(theirs) {
            fail!("its coordinate system is not the input's; save both in one");
        }
        ours.append(theirs);
        self.table.append(&other.table)
    }

    /// Sets the edges from ends that name values of column 0.
    pub(crate) fn connect(&mut self, ends: &NamedEdges, notices: &mut Notes) -> Result<()> {
        let index = unique_ids(&self.table, &self.table.columns[0])?;
        self.edges = Some(repair(ends.resolve(&index)?, ends.listing, notices));
        Ok(())
    }
}

/// How a file lists its edges.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Listing {
    /// Each edge once.
    #[default]
    Undirected,
    /// Each edge from both ends, or else it is one-way.
    Directed,
}

/// Edges whose ends are still ids.
#[derive(Default)]
pub(crate) struct NamedEdges {
    /// Two rows for each edge.
    pub(crate) ends: Column,
    pub(crate) count: usize,
    /// The line of each edge, where known.
    pub(crate) lines: Vec<usize>,
    pub(crate) listing: Listing,
    /// Whether the ends are the units' rows from 0, whatever their ids.
    pub(crate) by_row: bool,
}

impl NamedEdges {
    pub(crate) fn push(&mut self, from: Cell<'_>, to: Cell<'_>, line: usize) {
        self.ends.set(2 * self.count, from);
        self.ends.set(2 * self.count + 1, to);
        self.lines.push(line);
        self.count += 1;
    }

    pub(crate) fn resolve(&self, index: &IdIndex<'_>) -> Result<Vec<Edge>> {
        let end = |edge: usize, side: usize| {
            let id = self.ends.get(2 * edge + side);
            index.find(id).map(|row| row as u32).ok_or_else(|| {
                let error = Error::new(if id.is_blank() {
                    format!("edge {} lacks an end", edge + 1)
                } else {
                    format!("an edge ends at {}, but no unit has that id", quoted(id))
                });
                self.lines.get(edge).into_iter().fold(error, |error, &line| error.on_line(line))
            })
        };
        (0..self.count).map(|edge| Ok((end(edge, 0)?, end(edge, 1)?))).collect()
    }
}

/// Makes the edges those of a simple undirected graph, and says what that took.
pub(crate) fn repair(mut edges: Vec<Edge>, listing: Listing, notices: &mut Notes) -> Vec<Edge> {
    let listed = edges.len();
    edges.retain(|(u, v)| u != v);
    let loops = listed - edges.len();
    let proper = edges.len();
    let undirected = |&(u, v): &Edge| (u.min(v), u.max(v));
    edges.sort_unstable_by_key(|edge| (undirected(edge), edge.0));
    edges.dedup();
    let arcs = edges.len();
    edges.dedup_by_key(|edge| undirected(edge));
    let one_way = 2 * edges.len() - arcs;
    // A list that has every edge from both ends is tidy, whatever the format says.
    let repeats =
        proper - if listing == Listing::Directed || one_way == 0 { arcs } else { edges.len() };
    if listing == Listing::Directed && one_way > 0 {
        notices.one_way(plural(one_way, "one-way edge"));
    }
    if repeats > 0 {
        notices.repeated_edges(plural(repeats, "repeated edge"));
    }
    if loops > 0 {
        notices.loops(plural(loops, "edge"));
    }
    edges
}
