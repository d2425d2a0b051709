//! Whether a file that is about to be replaced is one that fcd could have written.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{FileKind, geopackage};

/// What tells a kind of text file lies within so many bytes of its start.
const HEAD: u64 = 4096;

impl FileKind {
    /// Whether writing this kind of file to `path` loses nothing that fcd did not write.
    pub fn may_replace(self, path: &Path) -> bool {
        match fs::metadata(path) {
            Ok(existing) if existing.is_file() && existing.len() > 0 => {
                self.is_own(path).unwrap_or(false)
            }
            _ => true,
        }
    }

    /// The journals that SQLite keeps beside a database, if there are any at `path`. It would apply
    /// them to a new file of that name.
    pub fn journals(self, path: &Path) -> Vec<PathBuf> {
        if !matches!(self, FileKind::GeoPackage | FileKind::DistrictsGeoPackage) {
            return Vec::new();
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let beside = |ending: &str| {
            let mut name = target.clone().into_os_string();
            name.push(ending);
            PathBuf::from(name)
        };
        ["-wal", "-shm", "-journal"].into_iter().map(beside).filter(|it| it.exists()).collect()
    }

    fn is_own(self, path: &Path) -> io::Result<bool> {
        let mut head = Vec::new();
        File::open(path)?.take(HEAD).read_to_end(&mut head)?;
        let text = String::from_utf8_lossy(&head);
        let starts = |all: &[&str]| all.iter().any(|start| text.starts_with(start));
        Ok(match self {
            FileKind::Result => fields(path, &head)?.is_some_and(|it| it.is_result()),
            FileKind::Instance => fields(path, &head)?.is_some_and(|it| it.index.is_none()),
            FileKind::Csv => starts(&["id,district\n", "sample,chain,"]),
            FileKind::JsonLines => starts(&[r#"{"sample":1,"chain":"#]),
            FileKind::GeoJson | FileKind::DistrictsGeoJson => {
                let of_plan = [r#""district":"#, r#""size":"#];
                has_feature_with(&text, &of_plan)
                    || has_feature_with(&text, &[r#""district":null"#, r#""geometry":null"#])
            }
            FileKind::GeoPackage | FileKind::DistrictsGeoPackage => geopackage::is_own(path, &head),
            FileKind::Generated => {
                starts(&["p cnf ", "p tw ", "{\"cells\": [\n"])
                    || has_feature_with(&text, &[r#"{"id":"#, r#""population":"#, r#""ward":"#])
            }
            FileKind::Svg => {
                starts(&[r#"<svg xmlns="http://www.w3.org/2000/svg" width=""#])
                    && text.contains(r#" role="img" font-family="system-ui, 'Segoe UI'"#)
            }
            FileKind::Html => starts(&["<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n"])
                && text.contains(
                    "\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\"",
                ),
        })
    }
}

/// Whether it is GeoJSON in our layout of one feature a line, and the first has these texts.
fn has_feature_with(head: &str, texts: &[&str]) -> bool {
    let Some((first, rest)) = head.split_once('\n') else { return false };
    let feature = rest.lines().next().unwrap_or_default();
    first.starts_with(r#"{"type":"FeatureCollection","#)
        && first.ends_with(r#""features":["#)
        && feature.starts_with(r#"{"type":"Feature","properties":{"#)
        && texts.iter().all(|text| feature.contains(text))
}

/// The fields that tell our own JSON and MessagePack files apart.
#[derive(Deserialize)]
struct Fields {
    status: Option<IgnoredAny>,
    valid: Option<IgnoredAny>,
    version: Option<IgnoredAny>,
    /// Only the results of a batch have it.
    index: Option<IgnoredAny>,
    vertices: Option<IgnoredAny>,
}

impl Fields {
    fn is_result(&self) -> bool {
        self.status.or(self.valid).or(self.version).is_some() && self.index.is_none()
    }
}

/// Of the file's first value. `None` unless that is a result or an instance that starts with `format`.
fn fields(path: &Path, head: &[u8]) -> io::Result<Option<Fields>> {
    let source = BufReader::new(File::open(path)?);
    let fields = match head {
        [0xDE, _, _, rest @ ..] | [0x80..=0x8F, rest @ ..] if rest.starts_with(b"\xA6format") => {
            rmp_serde::from_read(source).ok()
        }
        _ if head.starts_with(br#"{"format":"#) && head.get(10).is_some_and(u8::is_ascii_digit) => {
            Fields::deserialize(&mut serde_json::Deserializer::from_reader(source)).ok()
        }
        _ => None,
    };
    Ok(fields.filter(|it: &Fields| it.status.or(it.valid).or(it.version).or(it.vertices).is_some()))
}
