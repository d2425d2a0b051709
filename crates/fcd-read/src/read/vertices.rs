//! From the chosen columns to a validated graph.

use fcd_core::{Graph, GraphBuilder, Id};

use super::neighbors::edges_of_points;
use super::options::{Colors, Reader};
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::notes::Notes;
use crate::table::columns::{COORDINATES, Values};
use crate::table::ids::whole;
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::{Cell, Column};
use crate::words::quoted;

impl Reader {
    /// The layer's graph, and whether that has colours.
    pub(super) fn graph(
        &self,
        layer: &Layer,
        ids: &Column,
        notices: &mut Notes,
    ) -> Result<(Graph, bool)> {
        let table = &layer.table;
        let values = Values::new(table, ids, self.policy());
        let positions = values.positions(COORDINATES, notices);
        let edges = match &layer.edges {
            Some(edges) => edges,
            // A plan can be carried over to units whose neighbours are not known.
            None if self.plan_id.is_some() && positions.is_none() && layer.shapes.is_none() => {
                notices.no_edges();
                &Vec::new()
            }
            None => &edges_of_points(layer, ids, &values, positions.as_deref(), notices)?,
        };
        let mut builder = Graph::builder();
        let colored = self.add_vertices(&mut builder, layer, &values, notices)?;
        describe(&mut builder, layer, ids, positions);
        for &(u, v) in edges {
            builder.add_edge(u as usize, v as usize);
        }
        Ok((builder.build().map_err(Error::new)?, colored))
    }

    fn add_vertices(
        &self,
        builder: &mut GraphBuilder,
        layer: &Layer,
        values: &Values<'_>,
        notices: &mut Notes,
    ) -> Result<bool> {
        let table = &layer.table;
        let mut sums = Vec::new();
        let mut labels = None;
        match &self.colors {
            Colors::Counts(names) => {
                for name in names {
                    let sum = Sum::parse(table, name)?;
                    if builder.color(&sum.name) < sums.len() {
                        fail!("⟦counts⟧ names the column {} twice", quoted(&sum.name));
                    }
                    sums.push(sum);
                }
            }
            Colors::Labels(name) => labels = Some(require(table, name, Role::Labels)?),
            Colors::Unchosen => {
                let is_party =
                    |cell: Cell<'_>| !cell.is_blank() && !is_paint(cell, layer.shapes.is_some());
                let has_parties =
                    |column: &&Column| (0..table.rows).all(|row| is_party(column.get(row)));
                labels = table.find_any(&["color", "colour"]).filter(has_parties);
            }
        }
        let counts = values.counts(&sums, 0, notices)?;
        let mut labels = labels.map(|column| values.colors(column)).transpose()?;
        let size = self.size.as_ref().map(|name| Sum::parse(table, name)).transpose()?;
        let sizes = values.counts(size.as_slice(), 0, notices)?.pop();
        for row in 0..table.rows {
            let size = sizes.as_ref().map(|sizes| sizes[row]);
            if counts.is_empty() {
                let label = labels.as_mut().and_then(|labels| labels[row].take());
                let color = label.map(|label| (builder.color(&label), 1));
                builder.add_vertex(color, size.or(Some(1)));
            } else {
                builder.add_vertex(counts.iter().map(|column| column[row]).enumerate(), size);
            }
        }
        Ok(labels.is_some() || !counts.is_empty())
    }
}

/// Programs that draw keep a unit's paint in a column `color`: as a code, or on a map as a number.
fn is_paint(cell: Cell<'_>, is_map: bool) -> bool {
    let is_code = matches!(cell, Cell::Text(text) if ["#", "rgb", "hsl"].iter().any(|it| text.starts_with(it)));
    is_code || (is_map && cell.is_number())
}

/// Gives each vertex its id, and its stated position or else the centre of its shape.
pub(super) fn describe(
    builder: &mut GraphBuilder,
    layer: &Layer,
    ids: &Column,
    stated: Option<Vec<[f64; 2]>>,
) {
    for row in 0..layer.table.rows {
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
}
