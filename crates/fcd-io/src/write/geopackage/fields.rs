//! From features' properties, which are JSON, to columns of one type each.

use std::fmt;

use rusqlite::types::Value as Sql;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::{MapAccess, Visitor};
use serde::{Deserializer, Serialize};
use serde_json::Value;

use crate::write::districts::Fields;

impl Fields {
    /// By way of JSON, so that both formats are sure to have the same fields.
    pub(super) fn of(properties: &impl Serialize) -> serde_json::Result<Fields> {
        let text = serde_json::to_string(properties)?;
        serde_json::Deserializer::from_str(&text).deserialize_map(Fields::default())
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Fields;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a feature's properties")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Fields, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}

/// Each can hold the values of those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum SqlType {
    Empty,
    Boolean,
    Integer,
    Real,
    Text,
}

#[derive(Default)]
pub(super) struct Columns {
    columns: Vec<(String, SqlType)>,
    places: FxHashMap<String, usize>,
    rows: Vec<Vec<(usize, Value)>>,
}

impl Columns {
    pub(super) fn add_row(&mut self, fields: Fields) {
        let mut row = Vec::new();
        for (name, value) in fields.0 {
            let place = *self.places.entry(name).or_insert_with_key(|name| {
                self.columns.push((name.clone(), SqlType::Empty));
                self.columns.len() - 1
            });
            let kind = match &value {
                Value::Null => continue,
                Value::Bool(_) => SqlType::Boolean,
                Value::Number(number) if number.is_i64() => SqlType::Integer,
                Value::Number(_) => SqlType::Real,
                _ => SqlType::Text,
            };
            if kind > self.columns[place].1 {
                self.columns[place].1 = kind;
            }
            row.push((place, value));
        }
        self.rows.push(row);
    }

    /// Each column's quoted name and its type. SQL ignores letter case, so a name that is taken, or
    /// one of the `reserved`, gets a prefix.
    pub(super) fn declarations(&self, reserved: &[&str]) -> Vec<String> {
        let mut taken: FxHashSet<String> = reserved.iter().map(|&name| name.to_owned()).collect();
        let declare = |(name, kind): &(String, SqlType)| {
            let mut name = name.replace('\0', "\u{FFFD}");
            while name.is_empty() || !taken.insert(name.to_lowercase()) {
                name.insert_str(0, "input_");
            }
            let kind = match kind {
                SqlType::Boolean => "BOOLEAN",
                SqlType::Integer => "INTEGER",
                SqlType::Real => "REAL",
                SqlType::Empty | SqlType::Text => "TEXT",
            };
            format!("\"{}\" {kind}", name.replace('"', "\"\""))
        };
        self.columns.iter().map(declare).collect()
    }

    pub(super) fn row(&self, row: usize) -> Vec<Sql> {
        let mut cells = vec![Sql::Null; self.columns.len()];
        for (place, value) in &self.rows[row] {
            cells[*place] = match value {
                Value::String(text) => Sql::Text(text.clone()),
                _ if self.columns[*place].1 == SqlType::Text => Sql::Text(value.to_string()),
                Value::Bool(truth) => Sql::from(*truth),
                _ => value.as_i64().map_or_else(|| value.as_f64().into(), Sql::Integer),
            };
        }
        cells
    }
}
