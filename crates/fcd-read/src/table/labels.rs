//! Labels, such as districts, regions and colours, which people spell in more than one way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::whole;
use super::{Cell, Column};
use crate::error::Result;
use crate::words::{normal_form, quoted, tidy};

/// What a spreadsheet shows where a formula has failed.
const FAILURES: [&str; 7] = ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"];

/// Gives labels that differ only in case, spaces, leading zeros or `.0` the first spelling that it met.
#[derive(Debug, Default)]
pub struct Spellings {
    kept: FxHashSet<String>,
    by_form: FxHashMap<String, String>,
}

impl Spellings {
    /// These labels stay as they are, even if they look alike.
    pub fn of<'a>(labels: impl Iterator<Item = &'a String>) -> Spellings {
        let mut spellings = Spellings::default();
        for label in labels {
            spellings.spell(label.clone());
            spellings.kept.insert(label.clone());
        }
        spellings
    }

    /// The label in its first spelling.
    pub fn spell(&mut self, label: String) -> String {
        if self.kept.contains(&label) {
            return label;
        }
        let first = self.by_form.entry(normal_form(&label)).or_insert(label);
        self.kept.insert(first.clone());
        first.clone()
    }
}

/// Whether a label is rather a list, with a part that is `known` as a label.
pub fn lists_labels(label: &str, is_known: impl Fn(&str) -> bool) -> bool {
    label.split([',', ';', '|', '/']).map(str::trim).any(|part| part != label && is_known(part))
}

/// The tidied text of a cell, unless it is blank.
pub(crate) fn label(cell: Cell<'_>) -> Option<String> {
    (!cell.is_blank()).then(|| tidy(&whole(cell).to_string()))
}

/// The label of each row, in one spelling. `lines` are those of the column's table.
pub(crate) fn labels(column: &Column, rows: usize, lines: &[usize]) -> Result<Vec<Option<String>>> {
    column.require_text(lines)?;
    let mut spellings = Spellings::default();
    let read = |row| match label(column.get(row)) {
        Some(text) if FAILURES.contains(&&*text) => {
            let cause = format!(
                "column {}: {text} is a formula that failed; mend it, or empty the cell",
                quoted(&column.name)
            );
            Err(column.fault(row, lines, cause))
        }
        text => Ok(text.map(|text| spellings.spell(text))),
    };
    (0..rows).map(read).collect()
}

/// The different labels as a column called `name`, and each row's place among them.
pub(crate) fn groups(name: &str, labels: &[Option<String>]) -> (Column, Vec<Option<usize>>) {
    let mut column = Column::named(name);
    let mut places = FxHashMap::default();
    let mut group_of = Vec::new();
    for label in labels {
        let next = places.len();
        let place = label.as_ref().map(|label| *places.entry(label).or_insert(next));
        if place == Some(next) {
            column.set(next, label.as_deref().map_or(Cell::Missing, Cell::Text));
        }
        group_of.push(place);
    }
    (column, group_of)
}
