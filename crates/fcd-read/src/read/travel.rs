//! Times or distances by road: a column for each district, or rows `id,district,value`.

use std::collections::BTreeMap;
use std::path::Path;

use fcd_core::{Distance, Travel};

use super::dataset::Dataset;
use super::plan::{Coverage, Listed};
use crate::error::{Error, Result, fail};
use crate::table::columns::Values;
use crate::table::labels::{Spellings, labels};
use crate::table::units::is_index;
use crate::table::{Column, Table};
use crate::words::{plural, quoted, sample, tidy};

const FORMS: &str =
    "expected a column id and one for each district, or the columns id, district and value";

/// One cell of the table: its row, its district and its value.
type Entry = (usize, String, Option<Distance>);

impl Dataset {
    /// The districts get their `spellings`. A unit that has neither a size nor any value is 0 from each.
    pub fn read_travel(
        &self,
        path: &Path,
        spellings: &mut Spellings,
    ) -> Result<Vec<Travel>, Error> {
        self.noting(path, |notices| {
            let table = self
                .with_units(|units| self.reader.read_layer(path, &|id| units.knows(id), notices))?
                .table;
            let district = table.find("district")?;
            let mut columns: Vec<&Column> =
                table.columns.iter().filter(|it| !is_index(it)).collect();
            columns.retain(|&it| district.is_none_or(|district| !std::ptr::eq(it, district)));
            // A matrix from pandas has its ids in a first column without a name.
            let has_names = |it: &&Column| self.with_units(|units| units.has_key_named(&it.name));
            let named = table.find("id")?.or(columns.iter().copied().find(has_names));
            let Some(ids) = named.or(table.columns.first()) else { fail!("{FORMS}") };
            columns.retain(|&it| !std::ptr::eq(it, ids));
            let mut vertex_of = vec![None; table.rows];
            for (row, unit) in self.with_units(|units| {
                Listed::of_ids(&table, ids).units(units, Coverage::Some, notices)
            })? {
                vertex_of[row] = self.vertex_of(unit);
            }
            let graph = self.graph();
            let mut cells: BTreeMap<String, Vec<Option<Option<Distance>>>> = BTreeMap::new();
            for (row, label, value) in entries(
                &table,
                &Values::new(&table, ids, self.reader.policy()),
                district,
                &columns,
            )? {
                let own = cells
                    .entry(spellings.spell(label))
                    .or_insert_with(|| vec![None; graph.vertex_count()]);
                if vertex_of[row]
                    .is_some_and(|v| own[v].replace(value).is_some_and(|first| first != value))
                {
                    let cause = format!(
                        "the unit {} has two values for one district; {FORMS}",
                        quoted(ids.get(row))
                    );
                    return Err(Error::new(cause).at(table.lines.get(row).copied(), None));
                }
            }
            let lacks_all = |v: usize| cells.values().all(|own| own[v].flatten().is_none());
            let lacking: Vec<bool> = (0..graph.vertex_count()).map(lacks_all).collect();
            let lost: Vec<usize> =
                (0..lacking.len()).filter(|&v| lacking[v] && graph.size(v) > 0).collect();
            if !lost.is_empty() || cells.is_empty() {
                let ids = sample(lost.iter().map(|&v| quoted(graph.id(v))), 5);
                fail!("it has no value at all for {}: {ids}; {FORMS}", plural(lost.len(), "unit"));
            }
            let travel = |(label, own): (String, Vec<Option<Option<Distance>>>)| {
                let value = |(cell, &lacks): (Option<_>, &bool)| {
                    if lacks { Some(Distance::default()) } else { cell.flatten() }
                };
                Travel::new(label, Vec::from_iter(own.into_iter().zip(&lacking).map(value)))
            };
            Ok(cells.into_iter().map(travel).collect())
        })
    }
}

fn entries(
    table: &Table,
    values: &Values<'_>,
    district: Option<&Column>,
    columns: &[&Column],
) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let Some(district) = district else {
        for column in columns {
            let label = tidy(&column.name);
            entries.extend(
                values
                    .lengths(column)?
                    .into_iter()
                    .enumerate()
                    .map(|(row, value)| (row, label.clone(), value)),
            );
        }
        return Ok(entries);
    };
    let only = columns.first().copied().filter(|_| columns.len() == 1);
    let Some(column) = only.or(table.find("value")?) else { fail!("{FORMS}") };
    let districts = labels(district, table.rows, &table.lines)?;
    for (row, (label, value)) in districts.into_iter().zip(values.lengths(column)?).enumerate() {
        match label {
            Some(label) => entries.push((row, label, value)),
            None if value.is_none() => {}
            None => {
                return Err(
                    Error::new("the value has no district").at(table.lines.get(row).copied(), None)
                );
            }
        }
    }
    Ok(entries)
}
