//! Turns the chosen columns into counts, sizes, colours and positions.

use std::cell::OnceCell;

use fcd_core::{Distance, Graph};

use super::numbers::{DecimalMark, Evidence, Number};
use super::roles::{Role, candidates};
use super::source::{Origin, share_out};
use super::sums::Sum;
use super::{Cell, Column, Table};
use crate::error::{Error, Result};
use crate::notes::{Loss, Notes, within};
use crate::words::{MERGED, grouped, plural, quoted, sample};

/// Rounding may move this share of all counts. It moves a thousandth of real precincts' votes.
const MOST_ROUNDED: f64 = 0.01;
/// What the rounded percentages of the main parties add up to.
const PERCENTAGES: std::ops::RangeInclusive<u64> = 80..=102;

/// What the user has said about numbers.
#[derive(Clone, Copy)]
pub(crate) struct Policy<'a> {
    pub(crate) mark: Option<DecimalMark>,
    pub(crate) missing_as_zero: bool,
    pub(crate) accepted: &'a [Loss],
}

/// Reads columns of one table, naming the unit and the column in whatever goes wrong.
pub(crate) struct Values<'a> {
    table: &'a Table,
    ids: &'a Column,
    /// What a row is, in messages.
    pub(crate) noun: &'static str,
    policy: Policy<'a>,
    table_mark: OnceCell<Option<DecimalMark>>,
}

/// Of some columns, before rounding.
#[derive(Default)]
struct Fractions {
    /// The sum of what rounding moves each value by.
    moved: f64,
    largest: f64,
}

