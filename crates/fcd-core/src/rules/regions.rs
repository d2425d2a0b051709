//! The rules on regions: limits on splits for each kind, and regions that no district may leave.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::graph::Regions;
use crate::words::plural;
use crate::{Criteria, Graph, Instance, Report, Violation};

/// A further kind of region whose splits count, such as towns beside counties.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RegionKind {
    /// What [the vertices](crate::GraphBuilder::set_region_of_kind) call it.
    pub name: String,
    /// The most splits of all its regions together.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_splits: Option<usize>,
    /// The most splits of any one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_splits_each: Option<usize>,
}

impl RegionKind {
    /// The most kinds, the graph's own regions included.
    pub const MOST: usize = 4;

    /// A kind without limits.
    pub fn new(name: impl Into<String>) -> RegionKind {
        RegionKind { name: name.into(), max_splits: None, max_splits_each: None }
    }

    /// Whether its splits are limited, in all or for each region.
    pub fn is_limited(&self) -> bool {
        any_limit(self.max_splits, self.max_splits_each)
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = String> {
        let clause = |most, of| format!("at most {} of {of}{}", plural(most, "split"), self.name);
        let in_all = self.max_splits.map(|most| clause(most, ""));
        in_all.into_iter().chain(self.max_splits_each.map(|most| clause(most, "each ")))
    }
}

fn any_limit(in_all: Option<usize>, of_each: Option<usize>) -> bool {
    in_all.or(of_each).is_some()
}

/// One kind of region of an instance, with its limits.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are those of a `RegionKind`")]
pub struct Division<'a> {
    /// `None` for the graph's own regions.
    pub name: Option<&'a str>,
    pub regions: &'a Regions,
    pub max_splits: Option<usize>,
    pub max_splits_each: Option<usize>,
}

impl Division<'_> {
    /// Whether its splits are limited, in all or for each region.
    pub fn is_limited(&self) -> bool {
        any_limit(self.max_splits, self.max_splits_each)
    }

    /// The word for one of its regions.
    pub fn noun(&self) -> &str {
        self.name.unwrap_or("region")
    }
}

impl Criteria {
    pub(crate) fn validate_regions(&self, graph: &Graph) -> Result<(), String> {
        let has_regions = graph.region_count() > 0;
        if any_limit(self.max_splits, self.max_splits_each) && !has_regions {
            return Err("there is a limit on splits, but no vertex has a region".into());
        }
        if self.objective == Some(crate::Objective::Splits) && !has_regions {
            return Err("the objective is the fewest splits, but no vertex has a region".into());
        }
        if !self.region_kinds.is_empty() && !has_regions {
            return Err(
                "there are further kinds of region, but no vertex has one of the first".into()
            );
        }
        if self.region_kinds.len() >= RegionKind::MOST {
            return Err(format!("there can be at most {} kinds of region", RegionKind::MOST));
        }
        let mut names = self.region_kinds.iter().map(|kind| &kind.name).chain(&self.within);
        if let Some(name) = names.find(|name| graph.regions_of_kind(name).is_none()) {
            return Err(format!("a rule needs regions of the kind {name:?}, which no vertex has"));
        }
        let Some(name) = &self.within else { return Ok(()) };
        match (0..graph.vertex_count()).find(|&v| graph.other_regions[name].of(v).is_none()) {
            Some(v) => Err(format!(
                "districts must stay within a {name:?}, but vertex {} is in none",
                graph.id(v)
            )),
            None => Ok(()),
        }
    }
}

impl Instance {
    /// The kinds of region whose splits count, the most important first.
    pub fn divisions(&self) -> impl Iterator<Item = Division<'_>> {
        let graph = self.graph();
        let criteria = self.rules().criteria();
        let first = (graph.region_count() > 0).then_some(Division {
            name: None,
            regions: &graph.regions,
            max_splits: criteria.max_splits,
            max_splits_each: criteria.max_splits_each,
        });
        first.into_iter().chain(criteria.region_kinds.iter().map(|kind| Division {
            name: Some(&kind.name),
            regions: &graph.other_regions[&kind.name],
            max_splits: kind.max_splits,
            max_splits_each: kind.max_splits_each,
        }))
    }

    /// The name and the regions that no district may leave. Every vertex is in one.
    pub fn within(&self) -> Option<(&str, &Regions)> {
        let name = self.rules().criteria().within.as_deref()?;
        Some((name, self.graph().regions_of_kind(name)?))
    }

    /// An instance with the same plans and no [`within`](Criteria::within). It lacks the edges that
    /// this rule and the locks cut in every plan. The error is their number, if that passes the limit.
    pub fn cut_apart(&self) -> Result<Instance, usize> {
        let mut criteria = self.rules().criteria().clone();
        let within = self.within();
        let graph = self
            .graph()
            .cut_between(|v| (within.map(|(_, regions)| regions.of(v)), criteria.locked_home(v)));
        let cut = self.graph().edge_count() - graph.edge_count();
        criteria.within = None;
        if let Some(limit) = &mut criteria.max_cut_edges {
            *limit = limit.checked_sub(cut).ok_or(cut)?;
        }
        let rules = self.rules().clone().with_criteria(criteria);
        Ok(Instance::new(graph, rules).expect("only edges and a rule are gone"))
    }
}

/// Judges the kinds of region by all their limits.
pub(super) fn judge_splits(instance: &Instance, report: &Report, violations: &mut Vec<Violation>) {
    for (division, split) in instance.divisions().zip(report.split_regions_by_kind()) {
        let found = splits_of(split);
        if let Some(limit) = division.max_splits.filter(|&limit| found > limit) {
            let kind = division.name.map(String::from);
            violations.push(Violation::TooManySplits { kind, found, limit });
        }
        let Some(limit) = division.max_splits_each else { continue };
        for &(region, districts) in split.iter().filter(|split| split.1 - 1 > limit) {
            let kind = division.noun().into();
            let region = division.regions.name(region).into();
            violations.push(Violation::RegionTooSplit {
                kind,
                region,
                found: districts - 1,
                limit,
            });
        }
    }
}

pub(super) fn judge_within(
    instance: &Instance,
    assignment: &[usize],
    violations: &mut Vec<Violation>,
) {
    let Some((kind, regions)) = instance.within() else { return };
    let mut touched: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for (v, &district) in assignment.iter().enumerate() {
        touched.entry(district).or_default().extend(regions.of(v));
    }
    for (district, own) in touched.into_iter().filter(|(_, own)| own.len() > 1) {
        let regions = own.into_iter().map(|region| regions.name(region).into()).collect();
        violations.push(Violation::NotWithin { district, kind: kind.into(), regions });
    }
}

/// From each split region with the number of its districts.
pub(crate) fn splits_of(split_regions: &[(usize, usize)]) -> usize {
    split_regions.iter().map(|&(_, districts)| districts - 1).sum()
}
