//! The districts that some units are confined to.

use std::path::Path;

use fcd_core::Criteria;
use fcd_core::words::quoted;
use fcd_io::{Dataset, Error, Spellings, lists_labels};

use super::Result;
use crate::error::fail;
use crate::request::values::{Limit, Rows};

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
        option: Option<&'a Limit<Rows<(usize, String)>>>,
        dataset: &Dataset,
        spellings: &mut Spellings,
    ) -> Result<Allowed<'a>> {
        let mut path = None;
        let mut permissions = Vec::new();
        let mut permit = |vertex, label, line| permissions.push(Permission { vertex, label, line });
        match option {
            Some(Limit(None)) => {}
            Some(Limit(Some(Rows::File(file)))) => {
                path = Some(&**file);
                for (vertex, label, line) in dataset.read_pairs(file)? {
                    permit(vertex, spellings.spell(label), line);
                }
            }
            Some(Limit(Some(Rows::Given(pairs)))) => {
                for (vertex, label) in pairs.iter() {
                    if *vertex >= dataset.graph().vertex_count() {
                        fail!("there is no vertex {vertex} to pin");
                    }
                    permit(*vertex, spellings.spell(label.clone()), 0);
                }
            }
            None => {
                let file = &dataset.draft().criteria;
                for (&vertex, places) in &file.allowed {
                    for &place in places {
                        permit(vertex, file.districts[place].label.clone(), 0);
                    }
                }
            }
        }
        Ok(Allowed { permissions, path, is_the_instances: option.is_none() })
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        self.permissions.iter().map(|permission| &permission.label)
    }

    /// Fails on a label that is a list with another label in it, unless another source has `named` it so.
    pub(super) fn refuse_lists(&self, labels: &[String], named: &[&String]) -> Result<()> {
        let Some(path) = self.path else { return Ok(()) };
        for Permission { label, line, .. } in
            self.permissions.iter().filter(|it| !named.contains(&&it.label))
        {
            if lists_labels(label, |part| labels.iter().any(|known| known == part)) {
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
