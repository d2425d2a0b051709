//! Finds units by id. `7`, `7.0` and `"7"` are one id, and `"007"` is another.

use fcd_core::{Graph, Id};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::table::{Cell, Column, Table};
use crate::words::quoted;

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

/// Turns a float that holds an integer into that integer.
pub(crate) fn whole(cell: Cell<'_>) -> Cell<'_> {
    match cell {
        Cell::Float(value) if value.fract() == 0.0 && value.abs() < 9e18 => Cell::Int(value as i64),
        other => other,
    }
}

pub(crate) fn cell_of(id: Id<'_>) -> Cell<'_> {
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

pub(crate) fn same_id(a: Cell<'_>, b: Cell<'_>) -> bool {
    key(a) == key(b)
}

pub(crate) struct IdIndex<'a> {
    rows: FxHashMap<Key<'a>, u32>,
    /// The first two rows that share an id.
    pub(crate) repeat: Option<(usize, usize)>,
}

impl<'a> IdIndex<'a> {
    pub(crate) fn new(ids: impl Iterator<Item = Cell<'a>>) -> IdIndex<'a> {
        let mut index = IdIndex { rows: FxHashMap::default(), repeat: None };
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
        let mut index = IdIndex { rows: FxHashMap::default(), repeat: None };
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
        rows.get(&key(id)?).map(|&row| row as usize)
    }

    /// Words to add when `id` is unknown, if a known id differs only as spreadsheets change ids.
    pub(crate) fn hint(&self, id: Cell<'_>) -> String {
        let bare = |text: &str| text.trim_start_matches('0').trim_end_matches(".0").to_lowercase();
        let wanted = bare(id.to_string().trim());
        let texts = self.rows.iter().filter_map(|(key, row)| match key {
            Key::Int(value) => Some((row, value.to_string())),
            Key::Text(text) => Some((row, (*text).into())),
            Key::Float(_) => None,
        });
        texts.filter(|(_, text)| bare(text) == wanted).min().map_or(String::new(), |(_, near)| {
            format!(" (there is {}: zeros and letter case count in ids)", quoted(near))
        })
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
