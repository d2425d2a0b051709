//! From rows to a table, without what people write around one.

use super::{Grid, IsId, Row, SAMPLE_ROWS, Source, cell_name, delimiter_of, header};
use crate::error::{Error, Result, fail};
use crate::notes::Notes;
use crate::table::{Cell, Column, Table};
use crate::words::{quoted, sample};

impl Grid<'_> {
    /// A table whose first row, or two, name the columns.
    pub(crate) fn table(&self, is_id: IsId<'_>, notices: &mut Notes) -> Result<Table> {
        let (mut upper, mut rows) = self.title_and_body(is_id, notices)?;
        let mut top: Vec<Row> = rows.by_ref().take(3).collect();
        if let [first, second, third] = &top[..]
            && header::has_second_row([first, second, third], is_id)
        {
            notices.two_row_header(first.line, second.line);
            upper = Some(top.remove(0));
        }
        if top.is_empty() {
            fail!("the file is empty");
        }
        let header = top.remove(0);
        if top.first().is_some_and(|next| header::looks_like_data(&header, next, is_id)) {
            let names = sample(header.texts().map(quoted), 4);
            return Err(Error::new(format!("this looks like data, and not like a header: {names}; add a line that names the columns")).on_line(header.line));
        }
        let names = header::names(upper.filter(|it| it.line + 1 == header.line).as_ref(), &header);
        let rows = top.into_iter().chain(rows).filter(|row| !row.entries().eq(header.entries()));
        self.fill(names, header.line, rows, is_id, notices)
    }

    /// A table without a header. Its columns are called 1, 2 and so on.
    pub(crate) fn bare_table(&self, is_id: IsId<'_>, notices: &mut Notes) -> Result<Table> {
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
        notices: &mut Notes,
    ) -> Result<Table> {
        let mut table = Table::default();
        let has_commas = matches!(&self.source, Source::Text(text) if delimiter_of(text) == b',');
        for name in &names {
            let mut column = Column::named(name);
            column.untyped = true;
            column.groups_by_comma = has_commas;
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
        // Footnotes are such only if no ordinary row follows them.
        let mut foot: Vec<Row> = Vec::new();
        for row in rows {
            let is_apart = match table.lines[..] {
                [.., before, last] => row.line - last > last - before,
                _ => false,
            };
            let is_lone = names.len() > 1 && row.filled() == 1 && table.rows > 0;
            if is_lone && (is_apart || !foot.is_empty() || is_remark(&row)) && !is_id(row.cell(0)) {
                foot.push(row);
                continue;
            }
            for row in foot.drain(..).chain([row]) {
                add(&row, &mut table)?;
            }
        }
        if let Some(first) = foot.first() {
            notices
                .footnotes(sample(foot.iter().map(|row| row.line), 5), quoted(first_text(first)));
        }
        if !notes.is_empty() {
            notices.cells_beside(sample(notes, 5));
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

fn is_remark(row: &Row) -> bool {
    let text = first_text(row);
    text.contains(": ")
        || text.starts_with(['*', '#', '(', '©', '†', '¹'])
        || !text.contains(char::is_alphanumeric)
}