impl<'a> Values<'a> {
    pub(crate) fn new(table: &'a Table, ids: &'a Column, policy: Policy<'a>) -> Values<'a> {
        Values { table, ids, noun: "unit", policy, table_mark: OnceCell::new() }
    }

    fn fault(&self, column: &Column, row: usize, cause: &str) -> Error {
        let (unit, name) = (quoted(self.ids.get(row)), quoted(&column.name));
        column.fault(
            row,
            &self.table.lines,
            format!("{} {unit}, column {name}: {cause}", self.noun),
        )
    }

    /// The column's own values decide, and failing that the rest of the table.
    fn decimal_mark(&self, column: &Column) -> Result<DecimalMark> {
        if let Some(mark) = self.policy.mark {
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
            None if either.contains(',') && (column.groups_by_comma || self.has_grouped_text()) => {
                Ok(DecimalMark::Point)
            }
            None => fault(either, format!("{} could be a fraction or thousands", quoted(either))),
        }
    }

    /// Whether a file with types has numbers as text, with a comma in just those from 1,000 up. Fractions of
    /// three digits would have one in all.
    fn has_grouped_text(&self) -> bool {
        let is_grouped = |column: &Column| {
            let texts =
                || column.values().filter(|it| matches!(it, Cell::Text(_)) && it.is_number());
            let plain = || texts().filter_map(|it| it.to_string().parse::<u64>().ok());
            plain().any(|it| it > 0)
                && plain().all(|it| it < 1000)
                && plain().count() < texts().count()
        };
        self.table.columns.iter().filter(|column| !column.untyped).any(is_grouped)
    }

    /// The counts in each of some sums of columns. Rounding is weighed against their total, or against
    /// `scale` if that is more.
    pub(crate) fn counts(
        &self,
        sums: &[Sum<'_>],
        scale: u64,
        notices: &mut Notes,
    ) -> Result<Vec<Vec<u64>>> {
        let mut fractions = Fractions::default();
        let mut all = vec![vec![0_u64; self.table.rows]; sums.len()];
        for (sum, totals) in sums.iter().zip(&mut all) {
            for column in &sum.terms {
                let counts = self.accounted_counts(column, &mut fractions, notices)?;
                for (row, count) in counts.into_iter().enumerate() {
                    totals[row] = totals[row].saturating_add(count);
                    if totals[row] > Graph::MAX_TOTAL {
                        return Err(self.fault(column, row, "the sum is above the limit of 2^60"));
                    }
                }
            }
        }
        if fractions.moved == 0.0 {
            return Ok(all);
        }
        let of_row = |row: usize| all.iter().fold(0, |sum: u64, it| sum.saturating_add(it[row]));
        let by_row = || (0..self.table.rows).map(of_row).filter(|&sum| sum > 0);
        let total: f64 = by_row().map(|sum| sum as f64).sum();
        let are_percentages = sums.len() > 1 && by_row().all(|sum| PERCENTAGES.contains(&sum));
        let names = sample(sums.iter().map(|sum| quoted(&sum.name)), 12);
        if fractions.largest <= 1.0 || are_percentages {
            let what = format!("the values of {names} look like shares, and not like counts");
            notices.loss(
                Loss::Rounding,
                self.policy.accepted,
                &what,
                "multiply them by each unit's total",
            )?;
        } else if fractions.moved > MOST_ROUNDED * total.max(scale as f64) {
            let what = format!("rounding moves {:.1} of the {total} in {names}", fractions.moved);
            notices.loss(
                Loss::Rounding,
                self.policy.accepted,
                &what,
                "give whole numbers, or the precincts' with ⟦spread⟧",
            )?;
        }
        Ok(all)
    }

    /// A column from another file has to account for all that it holds there.
    fn accounted_counts(
        &self,
        column: &Column,
        fractions: &mut Fractions,
        notices: &mut Notes,
    ) -> Result<Vec<u64>> {
        let Some(origin) = &column.origin else {
            return self.column_counts(column, &[], fractions, notices);
        };
        let source = &origin.source;
        let Some(original) = source.table.find(&column.name)? else {
            return self.column_counts(column, &[], fractions, notices);
        };
        if !source.unmatched.is_empty()
            && let Some(what) = source.loss(original, self.policy.mark)
        {
            let remedy = "mend the ids, keep the right rows with ⟦join_where⟧";
            let accepted = self.policy.accepted;
            within(&source.file, notices, |it| {
                it.loss(Loss::UnmatchedRows, accepted, &what, remedy)
            })?;
        }
        match &source.shares {
            Some(shares) => self.spread_counts(origin, original, shares, fractions, notices),
            None => self.column_counts(column, &[], fractions, notices),
        }
    }

    fn spread_counts(
        &self,
        origin: &Origin,
        original: &Column,
        shares: &[Vec<(usize, u64)>],
        fractions: &mut Fractions,
        notices: &mut Notes,
    ) -> Result<Vec<u64>> {
        let source = &origin.source;
        let values = Values { noun: "row", ..Values::new(&source.table, &source.ids, self.policy) };
        let counts = within(&source.file, notices, |notices| {
            if shares.is_empty() {
                return Err(Error::new(
                    "its counts are shared out by ⟦size⟧, which has to be a column of the input",
                ));
            }
            values.column_counts(original, &source.unmatched, fractions, notices)
        })?;
        let by_unit = share_out(&counts, shares, source.row_of.len());
        Ok((0..self.table.rows).map(|row| by_unit[origin.unit(row)]).collect())
    }

    /// The `skipped` rows, which are ascending, count as 0.
    fn column_counts(
        &self,
        column: &Column,
        skipped: &[usize],
        fractions: &mut Fractions,
        notices: &mut Notes,
    ) -> Result<Vec<u64>> {
        let mark = self.decimal_mark(column)?;
        let (mut gaps, mut rounded, mut gain) = (0, 0, 0.0);
        let mut read = |row| {
            let cell = column.get(row);
            let cause = match Number::of(cell, mark) {
                _ if skipped.binary_search(&row).is_ok() => return Ok(0),
                Some(number) if number.value < 0.0 => format!("{cell} is negative"),
                Some(number) if number.rounded > Graph::MAX_TOTAL => {
                    format!("{} is above the limit of 2^60", quoted(cell))
                }
                Some(number) => {
                    if number.fractional {
                        rounded += 1;
                        gain += number.rounded as f64 - number.value;
                        fractions.moved += (number.rounded as f64 - number.value).abs();
                    }
                    fractions.largest = fractions.largest.max(number.value);
                    return Ok(number.rounded);
                }
                None if cell.is_gap() && self.policy.missing_as_zero => {
                    gaps += 1;
                    return Ok(0);
                }
                None if cell.is_gap() => format!("{}; ⟦missing zero⟧ reads gaps as 0", gap(cell)),
                None if cell.to_string().ends_with(MERGED) => {
                    "the number is merged with the cell above; give each row its own".into()
                }
                None => cell.flaw().unwrap_or_else(|| {
                    format!(
                        "{} is not a number. {}",
                        quoted(cell),
                        candidates(self.table, Role::Numbers)
                    )
                }),
            };
            Err(self.fault(column, row, &cause))
        };
        let counts: Vec<u64> = (0..self.table.rows).map(&mut read).collect::<Result<_>>()?;
        let name = quoted(&column.name);
        if rounded > 0 {
            let total = grouped(counts.iter().fold(0, |sum, &count| count.saturating_add(sum)));
            notices.rounded(
                &name,
                plural(rounded, "fractional value"),
                format!("{gain:+.2}"),
                total,
            );
        }
        if gaps > 0 {
            notices.gaps_as_zero(name, plural(gaps, "gap"));
        }
        Ok(counts)
    }

    /// The whole numbers in a column, with `None` for a gap.
    pub(crate) fn limits(&self, column: &Column) -> Result<Vec<Option<u64>>> {
        let whole =
            |number: Number| (number.value >= 0.0 && !number.fractional).then_some(number.rounded);
        self.with_gaps(column, "a whole number, 0 or more", whole)
    }

    /// The times or distances in a column, with `None` for a gap.
    pub(crate) fn lengths(&self, column: &Column) -> Result<Vec<Option<Distance>>> {
        self.with_gaps(column, "a number from 0 to a billion", |number| Distance::new(number.value))
    }

    fn with_gaps<T>(
        &self,
        column: &Column,
        expected: &str,
        convert: impl Fn(Number) -> Option<T>,
    ) -> Result<Vec<Option<T>>> {
        let mark = self.decimal_mark(column)?;
        let read =
            |row| match (column.get(row), Number::of(column.get(row), mark).and_then(&convert)) {
                (cell, None) if !cell.is_gap() => {
                    let cause = cell
                        .flaw()
                        .unwrap_or_else(|| format!("{} is not {expected}", quoted(cell)));
                    Err(self.fault(column, row, &cause))
                }
                (_, value) => Ok(value),
            };
        (0..self.table.rows).map(read).collect()
    }

    /// Whatever counts the rows have. Nothing in them is an error, since they may not be used.
    pub(crate) fn lenient_sums(&self, sum: &Sum<'_>) -> Vec<u64> {
        let mut totals = vec![0_u64; self.table.rows];
        for column in &sum.terms {
            for (total, count) in totals.iter_mut().zip(self.lenient_counts(column)) {
                *total = total.saturating_add(count);
            }
        }
        totals
    }

    fn lenient_counts(&self, column: &Column) -> Vec<u64> {
        if column.is_spread() {
            let counts =
                self.accounted_counts(column, &mut Fractions::default(), &mut Notes::default());
            return counts.unwrap_or_else(|_| vec![0; self.table.rows]);
        }
        let mark = self.decimal_mark(column).unwrap_or(DecimalMark::Point);
        let count = |row| Number::of(column.get(row), mark).filter(|it| it.value > 0.0);
        (0..self.table.rows).map(|row| count(row).map_or(0, |it| it.rounded)).collect()
    }

    /// The colour of each unit, or `None` for an accepted gap.
    pub(crate) fn colors(&self, column: &Column) -> Result<Vec<Option<String>>> {
        let colors = super::labels::labels(column, self.table.rows, &self.table.lines)?;
        match colors.iter().position(Option::is_none) {
            Some(row) if !self.policy.missing_as_zero => {
                let cause = format!(
                    "{}; ⟦missing zero⟧ leaves such units uncoloured",
                    gap(column.get(row))
                );
                Err(self.fault(column, row, &cause))
            }
            _ => Ok(colors),
        }
    }

    /// Coordinates, from the first of these `pairs` of columns that has them for every unit.
    pub(crate) fn positions(
        &self,
        pairs: &[[&str; 2]],
        notices: &mut Notes,
    ) -> Option<Vec<[f64; 2]>> {
        let mut first_fault = None;
        for columns in self.coordinate_columns(pairs) {
            match (0..self.table.rows).map(|row| self.point(columns, row)).collect() {
                Ok(points) => return Some(points),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        if let Some(fault) = first_fault {
            notices.unused_coordinates(fault);
        }
        None
    }

    /// Those of the `pairs` that the table has.
    pub(crate) fn coordinate_columns(
        &self,
        pairs: &[[&str; 2]],
    ) -> impl Iterator<Item = [&'a Column; 2]> {
        let find = |name: &str| self.table.find_any(&[name]).filter(|column| !column.is_spread());
        pairs.iter().filter_map(move |[x, y]| Some([find(x)?, find(y)?]))
    }

    pub(crate) fn point(&self, [x, y]: [&Column; 2], row: usize) -> Result<[f64; 2]> {
        let read = |column: &Column| {
            // Coordinates have fractions far more often than thousands separators.
            let cell = column.get(row);
            let first = self.policy.mark.or_else(|| Evidence::from([cell].into_iter()).mark());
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
