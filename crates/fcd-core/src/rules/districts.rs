//! Named districts, and the rules on where single vertices may be: locks and allowed districts.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::words::sample;
use crate::{Criteria, Feature, Graph, Site, Violation};

/// The districts named in a rule's wording.
const MOST_LABELS: usize = 8;

/// A district that keeps its name, and may have rules of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NamedDistrict {
    /// Its name.
    pub label: String,
    /// Its smallest size, in place of the general one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_size: Option<u64>,
    /// Its largest size, in place of the general one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_size: Option<u64>,
    /// Whether it must have exactly its vertices of the start plan.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub locked: bool,
    /// The place that it is for, such as its school.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub site: Option<Site>,
}

impl NamedDistrict {
    /// A district with no rules of its own.
    pub fn new(label: impl Into<String>) -> NamedDistrict {
        NamedDistrict {
            label: label.into(),
            min_size: None,
            max_size: None,
            locked: false,
            site: None,
        }
    }
}

impl Criteria {
    /// The locked district that `v` starts in, if there is one.
    pub fn locked_home(&self, v: usize) -> Option<usize> {
        self.start.get(v).copied().flatten().filter(|&home| self.districts[home].locked)
    }

    /// Whether some district has size limits of its own.
    pub fn has_own_sizes(&self) -> bool {
        self.uses(Feature::DistrictSizes)
    }

    /// Whether swapping two districts' labels can change a plan's validity or its value.
    pub fn needs_labels(&self) -> bool {
        [Feature::Moved, Feature::Allowed, Feature::DistrictSizes, Feature::Sites]
            .into_iter()
            .any(|it| self.uses(it))
    }

    /// Whether the allowed and the locked districts let `v` be in `district`. Sites play no part.
    pub fn allows(&self, v: usize, district: usize) -> bool {
        let is_locked = |place: usize| self.districts.get(place).is_some_and(|each| each.locked);
        let home = self.start.get(v).copied().flatten();
        let keeps_locks =
            home == Some(district) || !is_locked(district) && !home.is_some_and(is_locked);
        keeps_locks && self.allowed.get(&v).is_none_or(|places| places.contains(&district))
    }

    /// The named districts that `v` may be in, as a bit mask. There must be at most 64.
    pub fn allowed_mask(&self, v: usize) -> u64 {
        let allowed = (0..self.districts.len()).filter(|&district| self.allows(v, district));
        allowed.fold(0, |mask, district| mask | 1 << district)
    }

    pub(super) fn validate_districts(&self, graph: &Graph, k: usize) -> Result<(), String> {
        let named = self.districts.len();
        let n = graph.vertex_count();
        if named != 0 && named != k {
            return Err(format!("{named} districts are named, but k is {k}"));
        }
        let mut labels = FxHashSet::default();
        if let Some(twin) = self.districts.iter().find(|each| !labels.insert(&each.label)) {
            return Err(format!("two districts have the label {:?}", twin.label));
        }
        if !self.start.is_empty() && (self.start.len() != n || named == 0) {
            return Err("a start plan needs named districts, and an entry for each vertex".into());
        }
        let mut places = self.start.iter().flatten().chain(self.allowed.values().flatten());
        if let Some(place) = places.find(|&&place| place >= named) {
            return Err(format!("there is no district {place} among the {named} that are named"));
        }
        if let Some(v) = self.allowed.keys().find(|&&v| v >= n) {
            return Err(format!("districts are allowed for vertex {v}, which does not exist"));
        }
        let locks = self.districts.iter().any(|each| each.locked);
        if self.start.is_empty() && (locks || self.uses(Feature::Moved)) {
            return Err("locked districts and the size moved need a start plan".into());
        }
        Ok(())
    }
}

/// What the named districts ask beyond their sizes.
pub(super) fn clauses(districts: &[NamedDistrict]) -> Vec<String> {
    let mut clauses = Vec::new();
    let locked: Vec<_> =
        districts.iter().filter(|each| each.locked).map(|each| &each.label).collect();
    if !locked.is_empty() {
        clauses.push(format!("no change to district {}", sample(locked, MOST_LABELS)));
    }
    match districts.iter().filter(|each| each.site.is_some()).count() {
        0 => {}
        all if all == districts.len() => clauses.push("each holding its site".into()),
        some => clauses.push(format!("{some} holding a site")),
    }
    clauses
}

pub(super) fn judge_allowed(
    allowed: &BTreeMap<usize, Vec<usize>>,
    assignment: &[usize],
    violations: &mut Vec<Violation>,
) {
    let mut intruders: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (&v, places) in allowed {
        if !places.contains(&assignment[v]) {
            intruders.entry(assignment[v]).or_default().push(v);
        }
    }
    for (district, vertices) in intruders {
        violations.push(Violation::NotAllowed { district, vertices });
    }
}

pub(super) fn judge_locks(
    districts: &[NamedDistrict],
    start: &[Option<usize>],
    assignment: &[usize],
    violations: &mut Vec<Violation>,
) {
    for district in (0..districts.len()).filter(|&each| districts[each].locked) {
        let changed = |&v: &usize| (start[v] == Some(district)) != (assignment[v] == district);
        let vertices: Vec<usize> = (0..assignment.len()).filter(changed).collect();
        if !vertices.is_empty() {
            violations.push(Violation::LockBroken { district, vertices });
        }
    }
}
