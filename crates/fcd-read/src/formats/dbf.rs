//! A shapefile's table of attributes.
//!
//! The `dbase` crate reads `F` fields as 32-bit floats and long integers as 64-bit ones, which
//! would change counts and ids. The fields are plain text at fixed places, so they are cut out here.

use std::borrow::Cow;

use encoding_rs::UTF_8;

use super::archive::Source;
use super::settings::Settings;
use crate::error::{Result, fail};
use crate::limits::check_vertices;
use crate::table::{Cell, Column, Table};
use crate::text::Charset;
use crate::words::UNDECODED;

const BLOCK: usize = 32;
/// Longer names are cut to this many bytes.
const NAME_WIDTH: usize = 10;

/// The table, and for each record whether it is kept: deleted ones still have a shape.
pub(crate) fn parse(
    bytes: &[u8],
    source: &Source<'_>,
    settings: Settings<'_>,
) -> Result<(Table, Vec<bool>)> {
    let Some(header) = bytes.first_chunk::<BLOCK>() else { fail!("the .dbf file has no header") };
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let start = usize::from(u16::from_le_bytes([header[8], header[9]]));
    let width = usize::from(u16::from_le_bytes([header[10], header[11]]));
    let held = bytes.len().saturating_sub(start).checked_div(width).unwrap_or(0);
    if count > held || !(BLOCK..=bytes.len()).contains(&start) {
        fail!("the .dbf header announces {count} records, but the file holds {held}");
    }
    check_vertices(count)?;
    let body = &bytes[start..][..count * width];
    let mut fields = Vec::new();
    let mut offset = 1;
    for field in bytes[BLOCK..start].chunks_exact(BLOCK).take_while(|field| field[0] != b'\r') {
        let name = field[..=NAME_WIDTH].split(|&byte| byte == 0).next().unwrap_or_default();
        fields.push((name, field[11], offset..offset + usize::from(field[16])));
        offset += usize::from(field[16]);
    }
    if offset > width.max(1) {
        fail!("the .dbf header announces fields of {offset} bytes in records of {width}");
    }
    let records = || body.chunks_exact(width.max(1));
    let kept = || records().filter(|record| record[0] != b'*');

    let cpg = source.sibling("cpg", settings.watch)?;
    let declared = cpg.and_then(|name| Charset::named(&String::from_utf8_lossy(&name)));
    let encoding = settings.encoding.or(declared).or_else(|| by_language_driver(header[29]));

    let mut table = Table::default();
    for &(name, kind, _) in &fields {
        let mut column = Column::named(&text_of(name, NAME_WIDTH, encoding));
        column.logical = kind == b'L';
        table.add_column(column)?;
    }
    for record in kept() {
        for (column, (_, kind, span)) in fields.iter().enumerate() {
            set(&mut table, column, *kind, &record[span.clone()], encoding);
        }
        table.end_row()?;
        crate::limits::check_row(settings.watch, table.rows)?;
    }
    Ok((table, records().map(|record| record[0] != b'*').collect()))
}

/// A name or a value, without its padding.
fn text_of(raw: &[u8], width: usize, encoding: Option<Charset>) -> Cow<'_, str> {
    let mut bytes = raw.trim_ascii();
    while let [rest @ .., 0 | b' '] | [0 | b' ', rest @ ..] = bytes {
        bytes = rest;
    }
    let text = encoding.unwrap_or(Charset::Web(UTF_8)).decode(bytes);
    // What fills its field may have been cut within a character.
    match text.strip_suffix(UNDECODED) {
        Some(whole) if encoding.is_some() && bytes.len() >= width => whole.to_owned().into(),
        _ => text,
    }
}

fn set(table: &mut Table, column: usize, kind: u8, raw: &[u8], encoding: Option<Charset>) {
    if let (b'I', Ok(binary)) = (kind, raw.try_into()) {
        return table.set(column, Cell::Int(i32::from_le_bytes(binary).into()));
    }
    let text = text_of(raw, raw.len(), encoding);
    let cell = match kind {
        _ if text.is_empty() => Cell::Missing,
        b'N' | b'F' if text.starts_with('*') => Cell::Missing,
        b'N' | b'F' => Cell::number(&text),
        _ => Cell::Text(&text),
    };
    table.set(column, cell);
}

/// The code page that the header names. The usual marks for Western text are often wrong.
fn by_language_driver(mark: u8) -> Option<Charset> {
    Charset::named(match mark {
        0x13 | 0x7B => "932",
        0x26 | 0x65 => "866",
        0x1F | 0x64 => "852",
        0x4D | 0x7A => "936",
        0x4E | 0x79 => "949",
        0x4F | 0x78 => "950",
        0xC8 => "1250",
        0xC9 => "1251",
        0xCA => "1254",
        0xCB => "1253",
        0xCC => "1257",
        _ => return None,
    })
}
