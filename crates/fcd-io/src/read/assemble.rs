//! From a layer and the reader's choices to a validated graph.

use std::path::Path;

use fcd_core::{Graph, GraphBuilder, Id};

use super::options::Colors;
use crate::error::{Error, Result, fail, within};
use crate::formats::layer::{Layer, NamedEdges, repair};
use crate::formats::{self, delimited};
use crate::geometry::{self, Shapes};
use crate::table::columns::Values;
use crate::table::ids::{IdIndex, identifies, unique_ids, whole};
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::{Cell, Column, Table, join};
use crate::text::{decode, read_bytes};
use crate::words::quoted;
use crate::{Reader, plural, sample};

impl Reader {
    /// Completes the layer from the other files, and returns its graph and whether that has colours.
    pub(crate) fn assemble(
        &self,
        path: &Path,
        layer: &mut Layer,
        notices: &mut Vec<String>,
    ) -> Result<(Graph, bool)> {
        let mut ids = within(path, notices, |notices| self.ids(layer, notices))?;
        if let Some(file) = &self.edges {
            within(file, notices, |notices| self.add_edges(file, layer, &mut ids, notices))?;
        }
        for file in &self.joins {
            within(file, notices, |notices| {
                let bytes = read_bytes(file)?;
                let extra = delimited::table(&decode(&bytes, self.encoding()?, notices)?, notices)?;
                join::join(&mut layer.table, ids.as_ref(), &extra, self.join_id.as_deref(), notices)
            })?;
        }
        let ids = ids.unwrap_or_else(|| Column::row_numbers(layer.table.rows));
        within(path, notices, |notices| {
            if let Some(shapes) = layer.shapes.as_mut().filter(|shapes| shapes.has_polygons())
                && layer.edges.is_none()
            {
                layer.edges = Some(geometry::neighbors(shapes, self.adjacency, self.snap));
                report_flaws(shapes, &ids, notices);
            }
            self.graph(layer, &ids, notices)
        })
    }

    /// The chosen column, or the format's own ids, or a column `id`.
    fn ids(&self, layer: &Layer, notices: &mut Vec<String>) -> Result<Option<Column>> {
        let table = &layer.table;
        let column = match (&self.id, layer.id_column) {
            (Some(name), _) => require(table, name, Role::Ids)?,
            (None, Some(own)) => return Ok(Some(table.columns[own].clone())),
            (None, None) => match table.find_any(&["id"]) {
                Some(column) => column,
                None => return Ok(None),
            },
        };
        match unique_ids(table, column) {
            Ok(_) => Ok(Some(column.clone())),
            // Polygons find their neighbours without ids.
            Err(flaw) if self.id.is_none() && layer.shapes.is_some() => {
                notices.push(format!("{flaw}, so units go by their number, from 0"));
                Ok(None)
            }
            Err(flaw) => Err(flaw),
        }
    }

    /// The ends may be values of any column that tells the units apart. Units without ids get it.
    fn add_edges(
        &self,
        file: &Path,
        layer: &mut Layer,
        ids: &mut Option<Column>,
        notices: &mut Vec<String>,
    ) -> Result<()> {
        let table = &layer.table;
        let others = table.columns.iter().filter(|column| identifies(column, table.rows));
        let keys: Vec<&Column> = ids.iter().chain(others.take(32)).collect();
        let indexes: Vec<_> = keys.iter().map(|key| IdIndex::of_column(key, table.rows)).collect();
        let bytes = read_bytes(file)?;
        let text = decode(&bytes, self.encoding()?, notices)?;
        let is_id = |cell: Cell<'_>| indexes.iter().any(|index| index.find(cell).is_some());
        let named = formats::parse_edges(file, &text, is_id, notices)?;
        let Some(best) = best_key(&indexes, &named) else {
            let first = table.columns.first().map(|column| unique_ids(table, column).err());
            let flaw = first.flatten().map_or(String::new(), |flaw| format!(": {flaw}"));
            fail!("the edges need a column with an id for each unit, and the input has none{flaw}");
        };
        let edges = repair(named.resolve(&indexes[best])?, named.listing, notices);
        if edges.is_empty() {
            notices.push("the file lists no edges".into());
        }
        if best > 0 {
            notices.push(format!("matched the edges to the column {}", quoted(&keys[best].name)));
        }
        *ids = Some(ids.as_ref().unwrap_or(keys[best]).clone());
        layer.edges = Some(edges);
        Ok(())
    }

