//! The districts that vertices name by label, which may come before the list of districts.

use rustc_hash::FxHashMap;
use serde::de::{Deserialize, Deserializer};

use super::scalars::{Any, IdIn};
use crate::{Criteria, NamedDistrict};

/// The name of a district or a region. An integer counts as its digits.
pub(super) struct Label(pub(super) Option<String>);

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Label, D::Error> {
        let mut text = String::new();
        let id = serde::de::DeserializeSeed::deserialize(Any(IdIn(&mut text)), deserializer)?;
        Ok(Label(id.map(|id| id.with(&text).to_string())))
    }
}

/// The `start` and `allowed` fields of the vertices that have them.
#[derive(Default)]
pub(super) struct Places {
    pub(super) start: Vec<(usize, Label)>,
    pub(super) allowed: Vec<(usize, Vec<Label>)>,
}

impl Places {
    /// Looks the labels up in the criteria's districts. If the file lists none, the labels name them.
    pub(super) fn resolve(self, criteria: &mut Criteria, vertices: usize) -> Result<(), String> {
        let Criteria { districts, start, allowed, .. } = criteria;
        let listed = !districts.is_empty();
        let mut places: FxHashMap<String, usize> =
            districts.iter().map(|district| district.label.clone()).zip(0..).collect();
        let mut place_of = |v: usize, label: String| match places.get(&label) {
            Some(&place) => Ok(place),
            None if listed => {
                Err(format!("vertex {v} names {label:?}, which is not in \"districts\""))
            }
            None => {
                districts.push(NamedDistrict::new(&label));
                places.insert(label, districts.len() - 1);
                Ok(districts.len() - 1)
            }
        };
        for (v, Label(label)) in self.start {
            start.resize(vertices, None);
            start[v] = label.map(|label| place_of(v, label)).transpose()?;
        }
        for (v, labels) in self.allowed {
            let places = labels.into_iter().filter_map(|Label(label)| Some(place_of(v, label?)));
            allowed.insert(v, places.collect::<Result<_, _>>()?);
        }
        Ok(())
    }
}
