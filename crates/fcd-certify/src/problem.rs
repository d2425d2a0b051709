//! A graph with rules, in integers.
//!
//! Sizes, counts and attributes each add up to at most 2⁶⁰, and limits are at most 2⁶², so the product of
//! any two fits `i128`.

mod contests;
mod read;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use self::contests::Contest;
pub(crate) use self::contests::Seats;
use crate::files::Objective;
use crate::sites::Site;
use crate::{Result, require};

/// A limit that binds no plan.
pub(crate) const NO_LIMIT: i128 = 1 << 62;
/// 100%, in the hundredths of a percent that shares are counted in.
pub(crate) const WHOLE: i128 = 10_000;

/// All that a plan has to keep.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) units: Vec<Unit>,
    pub(crate) neighbors: Vec<Vec<usize>>,
    /// By vertex, if there are sites.
    pub(crate) places: Vec<[f64; 3]>,
    pub(crate) colors: BTreeMap<String, usize>,
    pub(crate) k: usize,
    /// The least and the most size that any district may have.
    pub(crate) sizes: [i128; 2],
    /// None, or all k.
    pub(crate) districts: Vec<District>,
    pub(crate) max_margin: i128,
    pub(crate) max_share: i128,
    pub(crate) close_within: i128,
    /// At least one.
    pub(crate) contests: Vec<Contest>,
    /// Rules that hold in at least so many contests, with what they ask of each.
    pub(crate) choices: Vec<(i128, Vec<Seats>)>,
    /// Over all elections.
    pub(crate) min_close_in_all: i128,
    pub(crate) max_seats_off: i128,
    /// The lower and the upper end of each.
    pub(crate) limits: Vec<[Option<LimitEnd>; 2]>,
    /// These sets are ascending, and not empty.
    pub(crate) together: Vec<Vec<usize>>,
    pub(crate) communities: Vec<Vec<usize>>,
    pub(crate) keep_share: i128,
    pub(crate) min_communities: i128,
    /// The fewest districts, and the group's share.
    pub(crate) majorities: Vec<[i128; 2]>,
    /// For each kind of region: in all, and of any one region.
    pub(crate) max_splits: Vec<[i128; 2]>,
    pub(crate) max_cut_edges: i128,
    pub(crate) max_moved: i128,
    pub(crate) max_distance: i128,
    pub(crate) max_mean_distance: i128,
    pub(crate) max_added_distance: i128,
    /// By district and vertex, or empty for straight lines.
    pub(crate) travel: Vec<Vec<Option<i128>>>,
    pub(crate) has_start: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct District {
    pub(crate) sizes: [i128; 2],
    pub(crate) is_locked: bool,
    pub(crate) site: Option<Site>,
}

/// A district keeps it if its value and the offset add up to 0 or less.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimitEnd {
    /// The place of its columns among a unit's groups, and what each is multiplied by.
    group: usize,
    factors: [i128; 2],
    pub(crate) offset: i128,
}

impl LimitEnd {
    pub(crate) fn value(self, unit: &Unit) -> i128 {
        self.factors.iter().zip(unit.groups[self.group]).map(|(factor, sum)| factor * sum).sum()
    }
}

/// A vertex, or several added up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unit {
    pub(crate) size: i128,
    pub(crate) counts: BTreeMap<usize, i128>,
    /// With the counts of each.
    pub(crate) elections: Vec<Unit>,
    /// For each majority rule, and then each limit: the group and the total.
    pub(crate) groups: Vec<[i128; 2]>,
    /// For each kind.
    pub(crate) regions: Vec<Option<usize>>,
    /// The region that its district may not leave.
    pub(crate) within: Option<usize>,
    pub(crate) start: Option<usize>,
    pub(crate) allowed: Option<Vec<usize>>,
    /// The district whose site it holds.
    pub(crate) site_of: Option<usize>,
}

impl Unit {
    pub(crate) fn count(&self, color: usize) -> i128 {
        self.counts.get(&color).copied().unwrap_or(0)
    }

    pub(crate) fn votes(&self) -> i128 {
        self.counts.values().sum()
    }

    /// A colour with the largest count.
    pub(crate) fn top(&self) -> usize {
        self.counts.iter().max_by_key(|&(_, count)| count).map_or(0, |(&color, _)| color)
    }

