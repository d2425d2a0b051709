//! The sample map in the binary formats.

use std::io::{Cursor, Write};

use rusqlite::{Connection, MAIN_DB};
use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use crate::sample::{UNITS, square};

pub(crate) fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

/// A polygon with heights, big-endian.
pub(crate) fn wkb(ring: &[[f64; 2]]) -> Vec<u8> {
    let mut bytes = vec![0];
    bytes.extend([1003, 1, ring.len() as u32].into_iter().flat_map(u32::to_be_bytes));
    bytes.extend(ring.iter().flat_map(|&[x, y]| [x, y, 9.0]).flat_map(f64::to_be_bytes));
    bytes
}

/// A layer `squares` in the British National Grid, and then whatever `more` does to the database.
pub(crate) fn geopackage(more: &str) -> Vec<u8> {
    let mut database = Connection::open_in_memory().unwrap();
    let schema = "PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 27700, 'undefined');
        CREATE TABLE gpkg_contents (table_name, data_type);
        INSERT INTO gpkg_contents VALUES ('squares', 'features');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        INSERT INTO gpkg_geometry_columns VALUES ('squares', 'geom', 7);
        CREATE TABLE squares (fid INTEGER PRIMARY KEY, geom POLYGON, id TEXT, name TEXT, red INT,
                              blue REAL, people INT, urban BOOLEAN DEFAULT 1);";
    database.execute_batch(schema).unwrap();
    for (v, (id, name, red, blue, people)) in UNITS.into_iter().enumerate() {
        let shape = [&b"GP\0\x03\x07\0\0\0"[..], &[0; 32], &wkb(&square(v))].concat();
        let insert =
            "INSERT INTO squares (geom, id, name, red, blue, people) VALUES (?, ?, ?, ?, ?, ?)";
        database
            .execute(insert, (shape, id, name, red as i64, blue as f64, people as i64))
            .unwrap();
    }
    database.execute_batch(more).unwrap();
    database.serialize(MAIN_DB).unwrap().to_vec()
}

/// The XML of a sheet. Cells are text if they start with a letter or a zero, and else numbers.
pub(crate) fn sheet(csv: &str) -> String {
    let mut xml = String::from("<worksheet><sheetData>");
    for (line, row) in csv.lines().zip(1..) {
        xml += &format!("<row r=\"{row}\">");
        for (text, column) in line.split(',').zip('A'..).filter(|(text, _)| !text.is_empty()) {
            xml += &if text.starts_with(|c: char| c.is_alphabetic() || c == '0') {
                format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
            } else {
                format!("<c r=\"{column}{row}\"><v>{text}</v></c>")
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

/// The members of a workbook, given each sheet's name and XML.
pub(crate) fn workbook_members(sheets: &[(&str, String)]) -> Vec<(String, Vec<u8>)> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id=\"r{id}\" Type=\"{KINDS}/{kind}\" Target=\"{target}\"/>")
    };
    let mut members = Vec::new();
    let mut listed = String::new();
    let mut related = String::new();
    for (id, (name, xml)) in sheets.iter().enumerate() {
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{id}\" r:id=\"r{id}\"/>");
        related += &relation(id, "worksheet", &format!("worksheets/{id}.xml"));
        members.push((format!("xl/worksheets/{id}.xml"), xml.clone()));
    }
    let root = relation(0, "officeDocument", "xl/workbook.xml");
    let strings = "<sst count=\"1\" uniqueCount=\"1\"><si><t>spare</t></si></sst>";
    members.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!("<workbook xmlns:r=\"{KINDS}\"><sheets>{listed}</sheets></workbook>"),
        ),
        ("xl/sharedStrings.xml".into(), strings.into()),
    ]);
    members.into_iter().map(|(name, xml)| (name, xml.into_bytes())).collect()
}

pub(crate) fn stored(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        zip.start_file(name, options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn workbook(csv: &str) -> Vec<u8> {
    stored(&workbook_members(&[("Sheet1", sheet(csv))]))
}
