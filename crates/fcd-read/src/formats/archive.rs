//! Files that come in a folder, zipped or compressed with gzip.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::settings::{Part, Purpose, Settings};
use crate::error::{Error, Result, fail};
use crate::limits::{MAX_PACKINGS, check_bytes};
use crate::notes::Notes;
use crate::text::{extension, read_bytes, read_within_limit};
use crate::words::sample;
use fcd_geo::Watch;

pub(crate) const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
const SHAPEFILE_PARTS: [&str; 4] = ["dbf", "shx", "prj", "cpg"];

pub(super) type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A file, unpacked.
pub(crate) struct Source<'a> {
    /// Within an archive, the member's name.
    pub(super) name: PathBuf,
    pub(super) bytes: Cow<'a, [u8]>,
    /// The files that belong to a zipped map, by extension. `None` if they are on the disk.
    parts: Option<Vec<(&'static str, Vec<u8>)>>,
}

impl<'a> Source<'a> {
    /// Reads a file, a folder with one shapefile, or standard input for `-`.
    pub(crate) fn open(
        path: &Path,
        settings: Settings<'_>,
        notices: &mut Notes,
    ) -> Result<Source<'a>> {
        let path = main_file(path)?;
        Source::unpack(&path, read_bytes(&path, settings.watch)?.into(), settings, notices)
    }

    pub(crate) fn unpack(
        path: &Path,
        bytes: Cow<'a, [u8]>,
        settings: Settings<'_>,
        notices: &mut Notes,
    ) -> Result<Source<'a>> {
        let mut source = Source { name: path.into(), bytes, parts: None };
        for _ in 0..=MAX_PACKINGS {
            source = if source.bytes.starts_with(&GZIP_MAGIC) {
                let bytes = gunzip(&source.bytes, settings.watch);
                let bytes = bytes.map_err(|error| damaged("gzip", error.cause()))?;
                Source { name: without_gz(&source.name), bytes: bytes.into(), ..source }
            } else if is_zip(&source.bytes) && !is_workbook(&open_zip(&source.bytes)?) {
                unzip(&source.bytes, settings, notices)?
            } else {
                return Ok(source);
            };
        }
        fail!("archives are packed within each other deeper than the limit of {MAX_PACKINGS}")
    }

    /// The file of the same name with another extension, if there is one.
    pub(super) fn sibling(&self, extension: &str, watch: &Watch) -> Result<Option<Cow<'_, [u8]>>> {
        let Some(parts) = &self.parts else {
            let path = sibling_path(&self.name, extension);
            return path.map(|path| Ok(read_bytes(&path, watch)?.into())).transpose();
        };
        Ok(parts.iter().find(|part| part.0 == extension).map(|part| part.1.as_slice().into()))
    }
}

/// The format does not announce its size, so a large file is measured before it is held.
fn gunzip(packed: &[u8], watch: &Watch) -> Result<Vec<u8>> {
    const HELD_UNMEASURED: u64 = 256 << 20;
    let mut rest = MultiGzDecoder::new(packed);
    let start = read_within_limit(rest.by_ref().take(HELD_UNMEASURED), 0, watch)?;
    let mut length = start.len() as u64;
    if length < HELD_UNMEASURED {
        return Ok(start);
    }
    drop(start);
    while let more @ 1.. = io::copy(&mut rest.by_ref().take(HELD_UNMEASURED), &mut io::sink())? {
        length += more;
        check_bytes(length)?;
        watch.report("MiB measured", (length >> 20) as usize)?;
    }
    read_within_limit(MultiGzDecoder::new(packed), length as usize, watch)
}

/// The file to read for a path: the shapefile in a folder, or the `.shp` beside one of its parts.
pub(crate) fn main_file(path: &Path) -> Result<PathBuf> {
    if path.is_dir() {
        let files = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut files = files.collect::<Result<Vec<_>>>()?;
        files.retain(|file| extension(file) == "shp" && !is_hidden(file));
        files.sort();
        if files.len() > 1 {
            let names = sample(files.iter().map(|file| file.display()), 10);
            fail!("there are several maps here; give one by itself: {names}");
        }
        return files.pop().ok_or_else(|| Error::new("the folder has no shapefile"));
    }
    let is_part = SHAPEFILE_PARTS.contains(&&*extension(path));
    Ok(is_part.then(|| sibling_path(path, "shp")).flatten().unwrap_or_else(|| path.into()))
}

/// Such as the twin that macOS leaves of each file.
pub(crate) fn is_hidden(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

pub(crate) fn without_gz(path: &Path) -> PathBuf {
    if extension(path) == "gz" { path.with_extension("") } else { path.into() }
}

fn sibling_path(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    spellings.into_iter().map(|spelling| path.with_extension(spelling)).find(|path| path.is_file())
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3 | 5, 4 | 6, ..])
}

pub(super) fn open_zip(bytes: &[u8]) -> Result<Zip<'_>> {
    ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged("zip", error))
}

fn is_workbook(zip: &Zip<'_>) -> bool {
    zip.index_for_name("xl/workbook.xml").is_some()
}

