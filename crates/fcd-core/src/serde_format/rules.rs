//! The rules as fields of an instance file, and as a result repeats them.

use std::fmt;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::scalars::{Any, Whole};
use crate::{Criteria, Draft, Instance, NamedDistrict, Objective, Percent, Rule, Rules};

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
    "elections",
    "election_rules",
    "limits",
    "together",
    "communities",
    "keep_share",
    "min_communities",
    "max_added_distance",
    "travel",
];

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Field<'a> {
    Whole(Option<u64>),
    Share(Percent),
    Objective(Objective),
    Rule(Rule<'a>),
}

fn criteria_fields(criteria: &Criteria) -> impl Iterator<Item = (&'static str, Field<'_>)> {
    criteria.rules().filter_map(|rule| Some((rule.key()?, Field::Rule(rule))))
}

/// The fields to write, in order.
pub(super) fn fields(draft: &Draft) -> Vec<(&'static str, Field<'_>)> {
    let Criteria { objective, close_within, .. } = draft.criteria;
    let whole = |value: Option<u64>| value.map(|_| Field::Whole(value));
    let band = Some(close_within).filter(|&band| band != Criteria::NONE.close_within);
    let general = [
        ("objective", objective.map(Field::Objective)),
        ("k", whole(draft.k.map(|k| k as u64))),
        ("max_margin", whole(draft.max_margin)),
        ("min_size", whole(draft.min_size)),
        ("max_size", whole(draft.max_size)),
        ("close_within", band.map(Field::Share)),
    ];
    let general = general.into_iter().filter_map(|(key, field)| Some((key, field?)));
    general.chain(criteria_fields(&draft.criteria)).collect()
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
        "region_kinds" => criteria.region_kinds = list(map)?,
        "within" => criteria.within = map.next_value()?,
        "max_cut_edges" => criteria.max_cut_edges = map.next_value_seed(whole)?.map(count),
        "majorities" => criteria.majorities = list(map)?,
        "wins" => criteria.wins = list(map)?,
        "districts" => criteria.districts = list(map)?,
        "max_moved" => criteria.max_moved = map.next_value_seed(whole)?,
        "max_distance" => criteria.max_distance = map.next_value()?,
        "max_added_distance" => criteria.max_added_distance = map.next_value()?,
        "travel" => criteria.travel = list(map)?,
        "elections" => criteria.elections = list(map)?,
        "election_rules" => criteria.election_rules = list(map)?,
        "limits" => criteria.limits = list(map)?,
        "together" => criteria.together = list(map)?,
        "communities" => criteria.communities = list(map)?,
        "keep_share" => {
            criteria.keep_share = map.next_value::<Option<_>>()?.unwrap_or(criteria.keep_share)
        }
        "min_communities" => criteria.min_communities = map.next_value_seed(whole)?.map(count),
        _ => return Err(serde::de::Error::unknown_field(key, FIELDS)),
    }
    Ok(())
}

/// Null is an empty list.
fn list<'de, A: MapAccess<'de>, T: Deserialize<'de>>(map: &mut A) -> Result<Vec<T>, A::Error> {
    map.next_value::<Option<_>>().map(Option::unwrap_or_default)
}

pub(super) fn count(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

/// The rules of a result. What belongs to single vertices is only counted or named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedRules {
    rules: Rules,
    restricted_vertices: usize,
}

impl StatedRules {
    /// The number of districts.
    pub fn k(&self) -> usize {
        self.rules.k()
    }

    /// As every report states them. There are at most so many `vertices` to restrict.
    pub fn in_words(&self, vertices: usize) -> String {
        let allowed =
            (0..self.restricted_vertices.min(vertices)).map(|v| (v, Vec::new())).collect();
        let criteria = Criteria { allowed, ..self.rules.criteria().clone() };
        self.rules.clone().with_criteria(criteria).in_words(self.rules.max_margin())
    }
}

impl From<&Instance> for StatedRules {
    fn from(instance: &Instance) -> StatedRules {
        let mut criteria = instance.rules().criteria().clone();
        let restricted_vertices = std::mem::take(&mut criteria.allowed).len();
        criteria.districts.retain(|each| *each != NamedDistrict::new(&each.label));
        for set in criteria.communities.iter_mut().chain(&mut criteria.together) {
            set.vertices.clear();
        }
        for district in &mut criteria.travel {
            district.values = [].into();
        }
        criteria.solver_limits.clear();
        let criteria = Criteria { objective: None, start: Vec::new(), ..criteria };
        let rules = instance.rules().clone().with_max_margin(instance.margin_rule());
        StatedRules { rules: rules.with_criteria(criteria), restricted_vertices }
    }
}

impl Serialize for StatedRules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let StatedRules { ref rules, restricted_vertices } = *self;
        let mut fields = vec![
            ("k", Field::Whole(Some(rules.k() as u64))),
            ("min_size", Field::Whole(Some(rules.min_size()))),
            ("max_size", Field::Whole(rules.max_size())),
            ("max_margin", Field::Whole(rules.max_margin())),
            ("close_within", Field::Share(rules.criteria().close_within)),
        ];
        fields.extend(criteria_fields(rules.criteria()));
        if restricted_vertices > 0 {
            fields.push(("restricted_vertices", Field::Whole(Some(restricted_vertices as u64))));
        }
        serializer.collect_map(fields)
    }
}

impl<'de> Deserialize<'de> for StatedRules {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<StatedRules, D::Error> {
        deserializer.deserialize_map(Stated)
    }
}

struct Stated;

impl<'de> Visitor<'de> for Stated {
    type Value = StatedRules;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of rules")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<StatedRules, A::Error> {
        let (mut rules, mut criteria, mut restricted_vertices) = (Rules::new(0), Criteria::NONE, 0);
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "k" => rules = rules.with_k(map.next_value()?),
                "min_size" => rules = rules.with_min_size(map.next_value()?),
                "max_size" => rules = rules.with_max_size(map.next_value::<Option<u64>>()?),
                "max_margin" => rules = rules.with_max_margin(map.next_value::<Option<u64>>()?),
                "restricted_vertices" => {
                    restricted_vertices = map.next_value::<Option<_>>()?.unwrap_or(0)
                }
                other => match FIELDS.iter().find(|&&known| known == other) {
                    Some(key) => read_criterion(key, &mut map, &mut criteria)?,
                    None => _ = map.next_value::<IgnoredAny>()?,
                },
            }
        }
        Ok(StatedRules { rules: rules.with_criteria(criteria), restricted_vertices })
    }
}
