//! Adjacency matrices, with or without the ids along their sides.

use std::collections::BTreeSet;

use super::delimited::{IsId, Row};
use super::layer::{Listing, NamedEdges};
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::Cell;
use crate::words::{plural, quoted};

/// A few short rows of numbers are more likely edges, perhaps under the header 0, 1, 2 of pandas.
const LEAST_SIDE_OF_NUMBERS: usize = 3;

/// The edges if the rows are a matrix. Any number but 0 is an edge.
pub(super) fn parse(
    rows: &[Row],
    is_id: IsId<'_>,
    units: usize,
    notices: &mut Notes,
) -> Result<Option<NamedEdges>> {
    let Some((header, body)) = rows.split_first() else { return Ok(None) };
    let side = body.len();
    // R leaves out the corner, and pandas leaves it empty.
    let has_corner = !is_id(header.cell(0));
    let ids: Vec<&str> = header.texts().skip(has_corner.into()).collect();
    let are_numbers = ids.iter().all(|id| id.parse::<f64>().is_ok());
    let least = if are_numbers { LEAST_SIDE_OF_NUMBERS } else { 2 };
    let names: BTreeSet<&str> = ids.iter().copied().collect();
    let known = names.iter().filter(|id| is_id(Cell::Text(id))).count();
    if ids.len() >= least && names.len() == ids.len() && 2 * known > ids.len() {
        let own: BTreeSet<&str> = body.iter().map(|row| row.text(0)).collect();
        let is_square = own == names && side == ids.len();
        let is_weighted = |row: &Row| row.width == side + 1 && weight(row.text(1)).is_some();
        if is_square && (has_corner || body.iter().all(is_weighted)) {
            return edges(body, 1, &ids, |_, row| row.text(0)).map(Some);
        }
        if !has_corner && side == ids.len() && is_bare_matrix(body, side) {
            return edges(body, 0, &ids, |number, _| ids[number]).map(Some);
        }
        if has_corner && ids.len() > LEAST_SIDE_OF_NUMBERS {
            let odd = own.symmetric_difference(&names).next();
            let odd =
                odd.map_or(String::new(), |id| format!(", and only one side has {}", quoted(id)));
            fail!(
                "the matrix has {} and {}{odd}",
                plural(side, "row"),
                plural(ids.len(), "column")
            );
        }
    }
    if rows.len() != units || units < LEAST_SIDE_OF_NUMBERS || !is_bare_matrix(rows, units) {
        return Ok(None);
    }
    notices.matrix_in_order();
    let numbers: Vec<String> = (0..units).map(|number| number.to_string()).collect();
    let numbers: Vec<&str> = numbers.iter().map(String::as_str).collect();
    Ok(Some(NamedEdges { by_row: true, ..edges(rows, 0, &numbers, |number, _| numbers[number])? }))
}

/// Whether each row has `side` numbers, and they are all 0 or 1, or 0 on the diagonal.
fn is_bare_matrix(rows: &[Row], side: usize) -> bool {
    let is_full = |row: &Row| row.width == side && row.texts().all(|text| weight(text).is_some());
    let is_bit = |text| matches!(weight(text), Some(0.0 | 1.0));
    let has_zero_diagonal = || (0..side).all(|at| weight(rows[at].text(at)) == Some(0.0));
    rows.iter().all(is_full)
        && (rows.iter().flat_map(Row::texts).all(is_bit) || has_zero_diagonal())
}

fn weight(text: &str) -> Option<f64> {
    match &*text.to_ascii_lowercase() {
        "" | "false" => Some(0.0),
        "true" => Some(1.0),
        number => number.replace(',', ".").parse().ok().filter(|weight| *weight >= 0.0),
    }
}

/// The weights of each row begin in the column `start`.
fn edges<'a>(
    rows: &'a [Row],
    start: usize,
    ids: &[&str],
    id_of: impl Fn(usize, &'a Row) -> &'a str,
) -> Result<NamedEdges> {
    let mut edges = NamedEdges { listing: Listing::Directed, ..NamedEdges::default() };
    for (number, row) in rows.iter().enumerate() {
        for (column, text) in row.texts().skip(start).enumerate() {
            let Some((other, weight)) = ids.get(column).zip(weight(text)) else {
                let cause = format!("{} has no place in a matrix of numbers", quoted(text));
                return Err(Error::new(cause).on_line(row.line));
            };
            if weight > 0.0 {
                edges.push(Cell::Text(id_of(number, row)), Cell::Text(other), row.line);
            }
        }
    }
    Ok(edges)
}
