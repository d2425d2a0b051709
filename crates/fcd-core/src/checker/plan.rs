//! A checked assignment.

use super::{District, Report, check};
use crate::{Instance, Objective};

/// An assignment that has passed the checker. Districts are numbered from 0 by their first vertex
/// or, where the criteria name them, in that order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    assignment: Vec<usize>,
    margin: u64,
    report: Report,
}

impl Plan {
    /// Checks an assignment with any district numbers. An invalid one gets its report instead.
    pub fn new(instance: &Instance, mut assignment: Vec<usize>) -> Result<Plan, Report> {
        let mut report = check(instance, &assignment);
        if !report.is_valid() {
            return Err(report);
        }
        if !instance.rules().criteria().districts.is_empty() {
            return Ok(Plan { assignment, margin: report.margin(), report });
        }
        let mut renamed = vec![usize::MAX; report.districts.len()];
        let mut next = 0;
        let mut previous = None;
        for label in &mut assignment {
            let index = match previous {
                Some((same, index)) if same == *label => index,
                _ => report.districts.partition_point(|district| district.label < *label),
            };
            previous = Some((*label, index));
            if renamed[index] == usize::MAX {
                renamed[index] = next;
                next += 1;
            }
            *label = renamed[index];
        }
        for (district, label) in report.districts.iter_mut().zip(renamed) {
            district.label = label;
            for in_election in &mut district.elections {
                in_election.label = label;
            }
        }
        report.districts.sort_unstable_by_key(District::label);
        Ok(Plan { assignment, margin: report.margin(), report })
    }

    /// The district of each vertex.
    pub fn assignment(&self) -> &[usize] {
        &self.assignment
    }

    /// The margin of the worst district.
    pub fn margin(&self) -> u64 {
        self.margin
    }

    /// The number of edges between districts.
    pub fn cut_edges(&self) -> usize {
        self.report.cut_edges
    }

    /// The districts, in order.
    pub fn districts(&self) -> &[District] {
        &self.report.districts
    }

    /// The plan's [cost](crate::Rules::cost).
    #[inline]
    pub fn cost(&self, measure: Objective) -> u64 {
        match measure {
            Objective::Margin => self.margin,
            _ => self.report.cost(measure),
        }
    }

    /// The checker's report, which has no violations.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
