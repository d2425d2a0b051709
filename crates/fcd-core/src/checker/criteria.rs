//! Measures an assignment by the criteria beyond size and margin, and judges it by them.

use std::collections::{BTreeMap, BTreeSet};

use super::{District, Report, Violation};
use crate::{Criteria, Graph, Instance, Majority, NamedDistrict, Percent};

/// The part of a report that the criteria call for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Measures {
    close: usize,
    /// For each kind of region.
    split_regions: Vec<Box<[(usize, usize)]>>,
    moved: Option<u64>,
    moved_vertices: usize,
    majorities: Box<[usize]>,
}

impl Report {
    /// The number of districts whose margin is within [`close_within`](crate::Criteria::close_within).
    pub fn close(&self) -> usize {
        self.measures.close
    }

    /// If there are regions: the sum over them of the districts that each touches, less one.
    pub fn splits(&self) -> Option<usize> {
        self.measures.split_regions.first().map(|split| splits_of(split))
    }

    /// Those, and then the splits of each [further kind](crate::Criteria::region_kinds).
    pub fn region_splits(&self) -> Vec<usize> {
        self.measures.split_regions.iter().map(|split| splits_of(split)).collect()
    }

    /// Each region that touches several districts, and how many.
    pub fn split_regions(&self) -> &[(usize, usize)] {
        self.measures.split_regions.first().map_or(&[], |split| split)
    }

    /// If there is a start plan: the size of the vertices that are in another district.
    pub fn moved(&self) -> Option<u64> {
        self.measures.moved
    }

    /// The number of those vertices.
    pub(crate) fn moved_vertices(&self) -> usize {
        self.measures.moved_vertices
    }

    /// The number of districts in which this colour has strictly more than every other.
    pub fn wins(&self, color: usize) -> usize {
        wins(&self.districts, color)
    }

    /// For each of the criteria's majorities, the number of districts that have it.
    pub fn majorities(&self) -> &[usize] {
        &self.measures.majorities
    }
}

/// Completes a report that has its districts and its cut edges.
pub(super) fn judge(instance: &Instance, assignment: &[usize], report: &mut Report) {
    *report.measures = measure(instance, assignment, &report.districts);
    measure_what_stays(instance, assignment, &mut report.districts);
    // Every field is named, so that a new rule cannot go unjudged.
    let Criteria {
        objective: _,
        close_within: _,
        max_margin_percent,
        min_close,
        max_splits: _,
        max_splits_each: _,
        region_kinds: _,
        within: _,
        max_cut_edges,
        ref majorities,
        wins: _,
        ref districts,
        ref start,
        max_moved,
        ref allowed,
        // These are judged with the sites.
        max_distance: _,
        max_mean_distance: _,
    } = *instance.rules().criteria();
    let Report { cut_edges, ref measures, ref mut violations, .. } = *report;
    for totals in &report.districts {
        let district = totals.label;
        let margin = totals.margin_percent();
        if let Some(limit) = max_margin_percent.filter(|&limit| margin > limit) {
            violations.push(Violation::MarginPercentTooLarge { district, margin, limit });
        }
        if !districts.is_empty() && district >= districts.len() {
            violations.push(Violation::UnknownDistrict { district });
        }
    }
    judge_allowed(allowed, assignment, violations);
    judge_locks(districts, start, assignment, violations);
    if let Some(limit) = min_close.filter(|&limit| measures.close < limit) {
        violations.push(Violation::TooFewClose { found: measures.close, limit });
    }
    judge_splits(instance, measures, violations);
    judge_within(instance, assignment, violations);
    if let Some(limit) = max_cut_edges.filter(|&limit| cut_edges > limit) {
        violations.push(Violation::TooManyCutEdges { found: cut_edges, limit });
    }
    for (rule, &found) in majorities.iter().zip(&measures.majorities) {
        if found < rule.districts {
            violations.push(Violation::TooFewMajorities { found, rule: rule.clone() });
        }
    }
    judge_wins(instance, &report.districts, violations);
    let moved = measures.moved.unwrap_or(0);
    if let Some(limit) = max_moved.filter(|&limit| moved > limit) {
        violations.push(Violation::TooMuchMoved { found: moved, limit });
    }
}

fn measure(instance: &Instance, assignment: &[usize], districts: &[District]) -> Measures {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let is_close = |district: &&District| district.is_close(criteria.close_within);
    let moved = (0..criteria.start.len()).filter(|&v| criteria.start[v] != Some(assignment[v]));
    let majorities = criteria.majorities.iter();
    Measures {
        close: districts.iter().filter(is_close).count(),
        split_regions: instance.divisions().map(|it| it.regions.split_by(assignment)).collect(),
        moved_vertices: moved.clone().count(),
        moved: (!criteria.start.is_empty()).then(|| moved.map(|v| graph.size(v)).sum()),
        majorities: majorities.map(|rule| districts_with(rule, graph, assignment)).collect(),
    }
}

fn measure_what_stays(instance: &Instance, assignment: &[usize], districts: &mut [District]) {
    let criteria = instance.rules().criteria();
    let mut before = vec![0; criteria.districts.len()];
    let mut kept = before.clone();
    for (v, &home) in criteria.start.iter().enumerate() {
        let Some(home) = home else { continue };
        let size = instance.graph().size(v);
        before[home] += size;
        kept[home] += if assignment[v] == home { size } else { 0 };
    }
    for district in districts {
        let before = before.get(district.label).filter(|&&size| size > 0);
        district.kept = before.map(|&before| Percent::of(kept[district.label], before));
    }
}

fn splits_of(split_regions: &[(usize, usize)]) -> usize {
    split_regions.iter().map(|&(_, districts)| districts - 1).sum()
}

fn judge_splits(instance: &Instance, measures: &Measures, violations: &mut Vec<Violation>) {
    for (division, split) in instance.divisions().zip(&measures.split_regions) {
        let found = splits_of(split);
        if let Some(limit) = division.max_splits.filter(|&limit| found > limit) {
            violations.push(match division.name {
                None => Violation::TooManySplits { found, limit },
                Some(kind) => Violation::TooManySplitsOfKind { kind: kind.into(), found, limit },
            });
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

fn judge_within(instance: &Instance, assignment: &[usize], violations: &mut Vec<Violation>) {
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

fn districts_with(rule: &Majority, graph: &Graph, assignment: &[usize]) -> usize {
    let [group, total] =
        [&rule.group, &rule.total].map(|name| graph.attribute(name).unwrap_or_default());
    let mut sums: BTreeMap<usize, (u64, u64)> = BTreeMap::new();
    for ((&district, group), total) in assignment.iter().zip(group).zip(total) {
        let sum = sums.entry(district).or_default();
        *sum = (sum.0 + group, sum.1 + total);
    }
    sums.values().filter(|&&(group, total)| rule.is_met_by(group, total)).count()
}

fn judge_wins(instance: &Instance, districts: &[District], violations: &mut Vec<Violation>) {
    for (color, limits) in instance.win_limits().into_iter().enumerate() {
        let found = wins(districts, color);
        let color = || instance.graph().color_name(color).to_owned();
        let (min, max) = limits.into_inner();
        if found < min {
            violations.push(Violation::TooFewWins { color: color(), found, limit: min });
        }
        // k stands for no limit, and a plan with more districts is at fault for that alone.
        if found > max && max < instance.rules().k() {
            violations.push(Violation::TooManyWins { color: color(), found, limit: max });
        }
    }
}

fn wins(districts: &[District], color: usize) -> usize {
    districts.iter().filter(|district| district.leader() == Some(color)).count()
}

fn judge_allowed(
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

fn judge_locks(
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
