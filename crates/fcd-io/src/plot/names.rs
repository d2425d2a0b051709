//! What a page calls things, where the user has said so.

use std::collections::BTreeMap;

use fcd_core::words::grouped;

/// Names for a reader, in place of codes and of fcd's own words.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// What sizes count, such as "people".
    pub size: Option<String>,
    /// The first kind of region.
    pub first_kind: Option<String>,
    /// The columns that the counts are from.
    pub votes: Option<String>,
    /// The start plan.
    pub start: Option<String>,
    /// By kind of region, of which the first is `None`, and then by code.
    pub regions: BTreeMap<Option<String>, BTreeMap<String, String>>,
    /// By vertex, or empty.
    pub units: Vec<Option<String>>,
}

impl Names {
    pub(super) fn size(&self) -> &str {
        self.size.as_deref().unwrap_or("size")
    }

    /// "1,200 people", or "a size of 1,200".
    pub(super) fn amount(&self, size: u64) -> String {
        match &self.size {
            Some(noun) => format!("{} {noun}", grouped(size)),
            None => format!("a size of {}", grouped(size)),
        }
    }

    pub(super) fn kind<'a>(&'a self, kind: Option<&'a str>) -> &'a str {
        kind.or(self.first_kind.as_deref()).unwrap_or("region")
    }

    /// The name of the region of this kind with this code, or else the code.
    pub fn region<'a>(&'a self, kind: Option<&str>, code: &'a str) -> &'a str {
        let names = self.regions.iter().find(|(own, _)| own.as_deref() == kind);
        names.and_then(|(_, names)| names.get(code)).map_or(code, String::as_str)
    }
}