    fn graph(
        &self,
        layer: &Layer,
        ids: &Column,
        notices: &mut Vec<String>,
    ) -> Result<(Graph, bool)> {
        let table = &layer.table;
        let Some(edges) = &layer.edges else {
            let units = plural(table.rows, "unit");
            fail!(
                "the file has {units}, but no edges or polygons; add --edges FILE, or give a map and --join this file"
            );
        };
        let values = Values::new(table, ids, self.decimal_mark, self.missing_as_zero);
        let mut builder = Graph::builder();
        let colored = self.add_vertices(&mut builder, table, &values, notices)?;
        let stated = values.positions(notices);
        for row in 0..table.rows {
            match whole(ids.get(row)) {
                Cell::Int(number) => builder.set_id(row, Id::Number(number)),
                Cell::Text(text) => builder.set_id(row, Id::Text(text)),
                other => builder.set_id(row, Id::Text(&other.to_string())),
            }
            let center = || layer.shapes.as_ref()?.center(row);
            if let Some(position) = stated.as_ref().map(|stated| stated[row]).or_else(center) {
                builder.set_position(row, position);
            }
        }
        edges.iter().for_each(|&(u, v)| builder.add_edge(u as usize, v as usize));
        Ok((builder.build().map_err(Error::new)?, colored))
    }

    fn add_vertices(
        &self,
        builder: &mut GraphBuilder,
        table: &Table,
        values: &Values<'_>,
        notices: &mut Vec<String>,
    ) -> Result<bool> {
        let mut counts = Vec::new();
        let mut labels = None;
        match &self.colors {
            Colors::Counts(names) => {
                for name in names {
                    let sum = Sum::parse(table, name)?;
                    if builder.color(&sum.name) < counts.len() {
                        fail!("--counts names the column {} twice", quoted(&sum.name));
                    }
                    counts.push(values.counts(&sum, notices)?);
                }
            }
            Colors::Labels(name) => labels = Some(require(table, name, Role::Labels)?),
            Colors::Unchosen => {
                let complete =
                    |column: &&Column| (0..table.rows).all(|row| !column.get(row).is_blank());
                labels = table.find_any(&["color", "colour"]).filter(complete);
            }
        }
        let size = self.size.as_ref().map(|name| Sum::parse(table, name)).transpose()?;
        let sizes = size.map(|sum| values.counts(&sum, notices)).transpose()?;
        for row in 0..table.rows {
            let size = sizes.as_ref().map(|sizes| sizes[row]);
            if counts.is_empty() {
                let label = labels.map(|column| values.label(column, row)).transpose()?.flatten();
                let color = label.map(|label| (builder.color(&label), 1));
                builder.add_vertex(color, size.or(Some(1)));
            } else {
                builder.add_vertex(counts.iter().map(|column| column[row]).enumerate(), size);
            }
        }
        Ok(labels.is_some() || !counts.is_empty())
    }
}

/// The first of the indexes that knows the most ends.
fn best_key(indexes: &[IdIndex<'_>], edges: &NamedEdges) -> Option<usize> {
    let unknown =
        |index: &IdIndex<'_>| edges.ends.values().filter(|&end| index.find(end).is_none()).count();
    if unknown(indexes.first()?) == 0 {
        return Some(0);
    }
    (0..indexes.len()).min_by_key(|&key| unknown(&indexes[key]))
}

fn report_flaws(shapes: &mut Shapes, ids: &Column, notices: &mut Vec<String>) {
    shapes.flaws.sort_unstable();
    shapes.flaws.dedup();
    for same in shapes.flaws.chunk_by(|a, b| a.0 == b.0) {
        let listed = sample(same.iter().map(|&(_, unit)| ids.get(unit)), 20);
        notices.push(format!(
            "{} with {}: {listed}",
            plural(same.len(), "unit"),
            same[0].0.words()
        ));
    }
}
