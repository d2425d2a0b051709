//! Proposition 2: the district counts of a disjoint union are the sums of those of its parts.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. Beside the components' own answers, p of
//! them take O(p k²) time, and O(k) space for the sums.

use std::ops::RangeInclusive;

use super::deciders::Deciders;
use crate::toolkit::{Component, Meter};
use crate::{Algorithm, DistrictCounts, Feature, Instance, Stop, Unfit};

/// An instance, split into its connected components.
#[derive(Clone, Debug)]
pub struct Split {
    whole: Instance,
    components: Vec<Component>,
}

impl Split {
    /// Splits an instance, in linear time.
    pub fn new(instance: &Instance) -> Split {
        let graph = instance.graph();
        let k = instance.rules().k();
        let (count, labels) = graph.components();
        let components = if count == 1 {
            let rules = instance.rules().per_district().with_k(k.min(graph.vertex_count()));
            vec![Component { instance: instance.with_rules(rules).expect(VALID), originals: None }]
        } else {
            let mut members = vec![Vec::new(); count];
            let mut local = Vec::with_capacity(labels.len());
            for (v, &label) in labels.iter().enumerate() {
                local.push(members[label].len());
                members[label].push(v);
            }
            let most = k.saturating_sub(count) + 1;
            members.into_iter().map(|members| extract(instance, members, &local, most)).collect()
        };
        Split { whole: instance.clone(), components }
    }

    /// The components, in the order of their first vertex.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The steps that `algorithm` expects for one decision on all components, or why one does not fit.
    pub fn estimate<A: Algorithm + ?Sized>(&self, algorithm: &A) -> Result<f64, Unfit> {
        Unfit::unless_known(&self.whole, |feature| algorithm.supports(feature))?;
        self.components.iter().map(|component| algorithm.estimate(component)).sum()
    }

    /// Gives up unless `algorithm` fits, for one that is asked to decide a whole instance.
    pub fn require_fit<A: Algorithm + ?Sized>(&self, algorithm: &A) -> Result<(), Stop> {
        self.estimate(algorithm).map(drop).map_err(|unfit| Stop::Beyond(unfit.to_string()))
    }

    /// Applies an algorithm that fits to every component.
    pub fn solver<'a, A: Algorithm + ?Sized>(&'a self, algorithm: &'a A) -> UnionSolver<'a, A> {
        UnionSolver { split: self, algorithm, deciders: Deciders::new(algorithm, &self.components) }
    }
}

const VALID: &str = "a non-empty part of a valid instance is valid";

fn extract(instance: &Instance, members: Vec<usize>, local: &[usize], most: usize) -> Component {
    let graph = instance.graph().component(&members, local);
    let rules = instance.rules().per_district().with_k(most.min(members.len()));
    Component { instance: Instance::new(graph, rules).expect(VALID), originals: Some(members) }
}

/// Decides an instance one component at a time, as the default [`Algorithm::decide_whole`] does. It
/// gives up on any criterion but a limit on the margin in percent, since the others tie components
/// together.
pub fn decide_by_components<A: Algorithm + ?Sized>(
    algorithm: &A,
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    Unfit::unless_known(instance, |feature| feature == Feature::Share)
        .map_err(|unfit| Stop::Beyond(unfit.to_string()))?;
    let max_margin = instance.rules().max_margin().unwrap_or(u64::MAX);
    Split::new(instance).solver(algorithm).decide(max_margin, meter)
}

/// A decision procedure for a whole instance, made of one [`Decider`](crate::toolkit::Decider) per component.
pub struct UnionSolver<'a, A: ?Sized> {
    split: &'a Split,
    algorithm: &'a A,
    deciders: Deciders<'a, A>,
}

impl<'a, A: Algorithm + ?Sized> UnionSolver<'a, A> {
    /// A plan for the instance's k at this margin, or `None` as a proof that there is none.
    pub fn decide(
        &mut self,
        max_margin: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let k = self.split.whole.rules().k();
        let Some(ranges) = self.ranges(k) else { return Ok(None) };
        let settled = ranges.iter().all(|range| range.start() == range.end());
        let shares = if settled {
            ranges.iter().map(|range| *range.start()).collect()
        } else {
            match self.sums(ranges, max_margin, meter)?.and_then(|sums| sums.shares(k)) {
                Some(shares) => shares,
                None => return Ok(None),
            }
        };
        let mut assignment = vec![0; self.split.whole.graph().vertex_count()];
        let mut first_label = 0;
        for (index, component) in self.split.components.iter().enumerate() {
            meter.tick(100)?;
            let limits = component.limits(max_margin);
            let part = self
                .deciders
                .ask(index, meter, |decider, meter| decider.decide(shares[index], limits, meter))?;
            let Some(part) = part else {
                let fault = format!("{} promised a plan and made none", self.name());
                return if settled { Ok(None) } else { Err(Stop::Fault(fault)) };
            };
            if part.len() != component.graph().vertex_count() {
                return Err(Stop::Fault(format!(
                    "{} made a plan of the wrong length",
                    self.name()
                )));
            }
            for (v, label) in part.iter().enumerate() {
                assignment[component.original(v)] = label.saturating_add(first_label);
            }
            first_label += part.len();
        }
        Ok(Some(assignment))
    }

