//! Finds units by id: as it is written, or else by its normal form if only one unit has that.

use std::cell::OnceCell;

use fcd_core::{Graph, Id};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::table::{Cell, Column, Table};
use crate::words::{normal_form, quoted};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Int(i64),
    Float(u64),
    Text(&'a str),
}

fn key(cell: Cell<'_>) -> Option<Key<'_>> {
    Some(match whole(cell) {
        Cell::Missing => return None,
        Cell::Int(value) => Key::Int(value),
        Cell::Float(value) => Key::Float(value.to_bits()),
        Cell::Text(text) | Cell::Json(text) => {
            let text = text.trim();
            let padded = text != "0" && text.trim_start_matches('-').starts_with(['0', '+']);
            text.parse().ok().filter(|_| !padded).map_or(Key::Text(text), Key::Int)
        }
    })
}

/// The id as a whole number, unless it has leading zeros.
pub(super) fn number(cell: Cell<'_>) -> Option<i64> {
    match key(cell)? {
        Key::Int(number) => Some(number),
        Key::Text(text) if text.ends_with(".0") && !is_padded(cell) => {
            normal_form(text).parse().ok()
        }
        _ => None,
    }
}

pub(super) fn is_padded(cell: Cell<'_>) -> bool {
    matches!(cell, Cell::Text(text) if matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]))
}

/// Turns a float that holds an integer into that integer.
pub(crate) fn whole(cell: Cell<'_>) -> Cell<'_> {
    match cell {
        Cell::Float(value) if value.fract() == 0.0 && value.abs() < 9e18 => Cell::Int(value as i64),
        other => other,
    }
}

/// An id as a table holds it.
pub fn cell_of(id: Id<'_>) -> Cell<'_> {
    match id {
        Id::Number(number) => Cell::Int(number),
        Id::Text(text) => Cell::Text(text),
        _ => Cell::Missing,
    }
}

/// The ids of a graph's vertices, as a column.
pub(crate) fn ids_of(graph: &Graph) -> Column {
    let mut ids = Column::named("id");
    for v in 0..graph.vertex_count() {
        ids.set(v, cell_of(graph.id(v)));
    }
    ids
}

/// Whether two cells name the same unit.
pub fn same_id(a: Cell<'_>, b: Cell<'_>) -> bool {
    key(a) == key(b)
}

#[derive(Default)]
pub(crate) struct IdIndex<'a> {
    rows: FxHashMap<Key<'a>, u32>,
    /// The ids that are not in normal form, by that. `None` where two share one.
    by_form: OnceCell<FxHashMap<String, Option<u32>>>,
    /// The first two rows that share an id.
    pub(crate) repeat: Option<(usize, usize)>,
}

impl<'a> IdIndex<'a> {
    pub(crate) fn new(ids: impl Iterator<Item = Cell<'a>>) -> IdIndex<'a> {
        let mut index = IdIndex::default();
        for (row, id) in ids.enumerate() {
            let Some(key) = key(id) else { continue };
            let first = *index.rows.entry(key).or_insert(row as u32) as usize;
            if first != row {
                index.repeat.get_or_insert((first, row));
            }
        }
        index
    }

    pub(crate) fn of_column(column: &'a Column, rows: usize) -> IdIndex<'a> {
        IdIndex::new((0..rows).map(|row| column.get(row)))
    }

    /// `None` unless every row has a value of its own.
    pub(crate) fn unique(column: &'a Column, rows: usize) -> Option<IdIndex<'a>> {
        let mut index = IdIndex::default();
        for row in 0..rows {
            let key = key(column.get(row)).filter(|_| !column.get(row).is_blank())?;
            if index.rows.insert(key, row as u32).is_some() {
                return None;
            }
        }
        Some(index)
    }

    /// The number of different ids.
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn of_graph(graph: &'a Graph) -> IdIndex<'a> {
        IdIndex::new((0..graph.vertex_count()).map(|v| cell_of(graph.id(v))))
    }

    pub(crate) fn find(&self, id: Cell<'_>) -> Option<usize> {
        let rows: &FxHashMap<Key<'_>, u32> = &self.rows;
        if let Some(&row) = rows.get(&key(id)?) {
            return Some(row as usize);
        }
        let form = normal_form(&whole(id).to_string());
        let by_form = self.by_form.get_or_init(|| self.unusual_ids());
        match (rows.get(&key(Cell::Text(&form))?), by_form.get(&form)) {
            (Some(&row), None) | (None, Some(&Some(row))) => Some(row as usize),
            _ => None,
        }
    }

    fn unusual_ids(&self) -> FxHashMap<String, Option<u32>> {
        let mut by_form = FxHashMap::default();
        for (&id, &row) in &self.rows {
            if let Key::Text(text) = id
                && let form = normal_form(text)
                && form != text
            {
                by_form.entry(form).and_modify(|only| *only = None).or_insert(Some(row));
            }
        }
        by_form
    }
}

/// Whether every row has a value of its own.
pub(crate) fn identifies(column: &Column, rows: usize) -> bool {
    IdIndex::unique(column, rows).is_some()
}

/// Indexes a column in which every unit must have its own value.
pub(crate) fn unique_ids<'a>(table: &Table, column: &'a Column) -> Result<IdIndex<'a>> {
    let name = quoted(&column.name);
    let place = |row: usize| match table.lines.get(row) {
        Some(line) => format!("line {line}"),
        None => format!("record {}", row + 1),
    };
    if let Some(row) = (0..table.rows).find(|&row| column.get(row).is_blank()) {
        return Err(Error::new(format_args!("{} has no id in column {name}", place(row))));
    }
    let index = IdIndex::of_column(column, table.rows);
    if let Some((first, second)) = index.repeat {
        let id = quoted(column.get(first));
        let first = place(first);
        let second = place(second);
        let cause = format!("{first} and {second} both have the id {id} in column {name}");
        return Err(Error::new(cause));
    }
    Ok(index)
}
