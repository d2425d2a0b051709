//! Turns the chosen columns into counts, sizes, colours and positions.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use fcd_core::Graph;

use crate::error::{Error, Result, fail};
use crate::table::ids::identifies;
use crate::table::numbers::{Evidence, Number};
use crate::table::{Cell, Column, Table, loose_name};
use crate::words::{quoted, tidy};
use crate::{DecimalMark, plural, sample};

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
    let fitting = table.columns.iter().filter(|column| fits(table, column, role));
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
    let wanted = loose_name(name);
    let scored = table.columns.iter().rev().map(|column| {
        (strsim::normalized_damerau_levenshtein(&wanted, &loose_name(&column.name)), column)
    });
    let nearest = scored.filter(|(score, _)| *score >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0));
    let ending =
        nearest.map_or(".".into(), |(_, c)| format!("; did you mean {}?", quoted(&c.name)));
    fail!("there is no column {}{ending} {}", quoted(name), candidates(table, role))
}

/// Reads columns of one table, naming the unit and the column in whatever goes wrong.
pub(crate) struct Values<'a> {
    table: &'a Table,
    ids: &'a Column,
    stated_mark: Option<DecimalMark>,
    missing_as_zero: bool,
    table_mark: OnceCell<Option<DecimalMark>>,
}

impl<'a> Values<'a> {
    pub(crate) fn new(
        table: &'a Table,
        ids: &'a Column,
        stated_mark: Option<DecimalMark>,
        missing_as_zero: bool,
    ) -> Values<'a> {
        Values { table, ids, stated_mark, missing_as_zero, table_mark: OnceCell::new() }
    }

    fn fault(&self, column: &Column, row: usize, cause: &str) -> Error {
        let (unit, name) = (quoted(self.ids.get(row)), quoted(&column.name));
        let error = Error::new(format_args!("unit {unit}, column {name}: {cause}"));
        self.table.lines.get(row).into_iter().fold(error, |error, &line| error.on_line(line))
    }

    /// The column's own values decide, and failing that the rest of the table.
    fn decimal_mark(&self, column: &Column) -> Result<DecimalMark> {
        if let Some(mark) = self.stated_mark {
            return Ok(mark);
        }
        let fault = |text: &str, cause: String| {
            let row = (0..self.table.rows).find(|&row| column.get(row) == Cell::Text(text));
            let cause = format!("{cause}; give --decimal-mark point or --decimal-mark comma");
            Err(self.fault(column, row.unwrap_or(0), &cause))
        };
        let evidence = Evidence::from(column.values());
        if let (Some(point), Some(comma)) = (evidence.point, evidence.comma) {
            let (other, this) = (quoted(point), quoted(comma));
            return fault(comma, format!("{this} and {other} have different decimal marks"));
        }
        let Some(either) = evidence.either.filter(|_| evidence.mark().is_none()) else {
            return Ok(evidence.mark().unwrap_or(DecimalMark::Point));
        };
        let all_cells = || self.table.columns.iter().flat_map(Column::values);
        match *self.table_mark.get_or_init(|| Evidence::from(all_cells()).mark()) {
            Some(mark) => Ok(mark),
            None if either.contains(',') => Ok(DecimalMark::Point),
            None => fault(either, format!("{} could be a fraction or thousands", quoted(either))),
        }
    }

    /// A column of counts or sizes.
    pub(crate) fn counts(&self, name: &str, notices: &mut Vec<String>) -> Result<Vec<u64>> {
        let column = require(self.table, name, Role::Numbers)?;
        let mark = self.decimal_mark(column)?;
        let (mut gaps, mut fractions) = (0, 0);
        let mut read = |row| {
            let cell = column.get(row);
            let cause = match Number::of(cell, mark) {
                Some(number) if number.value < 0.0 => format!("{cell} is negative"),
                Some(number) if number.rounded > Graph::MAX_TOTAL => {
                    format!("{} is above the limit of 2^60", quoted(cell))
                }
                Some(number) => {
                    fractions += usize::from(number.fractional);
                    return Ok(number.rounded);
                }
                None if cell.is_gap() && self.missing_as_zero => {
                    gaps += 1;
                    return Ok(0);
                }
                None if cell.is_gap() => format!("{}; --missing zero reads gaps as 0", gap(cell)),
                None => {
                    let others = candidates(self.table, Role::Numbers);
                    format!("{} is not a number. {others}", quoted(cell))
                }
            };
            Err(self.fault(column, row, &cause))
        };
        let counts = (0..self.table.rows).map(&mut read).collect::<Result<_>>()?;
        let name = quoted(&column.name);
        if fractions > 0 {
            let values = plural(fractions, "fractional value");
            notices.push(format!("column {name}: rounded {values}, halves up"));
        }
        if gaps > 0 {
            notices.push(format!("column {name}: read {} as 0", plural(gaps, "gap")));
        }
        Ok(counts)
    }

    /// The colour of a unit, or `None` for an accepted gap.
    pub(crate) fn label(&self, column: &Column, row: usize) -> Result<Option<String>> {
        match column.get(row) {
            cell if !cell.is_blank() => Ok(Some(tidy(&cell.to_string()))),
            _ if self.missing_as_zero => Ok(None),
            cell => {
                let cause = format!("{}; --missing zero leaves such units uncoloured", gap(cell));
                Err(self.fault(column, row, &cause))
            }
        }
    }

    /// Coordinates, from the first pair of columns with a usual name that has them for every unit.
    pub(crate) fn positions(&self, notices: &mut Vec<String>) -> Option<Vec<[f64; 2]>> {
        const PAIRS: [[&str; 2]; 9] = [
            ["x", "y"],
            ["lon", "lat"],
            ["lng", "lat"],
            ["long", "lat"],
            ["longitude", "latitude"],
            ["INTPTLON", "INTPTLAT"],
            ["INTPTLON20", "INTPTLAT20"],
            ["INTPTLON10", "INTPTLAT10"],
            ["C_X", "C_Y"],
        ];
        let axis = |column: &Column| -> Result<Vec<f64>> {
            // Coordinates have fractions far more often than thousands separators.
            let read = |cell| {
                let first = self.stated_mark.or_else(|| Evidence::from([cell].into_iter()).mark());
                let comma = matches!(cell, Cell::Text(text) if text.contains(','));
                let usual = if comma { DecimalMark::Comma } else { DecimalMark::Point };
                Some(Number::of(cell, first.unwrap_or(usual))?.value)
            };
            let fault = |row| {
                let cause = format!("{} is not a coordinate", quoted(column.get(row)));
                self.fault(column, row, &cause)
            };
            (0..self.table.rows)
                .map(|row| read(column.get(row)).ok_or_else(|| fault(row)))
                .collect()
        };
        let mut first_fault = None;
        for names in PAIRS {
            let [Some(x), Some(y)] = names.map(|name| self.table.find_any(&[name])) else {
                continue;
            };
            match axis(x).and_then(|x| Ok(x.into_iter().zip(axis(y)?))) {
                Ok(points) => return Some(points.map(|(x, y)| [x, y]).collect()),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        notices.extend(first_fault.map(|fault| format!("{fault}, so the column is not used")));
        None
    }
}

fn gap(cell: Cell<'_>) -> String {
    match cell.to_string().trim() {
        "" => "the value is empty or null".into(),
        text => format!("the value is {text}"),
    }
}
