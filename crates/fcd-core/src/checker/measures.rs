//! Measures an assignment by the criteria beyond size and margin, and judges it by the quotas.

use super::{District, Report, Violation};
use crate::rules::splits_of;
use crate::{Instance, Percent, Quotas, Sums};

/// The part of a report that the criteria call for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Measures {
    close: usize,
    /// For each kind of region.
    split_regions: Vec<Box<[(usize, usize)]>>,
    moved: Option<u64>,
    moved_vertices: usize,
    /// For each quota, the districts that pass its test.
    passing: Vec<usize>,
    majority_rules: usize,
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
        self.districts.iter().filter(|district| district.leader() == Some(color)).count()
    }

    /// For each of the criteria's majorities, the number of districts that have it.
    pub fn majorities(&self) -> &[usize] {
        &self.measures.passing[..self.measures.majority_rules]
    }

    /// For each of the instance's [quotas](Instance::quotas), the districts that pass its test.
    pub fn passing(&self) -> &[usize] {
        &self.measures.passing
    }

    pub(crate) fn split_regions_by_kind(&self) -> &[Box<[(usize, usize)]>] {
        &self.measures.split_regions
    }
}

/// Completes a report that has its districts and its cut edges.
pub(super) fn complete(instance: &Instance, assignment: &[usize], report: &mut Report) {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let quotas = instance.quotas();
    let is_close = |district: &&District| district.is_close(criteria.close_within);
    let moved = (0..criteria.start.len()).filter(|&v| criteria.start[v] != Some(assignment[v]));
    *report.measures = Measures {
        close: report.districts.iter().filter(is_close).count(),
        split_regions: instance.divisions().map(|it| it.regions.split_by(assignment)).collect(),
        moved_vertices: moved.clone().count(),
        moved: (!criteria.start.is_empty()).then(|| moved.map(|v| graph.size(v)).sum()),
        passing: count_passing(&quotas, assignment, &report.districts),
        majority_rules: criteria.majorities.len(),
    };
    measure_what_stays(instance, assignment, &mut report.districts);
    judge_quotas(instance, &quotas, report);
}

impl Sums for (&District, &[u64]) {
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        self.0.counts.iter().map(|&(color, count)| (color, count as i64))
    }

    fn column(self, column: usize) -> i64 {
        self.1[column] as i64
    }
}

fn count_passing(quotas: &Quotas<'_>, assignment: &[usize], districts: &[District]) -> Vec<usize> {
    if quotas.list.is_empty() {
        return Vec::new();
    }
    let mut sums = vec![vec![0; quotas.columns.len()]; districts.len()];
    for (column, values) in quotas.columns.iter().enumerate() {
        for (&label, value) in assignment.iter().zip(*values) {
            sums[districts.partition_point(|district| district.label < label)][column] += value;
        }
    }
    let all = || districts.iter().zip(sums.iter().map(Vec::as_slice));
    quotas.list.iter().map(|quota| all().filter(|&sums| quota.test.passes(sums)).count()).collect()
}

fn judge_quotas(instance: &Instance, quotas: &Quotas<'_>, report: &mut Report) {
    for (quota, &passing) in quotas.list.iter().zip(&report.measures.passing) {
        let (test, found, limit, is_broken) = match quota.test.opposite() {
            Some(test) => {
                let (found, limit) =
                    (report.districts.len() - passing, instance.rules().k() - quota.districts);
                (test, found, limit, found > limit)
            }
            None => (quota.test, passing, quota.districts, passing < quota.districts),
        };
        if is_broken {
            let districts = test.describe(found, instance);
            report.violations.push(Violation::Quota { test: quota.test, found, limit, districts });
        }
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
