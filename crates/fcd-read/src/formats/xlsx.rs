//! Excel workbooks. A sheet becomes rows of text, so that it and CSV are read by the same rules.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Style, Xlsx};

use super::archive::{member, open_zip};
use super::delimited::{Grid, Row, cell_name};
use super::settings::{Part, Settings};
use crate::error::{Error, Result, fail};
use crate::limits::check_bytes;
use crate::notes::Notes;
use crate::table::Cell;
use crate::words::{MERGED, UNSAVED};
use fcd_geo::Watch;

/// Excel's own limits.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

/// Of a code that a sheet holds as a number.
const MOST_DIGITS: usize = 20;

/// Merged cells may cover so many for each that holds something.
const MERGED_PER_CELL: usize = 64;

/// By row and column.
type Cells = BTreeMap<(u32, u32), String>;
type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn parse<'a>(
    bytes: &[u8],
    settings: Settings<'a>,
    notices: &mut Notes,
) -> Result<Grid<'a>> {
    // The library knows no limit on sizes, and stops reading before a member's checksum.
    let mut zip = open_zip(bytes)?;
    let mut awaits_calculation = false;
    for index in 0..zip.len() {
        let bytes = member(&mut zip, index, settings.watch)?;
        if zip.index_for_name("xl/workbook.xml") == Some(index) {
            let xml = String::from_utf8_lossy(&bytes);
            awaits_calculation =
                ["fullCalcOnLoad=\"1", "fullCalcOnLoad=\"t"].iter().any(|it| xml.contains(it));
        }
    }
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut parts = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet
            && let columns @ 1.. = columns_up_to_two(&mut workbook, &sheet.name)?
        {
            // A single column is most often a page of notes.
            let rank = usize::from(sheet.visible != SheetVisible::Visible || columns == 1);
            parts.push(Part { name: sheet.name, rank });
        }
    }
    let name = settings.choose("sheet", &parts, notices)?;
    let mut cells = cells(&mut workbook, name, awaits_calculation, settings.watch)?;
    pad_codes(&mut workbook, name, &mut cells)?;
    fill_merged(&mut workbook, name, &mut cells)?;
    let cells: Vec<_> = cells.into_iter().collect();
    let row = |cells: &[((u32, u32), String)]| {
        let texts = cells.iter().map(|((_, column), text)| (*column as u16, &**text));
        Row::of_cells(cells[0].0.0 as usize + 1, texts)
    };
    let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0).filter_map(row);
    Ok(Grid::of_sheet(rows.collect(), settings.watch))
}

fn name_of((row, column): (u32, u32)) -> String {
    cell_name(column as usize, row as usize + 1)
}

fn unreadable(cause: impl Display) -> Error {
    Error::new(format_args!("the workbook cannot be read: {cause}"))
}

fn columns_up_to_two(workbook: &mut Workbook<'_>, sheet: &str) -> Result<usize> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut first = None;
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let (_, column) = cell.get_position();
        if *cell.get_value() != DataRef::Empty && *first.get_or_insert(column) != column {
            return Ok(2);
        }
    }
    Ok(first.is_some().into())
}

fn cells(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    awaits_calculation: bool,
    watch: &Watch,
) -> Result<Cells> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut cells: Vec<((u32, u32), String)> = Vec::new();
    let mut bytes = 0;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
        let text = text_of(&cell.value);
        // Programs that write workbooks leave a formula's value out, or put 0 for it.
        let is_unsaved = text.as_ref().is_none_or(|text| text == "0" && awaits_calculation);
        let text = match text {
            _ if cell.formula.is_some() && is_unsaved => format!("{UNSAVED}{}", name_of(cell.pos)),
            Some(text) => text.replace(['\n', '\r'], " "),
            None => continue,
        };
        let (row, column) = cell.pos;
        let last = cells.last().map(|last| last.0);
        if last >= Some(cell.pos) || row >= MOST_ROWS || column >= MOST_COLUMNS {
            fail!("the sheet's cells are out of order or out of range");
        }
        bytes += text.len() as u64;
        check_bytes(bytes)?;
        cells.push((cell.pos, text));
        crate::limits::check_row(watch, cells.len())?;
    }
    Ok(cells.into_iter().collect())
}

/// A number in a format such as `00000` is a code, which has the zeros that the sheet shows.
fn pad_codes(workbook: &mut Workbook<'_>, sheet: &str, cells: &mut Cells) -> Result<()> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let digits = |style: &Style| {
        let code = &style.number_format.as_ref()?.format_code;
        (2..=MOST_DIGITS)
            .contains(&code.len())
            .then_some(code.len())
            .filter(|_| code.bytes().all(|it| it == b'0'))
    };
    let digits: Vec<Option<usize>> = reader.styles().iter().map(digits).collect();
    if digits.iter().all(Option::is_none) {
        return Ok(());
    }
    while let Some((row, column, style)) = reader.next_style_id().map_err(unreadable)? {
        if let (Some(&Some(width)), Some(text)) = (digits.get(style), cells.get_mut(&(row, column)))
            && text.parse::<u64>().is_ok()
        {
            *text = format!("{text:0>width$}");
        }
    }
    Ok(())
}

/// A label that is merged downwards holds for each of its rows. A count would then count twice.
fn fill_merged(workbook: &mut Workbook<'_>, sheet: &str, cells: &mut Cells) -> Result<()> {
    let mut room = MERGED_PER_CELL * cells.len();
    let last_row = cells.keys().next_back().map_or(0, |last| last.0);
    for range in workbook.merge_cells_by_sheet_name(sheet).map_err(unreadable)? {
        let Some(text) = cells.get(&range.start).cloned() else { continue };
        let (top, left) = range.start;
        let shown = if Cell::Text(&text).is_number() { format!("{text}{MERGED}") } else { text };
        for row in top + 1..=range.end.0.min(last_row) {
            let Some(left_over) = room.checked_sub(1) else {
                fail!("the sheet has too many merged cells")
            };
            room = left_over;
            // A row that holds nothing else is only part of a tall one.
            if cells.range((row, 0)..(row + 1, 0)).next().is_some() {
                cells.insert((row, left), shown.clone());
            }
        }
    }
    Ok(())
}

fn text_of(value: &DataRef<'_>) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            // With a fourth decimal, 1.276 cannot be taken for thousands.
            let text = number.to_string();
            let is_ambiguous = text.split_once('.').is_some_and(|(_, digits)| digits.len() == 3);
            if is_ambiguous { text + "0" } else { text }
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(time) => {
            // Excel turns codes such as 3-1 into dates, which must not pass for counts.
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        DataRef::Error(error) => error.to_string(),
    })
}
