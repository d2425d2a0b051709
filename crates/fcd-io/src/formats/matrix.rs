//! Adjacency matrices, with or without the ids along their sides.

use super::delimited::{IsId, Row};
use super::layer::{Listing, NamedEdges};
use crate::table::Cell;

/// Two rows of two numbers are more likely two edges.
const LEAST_SIDE_WITHOUT_IDS: usize = 3;

/// The edges where the rows are a square matrix. Any number but 0 is an edge.
pub(super) fn parse(
    rows: &[Row],
    is_id: IsId<'_>,
    units: usize,
    notices: &mut Vec<String>,
) -> Option<NamedEdges> {
    let (header, body) = rows.split_first()?;
    let side = body.len();
    // R leaves out the corner, and pandas leaves it empty.
    let corner = header.width.checked_sub(side).filter(|&corner| corner <= 1);
    let ids: Option<Vec<&str>> = corner.map(|corner| header.texts().skip(corner).collect());
    if let Some(ids) = ids.filter(|ids| side >= 2 && ids.iter().any(|id| is_id(Cell::Text(id)))) {
        let mut own: Vec<&str> = body.iter().map(|row| row.text(0)).collect();
        let mut sorted = ids.clone();
        own.sort_unstable();
        sorted.sort_unstable();
        let are_distinct = sorted.windows(2).all(|pair| pair[0] != pair[1]);
        if are_distinct && own == sorted && (corner == Some(0) || !is_id(header.cell(0))) {
            return edges(body, 1, &ids, |_, row| row.text(0));
        }
        if are_distinct && side >= LEAST_SIDE_WITHOUT_IDS && is_bare_matrix(body, side) {
            return edges(body, 0, &ids, |number, _| ids[number]);
        }
    }
    if rows.len() != units || units < LEAST_SIDE_WITHOUT_IDS || !is_bare_matrix(rows, units) {
        return None;
    }
    notices.push("the matrix has no ids, so its rows were taken in the order of the units".into());
    let numbers: Vec<String> = (0..units).map(|number| number.to_string()).collect();
    let numbers: Vec<&str> = numbers.iter().map(String::as_str).collect();
    Some(NamedEdges { by_row: true, ..edges(rows, 0, &numbers, |number, _| numbers[number])? })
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

/// The weights of each row begin in the column `start`. `None` if some cell is no weight.
fn edges<'a>(
    rows: &'a [Row],
    start: usize,
    ids: &[&str],
    id_of: impl Fn(usize, &'a Row) -> &'a str,
) -> Option<NamedEdges> {
    let mut edges = NamedEdges { listing: Listing::Directed, ..NamedEdges::default() };
    for (number, row) in rows.iter().enumerate() {
        for (column, text) in row.texts().skip(start).enumerate() {
            let other = ids.get(column)?;
            if weight(text)? > 0.0 {
                edges.push(Cell::Text(id_of(number, row)), Cell::Text(other), row.line);
            }
        }
    }
    Some(edges)
}
