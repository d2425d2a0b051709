//! Finds units by id. `7`, `7.0` and `"7"` are one id, and `"007"` is another.

use std::cell::OnceCell;
use std::hash::{BuildHasher, Hasher};

use fcd_core::{Graph, Id};
use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::{UnicodeNormalization, is_nfc};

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

/// How an id is usually written, if that is not how it is: `11` for `11.0`, and accents composed.
fn usual_form(cell: Cell<'_>) -> Option<String> {
    let Cell::Text(text) = cell else { return None };
    let text = text.trim();
    if !text.is_ascii() {
        return (!is_nfc(text)).then(|| text.nfc().collect());
    }
    let number = text.trim_end_matches('0').strip_suffix('.')?;
    number.parse::<i64>().is_ok().then(|| number.into())
}

/// The id as a whole number, unless it has leading zeros.
pub(super) fn number(cell: Cell<'_>) -> Option<i64> {
    match key(cell)? {
        Key::Int(number) => Some(number),
        _ => number(Cell::Text(&usual_form(cell)?)),
    }
}

pub(super) fn is_padded(cell: Cell<'_>) -> bool {
    matches!(key(cell), Some(Key::Text(text)) if text.starts_with('0'))
}

/// Equal for ids that differ only as spreadsheets change them: in leading zeros or letter case.
fn loose_hash(id: Key<'_>) -> u64 {
    let Key::Text(text) = id else { return FxBuildHasher.hash_one(id) };
    let text = text.strip_suffix(".0").unwrap_or(text);
    if let Ok(number) = text.parse() {
        return FxBuildHasher.hash_one(Key::Int(number));
    }
    let mut hasher = FxBuildHasher.build_hasher();
    for letter in text.trim_start_matches('0').chars().flat_map(char::to_lowercase) {
        hasher.write_u32(letter.into());
    }
    hasher.finish()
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
    /// These two are made when they are first needed.
    by_usual_form: OnceCell<FxHashMap<String, u32>>,
    by_loose_hash: OnceCell<FxHashMap<u64, u32>>,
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

    /// The row of this id as it is written, or else of one with the same usual form.
    pub(crate) fn find(&self, id: Cell<'_>) -> Option<usize> {
        let rows: &FxHashMap<Key<'_>, u32> = &self.rows;
        if let Some(&row) = rows.get(&key(id)?) {
            return Some(row as usize);
        }
        if let Some(usual) = usual_form(id) {
            return self.find(Cell::Text(&usual));
        }
        let unusual = self.by_usual_form.get_or_init(|| {
            let entry = |(key, &row): (&Key<'_>, _)| match *key {
                Key::Text(text) => Some((usual_form(Cell::Text(text))?, row)),
                _ => None,
            };
            self.rows.iter().filter_map(entry).collect()
        });
        let text = (!unusual.is_empty()).then(|| whole(id).to_string())?;
        unusual.get(text.trim()).map(|&row| row as usize)
    }

    /// The row of an id that differs at most in leading zeros and letter case.
    pub(crate) fn find_loosely(&self, id: Cell<'_>) -> Option<usize> {
        let index = || self.rows.iter().map(|(&key, &row)| (loose_hash(key), row)).collect();
        let found = self.by_loose_hash.get_or_init(index).get(&loose_hash(key(id)?));
        self.find(id).or(found.map(|&row| row as usize))
    }

    /// Words to add when `id` is unknown, if a known id differs only as spreadsheets change ids.
    pub(crate) fn hint(&self, id: Cell<'_>) -> String {
        let row = self.find_loosely(id);
        let near = match self.rows.iter().find(|&(_, &own)| Some(own as usize) == row) {
            Some((Key::Int(number), _)) => quoted(number),
            Some((Key::Text(text), _)) => quoted(text),
            _ => return String::new(),
        };
        format!(" (there is {near}: zeros and letter case count in ids)")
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
