//! The rules, as instance files and results hold them.

use serde::{Deserialize, Deserializer};

use super::{Map, Number, Others};
use crate::{Result, require};

/// As a result lists them, or an instance file has them among its fields.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Rules {
    pub(crate) k: Option<usize>,
    pub(crate) min_size: Option<u64>,
    pub(crate) max_size: Option<u64>,
    pub(crate) max_margin: Option<u64>,
    pub(crate) max_margin_percent: Option<Number>,
    pub(crate) close_within: Option<Number>,
    pub(crate) min_close: Option<u64>,
    pub(crate) max_splits: Option<u64>,
    pub(crate) max_splits_each: Option<u64>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) region_kinds: Vec<RegionKind>,
    pub(crate) within: Option<String>,
    pub(crate) max_cut_edges: Option<u64>,
    pub(crate) max_moved: Option<u64>,
    pub(crate) max_distance: Option<Number>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) majorities: Vec<Majority>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) wins: Vec<Wins>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) districts: Vec<District>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) elections: Vec<Election>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) election_rules: Vec<ElectionRule>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) limits: Vec<Limit>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) together: Vec<VertexSet>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) communities: Vec<VertexSet>,
    #[serde(deserialize_with = "or_empty")]
    pub(crate) travel: Vec<Travel>,
    pub(crate) keep_share: Option<Number>,
    pub(crate) min_communities: Option<u64>,
    pub(crate) max_added_distance: Option<Number>,
    pub(crate) restricted_vertices: Option<usize>,
    #[serde(flatten)]
    pub(crate) others: Others,
}

fn or_empty<'de, D: Deserializer<'de>, T: Deserialize<'de>>(input: D) -> Result<Vec<T>, D::Error> {
    Option::deserialize(input).map(Option::unwrap_or_default)
}

impl Rules {
    /// Fails if there is a field beside the rules and these, since it may be a rule too.
    pub(crate) fn require_known(&self, harmless: &[&str]) -> Result<()> {
        let unknown = self.others.keys().find(|name| !harmless.contains(&name.as_str()));
        unknown.map_or(Ok(()), |name| require(false, &format!("unknown field `{name}`")))
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RegionKind {
    pub(crate) name: String,
    pub(crate) max_splits: Option<u64>,
    pub(crate) max_splits_each: Option<u64>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Majority {
    pub(crate) districts: u64,
    pub(crate) group: String,
    pub(crate) total: String,
    pub(crate) percent: Option<Number>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Wins {
    Proportional,
    Nearest,
    #[serde(untagged)]
    Between {
        color: String,
        min: Option<u64>,
        max: Option<u64>,
    },
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct District {
    pub(crate) label: String,
    pub(crate) min_size: Option<u64>,
    pub(crate) max_size: Option<u64>,
    pub(crate) locked: bool,
    pub(crate) site: Option<Site>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Site {
    pub(crate) lon: Option<f64>,
    pub(crate) lat: Option<f64>,
    pub(crate) x: Option<f64>,
    pub(crate) y: Option<f64>,
    pub(crate) vertex: Option<usize>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Election {
    pub(crate) name: String,
    pub(crate) counts: Map<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ElectionRule {
    pub(crate) wins: Option<Wins>,
    pub(crate) min_close: Option<u64>,
    pub(crate) election: Option<String>,
    pub(crate) elections: Option<u64>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Limit {
    pub(crate) column: String,
    pub(crate) min: Option<u64>,
    pub(crate) max: Option<u64>,
    pub(crate) total: Option<String>,
    pub(crate) min_percent: Option<Number>,
    pub(crate) max_percent: Option<Number>,
}

/// Only an instance's vertices count.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct VertexSet {
    pub(crate) name: String,
    #[serde(default)]
    pub(crate) vertices: Vec<usize>,
}

/// Only an instance's values count.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Travel {
    pub(crate) label: String,
    #[serde(default)]
    pub(crate) values: Vec<Option<f64>>,
}
