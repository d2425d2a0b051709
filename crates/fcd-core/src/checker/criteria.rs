//! Measures an assignment by the criteria beyond size and margin, and judges it by them.

use std::collections::BTreeMap;

use super::{Report, Violation};
use crate::{Criteria, Graph, Instance, Majority};

/// Completes a report that has its districts and its cut edges.
pub(super) fn judge(instance: &Instance, assignment: &[usize], report: &mut Report) {
    let (graph, criteria) = (instance.graph(), instance.rules().criteria());
    for totals in &report.districts {
        let (district, margin) = (totals.label, totals.margin_percent());
        report.close += usize::from(margin <= criteria.close_within);
        if let Some(limit) = criteria.max_margin_percent.filter(|&limit| margin > limit) {
            report.violations.push(Violation::MarginPercentTooLarge { district, margin, limit });
        }
        if !criteria.districts.is_empty() && district >= criteria.districts.len() {
            report.violations.push(Violation::UnknownDistrict { district });
        }
    }
    report.split_regions = (graph.region_count() > 0).then(|| split_regions(graph, assignment));
    report.moved = (!criteria.start.is_empty()).then(|| {
        let moved = (0..assignment.len()).filter(|&v| criteria.start[v] != Some(assignment[v]));
        moved.map(|v| graph.size(v)).sum()
    });
    let majorities = criteria.majorities.iter();
    report.majorities = majorities.map(|rule| districts_with(rule, graph, assignment)).collect();
    judge_places(criteria, assignment, &mut report.violations);
    judge_totals(criteria, report);
}

fn split_regions(graph: &Graph, assignment: &[usize]) -> Box<[(usize, usize)]> {
    let piece = |(v, &district): (usize, &usize)| Some((graph.region(v)?, district));
    let mut pieces: Vec<(usize, usize)> = assignment.iter().enumerate().filter_map(piece).collect();
    pieces.sort_unstable();
    pieces.dedup();
    let regions = pieces.chunk_by(|a, b| a.0 == b.0);
    regions.filter(|pieces| pieces.len() > 1).map(|pieces| (pieces[0].0, pieces.len())).collect()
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

/// The allowed and the locked districts.
fn judge_places(criteria: &Criteria, assignment: &[usize], violations: &mut Vec<Violation>) {
    let mut intruders: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (&v, places) in &criteria.allowed {
        if !places.contains(&assignment[v]) {
            intruders.entry(assignment[v]).or_default().push(v);
        }
    }
    for (district, vertices) in intruders {
        violations.push(Violation::NotAllowed { district, vertices });
    }
    for district in (0..criteria.districts.len()).filter(|&each| criteria.districts[each].locked) {
        let changed =
            |&v: &usize| (criteria.start[v] == Some(district)) != (assignment[v] == district);
        let vertices: Vec<usize> = (0..assignment.len()).filter(changed).collect();
        if !vertices.is_empty() {
            violations.push(Violation::LockBroken { district, vertices });
        }
    }
}

/// The limits on the plan as a whole.
fn judge_totals(criteria: &Criteria, report: &mut Report) {
    let (splits, moved) = (report.splits().unwrap_or(0), report.moved.unwrap_or(0));
    let Report { close, cut_edges, majorities, violations, .. } = report;
    if let Some(limit) = criteria.min_close.filter(|&limit| *close < limit) {
        violations.push(Violation::TooFewClose { found: *close, limit });
    }
    if let Some(limit) = criteria.max_splits.filter(|&limit| splits > limit) {
        violations.push(Violation::TooManySplits { found: splits, limit });
    }
    if let Some(limit) = criteria.max_cut_edges.filter(|&limit| *cut_edges > limit) {
        violations.push(Violation::TooManyCutEdges { found: *cut_edges, limit });
    }
    for (rule, &found) in criteria.majorities.iter().zip(&*majorities) {
        if found < rule.districts {
            violations.push(Violation::TooFewMajorities { found, rule: rule.clone() });
        }
    }
    if let Some(limit) = criteria.max_moved.filter(|&limit| moved > limit) {
        violations.push(Violation::TooMuchMoved { found: moved, limit });
    }
}
