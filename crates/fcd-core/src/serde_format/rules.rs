//! The rules as fields of an instance file, and as a result repeats them.

use serde::de::MapAccess;
use serde::{Deserialize, Serialize};

use super::scalars::{Any, Whole};
use crate::{
    Criteria, Distance, Draft, Instance, Majority, NamedDistrict, Objective, Percent, RegionKind,
    Rules, Wins,
};

/// The fields of an instance. The first two are required.
pub(super) const FIELDS: &[&str] = &[
    "vertices",
    "edges",
    "k",
    "max_margin",
    "min_size",
    "max_size",
    "name",
    "notes",
    "format",
    "objective",
    "close_within",
    "max_margin_percent",
    "min_close",
    "max_splits",
    "max_cut_edges",
    "majorities",
    "districts",
    "max_moved",
    "wins",
    "max_splits_each",
    "region_kinds",
    "within",
    "max_distance",
];

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Field<'a> {
    Whole(u64),
    Share(Percent),
    Distance(Distance),
    Objective(Objective),
    Majorities(&'a [Majority]),
    Wins(&'a [Wins]),
    RegionKinds(&'a [RegionKind]),
    Text(&'a str),
    Districts(&'a [NamedDistrict]),
}

/// The fields to write, in order.
pub(super) fn fields(draft: &Draft) -> Vec<(&'static str, Field<'_>)> {
    // Every field is named, so that no file loses a new rule. Vertices hold those left out here.
    let Criteria {
        objective,
        close_within,
        max_margin_percent,
        min_close,
        max_splits,
        max_splits_each,
        ref region_kinds,
        ref within,
        max_cut_edges,
        ref majorities,
        ref wins,
        ref districts,
        start: _,
        max_moved,
        allowed: _,
        max_distance,
        max_mean_distance: _,
    } = draft.criteria;
    let count = |count: usize| Field::Whole(count as u64);
    let band = Some(close_within).filter(|&band| band != Criteria::NONE.close_within);
    let all = [
        ("objective", objective.map(Field::Objective)),
        ("k", draft.k.map(count)),
        ("max_margin", draft.max_margin.map(Field::Whole)),
        ("min_size", draft.min_size.map(Field::Whole)),
        ("max_size", draft.max_size.map(Field::Whole)),
        ("min_close", min_close.map(count)),
        ("max_splits", max_splits.map(count)),
        ("max_splits_each", max_splits_each.map(count)),
        ("region_kinds", (!region_kinds.is_empty()).then_some(Field::RegionKinds(region_kinds))),
        ("within", within.as_deref().map(Field::Text)),
        ("max_cut_edges", max_cut_edges.map(count)),
        ("max_moved", max_moved.map(Field::Whole)),
        ("max_distance", max_distance.map(Field::Distance)),
        ("close_within", band.map(Field::Share)),
        ("max_margin_percent", max_margin_percent.map(Field::Share)),
        ("majorities", (!majorities.is_empty()).then_some(Field::Majorities(majorities))),
        ("wins", (!wins.is_empty()).then_some(Field::Wins(wins))),
        ("districts", (!districts.is_empty()).then_some(Field::Districts(districts))),
    ];
    all.into_iter().filter_map(|(key, field)| Some((key, field?))).collect()
}

/// Reads the value of one of the criteria's [`FIELDS`].
pub(super) fn read_criterion<'de, A: MapAccess<'de>>(
    key: &'static str,
    map: &mut A,
    criteria: &mut Criteria,
) -> Result<(), A::Error> {
    let whole = Any(Whole(key));
    match key {
        "objective" => criteria.objective = map.next_value()?,
        "close_within" => {
            let given: Option<_> = map.next_value()?;
            criteria.close_within = given.unwrap_or(criteria.close_within);
        }
        "max_margin_percent" => criteria.max_margin_percent = map.next_value()?,
        "min_close" => criteria.min_close = map.next_value_seed(whole)?.map(count),
        "max_splits" => criteria.max_splits = map.next_value_seed(whole)?.map(count),
        "max_splits_each" => criteria.max_splits_each = map.next_value_seed(whole)?.map(count),
        "region_kinds" => {
            criteria.region_kinds = map.next_value::<Option<_>>()?.unwrap_or_default()
        }
        "within" => criteria.within = map.next_value()?,
        "max_cut_edges" => criteria.max_cut_edges = map.next_value_seed(whole)?.map(count),
        "majorities" => criteria.majorities = map.next_value::<Option<_>>()?.unwrap_or_default(),
        "wins" => criteria.wins = map.next_value::<Option<_>>()?.unwrap_or_default(),
        "districts" => criteria.districts = map.next_value::<Option<_>>()?.unwrap_or_default(),
        "max_moved" => criteria.max_moved = map.next_value_seed(whole)?,
        "max_distance" => criteria.max_distance = map.next_value()?,
        _ => return Err(serde::de::Error::unknown_field(key, FIELDS)),
    }
    Ok(())
}

pub(super) fn count(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

/// The rules of a result. What belongs to single vertices is only counted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct StatedRules {
    k: usize,
    min_size: u64,
    max_size: Option<u64>,
    max_margin: Option<u64>,
    close_within: Percent,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_margin_percent: Option<Percent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_close: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_splits: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_splits_each: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    region_kinds: Vec<RegionKind>,
    #[serde(skip_serializing_if = "Option::is_none")]
    within: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_cut_edges: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_moved: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_distance: Option<Distance>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    majorities: Vec<Majority>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    wins: Vec<Wins>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    districts: Vec<NamedDistrict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    restricted_vertices: Option<usize>,
}

impl StatedRules {
    /// The number of districts.
    pub fn k(&self) -> usize {
        self.k
    }

    /// As every report states them. There are at most so many `vertices` to restrict.
    pub fn in_words(&self, vertices: usize) -> String {
        // Every field is named, so that no rule goes unsaid.
        let StatedRules {
            k,
            min_size,
            max_size,
            max_margin,
            close_within,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            region_kinds,
            within,
            max_cut_edges,
            max_moved,
            max_distance,
            majorities,
            wins,
            districts,
            restricted_vertices,
        } = self.clone();
        let restricted = 0..restricted_vertices.unwrap_or(0).min(vertices);
        let criteria = Criteria {
            close_within,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            region_kinds,
            within,
            max_cut_edges,
            max_moved,
            max_distance,
            majorities,
            wins,
            districts,
            allowed: restricted.map(|v| (v, Vec::new())).collect(),
            ..Criteria::NONE
        };
        let rules = Rules::new(k).with_min_size(min_size).with_max_size(max_size);
        rules.with_criteria(criteria).in_words(max_margin)
    }
}

impl From<&Instance> for StatedRules {
    fn from(instance: &Instance) -> StatedRules {
        let rules = instance.rules();
        let Criteria {
            objective: _,
            close_within,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            ref region_kinds,
            ref within,
            max_cut_edges,
            ref majorities,
            ref wins,
            ref districts,
            start: _,
            max_moved,
            ref allowed,
            max_distance,
            max_mean_distance: _,
        } = *rules.criteria();
        let has_rules = |each: &&NamedDistrict| **each != NamedDistrict::new(&each.label);
        StatedRules {
            k: rules.k(),
            min_size: rules.min_size(),
            max_size: rules.max_size(),
            max_margin: instance.margin_rule(),
            close_within,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            region_kinds: region_kinds.clone(),
            within: within.clone(),
            max_cut_edges,
            max_moved,
            max_distance,
            majorities: majorities.clone(),
            wins: wins.clone(),
            districts: districts.iter().filter(has_rules).cloned().collect(),
            restricted_vertices: Some(allowed.len()).filter(|&count| count > 0),
        }
    }
}
