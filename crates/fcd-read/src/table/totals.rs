//! Rows of totals. A row is one only if it adds up.

use super::numbers::{DecimalMark, Evidence, Number};
use super::{Cell, Column, Table, loose_name};
use crate::error::{Error, Result};
use crate::notes::Notes;
use crate::words::{quoted, sample};

const WORDS: [&str; 9] =
    ["total", "totals", "subtotal", "sum", "summe", "gesamt", "insgesamt", "totaal", "totale"];
/// Fractions are often rounded, each by itself.
pub(super) const TOLERANCE: f64 = 0.5;
/// A row with so many words and nothing beside them is as likely a remark as a name.
const WORDS_OF_A_REMARK: usize = 3;

pub(super) fn says_total(cell: Cell<'_>) -> bool {
    let Cell::Text(text) = cell else { return false };
    text.split(|c: char| !c.is_alphanumeric())
        .any(|word| WORDS.iter().any(|it| word.eq_ignore_ascii_case(it)))
}

/// Each row's number, and 0 for whatever else it holds.
pub(super) fn amounts(column: &Column, rows: usize, stated: Option<DecimalMark>) -> Vec<f64> {
    let mark =
        stated.or_else(|| Evidence::from(column.values()).mark()).unwrap_or(DecimalMark::Point);
    (0..rows)
        .map(|row| Number::of(column.get(row), mark).map_or(0.0, |it| it.value.max(0.0)))
        .collect()
}

/// For each of the ascending `candidates`, the number of other rows that it is the sum of: all, or those
/// that follow or precede it up to some candidate. 0 if it is no such sum.
pub(super) fn rows_summed(amounts: &[f64], candidates: &[usize]) -> Vec<usize> {
    // The sum and the number of the other rows before the first row, each candidate and the end.
    let mut marks = vec![(0.0, 0)];
    let mut from = 0;
    for &row in candidates.iter().chain([&amounts.len()]) {
        let (sum, rows) = marks[marks.len() - 1];
        marks.push((sum + amounts[from..row].iter().sum::<f64>(), rows + row - from));
        from = row + 1;
    }
    let rows_until = |sum: f64| {
        let (found, rows) = *marks.get(marks.partition_point(|mark| mark.0 <= sum - TOLERANCE))?;
        (found < sum + TOLERANCE).then_some(rows)
    };
    let summed = |(&row, &(sum, rows)): (&usize, &(f64, usize))| {
        let (amount, (all, all_rows)) = (amounts[row], marks[marks.len() - 1]);
        let run = rows_until(sum + amount).or(rows_until(sum - amount)).map(|it| it.abs_diff(rows));
        let whole = ((amount - all).abs() < TOLERANCE).then_some(all_rows);
        whole.or(run).filter(|_| amount > 0.0).unwrap_or(0)
    };
    candidates.iter().zip(&marks[1..]).map(summed).collect()
}

/// A table of units or districts without its totals. Fails on a row that may or may not be one of them.
pub(crate) fn without(
    table: Table,
    mark: Option<DecimalMark>,
    notices: &mut Notes,
) -> Result<Table> {
    let cells = |row| table.columns.iter().map(move |it| it.get(row)).filter(|it| !it.is_blank());
    let name = |row| cells(row).next().unwrap_or(Cell::Missing);
    let fault = |row: usize, cause: &str| {
        Err(Error::new(format!("{} {cause}", quoted(name(row))))
            .at(table.lines.get(row).copied(), None))
    };
    let candidates: Vec<usize> = (0..table.rows).filter(|&row| says_total(name(row))).collect();
    let mut adds_up = vec![false; candidates.len()];
    for column in table.columns.iter().filter(|_| !candidates.is_empty()) {
        let summed = rows_summed(&amounts(column, table.rows, mark), &candidates);
        for (adds_up, rows) in adds_up.iter_mut().zip(summed) {
            *adds_up |= rows > 0;
        }
    }
    let mut totals = Vec::new();
    for (&row, adds_up) in candidates.iter().zip(adds_up) {
        let text = loose_name(&name(row).to_string());
        if adds_up {
            totals.push(row);
        } else if text.rsplit(' ').next().is_some_and(|last| says_total(Cell::Text(last))) {
            return fault(
                row,
                "is called a total, but does not add up; delete the row, or rename it",
            );
        }
    }
    let is_lone = |row| table.columns.len() > 1 && cells(row).count() == 1;
    let mut end = (0..table.rows).rfind(|&row| !is_lone(row)).map_or(0, |row| row + 1);
    if totals.last().is_none_or(|last| last + 1 != end) {
        let is_wordy = |&row: &usize| name(row).to_string().split(' ').count() >= WORDS_OF_A_REMARK;
        if let Some(row) = (end..table.rows).find(is_wordy) {
            return fault(
                row,
                "stands alone; put an empty line above a remark, or write - in the empty cells of a name",
            );
        }
        end = table.rows;
    }
    if totals.is_empty() {
        return Ok(table);
    }
    notices.totals(sample(totals.iter().filter_map(|&row| table.lines.get(row)), 5));
    let kept: Vec<usize> = (0..end).filter(|row| totals.binary_search(row).is_err()).collect();
    Ok(table.select(&kept))
}
