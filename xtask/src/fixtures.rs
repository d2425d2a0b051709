//! Everything in `fixtures/`, made from seeds. Expected answers come from the oracle or from a
//! source problem's plain solver, never from an algorithm that the fixtures test.

mod corrections;
mod families;
mod gadgets;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use fcd_core::Instance;
use serde_json::Value;

use crate::shell::root;

/// Files of each format as they were first written. They show that old files stay readable.
const FROZEN: [&str; 3] = ["format-1", "format-2", "format-3"];

const README: &str = "\
# Fixtures

`cargo xtask fixtures` writes these files, and `cargo xtask verify` fails if they differ from what it would
write. Each instance has its answer in `notes`, from the `exhaustive` oracle or the source problem's solver.

| path | holds | `notes` |
|---|---|---|
| `corrections.jsonl` | the smallest counterexamples to the procedures as printed | `result`, `expected` |
| `families.jsonl` | small graphs of each class, planted and weighted ones | `expected`, `margin`, `count` |
| `gadgets.jsonl` | the contracted gadget of each source | `source`, `expected` |
| `sources/` | a yes and a no of each problem that `fcd-cli reduce` takes | |
| `town.geojson` | an imaginary town, with wards, council districts and schools | |
| `schools.csv` | where its schools are, and their places | |
| `format-1/` to `format-3/` | what a release of each format wrote, never regenerated | |
";

/// The contents of each file, by its path within `fixtures/`.
type Files = BTreeMap<PathBuf, Vec<u8>>;

fn expected() -> Result<Files> {
    let mut files = gadgets::files()?;
    files.insert("README.md".into(), README.into());
    files.insert("corrections.jsonl".into(), corrections::lines()?.into());
    files.insert("families.jsonl".into(), families::lines()?.into());
    files.insert("town.geojson".into(), crate::town::geojson()?);
    files.insert("schools.csv".into(), crate::town::school_table()?.into());
    Ok(files)
}

/// One line of a JSON Lines file.
fn line(instance: &Instance, notes: Value) -> Result<String> {
    let text = serde_json::to_string(instance)?;
    let fields = text.strip_suffix('}').context("an instance is a JSON object")?;
    Ok(format!("{fields},\"notes\":{notes}}}\n"))
}

pub(crate) fn regenerate() -> Result<()> {
    let files = expected()?;
    for (name, contents) in &files {
        let path = root().join("fixtures").join(name);
        // An untouched file makes cargo rebuild nothing.
        if fs::read(&path).ok().as_ref() != Some(contents) {
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(&path, contents).with_context(|| path.display().to_string())?;
            println!("wrote fixtures/{}", name.display());
        }
    }
    check_against(&files)
}

/// Fails if a fixture is missing, differs from what would be generated, or has no generator.
pub(crate) fn check() -> Result<()> {
    check_against(&expected()?)
}

fn check_against(files: &Files) -> Result<()> {
    let faults = drift(&root().join("fixtures"), files)?;
    ensure!(faults.is_empty(), "the fixtures have drifted:\n  {}", faults.join("\n  "));
    println!("All {} generated fixtures are up to date.", files.len());
    Ok(())
}

fn drift(folder: &Path, files: &Files) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for (name, contents) in files {
        let state = match fs::read(folder.join(name)) {
            Ok(found) if found == *contents => continue,
            Ok(_) => "differs",
            Err(_) => "is missing",
        };
        faults.push(format!("{} {state}; run `cargo xtask fixtures`", name.display()));
    }
    let mut open = Vec::from_iter(folder.is_dir().then(PathBuf::new));
    while let Some(inner) = open.pop() {
        for entry in fs::read_dir(folder.join(&inner))? {
            let entry = entry?;
            let name = inner.join(entry.file_name());
            let is_frozen = FROZEN.iter().any(|frozen| name == Path::new(frozen));
            if is_frozen || entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type()?.is_dir() {
                open.push(name);
            } else if !files.contains_key(&name) {
                faults.push(format!("{} has no generator; remove it", name.display()));
            }
        }
    }
    faults.sort();
    Ok(faults)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_drift_is_named() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join(FROZEN[0])).unwrap();
        for name in ["changed", "same", "stray", "format-1/old"] {
            fs::write(folder.path().join(name), "a").unwrap();
        }
        let files = [("changed", "b"), ("lost", "a"), ("same", "a")];
        let files = files.map(|(name, contents)| (name.into(), contents.into())).into();
        let faults = [
            "changed differs; run `cargo xtask fixtures`",
            "lost is missing; run `cargo xtask fixtures`",
            "stray has no generator; remove it",
        ];
        assert_eq!(drift(folder.path(), &files).unwrap(), faults);
    }
}