    /// Over the colour's strongest rival. That of a sum of units is at least the sum of theirs, and at
    /// most its margin.
    pub(crate) fn lead(&self, color: usize) -> i128 {
        let rivals = self.counts.iter().filter(|&(&other, _)| other != color);
        self.count(color) - rivals.map(|(_, &count)| count).max().unwrap_or(0)
    }

    pub(crate) fn margin(&self) -> i128 {
        self.lead(self.top())
    }

    /// The sum keeps a region only if both are in it.
    pub(crate) fn absorb(&mut self, other: &Unit) {
        self.size += other.size;
        for (&color, count) in &other.counts {
            *self.counts.entry(color).or_default() += count;
        }
        for (own, other) in self.elections.iter_mut().zip(&other.elections) {
            own.absorb(other);
        }
        for (own, other) in self.groups.iter_mut().zip(&other.groups) {
            *own = [own[0] + other[0], own[1] + other[1]];
        }
        for (own, other) in self.regions.iter_mut().zip(&other.regions) {
            *own = own.filter(|_| own == other);
        }
    }
}

/// Rounds up, and takes a divisor of 0 as 1.
pub(crate) fn ceiling(part: i128, divisor: i128) -> i128 {
    -(-part).div_euclid(divisor.max(1))
}

impl Problem {
    pub(crate) fn vertices(&self) -> std::ops::Range<usize> {
        0..self.units.len()
    }

    pub(crate) fn total_size(&self) -> i128 {
        self.units.iter().map(|unit| unit.size).sum()
    }

    /// A name that no vertex has is a colour without votes.
    pub(crate) fn color(&self, name: &str) -> usize {
        self.colors.get(name).copied().unwrap_or(usize::MAX)
    }

    pub(crate) fn sizes_of(&self, district: usize) -> [i128; 2] {
        self.districts.get(district).map_or(self.sizes, |own| own.sizes)
    }

    /// The locked district that `v` starts in.
    pub(crate) fn lock_of(&self, v: usize) -> Option<usize> {
        self.units[v].start.filter(|&home| self.districts[home].is_locked)
    }

    /// `None` if there is no road, and 0 if there is nothing to measure to.
    pub(crate) fn distance(&self, v: usize, district: usize) -> Option<i128> {
        if let Some(values) = self.travel.get(district) {
            return values[v];
        }
        let site = self.districts.get(district).and_then(|own| own.site.as_ref());
        Some(site.map_or(0, |site| site.distance(self.places[v])))
    }

    fn is_in_reach(&self, v: usize, district: usize) -> bool {
        if self.travel.is_empty() && self.max_distance.min(self.max_added_distance) == NO_LIMIT {
            return true;
        }
        let unit = &self.units[v];
        let before = unit.start.and_then(|home| self.distance(v, home));
        let limit =
            before.map_or(NO_LIMIT, |it| it + self.max_added_distance).min(self.max_distance);
        self.distance(v, district).is_some_and(|own| unit.size == 0 || own <= limit)
    }

    /// By the locks, the lists of allowed districts and the sites.
    pub(crate) fn allows(&self, v: usize, district: usize) -> bool {
        let Some(own) = self.districts.get(district) else { return true };
        let unit = &self.units[v];
        self.lock_of(v) == own.is_locked.then_some(district)
            && unit.allowed.as_ref().is_none_or(|allowed| allowed.contains(&district))
            && unit.site_of.is_none_or(|pinned| pinned == district)
            && self.is_in_reach(v, district)
    }

    /// Adds the rule that a plan be better than `bound`.
    pub(crate) fn demand_better(&mut self, goal: &Objective, bound: i128) -> Result<()> {
        self.require_data_for(goal)?;
        let bound = bound.min(NO_LIMIT);
        let lower = |limit: &mut i128| *limit = (bound - 1).min(*limit);
        match goal {
            Objective::Margin => lower(&mut self.max_margin),
            Objective::Share => lower(&mut self.max_share),
            Objective::Moved => lower(&mut self.max_moved),
            Objective::Splits => lower(&mut self.max_splits[0][0]),
            Objective::Distance => lower(&mut self.max_mean_distance),
            Objective::Proportional => lower(&mut self.max_seats_off),
            Objective::Communities => self.min_communities = self.min_communities.max(bound + 1),
            Objective::Close => {
                self.min_close_in_all = bound + 1;
                if let [only] = &mut self.contests[..] {
                    only.seats.min_close = only.seats.min_close.max(bound + 1);
                }
            }
            Objective::Wins { contest, color, is_most } => {
                let range = if *is_most { [bound + 1, NO_LIMIT] } else { [0, bound - 1] };
                self.contests[*contest].seats.limit_wins(color, range, self.k);
            }
        }
        Ok(())
    }

