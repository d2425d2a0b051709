//! From the chosen columns to a validated graph.

use fcd_core::{Graph, GraphBuilder, Id};

use super::neighbors::edges_of_points;
use super::options::{Colors, Reader};
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::table::columns::{COORDINATES, Values};
use crate::table::ids::whole;
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::{Cell, Column, Table};
use crate::words::quoted;

impl Reader {
    /// The layer's graph, and whether that has colours.
    pub(super) fn graph(
        &self,
        layer: &Layer,
        ids: &Column,
        notices: &mut Vec<String>,
    ) -> Result<(Graph, bool)> {
        let table = &layer.table;
        let values = Values::new(table, ids, self.decimal_mark, self.missing_as_zero);
        let positions = values.positions(COORDINATES, notices);
        let edges = match &layer.edges {
            Some(edges) => edges,
            None => &edges_of_points(layer, ids, &values, positions.as_deref(), notices)?,
        };
        let mut builder = Graph::builder();
        let colored = self.add_vertices(&mut builder, table, &values, notices)?;
        describe(&mut builder, layer, ids, positions);
        for &(u, v) in edges {
            builder.add_edge(u as usize, v as usize);
        }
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
                        fail!("⟦counts⟧ names the column {} twice", quoted(&sum.name));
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
