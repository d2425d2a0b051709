//! Measures an assignment by the distances to the sites, and judges it by the rules on those.

use super::{District, Report, Violation};
use crate::{Criteria, Distance, Instance};

/// Of a district or a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Distances {
    mean: Distance,
    longest: Distance,
}

impl District {
    /// If it has a site: the mean distance to that, weighted by size and rounded up.
    pub fn distance(&self) -> Option<Distance> {
        Some(self.distances?.mean)
    }

    /// If it has a site: the largest distance to that of a vertex whose size is not 0.
    pub fn longest_distance(&self) -> Option<Distance> {
        Some(self.distances?.longest)
    }
}

impl Report {
    /// If every district has a site: the mean distance, weighted by size and rounded up.
    pub fn distance(&self) -> Option<Distance> {
        Some(self.distances?.mean)
    }

    /// If every district has a site: the largest distance of a vertex whose size is not 0.
    pub fn longest_distance(&self) -> Option<Distance> {
        Some(self.distances?.longest)
    }
}

#[derive(Clone, Default)]
struct Journeys {
    /// Of size times distance.
    sum: u128,
    longest: Distance,
    too_far: Vec<usize>,
}

/// Completes a report that has its districts.
pub(super) fn judge(instance: &Instance, assignment: &[usize], report: &mut Report) {
    let Some(sites) = instance.sites() else { return };
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let Criteria { max_distance, max_mean_distance, .. } = *criteria;
    let mut by_district = vec![Journeys::default(); instance.rules().k()];
    for (v, &district) in assignment.iter().enumerate().filter(|&(v, _)| graph.size(v) > 0) {
        let Some(distance) = sites.distance(v, district) else { continue };
        let journeys = &mut by_district[district];
        journeys.sum += u128::from(graph.size(v)) * u128::from(distance.millionths());
        journeys.longest = journeys.longest.max(distance);
        journeys.too_far.extend(max_distance.is_some_and(|limit| distance > limit).then_some(v));
    }
    for totals in report.districts.iter_mut().filter(|it| sites.vertex_of(it.label).is_some()) {
        let Journeys { sum, longest, .. } = by_district[totals.label];
        totals.distances = Some(Distances { mean: Distance::mean(sum, totals.size), longest });
    }
    if report.districts.iter().all(|totals| totals.distances.is_some()) {
        let sum = by_district.iter().map(|journeys| journeys.sum).sum();
        let longest = by_district.iter().map(|journeys| journeys.longest).max().unwrap_or_default();
        let mean = Distance::mean(sum, graph.total_size());
        report.distances = Some(Distances { mean, longest });
    }

    let in_km = !criteria.distance_unit().is_empty();
    for (district, Journeys { longest, too_far, .. }) in by_district.into_iter().enumerate() {
        if let Some(vertex) = sites.vertex_of(district).filter(|&v| assignment[v] != district) {
            report.violations.push(Violation::SiteOutside { district, vertex });
        }
        if let Some(limit) = max_distance.filter(|_| !too_far.is_empty()) {
            let vertices = too_far;
            report.violations.push(Violation::TooFar { district, vertices, longest, limit, in_km });
        }
    }
    if let Some((found, limit)) = report.distance().zip(max_mean_distance)
        && found > limit
    {
        report.violations.push(Violation::MeanTooFar { found, limit });
    }
}
