//! Excel workbooks. A sheet becomes the text of a CSV file, so that both are read by the same rules.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::{member, open_zip};
use super::delimited::Grid;
use super::settings::{Part, Settings};
use crate::error::{Error, Result, fail};
use crate::limits::{check_bytes, out_of_memory};
use crate::watch::Watch;

/// Excel's own limits.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn parse<'a>(
    bytes: &[u8],
    settings: Settings<'a>,
    notices: &mut Vec<String>,
) -> Result<Grid<'a>> {
    // The library knows no limit on sizes, and stops reading before a member's checksum.
    let mut zip = open_zip(bytes)?;
    for index in 0..zip.len() {
        member(&mut zip, index, settings.watch)?;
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
    let text = as_csv(&mut workbook, name, settings.watch)?;
    Ok(Grid::new(text.into(), Some(b','), settings.watch))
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

/// Each row is one line, so that a line in a message is the row in Excel.
fn as_csv(workbook: &mut Workbook<'_>, sheet: &str, watch: &Watch) -> Result<String> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut csv = String::new();
    let mut last = None;
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let Some(text) = text_of(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
        if last >= Some((row, column)) || row >= MOST_ROWS || column >= MOST_COLUMNS {
            fail!("the sheet's cells are out of order or out of range");
        }
        let (last_row, last_column) = last.replace((row, column)).unwrap_or((0, 0));
        let commas = if row == last_row { column - last_column } else { column };
        let pieces = [
            &"\n".repeat((row - last_row) as usize),
            &",".repeat(commas as usize),
            "\"",
            &text.replace('"', "\"\"").replace(['\n', '\r'], " "),
            "\"",
        ];
        csv.try_reserve(pieces.iter().map(|piece| piece.len()).sum())
            .map_err(|_| out_of_memory())?;
        csv.extend(pieces);
        check_bytes(csv.len() as u64)?;
        if row != last_row {
            watch.row(row as usize)?;
        }
    }
    Ok(csv)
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
