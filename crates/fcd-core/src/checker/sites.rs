//! Measures an assignment by the distances to the sites, and judges it by the rules on those.

use super::{District, Report, Violation};
use crate::{Criteria, Distance, Instance};

/// Of a district or a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Distances {
    mean: Distance,
    longest: Distance,
}

/// How the distances differ from those of the start plan, among the vertices that have one there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DistanceChange {
    /// The size that is nearer, and by how much in the mean.
    pub nearer: (u64, Distance),
    /// The size that is farther, and by how much in the mean.
    pub farther: (u64, Distance),
    /// The most that anybody is farther.
    pub most_added: Distance,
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

    /// If there is a start plan as well: who gains and who loses.
    pub fn distance_change(&self) -> Option<DistanceChange> {
        self.distance_change.as_deref().copied()
    }
}

#[derive(Clone, Default)]
struct Journeys {
    /// Of size times distance.
    sum: u128,
    longest: Distance,
    too_far: Vec<usize>,
    most_added: Distance,
    too_much_farther: Vec<usize>,
    /// Those for which the travel table has a gap.
    barred: Vec<usize>,
}

/// Completes a report that has its districts.
pub(super) fn judge(instance: &Instance, assignment: &[usize], report: &mut Report) {
    let Some(sites) = instance.sites() else { return };
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let k = instance.rules().k();
    let mut by_district = vec![Journeys::default(); k];
    // For those who are nearer, and those who are farther: their size, and the sum of the changes.
    let mut changes = [(0, 0_u128); 2];
    for (v, &district) in
        assignment.iter().enumerate().filter(|&(_, &it)| it < k && sites.measures(it))
    {
        let journeys = &mut by_district[district];
        let size = graph.size(v);
        let Some(distance) = sites.distance(v, district) else {
            journeys.barred.push(v);
            continue;
        };
        if size == 0 {
            continue;
        }
        journeys.sum += u128::from(size) * u128::from(distance.millionths());
        journeys.longest = journeys.longest.max(distance);
        journeys
            .too_far
            .extend(criteria.max_distance.is_some_and(|limit| distance > limit).then_some(v));
        let Some(before) = instance.start_distance(v).filter(|&it| it != distance) else {
            continue;
        };
        let change = distance.millionths().abs_diff(before.millionths());
        let side = &mut changes[usize::from(distance > before)];
        *side = (side.0 + size, side.1 + u128::from(size) * u128::from(change));
        if distance > before {
            let added = Distance::from_millionths(change);
            journeys.most_added = journeys.most_added.max(added);
            journeys.too_much_farther.extend(
                criteria.max_added_distance.is_some_and(|limit| added > limit).then_some(v),
            );
        }
    }
    for totals in report.districts.iter_mut().filter(|it| sites.measures(it.label)) {
        let Journeys { sum, longest, .. } = by_district[totals.label];
        totals.distances = Some(Distances { mean: Distance::mean(sum, totals.size), longest });
    }
    if report.districts.iter().all(|totals| totals.distances.is_some()) {
        let sum = by_district.iter().map(|journeys| journeys.sum).sum();
        let longest = by_district.iter().map(|journeys| journeys.longest).max().unwrap_or_default();
        let mean = Distance::mean(sum, graph.total_size());
        report.distances = Some(Distances { mean, longest });
        let [nearer, farther] = changes.map(|(size, sum)| (size, Distance::mean(sum, size)));
        let most_added = by_district.iter().map(|it| it.most_added).max().unwrap_or_default();
        report.distance_change = (!criteria.start.is_empty())
            .then(|| DistanceChange { nearer, farther, most_added }.into());
    }
    for (district, journeys) in by_district.into_iter().enumerate() {
        if let Some(vertex) = sites.vertex_of(district).filter(|&v| assignment[v] != district) {
            report.violations.push(Violation::SiteOutside { district, vertex });
        }
        report.violations.extend(journeys.violations(district, instance.rules().criteria()));
    }
}

impl Journeys {
    fn violations(self, district: usize, criteria: &Criteria) -> impl Iterator<Item = Violation> {
        let Journeys { longest, too_far, most_added: most, too_much_farther, barred, .. } = self;
        let in_km = !criteria.distance_unit().is_empty();
        let some = |vertices: Vec<usize>| (!vertices.is_empty()).then_some(vertices);
        let all =
            [
                some(barred).map(|vertices| Violation::NotAllowed { district, vertices }),
                some(too_far).zip(criteria.max_distance).map(|(vertices, limit)| {
                    Violation::TooFar { district, vertices, longest, limit, in_km }
                }),
                some(too_much_farther).zip(criteria.max_added_distance).map(|(vertices, limit)| {
                    Violation::TooMuchFarther { district, vertices, most, limit, in_km }
                }),
            ];
        all.into_iter().flatten()
    }
}
