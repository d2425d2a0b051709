//! Finds the column for a role, or says which columns would fit.

use std::collections::BTreeSet;

use super::ids::identifies;
use super::numbers::{DecimalMark, Number};
use super::{Cell, Column, Table, loose_name};
use crate::error::{Result, fail};
use crate::words::{quoted, sample};

/// What a column is wanted for.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Numbers,
    Labels,
    Ids,
}

/// The columns that could play a role, as words for a message.
pub(crate) fn candidates(table: &Table, role: Role) -> String {
    let kind = match role {
        Role::Numbers => "of counts",
        Role::Labels => "of labels",
        Role::Ids => "with a different value for each unit",
    };
    let fitting = table.leaves().filter(|column| fits(table, column, role));
    match sample(fitting.map(|column| &column.name), 150) {
        names if names.is_empty() => format!("There are no columns {kind}"),
        names => format!("Columns {kind}: {names}"),
    }
}

fn fits(table: &Table, column: &Column, role: Role) -> bool {
    match role {
        Role::Numbers => {
            let counts = |cell| {
                let marks = [DecimalMark::Point, DecimalMark::Comma].into_iter();
                marks.filter_map(|mark| Number::of(cell, mark)).any(|number| number.value >= 0.0)
            };
            let mut values = column.values().filter(|cell| !cell.is_gap()).peekable();
            column.name != "id" && values.peek().is_some() && values.all(counts)
        }
        Role::Labels => {
            let mut labels = BTreeSet::new();
            let few = column.values().all(|cell| {
                labels.insert(cell.to_string());
                labels.len() <= 500 && !matches!(cell, Cell::Float(value) if value.fract() != 0.0)
            });
            few && !labels.is_empty() && labels.len() <= (table.rows / 2).max(8)
        }
        Role::Ids => identifies(column, table.rows),
    }
}

/// The column with this name, or an error with the nearest name and all that would fit.
pub(crate) fn require<'a>(table: &'a Table, name: &str, role: Role) -> Result<&'a Column> {
    if let Some(column) = table.find(name)? {
        return Ok(column);
    }
    if let Some(flaw) =
        table.columns.iter().find_map(|it| Cell::Text(&it.name).flaw()).filter(|_| !name.is_ascii())
    {
        fail!("the column {flaw}");
    }
    let wanted = loose_name(name);
    let columns: Vec<&Column> = table.leaves().collect();
    let scored = columns.into_iter().rev().map(|column| {
        (strsim::normalized_damerau_levenshtein(&wanted, &loose_name(&column.name)), column)
    });
    let nearest = scored.filter(|(score, _)| *score >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0));
    let ending =
        nearest.map_or(".".into(), |(_, c)| format!("; did you mean {}?", quoted(&c.name)));
    fail!("there is no column {}{ending} {}", quoted(name), candidates(table, role))
}
