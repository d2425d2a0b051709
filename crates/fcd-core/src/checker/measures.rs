//! Measures an assignment by the criteria beyond size and margin, and judges it by the quotas.

use super::{District, Report, Violation};
use crate::rules::splits_of;
use crate::{Contest, Instance, Percent, Proportion, Quotas, Sums, Test, VertexSet};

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
    seats_off: u64,
    /// For each community, whether it is kept.
    kept: Vec<bool>,
}

impl Report {
    /// The number of districts whose margin is within [`close_within`](crate::Criteria::close_within), added
    /// up over the elections if there are any.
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
        self.wins_in(Contest::COUNTS, color)
    }

    /// Those by the votes of this contest.
    pub fn wins_in(&self, contest: Contest, color: usize) -> usize {
        self.districts.iter().filter(|it| it.in_contest(contest).leader() == Some(color)).count()
    }

    /// The number of districts that are within this band in one contest.
    pub fn close_in(&self, contest: Contest, band: Percent) -> usize {
        self.districts.iter().filter(|it| it.in_contest(contest).is_close(band)).count()
    }

    /// How far the wins are from proportion, in [hundredths of a seat](Proportion::seats_off).
    pub fn seats_off(&self) -> u64 {
        self.measures.seats_off
    }

    /// If there are communities: the number that are kept.
    pub fn communities(&self) -> Option<usize> {
        let kept = &self.measures.kept;
        (!kept.is_empty()).then(|| kept.iter().filter(|&&is_kept| is_kept).count())
    }

    /// For each community, whether it is kept.
    pub fn kept_communities(&self) -> &[bool] {
        &self.measures.kept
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
    let sums = column_sums(&quotas, assignment, &report.districts);
    let all = || report.districts.iter().zip(sums.iter().map(Vec::as_slice));
    let passing = |test: Test| all().filter(|&sums| test.passes(sums)).count();
    let size_of = |label| report.districts[place_of(&report.districts, label)].size;
    let is_kept = |community: &VertexSet| {
        let size = community.size(graph);
        let pieces = community.pieces(graph, assignment);
        pieces
            .into_iter()
            .any(|(label, piece)| criteria.keep_share.keeps(piece, size, size_of(label)))
    };
    let moved = (0..criteria.start.len()).filter(|&v| criteria.start[v] != Some(assignment[v]));
    *report.measures = Measures {
        close: instance.contests().map(|it| report.close_in(it, criteria.close_within)).sum(),
        split_regions: instance.divisions().map(|it| it.regions.split_by(assignment)).collect(),
        moved_vertices: moved.clone().count(),
        moved: (!criteria.start.is_empty()).then(|| moved.map(|v| graph.size(v)).sum()),
        passing: quotas.list.iter().map(|quota| passing(quota.test)).collect(),
        seats_off: seats_off(instance, &report.districts),
        kept: criteria.communities.iter().map(is_kept).collect(),
        majority_rules: criteria.majorities.len(),
    };
    measure_what_stays(instance, assignment, &mut report.districts);
    judge_quotas(instance, &quotas, &sums, report);
}

impl Sums for (&District, &[u64]) {
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        self.0.counts.iter().map(|&(color, count)| (color, count as i64))
    }

    fn column(self, column: usize) -> i64 {
        self.1[column] as i64
    }
}

fn place_of(districts: &[District], label: usize) -> usize {
    districts.partition_point(|district| district.label < label)
}

/// By district and column. Empty without quotas.
fn column_sums(quotas: &Quotas<'_>, assignment: &[usize], districts: &[District]) -> Vec<Vec<u64>> {
    if quotas.list.is_empty() {
        return Vec::new();
    }
    let mut sums = vec![vec![0; quotas.columns.len()]; districts.len()];
    for (v, &label) in assignment.iter().enumerate() {
        for (sum, values) in sums[place_of(districts, label)].iter_mut().zip(&quotas.columns) {
            *sum += values[v];
        }
    }
    sums
}

fn seats_off(instance: &Instance, districts: &[District]) -> u64 {
    let colors = instance.graph().color_count();
    let mut wins = vec![0; instance.contests().len() * colors];
    for (index, contest) in instance.contests().enumerate() {
        for color in districts.iter().filter_map(|it| it.in_contest(contest).leader()) {
            wins[index * colors + color] += 1;
        }
    }
    Proportion::new(instance).seats_off(|contest, color| wins[contest * colors + color])
}

fn judge_quotas(instance: &Instance, quotas: &Quotas<'_>, sums: &[Vec<u64>], report: &mut Report) {
    for choice in &quotas.joint.choices {
        let (found, limit) = (choice.held(|test| report.measures.passing[test]), choice.elections);
        if found < limit {
            report.violations.push(Violation::TooFewElections {
                demand: choice.demand.clone(),
                found,
                limit,
            });
        }
    }
    for (quota, &passing) in quotas.list.iter().zip(&report.measures.passing) {
        if let Test::Limit(end) = quota.test {
            let all = report.districts.iter().zip(sums.iter().map(Vec::as_slice));
            for sums in all.filter(|&sums| !quota.test.passes(sums)) {
                let breach = end.describe_breach(instance.rules().criteria(), sums);
                report.violations.push(Violation::OutsideLimit { district: sums.0.label, breach });
            }
            continue;
        }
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
