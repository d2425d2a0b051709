//! The rule on districts in which a group has a given share.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Graph, Percent};

/// At least so many districts in which one attribute is at least a share of another, which is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Majority {
    /// The fewest such districts.
    pub districts: usize,
    /// The [attribute](Graph::attribute) that counts the group.
    pub group: String,
    /// The attribute that counts everybody.
    pub total: String,
    /// The group's least share.
    #[serde(default = "half")]
    pub percent: Percent,
}

fn half() -> Percent {
    Percent::from_hundredths(5000)
}

impl Majority {
    /// A quota of districts in which `group` is at least half of `total`.
    pub fn new(districts: usize, group: impl Into<String>, total: impl Into<String>) -> Majority {
        Majority { districts, group: group.into(), total: total.into(), percent: half() }
    }

    pub(super) fn validate(&self, graph: &Graph) -> Result<(), String> {
        graph.require_attribute(&self.group, "a majority")?;
        graph.require_attribute(&self.total, "a majority").map(drop)
    }
}

impl fmt::Display for Majority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is at least {} of {}", self.group, self.percent, self.total)
    }
}
