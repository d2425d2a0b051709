//! A shapefile's table of attributes.
//!
//! The `dbase` crate reads `F` fields as 32-bit floats and long integers as 64-bit ones, which
//! would change counts and ids. The fields are plain text at fixed places, so they are cut out here.

use encoding_rs::Encoding;

use crate::error::{Result, fail};
use crate::limits::check_vertices;
use crate::table::{Cell, Column, Table};
use crate::text::{encoding_named, guess};

const BLOCK: usize = 32;

/// The table, and for each record whether it is kept: deleted ones still have a shape.
pub(crate) fn parse(
    bytes: &[u8],
    stated: Option<&'static Encoding>,
    notices: &mut Vec<String>,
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
    let encoding =
        stated.or_else(|| by_language_driver(header[29])).unwrap_or_else(|| guess(body, notices));

    let mut table = Table::default();
    let (mut fields, mut offset) = (Vec::new(), 1);
    for field in bytes[BLOCK..start].chunks_exact(BLOCK).take_while(|field| field[0] != b'\r') {
        let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
        table.add_column(Column::named(encoding.decode_without_bom_handling(name).0.trim()))?;
        fields.push((field[11], offset..offset + usize::from(field[16])));
        offset += usize::from(field[16]);
    }
    if offset > width.max(1) {
        fail!("the .dbf header announces fields of {offset} bytes in records of {width}");
    }
    let records = || body.chunks_exact(width.max(1));
    for record in records().filter(|record| record[0] != b'*') {
        for (column, (kind, span)) in fields.iter().enumerate() {
            set(&mut table, column, *kind, &record[span.clone()], encoding);
        }
        table.end_row()?;
    }
    Ok((table, records().map(|record| record[0] != b'*').collect()))
}

fn set(table: &mut Table, column: usize, kind: u8, raw: &[u8], encoding: &'static Encoding) {
    if let (b'I', Ok(binary)) = (kind, raw.try_into()) {
        return table.set(column, Cell::Int(i32::from_le_bytes(binary).into()));
    }
    let (text, _) = encoding.decode_without_bom_handling(raw.trim_ascii());
    let text = text.trim_matches(['\0', ' ']);
    let cell = match kind {
        _ if text.is_empty() => Cell::Missing,
        b'N' | b'F' if text.starts_with('*') => Cell::Missing,
        b'N' | b'F' => Cell::number(text),
        _ => Cell::Text(text),
    };
    table.set(column, cell);
}

/// The code page that the header names. The usual marks for Western text are often wrong.
fn by_language_driver(mark: u8) -> Option<&'static Encoding> {
    encoding_named(match mark {
        0x13 | 0x7B => "932",
        0x26 | 0x65 => "866",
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