    pub(crate) fn district_counts(
        &mut self,
        max_margin: u64,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let Some(ranges) = self.ranges(1) else { return Ok(DistrictCounts::default()) };
        let Some(sums) = self.sums(ranges, max_margin, meter)? else {
            return Ok(DistrictCounts::default());
        };
        let base: usize = sums.smallest.iter().sum();
        Ok(sums
            .extras
            .iter()
            .map(|extra| base + extra)
            .filter(|&k| k <= self.split.whole.rules().k())
            .collect())
    }

    pub(crate) fn name(&self) -> &'static str {
        self.algorithm.name()
    }

    pub(crate) fn prefers_descent(&mut self, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        if self.ranges(self.split.whole.rules().k()).is_none() {
            return Ok(true);
        }
        self.deciders.prefer_descent(meter)
    }

    pub(crate) fn algorithm(&self) -> &'a A {
        self.algorithm
    }

    /// The most bytes that it holds between decisions.
    pub fn kept_bytes(&self) -> usize {
        self.deciders.kept_bytes()
    }

    /// Frees that memory, at the cost of the work that it stood for.
    pub fn release(&mut self) {
        self.deciders.release();
    }

    /// What sizes leave for each component's share of a total from `least_total` to k.
    fn ranges(&self, least_total: usize) -> Option<Vec<RangeInclusive<usize>>> {
        let mut ranges = Vec::with_capacity(self.split.components.len());
        for component in &self.split.components {
            let graph = component.graph();
            let limits = component.limits(0);
            let range = limits.district_range(graph.total_size(), graph.vertex_count());
            if range.is_empty() {
                return None;
            }
            ranges.push(range);
        }
        let spare = self
            .split
            .whole
            .rules()
            .k()
            .checked_sub(ranges.iter().map(|range| range.start()).sum())?;
        let excess =
            ranges.iter().map(|range| range.end()).sum::<usize>().checked_sub(least_total)?;
        for range in &mut ranges {
            let (fewest, most) = (*range.start(), *range.end());
            *range =
                fewest.max(most.saturating_sub(excess))..=most.min(fewest.saturating_add(spare));
        }
        Some(ranges)
    }

    /// `None` if some component has no plan at all.
    fn sums(
        &mut self,
        ranges: Vec<RangeInclusive<usize>>,
        max_margin: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Sums>, Stop> {
        let most = self.split.whole.rules().k().min(self.split.whole.graph().vertex_count());
        let mut sums = Sums {
            smallest: Vec::new(),
            extras: [0].into_iter().collect(),
            reached_by: vec![(0, 0); most + 1],
        };
        for (index, range) in ranges.into_iter().enumerate() {
            meter.tick(100)?;
            let limits = self.split.components[index].limits(max_margin);
            let counts = self.deciders.ask(index, meter, |decider, meter| {
                decider.district_counts(range.clone(), limits, meter)
            })?;
            let mut counts = counts.iter().filter(|k| range.contains(k)).peekable();
            let Some(smallest) = counts.next() else { return Ok(None) };
            sums.smallest.push(smallest);
            if counts.peek().is_none() {
                continue;
            }
            let before = sums.extras.clone();
            for extra in counts.map(|k| k - smallest) {
                meter.tick(most as u64 / 32 + 1)?;
                let record = |sum: usize| sums.reached_by[sum] = (index, extra);
                sums.extras.insert_shifted(&before, extra, most, record);
            }
        }
        Ok(Some(sums))
    }
}

/// Sums are counted above each component's smallest share. A sum then stays reachable once it is,
/// and one back pointer per sum replaces a table per component.
struct Sums {
    smallest: Vec<usize>,
    extras: DistrictCounts,
    /// The component that first reached a sum, and what it added.
    reached_by: Vec<(usize, usize)>,
}

impl Sums {
    fn shares(self, k: usize) -> Option<Vec<usize>> {
        let mut left = k.checked_sub(self.smallest.iter().sum())?;
        if !self.extras.contains(left) {
            return None;
        }
        let mut shares = self.smallest;
        while left > 0 {
            let (index, extra) = self.reached_by[left];
            shares[index] += extra;
            left -= extra;
        }
        Some(shares)
    }
}
