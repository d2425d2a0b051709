//! What pages call regions, units and sizes.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use fcd_core::words::quoted;
use fcd_io::{Dataset, Names, Spellings, file_name};

use crate::error::{Result, fail};
use crate::request::Options;
use crate::request::spec::Parse;
use crate::rules::regions;

#[derive(Clone, Debug)]
pub(crate) enum NameSource {
    /// A column of codes, and one of names.
    Columns(String, String),
    File(PathBuf),
}

impl Parse for NameSource {
    fn parse(text: &str) -> Result<NameSource, String> {
        Ok(match text.split_once('=').filter(|_| !Path::new(text).is_file()) {
            Some((codes, names)) => NameSource::Columns(codes.trim().into(), names.trim().into()),
            None => NameSource::File(text.into()),
        })
    }

    fn names_file(text: &OsStr) -> bool {
        matches!(NameSource::parse_os(text), Ok(NameSource::File(_)))
    }
}

/// Something that can be named, with the code of each vertex.
struct Subject {
    /// `None` for the units, and then `None` for the first kind of region.
    kind: Option<Option<String>>,
    codes: Vec<Option<String>>,
}

pub(crate) fn read(options: &Options, dataset: &Dataset) -> Result<Names> {
    let given = |option: &String| dataset.given_name(option).map(|(name, _)| name.to_owned());
    let mut names = Names {
        size: options.read.size.as_ref().and_then(given),
        votes: Some(
            options.read.counts.iter().map(|column| &*column.0).collect::<Vec<_>>().join(", "),
        )
        .filter(|it| !it.is_empty()),
        first_kind: options.rules.region.first().and_then(given),
        ..Names::default()
    };
    if options.picture.names.is_empty() {
        return Ok(names);
    }
    let subjects = subjects(options, dataset)?;
    for source in &options.picture.names {
        let (subject, named) = match source {
            NameSource::Columns(codes, other) => from_columns(dataset, &subjects, codes, other)?,
            NameSource::File(path) => from_file(dataset, &subjects, path)?,
        };
        match &subject.kind {
            Some(kind) => names.regions.entry(kind.clone()).or_default().extend(named),
            None => {
                let name = |id: &Option<String>| named.get(id.as_ref()?).cloned();
                names.units = subject.codes.iter().map(name).collect();
            }
        }
    }
    Ok(names)
}

/// Each kind of region, and then the units.
fn subjects(options: &Options, dataset: &Dataset) -> Result<Vec<Subject>> {
    let graph = dataset.graph();
    let vertices = 0..graph.vertex_count();
    let mut subjects = Vec::new();
    for (place, option) in options.rules.region.iter().enumerate() {
        let kind = (place > 0).then(|| regions::kind_name(dataset, option).to_owned());
        subjects.push(Subject { kind: Some(kind), codes: regions::of_units(dataset, option)? });
    }
    if subjects.is_empty() {
        let code = |v| Some(graph.region_name(graph.region(v)?).to_owned());
        subjects.push(Subject { kind: Some(None), codes: vertices.clone().map(code).collect() });
    }
    let ids = vertices.map(|v| Some(graph.id(v).to_string()));
    subjects.push(Subject { kind: None, codes: ids.collect() });
    Ok(subjects)
}

type Named<'a> = (&'a Subject, BTreeMap<String, String>);

fn from_columns<'a>(
    dataset: &Dataset,
    subjects: &'a [Subject],
    column: &str,
    other: &str,
) -> Result<Named<'a>> {
    let codes = regions::codes(dataset, column)?;
    let Some(subject) = subjects.iter().find(|subject| subject.codes == codes) else {
        fail!(
            "⟦names⟧: {} holds neither the ids nor any ⟦region⟧, so no page shows it",
            quoted(column)
        );
    };
    let mut named = BTreeMap::new();
    for (code, name) in codes.into_iter().zip(dataset.labels_in(other)?) {
        let Some((code, name)) = code.zip(name) else { continue };
        let first = named.entry(code.clone()).or_insert_with(|| name.clone());
        if *first != name {
            fail!(
                "⟦names⟧: {} has both {} and {} for {}",
                quoted(other),
                quoted(first),
                quoted(&name),
                quoted(&code)
            );
        }
    }
    Ok((subject, named))
}

/// A file is for the subject whose vertices it names most of, and of equals the first.
fn from_file<'a>(dataset: &Dataset, subjects: &'a [Subject], path: &Path) -> Result<Named<'a>> {
    let rows = dataset.read_names(path)?;
    let mut best = (0, None);
    for subject in subjects {
        let mut spellings = Spellings::of(subject.codes.iter().flatten());
        let named = BTreeMap::from_iter(
            rows.iter().map(|(code, name)| (spellings.spell(code.clone()), name.clone())),
        );
        let count = subject.codes.iter().flatten().filter(|&code| named.contains_key(code)).count();
        if count > best.0 {
            best = (count, Some((subject, named)));
        }
    }
    let Some(found) = best.1 else {
        fail!("{}: none of its codes is that of a ⟦region⟧ or a unit", file_name(path));
    };
    Ok(found)
}
