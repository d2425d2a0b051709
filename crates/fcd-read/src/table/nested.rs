//! Values within JSON objects, as columns with dotted names: `votes.2020.dem`.

use serde_json::Value;

use super::{Cell, Column, Table, loose_name};
use crate::error::{Error, Result};
use crate::limits::too_deep;

impl Table {
    pub(super) fn find_nested(&self, name: &str) -> Result<Option<&Column>> {
        let loose = loose_name(name);
        for column in &self.columns {
            let rest = loose.strip_prefix(&loose_name(&column.name));
            if rest.is_some_and(|rest| rest.starts_with('.'))
                && let Some(members) = column.members()?
                && let Some(member) = members.find(name)?
            {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    /// The columns, with each column of objects replaced by the values within them.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().flat_map(|column| match column.members() {
            Ok(Some(members)) => &members.columns[..],
            _ => std::slice::from_ref(column),
        })
    }
}

impl Column {
    fn members(&self) -> Result<Option<&Table>> {
        if !self.values().any(|cell| object(cell).is_some()) {
            return Ok(None);
        }
        self.members.get_or_init(|| self.flatten()).as_deref().map(Some).map_err(Clone::clone)
    }

    fn flatten(&self) -> Result<Box<Table>> {
        let mut members = Table::default();
        let mut name = self.name.clone();
        for (row, cell) in self.entries() {
            let Some(text) = object(cell) else { continue };
            members.rows = row;
            // The text has been parsed before, but without a limit on its depth.
            let value = serde_json::from_str(text).map_err(|error| match error.to_string() {
                cause if cause.starts_with("recursion") => too_deep(),
                cause => Error::new(cause),
            })?;
            add_members(&mut members, &mut name, &value)?;
        }
        for member in &mut members.columns {
            member.origin = self.origin.clone();
        }
        Ok(Box::new(members))
    }
}

fn object(cell: Cell<'_>) -> Option<&str> {
    match cell {
        Cell::Json(text) if text.starts_with('{') => Some(text),
        _ => None,
    }
}

fn add_members(table: &mut Table, name: &mut String, value: &Value) -> Result<()> {
    if let Value::Object(entries) = value {
        let length = name.len();
        for (key, value) in entries {
            name.extend([".", key]);
            add_members(table, name, value)?;
            name.truncate(length);
        }
        return Ok(());
    }
    let column = table.column_number(name)?;
    match value {
        Value::Null => {}
        Value::String(text) => table.set(column, Cell::Text(text)),
        Value::Number(number) => table.set(column, Cell::number(&number.to_string())),
        other => table.set(column, Cell::Json(&other.to_string())),
    }
    Ok(())
}
