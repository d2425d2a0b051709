//! The columns and small tables that rules are stated in.

use std::path::Path;

use super::dataset::Dataset;
use super::labels::label;
use crate::error::{Error, Result};
use crate::formats::archive::Source;
use crate::formats::settings::Purpose;
use crate::table::columns::Values;
use crate::table::ids::ids_of;
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::words::{quoted, tidy};

/// A small table as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextTable {
    /// The names of the columns.
    pub header: Vec<String>,
    /// Each row's line, and a cell for each column, which may be empty.
    pub rows: Vec<(usize, Vec<String>)>,
}

#[doc(hidden)]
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
                self.with_units(|units| listed.units(units, notices))?.into_iter().enumerate()
            {
                let id = quoted(self.all_rows().graph().id(unit));
                let line = listed.line(row);
                let cause = match (self.vertex_of(unit), listed.district(row)) {
                    (Some(v), Some(district)) => {
                        pairs.push((v, district, line.unwrap_or(row + 1)));
                        continue;
                    }
                    (None, _) => format!("⟦exclude⟧ leaves out the unit {id}"),
                    (_, None) => format!("the unit {id} has no district"),
                };
                return Err(Error::new(cause).at(line, None));
            }
            Ok(pairs)
        })
    }

    /// Reads a small table with a header. Rows of a file without lines are numbered from 1.
    pub fn read_rows(&self, path: impl AsRef<Path>) -> Result<TextTable, Error> {
        let path = path.as_ref();
        let table = self.noting(path, |notices| {
            let settings = self.reader.settings(Purpose::Table)?;
            let source = Source::open(path, settings, notices)?;
            Ok(source.document(settings, notices)?.layer(settings, notices)?.table)
        })?;
        let line = |row: usize| table.lines.get(row).copied().unwrap_or(row + 1);
        let cells = |row| table.columns.iter().map(|c| tidy(&c.get(row).to_string())).collect();
        Ok(TextTable {
            header: table.columns.iter().map(|column| column.name.clone()).collect(),
            rows: (0..table.rows).map(|row| (line(row), cells(row))).collect(),
        })
    }
}
