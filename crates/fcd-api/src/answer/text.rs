//! Tables for a terminal.

use fcd_core::words::printable;
use unicode_width::UnicodeWidthStr;

/// Lines up rows in columns, which are flush right unless `is_left`.
pub(crate) fn aligned(rows: &[Vec<String>], is_left: impl Fn(usize) -> bool) -> String {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = printable(cell).width().max(*width);
        }
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let cell = printable(cell);
            let padding = " ".repeat(widths[column] - cell.width());
            if is_left(column) { format!("{cell}{padding}") } else { padding + &cell }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// Breaks each heading at the space nearest to its middle, so that many columns fit a line.
pub(crate) fn with_two_line_header(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    let Some(header) = rows.first_mut() else { return rows };
    let mut above = Vec::new();
    for heading in header {
        let spaces = heading.match_indices(' ').map(|(at, _)| at);
        let at = spaces.min_by_key(|at| at.abs_diff(heading.len() / 2)).map_or(0, |at| at + 1);
        above.push(heading.drain(..at).collect::<String>().trim_end().to_owned());
    }
    rows.insert(0, above);
    rows
}
