//! The columns and small tables that rules are stated in.

use std::path::Path;

use super::dataset::Dataset;
use crate::error::{Error, Result, fail, within};
use crate::formats::delimited;
use crate::table::columns::Values;
use crate::table::ids::{IdIndex, ids_of};
use crate::table::roles::{Role, require};
use crate::table::sums::Sum;
use crate::table::{Cell, Table};
use crate::text::{decode, read_bytes};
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
    pub fn counts_in(&mut self, expression: &str) -> Result<Vec<u64>, Error> {
        let (ids, reader) = (ids_of(&self.draft.graph), &self.reader);
        let values = Values::new(&self.table, &ids, reader.decimal_mark, reader.missing_as_zero);
        within(&self.path, &mut self.notices, |notices| {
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
    pub fn read_pairs(
        &mut self,
        path: impl AsRef<Path>,
    ) -> Result<Vec<(usize, String, usize)>, Error> {
        let path = path.as_ref();
        let table = self.read_table(path)?;
        let index = IdIndex::of_graph(self.graph());
        let pairs = || -> Result<Vec<_>> {
            let ids = require(&table, "id", Role::Ids)?;
            let districts = require(&table, "district", Role::Labels)?;
            let pair = |row| {
                let id = ids.get(row);
                let Some(v) = index.find(id) else {
                    fail!("no unit has the id {}{}", quoted(id), index.hint(id));
                };
                let Some(district) = label(districts.get(row)) else {
                    fail!("the unit {} has no district", quoted(id));
                };
                Ok((v, district, table.lines[row]))
            };
            (0..table.rows).map(|row| pair(row).map_err(|e| e.on_line(table.lines[row]))).collect()
        };
        pairs().map_err(|error: Error| error.in_file(path))
    }

    /// Reads a small table with a header.
    pub fn read_rows(&mut self, path: impl AsRef<Path>) -> Result<TextTable, Error> {
        let table = self.read_table(path.as_ref())?;
        let cells = |row| table.columns.iter().map(|c| tidy(&c.get(row).to_string())).collect();
        Ok(TextTable {
            header: table.columns.iter().map(|column| column.name.clone()).collect(),
            rows: (0..table.rows).map(|row| (table.lines[row], cells(row))).collect(),
        })
    }

    fn read_table(&mut self, path: &Path) -> Result<Table> {
        within(path, &mut self.notices, |notices| {
            let bytes = read_bytes(path)?;
            delimited::table(&decode(&bytes, self.reader.encoding()?, notices)?, notices)
        })
    }
}

fn label(cell: Cell<'_>) -> Option<String> {
    (!cell.is_blank()).then(|| tidy(&cell.to_string()))
}