    /// Without its data a measure would be the same for all plans, in silence.
    pub(crate) fn require_data_for(&self, measure: &Objective) -> Result<()> {
        let has_sites =
            !self.districts.is_empty() && self.districts.iter().all(|it| it.site.is_some());
        let has_regions = || self.units.iter().any(|unit| unit.regions[0].is_some());
        match measure {
            Objective::Moved => {
                require(self.has_start, "the result needs a start plan, which the instance lacks")
            }
            Objective::Splits => {
                require(has_regions(), "the result needs regions, which the instance lacks")
            }
            Objective::Distance => require(
                has_sites || !self.travel.is_empty(),
                "the result needs a site for each district",
            ),
            Objective::Communities => require(
                !self.communities.is_empty(),
                "the result needs communities, which the instance lacks",
            ),
            _ => Ok(()),
        }
    }

    /// Marks the vertices that a certificate lists.
    pub(crate) fn set_of(&self, vertices: &[usize]) -> Result<Vec<bool>> {
        let mut is_in = vec![false; self.units.len()];
        for &v in vertices {
            self.require_vertex(v)?;
            is_in[v] = true;
        }
        Ok(is_in)
    }

    pub(crate) fn require_vertex(&self, v: usize) -> Result<()> {
        require(v < self.units.len(), "the certificate names a vertex that is not there")
    }

    /// The sum of some vertices, of which there is at least one.
    pub(crate) fn sum(&self, members: &[usize]) -> Unit {
        let mut sum = self.units[members[0]].clone();
        for &v in &members[1..] {
            sum.absorb(&self.units[v]);
        }
        sum
    }

    /// The components by the edges that `joins` accepts, in the order of their first vertices.
    pub(crate) fn components(&self, joins: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.units.len()];
        let mut components = Vec::new();
        for first in self.vertices() {
            let mut members = Vec::new();
            let mut pending = vec![first];
            while let Some(v) = pending.pop() {
                if !std::mem::replace(&mut is_seen[v], true) {
                    members.push(v);
                    pending.extend(self.neighbors[v].iter().filter(|&&w| joins(v, w)));
                }
            }
            components.extend((!members.is_empty()).then_some(members));
        }
        components
    }

    /// Dijkstra's algorithm: for each vertex, the least that the vertices after a source weigh on a path
    /// to it. No weight is negative, and a vertex without one is closed.
    pub(crate) fn lightest_paths(
        &self,
        sources: &[usize],
        weight: impl Fn(usize) -> Option<i128>,
    ) -> Vec<Option<i128>> {
        let mut lengths = vec![None; self.units.len()];
        let mut queue: BinaryHeap<_> = sources.iter().map(|&v| Reverse((0_i128, v))).collect();
        while let Some(Reverse((length, v))) = queue.pop() {
            if lengths[v].is_none() {
                lengths[v] = Some(length);
                let onward = self.neighbors[v].iter().filter(|&&w| lengths[w].is_none());
                queue.extend(
                    onward.filter_map(|&w| Some(Reverse((length.saturating_add(weight(w)?), w)))),
                );
            }
        }
        lengths
    }

    /// The fractional knapsack: no set of vertices with a size of at most `room` is worth more.
    pub(crate) fn most_worth(&self, room: i128, worth: impl Fn(usize) -> i128) -> i128 {
        let items = self.vertices().map(|v| (worth(v), self.units[v].size));
        let mut items: Vec<_> = items.filter(|&(worth, size)| worth > 0 && size <= room).collect();
        items.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
        let (mut total, mut left) = (0, room);
        for (worth, size) in items {
            if size > left {
                return total + worth * left / size;
            }
            (total, left) = (total + worth, left - size);
        }
        total
    }
}
