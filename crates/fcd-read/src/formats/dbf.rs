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
use crate::text::{Charset, guess};
use crate::words::quoted;

const BLOCK: usize = 32;
/// Longer names are cut to this many bytes.
const NAME_WIDTH: usize = 10;

/// The table, and for each record whether it is kept: deleted ones still have a shape.
pub(crate) fn parse(
    bytes: &[u8],
    source: &Source<'_>,
    settings: Settings<'_>,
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

    let names = fields.iter().map(|&(name, ..)| Text::new(name, NAME_WIDTH));
    let values = kept().filter(|record| !record.is_ascii()).flat_map(|record| {
        let texts = fields.iter().filter(|&&(_, kind, _)| kind == b'C');
        texts.map(|(.., span)| Text::new(&record[span.clone()], span.len()))
    });
    let foreign: Vec<Text<'_>> =
        names.chain(values).filter(|text| !text.bytes.is_ascii()).collect();
    let claimed = claimed(source, settings, notices)?.or_else(|| by_language_driver(header[29]));
    let encoding = choose_encoding(&foreign, settings.encoding, claimed, notices)?;

    let mut table = Table::default();
    for &(name, kind, _) in &fields {
        let mut column = Column::named(&Text::new(name, NAME_WIDTH).decode(encoding).0);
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
struct Text<'a> {
    bytes: &'a [u8],
    /// Whether it fills its field, and so may have been cut within a character.
    may_be_cut: bool,
}

impl<'a> Text<'a> {
    fn new(raw: &'a [u8], width: usize) -> Text<'a> {
        let mut bytes = raw.trim_ascii();
        while let [rest @ .., 0 | b' '] | [0 | b' ', rest @ ..] = bytes {
            bytes = rest;
        }
        Text { bytes, may_be_cut: bytes.len() >= width }
    }

    /// The text, and whether it is not valid in this encoding.
    fn decode(&self, encoding: Charset) -> (Cow<'a, str>, bool) {
        let (text, damaged) = encoding.decode(self.bytes);
        let whole = text.strip_suffix(char::REPLACEMENT_CHARACTER).filter(|_| self.may_be_cut);
        let damaged =
            damaged && whole.is_none_or(|rest| rest.contains(char::REPLACEMENT_CHARACTER));
        (text, damaged)
    }
}

/// The encoding that the `.cpg` file names.
fn claimed(
    source: &Source<'_>,
    settings: Settings<'_>,
    notices: &mut Vec<String>,
) -> Result<Option<Charset>> {
    let Some(cpg) = source.sibling("cpg", settings.watch)? else { return Ok(None) };
    let name = String::from_utf8_lossy(&cpg);
    let encoding = Charset::named(&name);
    if encoding.is_none() && settings.encoding.is_none() {
        notices.push(format!("the .cpg file names an unknown encoding, {}", quoted(name.trim())));
    }
    Ok(encoding)
}

/// The user's word is final, but the file's is often wrong. Replacing the bytes that mean nothing
/// would make different names equal.
fn choose_encoding(
    texts: &[Text<'_>],
    stated: Option<Charset>,
    claimed: Option<Charset>,
    notices: &mut Vec<String>,
) -> Result<Charset> {
    let utf_8 = Charset::Web(UTF_8);
    let misfit = |encoding| texts.iter().map(|text| text.decode(encoding)).find(|text| text.1);
    // Text that is valid only if its last letter was cut is more likely in a code page.
    let is_utf_8 = misfit(utf_8).is_none()
        && texts.iter().any(|text| text.bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()));
    let encoding = match (stated, claimed) {
        (Some(stated), _) => stated,
        (None, Some(claimed)) if misfit(claimed).is_none() && (claimed != utf_8 || is_utf_8) => {
            if claimed != utf_8 && is_utf_8 {
                notices.push(format!(
                    "the text was read as {}, as the file says, but looks like UTF-8; if names look wrong, give ⟦encoding utf-8⟧",
                    claimed.name()
                ));
            }
            claimed
        }
        _ if is_utf_8 => utf_8,
        _ => guess(&texts.iter().map(|text| text.bytes).collect::<Vec<_>>().join(&b' '), notices),
    };
    if let Some((text, _)) = misfit(encoding) {
        let text = quoted(text);
        let name = encoding.name();
        fail!("the text {text} in the .dbf file is not valid {name}; give ⟦encoding⟧");
    }
    Ok(encoding)
}

fn set(table: &mut Table, column: usize, kind: u8, raw: &[u8], encoding: Charset) {
    if let (b'I', Ok(binary)) = (kind, raw.try_into()) {
        return table.set(column, Cell::Int(i32::from_le_bytes(binary).into()));
    }
    let (text, _) = encoding.decode(Text::new(raw, raw.len()).bytes);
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
