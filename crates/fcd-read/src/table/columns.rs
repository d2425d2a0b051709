//! Turns the chosen columns into counts, sizes, colours and positions.

use std::cell::OnceCell;

use fcd_core::Graph;

use super::numbers::{DecimalMark, Evidence, Number};
use super::roles::{Role, candidates};
use super::sums::Sum;
use super::{Cell, Column, Table};
use crate::error::{Error, Result};
use crate::words::{grouped, plural, quoted, tidy};

/// Reads columns of one table, naming the unit and the column in whatever goes wrong.
pub(crate) struct Values<'a> {
    table: &'a Table,
    ids: &'a Column,
    /// What a row is, in messages.
    pub(crate) noun: &'static str,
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
        Values {
            table,
            ids,
            noun: "unit",
            stated_mark,
            missing_as_zero,
            table_mark: OnceCell::new(),
        }
    }

    fn fault(&self, column: &Column, row: usize, cause: &str) -> Error {
        let unit = quoted(self.ids.get(row));
        let name = quoted(&column.name);
        let error = Error::new(format_args!("{} {unit}, column {name}: {cause}", self.noun));
        match &column.origin {
            Some(origin) => error.at(origin.lines[row], None).in_file(&origin.file),
            None => error.at(self.table.lines.get(row).copied(), None),
        }
    }

    /// The column's own values decide, and failing that the rest of the table.
    fn decimal_mark(&self, column: &Column) -> Result<DecimalMark> {
        if let Some(mark) = self.stated_mark {
            return Ok(mark);
        }
        let fault = |text: &str, cause: String| {
            let row = (0..self.table.rows).find(|&row| column.get(row) == Cell::Text(text));
            let cause = format!("{cause}; give ⟦decimal_mark point⟧ or ⟦decimal_mark comma⟧");
            Err(self.fault(column, row.unwrap_or(0), &cause))
        };
        let evidence = Evidence::from(column.values());
        if let (Some(point), Some(comma)) = (evidence.point, evidence.comma) {
            let other = quoted(point);
            let this = quoted(comma);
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

    /// The counts or sizes in a column or a sum of columns.
    pub(crate) fn counts(&self, sum: &Sum<'_>, notices: &mut Vec<String>) -> Result<Vec<u64>> {
        let mut totals = vec![0_u64; self.table.rows];
        for column in &sum.terms {
            for (row, count) in self.column_counts(column, notices)?.into_iter().enumerate() {
                totals[row] += count;
                if totals[row] > Graph::MAX_TOTAL {
                    return Err(self.fault(column, row, "the sum is above the limit of 2^60"));
                }
            }
        }
        Ok(totals)
    }

    fn column_counts(&self, column: &Column, notices: &mut Vec<String>) -> Result<Vec<u64>> {
        let mark = self.decimal_mark(column)?;
        let mut gaps = 0;
        let mut fractions = 0;
        let mut gain = 0.0;
        let mut largest = 0.0_f64;
        let mut read = |row| {
            let cell = column.get(row);
            let cause = match Number::of(cell, mark) {
                Some(number) if number.value < 0.0 => format!("{cell} is negative"),
                Some(number) if number.rounded > Graph::MAX_TOTAL => {
                    format!("{} is above the limit of 2^60", quoted(cell))
                }
                Some(number) => {
                    fractions += usize::from(number.fractional);
                    gain += number.rounded as f64 - number.value;
                    largest = largest.max(number.value);
                    return Ok(number.rounded);
                }
                None if cell.is_gap() && self.missing_as_zero => {
                    gaps += 1;
                    return Ok(0);
                }
                None if cell.is_gap() => format!("{}; ⟦missing zero⟧ reads gaps as 0", gap(cell)),
                None => {
                    let others = candidates(self.table, Role::Numbers);
                    format!("{} is not a number. {others}", quoted(cell))
                }
            };
            Err(self.fault(column, row, &cause))
        };
        let counts: Vec<u64> = (0..self.table.rows).map(&mut read).collect::<Result<_>>()?;
        let name = quoted(&column.name);
        if fractions > 0 {
            let values = plural(fractions, "fractional value");
            let total = grouped(counts.iter().fold(0, |sum, &count| count.saturating_add(sum)));
            notices.push(format!(
                "column {name}: rounded {values}, halves up, which changes the total by {gain:+.2} to {total}"
            ));
            if largest <= 1.0 {
                notices.push(format!(
                    "column {name} looks like shares, not counts: every value became 0 or 1, so margins mean little. Multiply it by each unit's total"
                ));
            }
        }
        if gaps > 0 {
            notices.push(format!("column {name}: read {} as 0", plural(gaps, "gap")));
        }
        Ok(counts)
    }

    /// The whole numbers in a column, with `None` for a gap.
    pub(crate) fn limits(&self, column: &Column) -> Result<Vec<Option<u64>>> {
        let mark = self.decimal_mark(column)?;
        let read = |row| match (column.get(row), Number::of(column.get(row), mark)) {
            (_, Some(number)) if number.value >= 0.0 && !number.fractional => {
                Ok(Some(number.rounded))
            }
            (cell, _) if cell.is_gap() => Ok(None),
            (cell, _) => {
                let cause = format!("{} is not a whole number, 0 or more", quoted(cell));
                Err(self.fault(column, row, &cause))
            }
        };
        (0..self.table.rows).map(read).collect()
    }

    /// The sum of whatever counts these rows have. They are not used, so nothing in them is an error.
    pub(crate) fn total(&self, column: &Column, rows: &[usize]) -> u64 {
        let mark = self.decimal_mark(column).unwrap_or(DecimalMark::Point);
        let numbers = rows.iter().filter_map(|&row| Number::of(column.get(row), mark));
        numbers.filter(|it| it.value > 0.0).fold(0, |sum, it| sum.saturating_add(it.rounded))
    }

    /// The colour of a unit, or `None` for an accepted gap.
    pub(crate) fn label(&self, column: &Column, row: usize) -> Result<Option<String>> {
        match column.get(row) {
            cell if !cell.is_blank() => Ok(Some(tidy(&cell.to_string()))),
            _ if self.missing_as_zero => Ok(None),
            cell => {
                let cause = format!("{}; ⟦missing zero⟧ leaves such units uncoloured", gap(cell));
                Err(self.fault(column, row, &cause))
            }
        }
    }

    /// Coordinates, from the first of these `pairs` of columns that has them for every unit.
    pub(crate) fn positions(
        &self,
        pairs: &[[&str; 2]],
        notices: &mut Vec<String>,
    ) -> Option<Vec<[f64; 2]>> {
        let mut first_fault = None;
        for columns in self.coordinate_columns(pairs) {
            match (0..self.table.rows).map(|row| self.point(columns, row)).collect() {
                Ok(points) => return Some(points),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        notices.extend(first_fault.map(|fault| format!("{fault}, so the column is not used")));
        None
    }

    /// Those of the `pairs` that the table has.
    pub(crate) fn coordinate_columns(
        &self,
        pairs: &[[&str; 2]],
    ) -> impl Iterator<Item = [&'a Column; 2]> {
        let find = |name: &str| self.table.find_any(&[name]);
        pairs.iter().filter_map(move |[x, y]| Some([find(x)?, find(y)?]))
    }

    pub(crate) fn point(&self, [x, y]: [&Column; 2], row: usize) -> Result<[f64; 2]> {
        let read = |column: &Column| {
            // Coordinates have fractions far more often than thousands separators.
            let cell = column.get(row);
            let first = self.stated_mark.or_else(|| Evidence::from([cell].into_iter()).mark());
            let comma = matches!(cell, Cell::Text(text) if text.contains(','));
            let usual = if comma { DecimalMark::Comma } else { DecimalMark::Point };
            match Number::of(cell, first.unwrap_or(usual)) {
                Some(number) => Ok(number.value),
                None => {
                    Err(self.fault(column, row, &format!("{} is not a coordinate", quoted(cell))))
                }
            }
        };
        Ok([read(x)?, read(y)?])
    }
}

/// The usual names of columns of coordinates. The first and the last need not be degrees.
pub(crate) const COORDINATES: &[[&str; 2]] = &[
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
pub(crate) const X_AND_Y: &[[&str; 2]] = COORDINATES.split_at(1).0;
pub(crate) const DEGREES: &[[&str; 2]] = COORDINATES.split_at(8).0.split_at(1).1;
/// Without the Census's inner points, which every layer of districts has and nobody means as sites.
pub(crate) const LON_AND_LAT: &[[&str; 2]] = DEGREES.split_at(4).0;

fn gap(cell: Cell<'_>) -> String {
    match cell.to_string().trim() {
        "" => "the value is empty or null".into(),
        text => format!("the value is {text}"),
    }
}
