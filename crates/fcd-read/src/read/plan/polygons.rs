//! Plans that are polygons of districts. Each unit goes to the one that holds a point inside it.

use super::Labels;
use crate::error::{Result, fail};
use crate::formats::layer::Layer;
use crate::read::Dataset;
use crate::read::labels::label;
use crate::table::ids::identifies;
use crate::table::keys::{self, Evidence, Foreign};
use crate::table::roles::{Role, require};
use crate::table::units::is_index;
use crate::table::{Column, Table};
use crate::words::{plural, quoted, sample};
use fcd_geo::Locator;

impl Dataset {
    /// The label of each row of the input. `None` if the layer is a map of units, which go by their ids.
    pub(super) fn place_in_polygons(
        &self,
        layer: &mut Layer,
        column: Option<&str>,
        notices: &mut Vec<String>,
    ) -> Result<Option<Labels>> {
        let whole = self.all_rows();
        let graph = whole.graph();
        let table = &layer.table;
        let has_fewer = table.rows < graph.vertex_count();
        let Some(polygons) = layer.shapes.as_mut().filter(|it| has_fewer && it.has_polygons())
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
        polygons.prepare(notices)?;
        let locator = Locator::new(polygons, whole.shapes.as_ref())?;
        let mut labels = Vec::new();
        let mut outside = Vec::new();
        for row in 0..graph.vertex_count() {
            let inner = whole.shapes.as_ref().and_then(|shapes| shapes.inner_point(row));
            let holders =
                inner.or(graph.position(row)).map_or(Vec::new(), |it| locator.holders(it));
            let mut found: Vec<_> =
                holders.into_iter().filter_map(|it| label(names.get(it))).collect();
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
        let name = quoted(&names.name);
        notices.push(format!("placed each unit, whole, in the polygon that holds its middle, and named that by {name}"));
        if !outside.is_empty() {
            notices.push(format!(
                "no polygon holds {}: {}",
                plural(outside.len(), "unit"),
                sample(&outside, 10)
            ));
        }
        Ok(Some(labels))
    }

    fn has_ids_in(&self, table: &Table) -> bool {
        let foreign = Foreign { columns: table.columns.iter().collect(), ..Foreign::default() };
        self.with_units(|units| {
            let reading = keys::choose(units, &foreign, &mut Vec::new());
            reading.is_ok_and(|it| it.is_some_and(|it| it.fits && it.evidence >= Evidence::Ids))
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
