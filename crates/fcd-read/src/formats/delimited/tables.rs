//! From rows to a table, without what people write around one.

use super::{Grid, IsId, Row, SAMPLE_ROWS, Source, cell_name, header};
use crate::error::{Error, Result, fail};
use crate::table::{Cell, Column, Table, loose_name};
use crate::words::{quoted, sample};

const TOTALS: [&str; 11] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "all districts",
    "summe",
    "gesamt",
    "insgesamt",
    "totaal",
    "totale",
    "total général",
];

impl Grid<'_> {
    /// A table whose first row, or two, name the columns.
    pub(crate) fn table(&self, is_id: IsId<'_>, notices: &mut Vec<String>) -> Result<Table> {
        let (mut upper, mut rows) = self.title_and_body(is_id, notices)?;
        let mut top: Vec<Row> = rows.by_ref().take(3).collect();
        if let [first, second, third] = &top[..]
            && header::has_second_row([first, second, third], is_id)
        {
            notices.push(format!("read lines {} and {} as one header", first.line, second.line));
            upper = Some(top.remove(0));
        }
        if top.is_empty() {
            fail!("the file is empty");
        }
        let header = top.remove(0);
        if top.first().is_some_and(|next| header::looks_like_data(&header, next, is_id)) {
            let names = sample(header.texts().map(quoted), 4);
            notices.push(format!("took line {} for a header: {names}", header.line));
        }
        let names = header::names(upper.filter(|it| it.line + 1 == header.line).as_ref(), &header);
        let rows = top.into_iter().chain(rows).filter(|row| !row.entries().eq(header.entries()));
        let table = self.fill(names, header.line, rows, is_id, notices)?;
        table.report_repeated_names(notices);
        Ok(table)
    }

    /// A table without a header. Its columns are called 1, 2 and so on.
    pub(crate) fn bare_table(&self, is_id: IsId<'_>, notices: &mut Vec<String>) -> Result<Table> {
        let mut rows = self.body(is_id, notices)?;
        let first: Vec<Row> = rows.by_ref().take(SAMPLE_ROWS).collect();
        let Some(widest) = first.iter().rev().max_by_key(|row| row.width) else {
            fail!("the file is empty");
        };
        let names = (1..=widest.width).map(|number| number.to_string()).collect();
        let line = widest.line;
        self.fill(names, line, first.into_iter().chain(rows), is_id, notices)
    }

    fn fill(
        &self,
        names: Vec<String>,
        header_line: usize,
        rows: impl Iterator<Item = Row>,
        is_id: IsId<'_>,
        notices: &mut Vec<String>,
    ) -> Result<Table> {
        let mut table = Table::default();
        for name in &names {
            let mut column = Column::named(name);
            column.untyped = true;
            table.add_column(column)?;
        }
        let mut notes = Vec::new();
        let mut add = |row: &Row, table: &mut Table| {
            for (column, text) in row.entries() {
                if column < names.len() {
                    table.set(column, Cell::Text(text));
                } else if matches!(self.source, Source::Sheet(_)) {
                    notes.push(cell_name(column, row.line));
                } else {
                    return Err(too_wide(row, header_line, names.len()));
                }
            }
            table.lines.push(row.line);
            table.end_row()?;
            crate::limits::check_row(self.watch, table.rows)
        };
        // Totals and footnotes are such only if no ordinary row follows them.
        let mut foot: Vec<Row> = Vec::new();
        for row in rows {
            let is_lone = names.len() > 1 && row.filled() == 1;
            let is_apart =
                !foot.is_empty() || table.lines.last().is_some_and(|last| row.line > last + 1);
            if (is_total(&row) || (is_lone && (is_apart || is_prose(&row)))) && !is_id(row.cell(0))
            {
                foot.push(row);
                continue;
            }
            if table.rows == 0 && foot.len() == 1 && is_total(&foot[0]) {
                report(&foot, notices);
                foot.clear();
            }
            for row in foot.drain(..).chain([row]) {
                add(&row, &mut table)?;
            }
        }
        if table.rows == 0 {
            foot.drain(..).try_for_each(|row| add(&row, &mut table))?;
        }
        report(&foot, notices);
        if !notes.is_empty() {
            notices.push(format!("left out cells beside the table: {}", sample(notes, 5)));
        }
        Ok(table)
    }
}

fn too_wide(row: &Row, header_line: usize, named: usize) -> Error {
    let found = row.width;
    let cause = format!(
        "the row has {found} values, but the header on line {header_line} names {named}; a value that holds the delimiter needs quotes"
    );
    Error::new(cause).on_line(row.line)
}

fn first_text(row: &Row) -> &str {
    row.entries().next().map_or("", |(_, text)| text)
}

fn is_total(row: &Row) -> bool {
    const LONGEST: usize = 20;
    let text = first_text(row);
    // Most rows start with a number, and are told apart sooner.
    text.len() < LONGEST
        && !text.contains(|c: char| c.is_ascii_digit())
        && TOTALS.contains(&loose_name(text).trim_end_matches(':'))
}

/// A sentence or a remark, and so no name.
fn is_prose(row: &Row) -> bool {
    const MOST_WORDS_OF_A_NAME: usize = 4;
    let text = first_text(row);
    text.contains(": ")
        || text.starts_with(['*', '#', '(', '©', '†', '¹'])
        || text.split_whitespace().count() > MOST_WORDS_OF_A_NAME
}

fn report(skipped: &[Row], notices: &mut Vec<String>) {
    let (totals, notes): (Vec<&Row>, Vec<&Row>) = skipped.iter().partition(|row| is_total(row));
    if !totals.is_empty() {
        let lines = sample(totals.iter().map(|row| row.line), 5);
        notices.push(format!("skipped line {lines}, which holds totals"));
    }
    if let Some(first) = notes.first() {
        let lines = sample(notes.iter().map(|row| row.line), 5);
        notices.push(format!(
            "skipped line {lines} below the table, starting {}",
            quoted(first_text(first))
        ));
    }
}
