//! The columns and small tables that rules are stated in.

use std::path::Path;

use fcd_core::Site;
use rustc_hash::FxHashSet;

use super::dataset::Dataset;
use super::labels::{label, report_lookalikes};
use super::plan::Coverage;
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::table::columns::Values;
use crate::table::ids::ids_of;
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::{Column, loose_name};
use crate::words::{printable, quoted, sample};
use fcd_geo::Point;

/// A district's line and label, its number in each column that was asked for, and its site.
type DistrictRow<const N: usize> = (usize, String, [Option<u64>; N], Option<Site>);

impl Dataset {
    /// Each vertex's count in a column or a sum of columns, read as `--counts` reads it.
    pub fn counts_in(&self, expression: &str) -> Result<Vec<u64>, Error> {
        let ids = ids_of(&self.draft.graph);
        let reader = &self.reader;
        let values = Values::new(&self.table, &ids, reader.decimal_mark, reader.missing_as_zero);
        self.noting(&self.path, |notices| {
            values.counts(&Sum::parse(&self.table, expression)?, notices)
        })
    }

    /// Each vertex's label in a column, or `None` where it is blank.
    pub fn labels_in(&self, column: &str) -> Result<Vec<Option<String>>, Error> {
        let column =
            require(&self.table, column, Role::Labels).map_err(|e| e.in_file(&self.path))?;
        Ok((0..self.table.rows).map(|row| label(column.get(row))).collect())
    }

    /// The vertex, district and line of each row of a table `id,district`. A unit may have any
    /// number of rows.
    pub fn read_pairs(&self, path: impl AsRef<Path>) -> Result<Vec<(usize, String, usize)>, Error> {
        let path = path.as_ref();
        self.noting(path, |notices| {
            let listed = self.open_listed(path, notices)?;
            let mut pairs = Vec::new();
            for (row, unit) in
                self.with_units(|units| listed.units(units, Coverage::Some, notices))?
            {
                let id = quoted(self.all_rows().graph().id(unit));
                let line = listed.line(row);
                let cause = match (self.vertex_of(unit), listed.district(row)) {
                    (Some(v), Some(district)) => {
                        pairs.push((v, district, line.unwrap_or(row + 1)));
                        continue;
                    }
                    (None, _) => format!("{} leaves out the unit {id}", self.reader.filter_name()),
                    (_, None) => format!("the unit {id} has no district"),
                };
                return Err(Error::new(cause).at(line, None));
            }
            Ok(pairs)
        })
    }

    /// Reads a table with a column `district`, and points or at least one of these columns of whole
    /// numbers. Rows of a file without lines are numbered from 1. With sites come the units'
    /// coordinates that go with them.
    pub fn read_districts<const N: usize>(
        &self,
        path: &Path,
        names: [&str; N],
    ) -> Result<(Vec<DistrictRow<N>>, Vec<Point>), Error> {
        self.noting(path, |notices| {
            let Layer { table, shapes, .. } = self.reader.read_layer(path, &|_| false, notices)?;
            let name_of = |column: &Column| loose_name(&column.name).replace([' ', '-'], "_");
            let find = |name: &str| {
                let mut named = table.columns.iter().filter(|column| name_of(column) == name);
                match (named.next(), named.next()) {
                    (_, Some(_)) => fail!("there are two columns {name}"),
                    (only, None) => Ok(only),
                }
            };
            let columns: Vec<_> = names.into_iter().map(find).collect::<Result<_>>()?;
            let known = format!("{}, or lon and lat", names.join(", "));
            let misfit = || {
                let found = sample(table.columns.iter().map(|column| &column.name), 20);
                Error::new(format!(
                    "expected a column district, and one of {known}; it has {found}"
                ))
            };
            let labels = find("district")?.ok_or_else(misfit)?;
            let mut values = Values::new(&table, labels, self.reader.decimal_mark, false);
            values.noun = "district";
            let points = self.points_in(&values, table.rows, shapes.as_ref())?;
            let mut used: Vec<&Column> = columns.iter().flatten().copied().collect();
            if used.is_empty() && points.is_none() {
                return Err(misfit());
            }
            used.extend(points.iter().flat_map(|points| &points.columns).chain([&labels]));
            let others =
                table.columns.iter().filter(|&it| !used.iter().any(|&own| std::ptr::eq(own, it)));
            for other in others.filter(|column| column.values().len() > 0) {
                notices.push(format!(
                    "the column {} is no rule; those are {known}",
                    quoted(&other.name)
                ));
            }
            let read = |column: Option<&Column>| column.map(|it| values.limits(it)).transpose();
            let numbers: Vec<_> = columns.into_iter().map(read).collect::<Result<_>>()?;
            let head = |row: usize| {
                let line = table.lines.get(row).copied().unwrap_or(row + 1);
                (line, label(labels.get(row)).unwrap_or_default())
            };
            let heads: Vec<_> = (0..table.rows).map(head).collect();
            let (sites, positions) = match &points {
                Some(points) => self.place_sites(points, &heads, notices)?,
                None => (vec![None; table.rows], Vec::new()),
            };
            let row = |(row, (line, label)): (usize, (usize, String))| {
                let own = std::array::from_fn(|index| numbers[index].as_ref()?[row]);
                (line, label, own, sites[row])
            };
            Ok((heads.into_iter().enumerate().map(row).collect(), positions))
        })
    }

    /// Leaves a notice for labels that may have been meant as one.
    pub fn note_lookalike_districts(&self, labels: &[String]) {
        let mut notices = Vec::new();
        report_lookalikes(labels.iter().map(String::as_str), "districts", &mut notices);
        let known: FxHashSet<&str> = labels.iter().map(String::as_str).collect();
        notices.extend(labels.iter().find_map(|label| {
            let mut parts = label.split([',', ';', '|', '/']).map(str::trim);
            let part = parts.find(|part| part != label && known.contains(part))?;
            Some(format!(
                "{} and {} look alike, but count as two districts; a unit with a choice takes a row for each",
                quoted(part),
                quoted(label)
            ))
        }));
        self.notices.extend(notices.iter().map(|notice| printable(notice).into_owned()).collect());
    }
}
