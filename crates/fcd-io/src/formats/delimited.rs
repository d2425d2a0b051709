//! CSV as spreadsheets save it, and CSV that is safe to open in one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::error::{Error, Result, fail};
use crate::table::{Cell, Column, Table, loose_name};
use crate::text::LineCounter;
use crate::watch::Watch;
use crate::words::plural;
use crate::words::{quoted, tidy};

/// How many rows the delimiter and the header are judged by.
const SAMPLE_ROWS: usize = 200;

/// Whether a cell is the id of some unit. A row that starts with one is no title and no total.
pub(crate) type IsId<'a> = &'a dyn Fn(Cell<'_>) -> bool;

/// Rows of cells, as text with a delimiter.
pub(crate) struct Grid<'a> {
    text: Cow<'a, str>,
    /// `None` if it has to be detected.
    delimiter: Option<u8>,
    pub(crate) watch: &'a Watch,
}

/// A row that is not empty, without its trailing empty cells.
pub(crate) struct Row {
    pub(crate) line: usize,
    record: csv::StringRecord,
    pub(crate) width: usize,
}

impl Row {
    pub(crate) fn text(&self, column: usize) -> &str {
        let raw = self.record.get(column).unwrap_or("");
        // The parser takes a quote for text if a space comes before it: `"a", "b"`.
        let quoted = || raw.strip_prefix(' ')?.trim().strip_prefix('"')?.strip_suffix('"');
        unguard(quoted().unwrap_or(raw).trim())
    }

    pub(crate) fn cell(&self, column: usize) -> Cell<'_> {
        Some(self.text(column)).filter(|text| !text.is_empty()).map_or(Cell::Missing, Cell::Text)
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.width).map(|column| self.text(column))
    }

    fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let mut lines = LineCounter::new(text);
    // Reading valid UTF-8 from memory with any number of fields cannot fail.
    let records = builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    records.filter_map(move |mut record| {
        // The parser's position is before any blank lines that lead up to the record.
        let before = record.position().map_or(0, |position| position.byte() as usize);
        let blank = text.bytes().skip(before).take_while(|byte| b"\r\n".contains(byte)).count();
        let line = lines.at(before + blank);
        if delimiter == b' ' {
            record = record.iter().flat_map(str::split_whitespace).collect();
        }
        let width = (0..record.len()).rfind(|&column| !record[column].trim().is_empty())? + 1;
        Some(Row { line, record, width })
    })
}

/// The commonest value and how often it occurs. The larger value wins a tie.
fn mode(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut tally = BTreeMap::new();
    for value in values {
        *tally.entry(value).or_insert(0) += 1;
    }
    tally.into_iter().max_by_key(|&(_, times)| times).unwrap_or((1, 0))
}

/// The delimiter that cuts the most rows into the same number of cells.
fn detect_delimiter(text: &str) -> u8 {
    let agreeing = |delimiter| {
        let lengths = rows(text, delimiter).take(SAMPLE_ROWS).map(|row| row.record.len());
        mode(lengths.filter(|&length| length > 1)).1
    };
    // A later one wins a tie: commas also occur within numbers.
    let scored = [b',', b'|', b';', b'\t'].map(|delimiter| (delimiter, agreeing(delimiter)));
    let (best, rows) = scored.into_iter().max_by_key(|&(_, rows)| rows).unwrap_or((b',', 0));
    if 2 * rows < agreeing(b' ') && rows < 2 { b' ' } else { best }
}

