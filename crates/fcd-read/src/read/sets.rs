//! Sets of units: those that match a pattern, and communities.

use std::collections::BTreeMap;
use std::path::Path;

use fcd_core::VertexSet;
use fcd_geo::{Locator, Shapes};

use super::dataset::Dataset;
use super::exclude::rows_matching;
use super::plan::Coverage;
use crate::Assignment;
use crate::error::{Error, Result, fail};
use crate::notes::{Loss, Notes};
use crate::table::ids::ids_of;
use crate::table::labels::labels;
use crate::table::units::is_index;
use crate::table::{Column, Table};
use crate::words::{plural, quoted, sample};

/// Each community's rows of the input, by its name.
type Members = BTreeMap<String, Vec<usize>>;

impl Dataset {
    /// The vertices whose value in a column matches, as for `--include`.
    pub fn vertices_matching(&self, column: &str, pattern: &str) -> Result<Vec<usize>, Error> {
        let graph = self.graph();
        self.noting(&self.path, |_| {
            rows_matching(&self.table, &ids_of(graph), graph.vertex_count(), column, pattern)
        })
    }

    /// Reads polygons, each of which holds the units whose middle it holds, or rows `id,community`.
    pub fn read_communities(&self, path: &Path) -> Result<Vec<VertexSet>, Error> {
        self.noting(path, |notices| {
            let mut of_layer = Notes::default();
            let mut layer = self.with_units(|units| {
                self.reader.read_layer(path, &|id| units.knows(id), &mut of_layer)
            })?;
            layer.prepare(&mut of_layer)?;
            let mut members = match layer.shapes.as_ref().filter(|it| it.has_polygons()) {
                Some(polygons) => {
                    notices.adopt(of_layer, |note| note);
                    self.in_polygons(polygons, &layer.table)?
                }
                None => {
                    let column = layer.table.find("community")?.map(|it| &*it.name);
                    if column.is_none()
                        && layer.table.columns.iter().filter(|it| !is_index(it)).count() != 2
                    {
                        fail!("expected polygons, or the columns id and community");
                    }
                    self.in_rows(path, column, notices)?
                }
            };
            let names = Assignment::sorted_labels(members.keys().cloned().collect());
            let set = |name: String| {
                let rows = members.remove(&name).unwrap_or_default();
                VertexSet::new(name, rows.into_iter().filter_map(|row| self.vertex_of(row)))
            };
            let (empty, sets): (Vec<_>, Vec<_>) =
                names.into_iter().map(set).partition(|it| it.size(self.graph()) == 0);
            if sets.is_empty() {
                fail!("none of its communities holds anybody; are both files of one place?");
            }
            if !empty.is_empty() {
                let names = sample(empty.iter().map(|it| quoted(&it.name)), 8);
                let what = format!(
                    "nobody on the map is in {}, which would not count: {names}",
                    plural(empty.len(), "community")
                );
                notices.loss(
                    Loss::UnmatchedRows,
                    &self.reader.accepted,
                    &what,
                    "take those out, or use smaller units",
                )?;
            }
            Ok(sets)
        })
    }

    fn in_polygons(&self, polygons: &Shapes, table: &Table) -> Result<Members> {
        let whole = self.all_rows();
        let middle = |row| {
            whole.shapes.as_ref().and_then(|it| it.inner_point(row)).or(whole.graph().position(row))
        };
        let middles: Vec<_> = (0..whole.graph().vertex_count()).map(middle).collect();
        if middles.iter().all(Option::is_none) {
            fail!(
                "these are polygons, but the input has no polygons or coordinates to place in them"
            );
        }
        let names = polygon_names(table)?;
        let mut members: Members = names.iter().map(|name| (name.clone(), Vec::new())).collect();
        let holders = Locator::new(polygons, whole.shapes.as_ref())?.all_holders(&middles);
        for (row, holders) in holders.into_iter().enumerate() {
            for polygon in holders {
                members.entry(names[polygon].clone()).or_default().push(row);
            }
        }
        Ok(members)
    }

    fn in_rows(&self, path: &Path, column: Option<&str>, notices: &mut Notes) -> Result<Members> {
        let listed = self.open_listed(path, column, notices)?;
        let names = listed.districts()?;
        let mut members = Members::new();
        for (row, unit) in self.with_units(|units| listed.units(units, Coverage::Some, notices))? {
            if let Some(name) = &names[row] {
                members.entry(name.clone()).or_default().push(unit);
            }
        }
        let is_list = |name: &&String| crate::lists_labels(name, |part| members.contains_key(part));
        if let Some((row, name)) = names
            .iter()
            .enumerate()
            .find_map(|(row, name)| Some((row, name.as_ref().filter(is_list)?)))
        {
            let cause =
                format!("{} lists several communities; give the unit a row for each", quoted(name));
            return Err(Error::new(cause).at(listed.line(row), None));
        }
        Ok(members)
    }
}

/// From the column `community` or `name`, or the only one, or else the polygons' numbers. Polygons of one
/// name are one community.
fn polygon_names(table: &Table) -> Result<Vec<String>> {
    let others: Vec<&Column> = table.columns.iter().filter(|column| !is_index(column)).collect();
    let only = others.first().copied().filter(|_| others.len() == 1);
    let Some(column) = table.find("community")?.or(table.find("name")?).or(only) else {
        return Ok((1..=table.rows).map(|number| number.to_string()).collect());
    };
    let named = |(name, number): (Option<String>, usize)| {
        name.ok_or_else(|| {
            Error::new(format!(
                "feature {number} has no {}; name it, or take it out",
                quoted(&column.name)
            ))
        })
    };
    labels(column, table.rows, &table.lines)?.into_iter().zip(1..).map(named).collect()
}
