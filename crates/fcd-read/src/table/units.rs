//! The columns by which another file could name the units.

use std::borrow::Cow;

use super::ids::{IdIndex, number, same_id, unique_ids};
use super::{Cell, Column, Table, loose_name};
use crate::words::quoted;

/// What programs call a column that only numbers the rows.
const INDEX_NAMES: [&str; 9] =
    ["", "unnamed: 0", "index", "level_0", "row", "fid", "objectid", "ogc_fid", "feature_id"];

/// A counter may have kept as few as one in so many of its numbers. Two that are sparser would hardly
/// match by chance.
const SPARSEST_COUNTER: usize = 16;
/// A shorter table is allowed the gaps of one this long.
const FEW_ROWS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeyKind {
    /// The ids, as `--id` names them.
    Chosen,
    /// The ids that the input has by itself.
    Own,
    Column,
    /// No column, but the numbers of the rows from this one.
    Rows(usize),
}

/// One way to tell the units apart.
pub(crate) struct Key<'a> {
    pub(crate) kind: KeyKind,
    pub(crate) column: Cow<'a, Column>,
    pub(crate) index: IdIndex<'a>,
    /// In the form that names are compared in.
    pub(super) name: String,
    pub(crate) counts_rows: bool,
    pub(crate) is_small: bool,
}

impl<'a> Key<'a> {
    fn of(column: &'a Column, index: IdIndex<'a>, kind: KeyKind) -> Key<'a> {
        let name = loose_name(&column.name);
        let counts_rows = counts_rows(column);
        let is_small = counts_rows || are_small_numbers(column, 0);
        Key { kind, column: Cow::Borrowed(column), index, name, counts_rows, is_small }
    }

    fn row_numbers(rows: usize, first: usize) -> Key<'a> {
        let numbers = || (first..first + rows).map(|number| Cell::Int(number as i64));
        let mut column = Column::default();
        for (row, number) in numbers().enumerate() {
            column.set(row, number);
        }
        let kind = KeyKind::Rows(first);
        let index = IdIndex::new(numbers());
        let column = Cow::Owned(column);
        Key { kind, column, index, name: String::new(), counts_rows: true, is_small: true }
    }

    pub(crate) fn is_ids(&self) -> bool {
        matches!(self.kind, KeyKind::Chosen | KeyKind::Own)
    }

    /// Whether it says where a unit stands in the file, and not which unit it is.
    pub(crate) fn is_position(&self) -> bool {
        !self.is_ids() && self.is_small && INDEX_NAMES.contains(&&*self.name)
    }

    /// Words for a message.
    pub(crate) fn label(&self) -> String {
        match self.kind {
            KeyKind::Rows(first) => format!("row numbers, from {first}"),
            _ => quoted(&self.column.name),
        }
    }
}

pub(crate) struct Units<'a> {
    pub(crate) table: &'a Table,
    pub(crate) count: usize,
    /// The ids, if there are any, then the columns, then the row numbers.
    pub(crate) keys: Vec<Key<'a>>,
    /// The columns of counts, sizes and colours. They may differ in every row by chance.
    pub(super) data_names: Vec<String>,
}

impl<'a> Units<'a> {
    pub(crate) fn new(
        table: &'a Table,
        count: usize,
        ids: Option<(&'a Column, KeyKind)>,
        data_names: Vec<String>,
    ) -> Units<'a> {
        let own = ids.map(|(ids, kind)| Key::of(ids, IdIndex::of_column(ids, count), kind));
        let mut units = Units { table, count, keys: own.into_iter().collect(), data_names };
        for column in &table.columns {
            if ids.is_none_or(|(ids, _)| ids.name != column.name)
                && units.may_be_key(column)
                && let Some(index) = IdIndex::unique(column, count)
            {
                units.keys.push(Key::of(column, index, KeyKind::Column));
            }
        }
        units.keys.extend([0, 1].map(|first| Key::row_numbers(count, first)));
        units
    }

    pub(crate) fn may_be_key(&self, column: &Column) -> bool {
        let is_measure = |cell| matches!(cell, Cell::Float(value) if value.fract() != 0.0);
        !self.data_names.contains(&loose_name(&column.name)) && !column.values().all(is_measure)
    }

    /// What messages and written plans call the units by: their ids, or else their rows from 0.
    pub(crate) fn ids(&self) -> &Key<'a> {
        self.keys.first().filter(|key| key.is_ids()).unwrap_or(self.rows())
    }

    /// The rows, from 0.
    pub(crate) fn rows(&self) -> &Key<'a> {
        &self.keys[self.keys.len() - 2]
    }

    /// Words to add if a column holds this id, but cannot be a key.
    pub(crate) fn flaw(&self, id: Cell<'_>) -> String {
        let holder =
            self.table.columns.iter().find(|column| column.values().any(|own| same_id(own, id)));
        let flaw = holder.and_then(|column| unique_ids(self.table, column).err());
        flaw.map_or(String::new(), |flaw| format!(": {flaw}"))
    }

    /// Whether a column of the other file has the name of a key, or of ids in general.
    pub(crate) fn has_key_named(&self, name: &str) -> bool {
        let name = loose_name(name);
        name == "id" || (!name.is_empty() && self.keys.iter().any(|key| key.name == name))
    }

    /// Whether the cell names a unit by any key.
    pub(crate) fn knows(&self, id: Cell<'_>) -> bool {
        self.keys.iter().any(|key| key.index.find(id).is_some())
    }
}

/// Whether the values are 0, 1, 2 and so on, or the same from 1.
fn counts_rows(column: &Column) -> bool {
    [0, 1]
        .into_iter()
        .any(|first| column.values().zip(first..).all(|(id, n)| number(id) == Some(n)))
}

/// Whether the values could be a counter of about so many `rows`, in any order and with gaps.
pub(super) fn are_small_numbers(column: &Column, rows: usize) -> bool {
    let mut least = i64::MAX;
    let mut most = i64::MIN;
    for id in column.values() {
        let Some(number) = number(id) else { return false };
        least = least.min(number);
        most = most.max(number);
    }
    let rows = rows.max(column.values().len()).max(FEW_ROWS);
    most.saturating_sub(least) <= (SPARSEST_COUNTER * rows) as i64
}

/// Whether a column only numbers the rows of its file, as the index that pandas writes does.
pub(crate) fn is_index(column: &Column) -> bool {
    has_index_name(column) && are_small_numbers(column, 0)
}

pub(super) fn has_index_name(column: &Column) -> bool {
    INDEX_NAMES.contains(&&*loose_name(&column.name))
}
