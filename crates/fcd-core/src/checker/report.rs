//! What the checker finds.

use super::Violation;
use super::measures::Measures;
use super::sites::{DistanceChange, Distances};
use crate::{Contest, Distance, Objective, Percent};

/// One district's totals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct District {
    pub(super) label: usize,
    pub(super) vertex_count: usize,
    pub(super) size: u64,
    pub(super) counts: Vec<(usize, u64)>,
    pub(super) margin: u64,
    pub(super) distances: Option<Distances>,
    pub(super) kept: Option<Percent>,
    /// Its counts and margin in each election.
    pub(super) elections: Vec<District>,
}

impl District {
    /// The district's number in the assignment.
    pub fn label(&self) -> usize {
        self.label
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The sum of its vertices' sizes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Its non-zero counts as (colour, count), by ascending colour.
    pub fn counts(&self) -> &[(usize, u64)] {
        &self.counts
    }

    /// Its largest count minus the second largest.
    pub fn margin(&self) -> u64 {
        self.margin
    }

    /// The sum of its counts.
    pub fn total_count(&self) -> u64 {
        self.counts.iter().map(|&(_, count)| count).sum()
    }

    /// Its margin as a share of its counts, rounded up. Without counts it is 0.
    pub fn margin_percent(&self) -> Percent {
        Percent::of(self.margin, self.total_count())
    }

    /// Whether its margin is within this share of its counts. Without counts it is not close.
    pub fn is_close(&self, band: Percent) -> bool {
        band.is_close(self.margin, self.total_count())
    }

    /// If it has some size in the start plan: the share of that which stays in it, rounded up.
    pub fn kept_percent(&self) -> Option<Percent> {
        self.kept
    }

    /// The district with the counts of this contest.
    pub fn in_contest(&self, contest: Contest) -> &District {
        contest.election().map_or(self, |election| &self.elections[election])
    }

    /// The colour with the largest count, or `None` in a tie.
    pub fn leader(&self) -> Option<usize> {
        let top = self.counts.iter().max_by_key(|&&(_, count)| count)?;
        (self.margin > 0).then_some(top.0)
    }
}

/// The verdict on an assignment, with its totals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(super) districts: Vec<District>,
    pub(super) cut_edges: usize,
    pub(super) measures: Box<Measures>,
    pub(super) distance_change: Option<Box<DistanceChange>>,
    pub(super) distances: Option<Distances>,
    pub(super) violations: Vec<Violation>,
}

impl Report {
    /// Whether the assignment keeps every rule.
    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
    }

    /// Every rule that it breaks.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The districts by ascending label. None if the assignment has the wrong length.
    pub fn districts(&self) -> &[District] {
        &self.districts
    }

    /// The margin of the worst district. With no [`districts`](Self::districts) it is 0, so compare
    /// margins only of reports that are valid.
    pub fn margin(&self) -> u64 {
        self.districts.iter().map(District::margin).max().unwrap_or(0)
    }

    /// The number of edges between districts.
    pub fn cut_edges(&self) -> usize {
        self.cut_edges
    }

    /// The largest margin in percent.
    pub fn margin_percent(&self) -> Percent {
        self.districts.iter().map(District::margin_percent).max().unwrap_or_default()
    }

    /// The measure that `objective` seeks to improve.
    pub fn value(&self, objective: Objective) -> u64 {
        match objective {
            Objective::Margin => self.margin(),
            Objective::Share => self.margin_percent().hundredths(),
            Objective::Close => self.close() as u64,
            Objective::Moved => self.moved().unwrap_or(0),
            Objective::Splits => self.splits().unwrap_or(0) as u64,
            Objective::Distance => self.distance().map_or(0, Distance::millionths),
            Objective::Proportional => self.seats_off(),
            Objective::Communities => self.communities().unwrap_or(0) as u64,
        }
    }

    /// That value as a [cost](crate::Rules::cost), if the plan has k districts.
    pub fn cost(&self, objective: Objective) -> u64 {
        let pairs = self.districts.iter().map(|district| district.elections.len().max(1));
        match objective {
            Objective::Close => (pairs.sum::<usize>() - self.close()) as u64,
            Objective::Communities => {
                self.kept_communities().iter().filter(|&&is_kept| !is_kept).count() as u64
            }
            _ => self.value(objective),
        }
    }
}
