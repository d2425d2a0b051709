//! A table in JSON: a list of rows, or an object with the row of each id.

use serde::de::MapAccess;

use super::json::{Entries, Object, Objects, Seed, read_cell, visit};
use super::layer::Layer;
use crate::error::Result;
use crate::table::{Cell, Column, Table};

pub(super) fn parse(text: &str) -> Result<Layer> {
    let mut keyed = Keyed::default();
    if text.trim_start().starts_with('[') {
        visit(text, Objects(&mut keyed.rows))?;
    } else {
        visit(text, Object(&mut keyed))?;
    }
    Layer::of_features(keyed.rows.0, keyed.ids, None)
}

#[derive(Default)]
struct Rows(Table);

impl<'de> Entries<'de> for Rows {
    const WHAT: &'static str = "each row";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        read_cell(&mut self.0, key, map)
    }

    fn end(&mut self) -> Result<()> {
        self.0.end_row()
    }
}

#[derive(Default)]
struct Keyed {
    rows: Rows,
    ids: Column,
}

impl<'de> Entries<'de> for Keyed {
    const WHAT: &'static str = "the table";

    fn entry<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        self.ids.set(self.rows.0.rows, Cell::Text(key));
        map.next_value_seed(Seed(Object(&mut self.rows)))
    }
}
