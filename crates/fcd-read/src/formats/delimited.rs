//! CSV as spreadsheets save it, and CSV that is safe to open in one.

mod header;
mod tables;

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::notes::Notes;
use crate::table::Cell;
use crate::text::LineCounter;
use crate::words::{plural, quoted};
use fcd_geo::Watch;

/// How many rows the delimiter and the header are judged by.
const SAMPLE_ROWS: usize = 200;

/// Whether a cell is the id of some unit. A row that starts with one is no title and no total.
pub(crate) type IsId<'a> = &'a dyn Fn(Cell<'_>) -> bool;

/// Rows of cells.
pub(crate) struct Grid<'a> {
    source: Source<'a>,
    pub(crate) watch: &'a Watch,
}

enum Source<'a> {
    /// With a delimiter that has to be detected.
    Text(Cow<'a, str>),
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code, reason = "only workbooks have sheets"))]
    Sheet(Vec<Row>),
}

/// A row that is not empty, without its trailing empty cells.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) line: usize,
    record: csv::StringRecord,
    /// In a sheet, whose cells may lie far apart: the column of each. Empty in text.
    columns: Box<[u16]>,
    pub(crate) width: usize,
}

impl Row {
    /// From the cells of a sheet that hold something, by ascending column.
    #[cfg(feature = "xlsx")]
    pub(super) fn of_cells<'a>(
        line: usize,
        cells: impl Iterator<Item = (u16, &'a str)>,
    ) -> Option<Row> {
        let (columns, texts): (Vec<u16>, Vec<&str>) =
            cells.filter(|cell| !cell.1.trim().is_empty()).unzip();
        let width = usize::from(*columns.last()?) + 1;
        Some(Row { line, record: texts.into(), columns: columns.into(), width })
    }

    pub(crate) fn text(&self, column: usize) -> &str {
        let index = match self.columns[..] {
            [] => Some(column),
            _ => self.columns.binary_search_by_key(&column, |&it| it.into()).ok(),
        };
        index.and_then(|index| self.record.get(index)).map_or("", clean)
    }

    pub(crate) fn cell(&self, column: usize) -> Cell<'_> {
        Some(self.text(column)).filter(|text| !text.is_empty()).map_or(Cell::Missing, Cell::Text)
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.width).map(|column| self.text(column))
    }

    /// The cells that are not empty, each with its column.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, &str)> {
        let place = |index: usize| self.columns.get(index).map_or(index, |&it| it.into());
        let all =
            self.record.iter().enumerate().map(move |(index, raw)| (place(index), clean(raw)));
        all.filter(|(_, text)| !text.is_empty())
    }

    fn filled(&self) -> usize {
        self.entries().count()
    }
}

fn clean(raw: &str) -> &str {
    // The parser takes a quote for text if a space comes before it: `"a", "b"`.
    let quoted = || raw.strip_prefix(' ')?.trim().strip_prefix('"')?.strip_suffix('"');
    unguard(quoted().unwrap_or(raw).trim())
}

/// A cell's name in a spreadsheet, such as `C2`. Columns count from 0, and lines from 1.
pub(super) fn cell_name(column: usize, line: usize) -> String {
    let columns = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{line}", String::from_iter(letters.iter().rev()))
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
        Some(Row { line, record, columns: Box::default(), width })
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

fn stated_delimiter(text: &str) -> Option<u8> {
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => Some(*delimiter),
        _ => None,
    }
}

/// The stated one, or else that which cuts the most rows into the same number of cells.
fn delimiter_of(text: &str) -> u8 {
    if let Some(stated) = stated_delimiter(text).filter(u8::is_ascii) {
        return stated;
    }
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
    pub(crate) fn of_text(text: Cow<'a, str>, watch: &'a Watch) -> Grid<'a> {
        Grid { source: Source::Text(text), watch }
    }

    #[cfg(feature = "xlsx")]
    pub(super) fn of_sheet(rows: Vec<Row>, watch: &'a Watch) -> Grid<'a> {
        Grid { source: Source::Sheet(rows), watch }
    }

    fn all_rows(&self) -> Result<Box<dyn Iterator<Item = Row> + '_>> {
        let text = match &self.source {
            Source::Sheet(rows) => return Ok(Box::new(rows.iter().cloned())),
            Source::Text(text) => text,
        };
        let delimiter = delimiter_of(text);
        check_quotes(text, delimiter)?;
        Ok(Box::new(rows(text, delimiter).skip(stated_delimiter(text).is_some().into())))
    }

    /// The rows from the first that is part of the table: titles and comments above it are skipped.
    pub(crate) fn body<'s>(
        &'s self,
        is_id: IsId<'_>,
        notices: &mut Notes,
    ) -> Result<impl Iterator<Item = Row> + use<'s>> {
        Ok(self.title_and_body(is_id, notices)?.1)
    }

    /// The last row that was skipped, and the rows of the table itself.
    fn title_and_body<'s>(
        &'s self,
        is_id: IsId<'_>,
        notices: &mut Notes,
    ) -> Result<(Option<Row>, impl Iterator<Item = Row> + use<'s>)> {
        let mut rows = self.all_rows()?;
        let mut sample: Vec<Row> = rows.by_ref().take(SAMPLE_ROWS).collect();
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
            let first = quoted(sample[0].entries().next().map_or("", |(_, text)| text));
            notices.title(rows, first);
        }
        let body = sample.split_off(titles);
        Ok((sample.pop(), body.into_iter().chain(rows)))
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

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub fn guard(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guard`], and Excel's own way of keeping leading zeros, `="01001"`.
pub fn unguard(text: &str) -> &str {
    let excel = || text.strip_prefix("=\"")?.strip_suffix('"');
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).or_else(excel).unwrap_or(text)
}