/// Unpacks the member that suits the purpose.
fn unzip(bytes: &[u8], settings: Settings<'_>, notices: &mut Notes) -> Result<Source<'static>> {
    let mut zip = open_zip(bytes)?;
    let names = zip.file_names().map(|name| Ok(name.map_err(|e| damaged("zip", e))?.into()));
    let names: Vec<String> = names.collect::<Result<_>>()?;
    if names.iter().any(|name| name == "xl/workbook.bin" || name == "content.xml") {
        fail!("this kind of spreadsheet is not read; save it as .xlsx or CSV");
    }
    let main = PathBuf::from(choose_member(&names, settings, notices)?);
    let mut unpack = |wanted: &Path| {
        let index = names.iter().position(|name| wanted.as_os_str().eq_ignore_ascii_case(name));
        index.map(|index| member(&mut zip, index, settings.watch)).transpose()
    };
    let mut parts = Vec::new();
    let beside: &[&str] = match &*extension(&main) {
        "shp" => &SHAPEFILE_PARTS,
        "gpkg" => &["gpkg-wal"],
        _ => &[],
    };
    for &part in beside {
        parts.extend(unpack(&main.with_extension(part))?.map(|bytes| (part, bytes)));
    }
    Ok(Source { bytes: unpack(&main)?.unwrap_or_default().into(), name: main, parts: Some(parts) })
}

fn choose_member(names: &[String], settings: Settings<'_>, notices: &mut Notes) -> Result<String> {
    let mut shapefiles: Vec<_> = names.iter().filter_map(|name| stem_of(name, "shp")).collect();
    shapefiles.sort();
    let mut parts = Vec::new();
    for name in names.iter().filter(|name| !name.ends_with('/')) {
        // Beside a shapefile, these are its table, or the same map in another format.
        let stem = ["dbf", "geojson", "gpkg"].into_iter().find_map(|kind| stem_of(name, kind));
        let is_part = stem.is_some_and(|stem| shapefiles.binary_search(&stem).is_ok())
            && !settings.names(name);
        let rank = rank(Path::new(name), settings.purpose).filter(|_| !is_part);
        parts.extend(rank.map(|rank| Part { name: name.clone(), rank }));
    }
    // What has no known extension is read only if there is nothing else, or if it is asked for.
    let is_named = |part: &Part| {
        let path = Path::new(&part.name);
        let mut short = path.file_name().into_iter().chain(path.file_stem());
        settings.names(&part.name) || short.any(|name| settings.names(&name.to_string_lossy()))
    };
    if parts.iter().any(is_named) {
        parts.retain(is_named);
    } else if parts.iter().any(|part| part.rank < UNKNOWN) {
        parts.retain(|part| part.rank < UNKNOWN);
    }
    // The layer that is named may be within the member.
    let settings = if parts.len() == 1 { Settings { layers: &[], ..settings } } else { settings };
    settings.choose("member", &parts, notices).map(String::from)
}

fn stem_of(name: &str, wanted: &str) -> Option<String> {
    let path = Path::new(name);
    (extension(path) == wanted).then(|| path.with_extension("").to_string_lossy().to_lowercase())
}

/// The rank of a member whose name says nothing of its format.
const UNKNOWN: usize = 5;

/// How well a member suits the purpose, from 0. `None` for one that is no data.
fn rank(name: &Path, purpose: Purpose) -> Option<usize> {
    const ABOUT: [&str; 5] = ["readme", "license", "licence", "copying", "changelog"];
    let stem = name.file_stem()?.to_string_lossy().to_lowercase();
    let [input, edges, table] = match extension(&without_gz(name)).as_str() {
        "shp" | "geojson" | "gpkg" | "topojson" => [0, 2, 1],
        "json" | "graphml" | "gml" | "gr" | "gal" | "msgpack" => [2, 0, 3],
        "csv" | "tsv" | "xlsx" | "dbf" => [3, 1, 0],
        _ if ABOUT.iter().any(|word| stem.contains(word)) => return None,
        "pdf" | "htm" | "html" | "md" | "doc" | "docx" | "png" | "jpg" => return None,
        _ => [UNKNOWN; 3],
    };
    (!is_hidden(name)).then_some(match purpose {
        Purpose::Input => input,
        Purpose::Edges => edges,
        Purpose::Table => table,
    })
}

pub(super) fn member(zip: &mut Zip<'_>, index: usize, watch: &Watch) -> Result<Vec<u8>> {
    let file = zip.by_index(index).map_err(|error| damaged("zip", error))?;
    let announced = file.size();
    check_bytes(announced)?;
    let bytes = read_within_limit(file.take(announced + 1), 0, watch);
    let bytes = bytes.map_err(|error| damaged("zip", error.cause()))?;
    if bytes.len() as u64 != announced {
        fail!("a member of the zip file does not have the {announced} bytes that it announces");
    }
    Ok(bytes)
}

fn damaged(format: &str, cause: impl Display) -> Error {
    Error::new(format_args!("the {format} file cannot be unpacked: {cause}"))
}