impl<'a> Grid<'a> {
    pub(crate) fn new(text: Cow<'a, str>, delimiter: Option<u8>, watch: &'a Watch) -> Grid<'a> {
        Grid { text, delimiter, watch }
    }

    /// The rows from the first that is part of the table: titles and comments above it are skipped.
    pub(crate) fn body<'s>(
        &'s self,
        is_id: IsId<'_>,
        notices: &mut Vec<String>,
    ) -> Result<impl Iterator<Item = Row> + use<'s>> {
        let text = &*self.text;
        let stated = match text.as_bytes() {
            [b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => Some(*delimiter),
            _ => None,
        };
        let delimiter = stated.filter(u8::is_ascii).or(self.delimiter);
        let delimiter = delimiter.unwrap_or_else(|| detect_delimiter(text));
        check_quotes(text, delimiter)?;
        let content = move || rows(text, delimiter).skip(stated.is_some().into());
        let sample: Vec<Row> = content().take(SAMPLE_ROWS).collect();
        let (usual, _) = mode(sample.iter().map(Row::filled).filter(|&filled| filled > 1));
        let is_title = |row: &&Row| {
            // The header of an index column is often empty.
            let unnamed_index = row.text(0).is_empty() && row.filled() + 1 == row.width;
            let comment = row.text(0).starts_with("# ") || row.text(0).starts_with('%');
            !is_id(row.cell(0)) && (comment || (row.filled() <= usual / 2 && !unnamed_index))
        };
        let titles = sample.iter().take_while(is_title).count() % sample.len().max(1);
        if titles > 0 {
            let rows = plural(titles, "row");
            let first = quoted(sample[0].text(0));
            notices.push(format!("skipped {rows} above the table, starting {first}"));
        }
        Ok(content().skip(titles))
    }

    /// A table whose first row names the columns.
    pub(crate) fn table(&self, is_id: IsId<'_>, notices: &mut Vec<String>) -> Result<Table> {
        let mut rows = self.body(is_id, notices)?;
        let Some(header) = rows.next() else { fail!("the file is empty") };
        let rows = rows.filter(|row| !row.texts().eq(header.texts()));
        self.fill(header.texts().map(tidy), header.line, rows, is_id, notices)
    }

    /// A table without a header. Its columns are called 1, 2 and so on.
    pub(crate) fn bare_table(&self, is_id: IsId<'_>, notices: &mut Vec<String>) -> Result<Table> {
        let mut rows = self.body(is_id, notices)?;
        let first: Vec<Row> = rows.by_ref().take(SAMPLE_ROWS).collect();
        let Some(widest) = first.iter().rev().max_by_key(|row| row.width) else {
            fail!("the file is empty");
        };
        let names = (1..=widest.width).map(|number| number.to_string());
        let line = widest.line;
        self.fill(names, line, first.into_iter().chain(rows), is_id, notices)
    }

    fn fill(
        &self,
        names: impl Iterator<Item = String>,
        header_line: usize,
        rows: impl Iterator<Item = Row>,
        is_id: IsId<'_>,
        notices: &mut Vec<String>,
    ) -> Result<Table> {
        let mut table = Table::default();
        let mut rows = rows.peekable();
        for name in names {
            let mut column = Column::named(&name);
            column.untyped = true;
            table.add_column(column)?;
        }
        while let Some(row) = rows.next() {
            if table.rows > 0 && rows.peek().is_none() && is_total(&row) && !is_id(row.cell(0)) {
                notices.push(format!("skipped line {}, which holds totals", row.line));
                break;
            }
            if row.width > table.columns.len() {
                let found = row.width;
                let named = table.columns.len();
                let cause = format!(
                    "the row has {found} values, but the header on line {header_line} names {named}; a value that holds the delimiter needs quotes"
                );
                return Err(Error::new(cause).on_line(row.line));
            }
            for column in 0..row.width {
                table.set(column, row.cell(column));
            }
            table.lines.push(row.line);
            table.end_row()?;
            self.watch.row(table.rows)?;
        }
        Ok(table)
    }
}

/// The parser lets a quote that is never closed swallow the rest of the file.
fn check_quotes(text: &str, delimiter: u8) -> Result<()> {
    let mut opened = None;
    let mut can_open = true;
    for (offset, byte) in text.bytes().enumerate() {
        (opened, can_open) = match (opened, byte) {
            (Some(_), b'"') => (None, true),
            (Some(_), _) => (opened, false),
            (None, b'"') if can_open => (Some(offset), false),
            (None, _) => (None, byte == delimiter || byte == b'\n' || byte == b'\r'),
        };
    }
    opened.map_or(Ok(()), |offset| {
        Err(Error::new("a quote opens here and never closes")
            .on_line(LineCounter::new(text).at(offset)))
    })
}

fn is_total(row: &Row) -> bool {
    let first = row.texts().find(|text| !text.is_empty()).unwrap_or("");
    matches!(loose_name(first).trim_end_matches(':'), "total" | "totals" | "grand total" | "sum")
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guard`], and Excel's own way of keeping leading zeros, `="01001"`.
pub(crate) fn unguard(text: &str) -> &str {
    let excel = || text.strip_prefix("=\"")?.strip_suffix('"');
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).or_else(excel).unwrap_or(text)
}
