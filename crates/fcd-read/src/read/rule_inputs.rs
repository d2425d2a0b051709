//! The columns and small tables that rules are stated in.

use std::collections::BTreeMap;
use std::path::Path;

use fcd_core::Site;

use super::dataset::Dataset;
use super::plan::Coverage;
use crate::error::{Error, Result, fail};
use crate::formats::layer::Layer;
use crate::table::columns::Values;
use crate::table::ids::ids_of;
use crate::table::labels::{label, labels};
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::units::is_index;
use crate::table::{Column, loose_name, totals};
use crate::words::{quoted, sample};
use fcd_geo::Point;

/// A column with one of these in its name was most likely meant as a limit.
const SIZE_WORDS: [&str; 7] = ["cap", "max", "min", "size", "seat", "limit", "places"];

/// A district's line and label, its number in each column that was asked for, and its site.
type DistrictRow<const N: usize> = (usize, String, [Option<u64>; N], Option<Site>);

impl Dataset {
    /// Each vertex's count in a column or a sum of columns, read as `--counts` reads it.
    pub fn counts_in(&self, expression: &str) -> Result<Vec<u64>, Error> {
        let ids = ids_of(&self.draft.graph);
        let values = Values::new(&self.table, &ids, self.reader.policy());
        self.noting(&self.path, |notices| {
            let sum = Sum::parse(&self.table, expression)?;
            Ok(values.counts(&[sum], self.graph().total_size(), notices)?.remove(0))
        })
    }

    /// The two sides of `NAME=COLUMNS`, unless the `=` is part of a column's own name.
    pub fn given_name<'a>(&self, expression: &'a str) -> Option<(&'a str, &'a str)> {
        let (name, columns) = expression.split_once('=')?;
        let is_own = self.leaf_columns().chain(self.columns()).any(|column| {
            column.contains('=') && expression.contains(column) && !columns.contains(column)
        });
        (!is_own && !name.trim().is_empty()).then(|| (name.trim(), columns.trim()))
    }

    /// The rows of a table with the columns `code` and `name`, or with any two.
    pub fn read_names(&self, path: &Path) -> Result<Vec<(String, String)>, Error> {
        self.noting(path, |notices| {
            let table = self.reader.read_layer(path, &|_| false, notices)?.table;
            let others = Vec::from_iter(table.columns.iter().filter(|column| !is_index(column)));
            let (codes, names) = match (table.find("code")?, table.find("name")?, &others[..]) {
                (Some(codes), Some(names), _) => (codes, names),
                (_, Some(names), &[first, second]) if std::ptr::eq(names, first) => (second, names),
                (_, _, &[codes, names]) => (codes, names),
                _ => fail!("expected the columns code and name"),
            };
            // In a file without a header, the first row is one like the others.
            let mut named = BTreeMap::from([(codes.name.clone(), names.name.clone())]);
            let [codes, names] =
                [codes, names].map(|column| labels(column, table.rows, &table.lines));

            for (row, (code, name)) in codes?.into_iter().zip(names?).enumerate() {
                let Some((code, name)) = code.zip(name) else { continue };
                if named.insert(code.clone(), name.clone()).is_some_and(|first| first != name) {
                    let cause = format!("the code {} has two names", quoted(&code));
                    return Err(Error::new(cause).at(table.lines.get(row).copied(), None));
                }
            }
            Ok(named.into_iter().collect())
        })
    }

    /// Each vertex's label in a column, or `None` where it is blank.
    pub fn labels_in(&self, column: &str) -> Result<Vec<Option<String>>, Error> {
        let table = &self.table;
        self.noting(&self.path, |_| {
            labels(require(table, column, Role::Labels)?, table.rows, &table.lines)
        })
    }

    /// The vertex, district and line of each row of a table `id,district`. A unit may have any
    /// number of rows.
    pub fn read_pairs(&self, path: impl AsRef<Path>) -> Result<Vec<(usize, String, usize)>, Error> {
        let path = path.as_ref();
        self.noting(path, |notices| {
            let listed = self.open_listed(path, None, notices)?;
            let districts = listed.districts()?;
            let mut pairs = Vec::new();
            for (row, unit) in
                self.with_units(|units| listed.units(units, Coverage::Some, notices))?
            {
                let id = quoted(self.all_rows().graph().id(unit));
                let line = listed.line(row);
                let cause = match (self.vertex_of(unit), districts[row].clone()) {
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
            let table = if shapes.is_some() {
                table
            } else {
                totals::without(table, self.reader.decimal_mark, notices)?
            };
            let name_of = |column: &Column| match loose_name(&column.name).replace([' ', '-'], "_")
            {
                name if name == "capacity" => "max_size".into(),
                name => name,
            };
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
            let labels = find("district")?.or(find("name")?).ok_or_else(misfit)?;
            labels.require_text(&table.lines)?;
            let mut values = Values::new(&table, labels, self.reader.policy());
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
                let (name, shown) = (name_of(other), quoted(&other.name));
                if SIZE_WORDS.iter().any(|word| name.contains(word))
                    && other.values().any(|it| it.is_number())
                    && columns.iter().all(Option::is_none)
                {
                    fail!("the column {shown} looks like a rule, but those are {known}; rename it");
                }
                notices.no_rule(shown, &known);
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
}
