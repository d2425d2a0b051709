//! Areas and lengths as a GerryChain graph states them.

use fcd_core::Outlines;

use crate::DecimalMark;
use crate::formats::layer::Borders;
use crate::table::ids::IdIndex;
use crate::table::numbers::Number;
use crate::table::{Cell, Column, Table};
use crate::words::plural;
use crate::words::quoted;

/// In square degrees the United States covers about 1,100. In metres or feet, no town is this small.
const MOST_SQUARE_DEGREES: f64 = 1500.0;

impl Borders {
    /// `None` if the graph states no geometry or, with a caveat, too little of it or in degrees.
    pub(super) fn outlines(&self, table: &Table, caveats: &mut Vec<String>) -> Option<Outlines> {
        let named = |name: &str| table.columns.iter().find(|column| column.name == name);
        let areas = named("area")?;
        let outer = named("boundary_perim");
        if self.count == 0 {
            return None;
        }
        let outlines = self.combine(table, areas, outer);
        outlines.map_err(|why| caveats.push(format!("shapes are not scored, since {why}"))).ok()
    }

    fn combine(
        &self,
        table: &Table,
        areas: &Column,
        outer: Option<&Column>,
    ) -> Result<Outlines, String> {
        let ids = &table.columns[0];
        let rows = 0..table.rows;
        let outer = outer.ok_or("no node has a \"boundary_perim\"")?;
        let read = |column: &Column, row: usize| {
            let name = quoted(&column.name);
            let id = ids.get(row);
            length(column.get(row))
                .ok_or_else(|| format!("node {} has no usable {name}", quoted(id)))
        };
        let areas: Vec<f64> = rows.clone().map(|row| read(areas, row)).collect::<Result<_, _>>()?;
        let fractional = areas.iter().any(|area| area.fract() != 0.0);
        if fractional && areas.iter().sum::<f64>() < MOST_SQUARE_DEGREES {
            return Err("\"area\" and \"shared_perim\" look like degrees, which stretch shapes from east to \
                        west; polygons give true scores"
                .into());
        }
        let outer =
            rows.map(|row| if outer.get(row).is_blank() { Ok(0.0) } else { read(outer, row) });
        let mut perimeters: Vec<f64> = outer.collect::<Result<_, _>>()?;

        let index = IdIndex::of_column(ids, table.rows);
        let mut edges = Vec::new();
        for edge in 0..self.count {
            let ends = [0, 1].map(|end| self.ends.get(2 * edge + end));
            let mut known = ends.map(|id| index.find(id).ok_or_else(|| id.to_string()));
            known.sort();
            edges.push((known, length(self.lengths.get(edge))));
        }
        // Adjacency lists have each edge twice. One that states a length is kept.
        edges.sort_by(|a, b| (&a.0, a.1.is_none()).cmp(&(&b.0, b.1.is_none())));
        edges.dedup_by(|a, b| a.0 == b.0);
        edges.retain(|([u, v], _)| u != v);
        // A link across water has no length. Between units that lie inland, one is missing.
        let is_inland = |unit: &usize| perimeters[*unit] == 0.0;
        let gaps = edges.iter().filter(|it| it.1.is_none() && it.0.iter().flatten().all(is_inland));
        if let missing @ 1.. = gaps.count() {
            return Err(format!("\"shared_perim\" is missing from {}", plural(missing, "edge")));
        }
        let mut shared = Vec::new();
        for (ends, length) in &edges {
            let length = length.unwrap_or(0.0);
            for &unit in ends.iter().flatten() {
                perimeters[unit] += length;
            }
            if let [Ok(u), Ok(v)] = *ends {
                shared.push((u, v, length));
            }
        }
        Ok(Outlines::new(areas, perimeters, shared))
    }
}

/// GerryChain finds `boundary_perim` by subtraction, so it can fall a little below 0.
fn length(cell: Cell<'_>) -> Option<f64> {
    let value = match cell {
        Cell::Float(value) => value,
        _ => Number::of(cell, DecimalMark::Point)?.value,
    };
    value.is_finite().then_some(value.max(0.0))
}
