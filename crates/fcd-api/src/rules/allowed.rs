//! The districts that some units are confined to.

use std::path::{Path, PathBuf};

use fcd_core::Criteria;
use fcd_core::words::quoted;
use fcd_io::{Dataset, Error, Spellings};

use super::Result;
use crate::request::values::Limit;

/// A vertex may be in a district.
struct Permission {
    vertex: usize,
    label: String,
    /// In the option's file.
    line: usize,
}

pub(super) struct Allowed<'a> {
    permissions: Vec<Permission>,
    /// The option's file, unless the rule is lifted or is the instance's own.
    path: Option<&'a Path>,
    pub(super) is_the_instances: bool,
}

impl<'a> Allowed<'a> {
    pub(super) fn read(
        option: Option<&'a Limit<PathBuf>>,
        dataset: &Dataset,
        spellings: &mut Spellings,
    ) -> Result<Allowed<'a>> {
        let path = option.and_then(Limit::path);
        let mut permissions = Vec::new();
        if let Some(path) = path {
            for (vertex, label, line) in dataset.read_pairs(path)? {
                permissions.push(Permission { vertex, label: spellings.spell(label), line });
            }
        } else if option.is_none() {
            let file = &dataset.draft().criteria;
            for (&vertex, places) in &file.allowed {
                let labels = places.iter().map(|&place| file.districts[place].label.clone());
                permissions.extend(labels.map(|label| Permission { vertex, label, line: 0 }));
            }
        }
        Ok(Allowed { permissions, path, is_the_instances: option.is_none() })
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        self.permissions.iter().map(|permission| &permission.label)
    }

    /// Fails on a label that is a list with another label in it.
    pub(super) fn refuse_lists(&self, labels: &[String]) -> Result<()> {
        let Some(path) = self.path else { return Ok(()) };
        for Permission { label, line, .. } in &self.permissions {
            let mut parts = label.split([',', ';', '|', '/']).map(str::trim);
            if parts.any(|part| part != label && labels.iter().any(|known| known == part)) {
                let cause = format!(
                    "{} lists several districts; give the unit a row for each",
                    quoted(label)
                );
                return Err(Error::new(cause).on_line(*line).in_file(path));
            }
        }
        Ok(())
    }

    pub(super) fn write(
        &self,
        place_of: impl Fn(&str) -> Result<usize>,
        criteria: &mut Criteria,
    ) -> Result<()> {
        // A vertex that the instance allows nowhere has no permission to stand for that rule.
        criteria.allowed.retain(|_, places| places.is_empty() && self.is_the_instances);
        for Permission { vertex, label, line } in &self.permissions {
            let in_file = |error: Error| match self.path {
                Some(path) => error.on_line(*line).in_file(path),
                None => error,
            };
            let place = place_of(label).map_err(in_file)?;
            let places = criteria.allowed.entry(*vertex).or_default();
            if let Err(index) = places.binary_search(&place) {
                places.insert(index, place);
            }
        }
        Ok(())
    }
}
