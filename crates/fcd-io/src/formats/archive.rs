//! Maps that come as several files: in a folder, or zipped.

use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use zip::ZipArchive;

use super::{Content, parse_text, shp};
use crate::error::{Error, Result, fail};
use crate::limits::check_bytes;
use crate::sample;
use crate::text::extension;
use crate::text::read_bytes;

/// The file to read for a path: the shapefile in a folder, or the `.shp` beside one of its parts.
pub(crate) fn main_file(path: &Path) -> Result<PathBuf> {
    if path.is_dir() {
        let files = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        return only_one(files, &["shp"])?.ok_or_else(|| Error::new("the folder has no shapefile"));
    }
    let is_part = matches!(extension(path).as_str(), "dbf" | "shx" | "prj" | "cpg");
    Ok(is_part.then(|| sibling_path(path, "shp")).flatten().unwrap_or_else(|| path.into()))
}

fn only_one(mut files: Vec<PathBuf>, extensions: &[&str]) -> Result<Option<PathBuf>> {
    files.retain(|file| extensions.contains(&extension(file).as_str()) && !is_hidden(file));
    files.sort();
    if files.len() > 1 {
        let names = sample(files.iter().map(|file| file.display()), 10);
        fail!("there are several maps here; give one by itself: {names}");
    }
    Ok(files.pop())
}

/// Such as the twin that macOS leaves of each file.
pub(crate) fn is_hidden(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn sibling_path(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    spellings.into_iter().map(|spelling| path.with_extension(spelling)).find(|path| path.is_file())
}

pub(super) fn sibling(path: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    sibling_path(path, extension).map(|path| read_bytes(&path)).transpose()
}

/// Reads the one map in a zip file, in memory.
pub(super) fn parse_zip(
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    notices: &mut Vec<String>,
) -> Result<Content> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = zip.file_names().map(|name| Ok(PathBuf::from(&*name.map_err(damaged)?)));
    let names: Vec<PathBuf> = names.collect::<Result<_>>()?;
    if names.iter().any(|name| name.starts_with("xl") || name == Path::new("content.xml")) {
        fail!("this is a spreadsheet; save the sheet as CSV");
    }
    let mut unpack = |wanted: &Path| {
        let index = names.iter().position(|name| name.as_os_str().eq_ignore_ascii_case(wanted));
        index.map(|index| member(&mut zip, index)).transpose()
    };
    if let Some(main) = only_one(names.clone(), &["shp"])? {
        let shapes = unpack(&main)?.unwrap_or_default();
        let sibling = |extension: &str| unpack(&main.with_extension(extension));
        return shp::parse(&shapes, sibling, encoding, notices).map(Content::from);
    }
    let Some(main) =
        only_one(names.clone(), &["geojson", "json", "graphml", "gml", "gr", "gal", "csv"])?
    else {
        fail!("the zip file holds no shapefile or other map");
    };
    parse_text(&main, &unpack(&main)?.unwrap_or_default(), encoding, notices)
}

fn member(zip: &mut ZipArchive<Cursor<&[u8]>>, index: usize) -> Result<Vec<u8>> {
    let file = zip.by_index(index).map_err(damaged)?;
    let announced = file.size();
    check_bytes(announced)?;
    let mut bytes = Vec::new();
    file.take(announced + 1).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() as u64 != announced {
        fail!("a member of the zip file does not have the {announced} bytes that it announces");
    }
    Ok(bytes)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("the zip file cannot be unpacked: {cause}"))
}
