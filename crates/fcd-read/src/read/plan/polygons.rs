//! Plans that are polygons of districts. Each unit goes to the one that holds a point inside it.

use super::Stated;
use super::unassigned::is_mark;
use crate::error::{Result, fail};
use crate::formats::layer::Layer;
use crate::notes::Notes;
use crate::read::Dataset;
use crate::table::ids::identifies;
use crate::table::keys::{self, Evidence, Foreign};
use crate::table::labels::labels;
use crate::table::roles::{Role, require};
use crate::table::units::is_index;
use crate::table::{Column, Table};
use crate::words::{plural, quoted, sample};
use fcd_geo::Locator;
use rustc_hash::FxHashSet;

impl Dataset {
    /// `None` if the layer is a map of units, which go by their ids.
    pub(super) fn place_in_polygons(
        &self,
        layer: &mut Layer,
        column: Option<&str>,
        notices: &mut Notes,
    ) -> Result<Option<Stated>> {
        let whole = self.all_rows();
        let graph = whole.graph();
        layer.prepare(notices)?;
        let table = &layer.table;
        let has_fewer = table.rows < graph.vertex_count();
        let Some(polygons) = layer.shapes.as_ref().filter(|it| has_fewer && it.has_polygons())
        else {
            return Ok(None);
        };
        let names = district_column(table, column);
        let is_one_each = names.as_ref().is_ok_and(|names| identifies(names, table.rows));
        let has_places = (0..graph.vertex_count()).any(|v| graph.position(v).is_some());
        if !is_one_each && (self.has_ids_in(table) || !has_places) {
            return Ok(None);
        }
        let names = names?;
        if !has_places {
            fail!(
                "this plan is polygons of districts, but the input has no polygons or coordinates to place in them"
            );
        }
        let districts = labels(names, table.rows, &table.lines)?;
        let locator = Locator::new(polygons, whole.shapes.as_ref())?;
        let mut labels = Vec::new();
        let mut outside = Vec::new();
        for row in 0..graph.vertex_count() {
            let inner = whole.shapes.as_ref().and_then(|shapes| shapes.inner_point(row));
            let holders =
                inner.or(graph.position(row)).map_or(Vec::new(), |it| locator.holders(it));
            let mut found: Vec<_> =
                holders.into_iter().filter_map(|it| districts[it].clone()).collect();
            found.sort();
            found.dedup();
            if let [first, second, ..] = &found[..] {
                let [id, first, second] = [&graph.id(row).to_string(), first, second].map(quoted);
                fail!("the unit {id} lies in two districts, {first} and {second}");
            }
            outside
                .extend((found.is_empty() && self.vertex_of(row).is_some()).then(|| graph.id(row)));
            labels.push(found.pop());
        }
        notices.placed(quoted(&names.name));
        if !outside.is_empty() {
            notices.unplaced(plural(outside.len(), "unit"), sample(&outside, 10));
        }
        // A district that lies on the map does not vanish for being small.
        let used: FxHashSet<&String> = labels.iter().flatten().collect();
        let is_unused = |label: &String| !used.contains(label) && !is_mark(label);
        let unused: Vec<usize> =
            (0..table.rows).filter(|&row| districts[row].as_ref().is_some_and(is_unused)).collect();
        let mut empty = Vec::new();
        if let Some(map) = self.polygons_for(self.graph()).filter(|_| !unused.is_empty()) {
            let pieces = Locator::new(&polygons.select(&unused), Some(map))?
                .pieces(map, self.graph().vertex_count());
            let on_map = unused.iter().zip(pieces).filter(|(_, units)| !units.is_empty());
            empty.extend(on_map.filter_map(|(&row, _)| districts[row].clone()));
        }
        for label in &empty {
            notices.empty_district(quoted(label));
        }
        Ok(Some(Stated::Placed(labels, empty)))
    }

    fn has_ids_in(&self, table: &Table) -> bool {
        let foreign = Foreign { columns: table.columns.iter().collect(), ..Foreign::default() };
        self.with_units(|units| {
            let reading = keys::choose(units, &foreign);
            reading.is_ok_and(|it| it.is_some_and(|it| it.evidence >= Evidence::Ids))
        })
    }
}

/// The one that is named, or else the only one.
fn district_column<'a>(table: &'a Table, name: Option<&str>) -> Result<&'a Column> {
    let others: Vec<&Column> = table.columns.iter().filter(|column| !is_index(column)).collect();
    match (name, &others[..]) {
        (None, &[only]) => Ok(only),
        _ => require(table, name.unwrap_or("district"), Role::Labels),
    }
}
