//! The weight of a district as a few integers, and the tests that the dynamic programs make on it.
//!
//! A weight is the size followed by each colour's lead over colour 0. Margins depend on leads
//! alone, so weights that differ by the same amount in every colour are one state.

use std::ops::RangeInclusive;

use fcd_core::toolkit::Limits;
use fcd_core::{Graph, Instance};

/// How districts are weighed and judged in one pass over a graph.
#[derive(Clone, Copy)]
pub(crate) struct Scale<'a> {
    pub(crate) graph: &'a Graph,
    /// The integers in one weight.
    pub(crate) lanes: usize,
    /// 0 if every vertex is large enough by itself.
    min_size: i64,
    pub(crate) max_size: i64,
    max_margin: i64,
    /// Sizes from here up are all alike.
    pub(crate) size_cap: i64,
    /// No vertex has more counts than this for each unit of its size. `None` if one of size 0 has any.
    density: Option<i64>,
    fewest: i64,
    most: i64,
}

/// Totals over a set of vertices.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub(crate) vertices: i64,
    pub(crate) size: i64,
    /// All colours together.
    pub(crate) counts: i64,
    /// The lead of colour 1 over colour 0.
    pub(crate) lead: i64,
}

impl Totals {
    pub(crate) fn of(graph: &Graph, vertices: impl IntoIterator<Item = usize>) -> Totals {
        let mut totals = Totals::default();
        for v in vertices {
            totals.vertices += 1;
            totals.size += graph.size(v) as i64;
            for (color, count) in graph.counts(v) {
                totals.counts += count as i64;
                totals.lead += count as i64 * [-1, 1, 0][color.min(2)];
            }
        }
        totals
    }

    pub(crate) fn plus(self, other: Totals) -> Totals {
        self.combined(other, 1)
    }

    pub(crate) fn minus(self, other: Totals) -> Totals {
        self.combined(other, -1)
    }

    fn combined(self, other: Totals, sign: i64) -> Totals {
        Totals {
            vertices: self.vertices + sign * other.vertices,
            size: self.size + sign * other.size,
            counts: self.counts + sign * other.counts,
            lead: self.lead + sign * other.lead,
        }
    }
}

/// Whether some connected set could break the lower, and the upper, limit on size.
pub(crate) fn sizes_matter(graph: &Graph, limits: Limits) -> (bool, bool) {
    let too_small = (0..graph.vertex_count()).any(|v| graph.size(v) < limits.min_size);
    (too_small, limits.max_size < graph.total_size())
}

impl<'a> Scale<'a> {
    /// For plans whose number of districts is in `wanted`.
    pub(crate) fn new(graph: &'a Graph, limits: Limits, wanted: RangeInclusive<usize>) -> Self {
        let (lower, upper) = sizes_matter(graph, limits);
        let min_size = if lower { limits.min_size as i64 } else { 0 };
        let density = (0..graph.vertex_count()).try_fold(0, |density: u64, v| {
            match (graph.counts(v).map(|(_, count)| count).sum::<u64>(), graph.size(v)) {
                (0, _) => Some(density),
                (_, 0) => None,
                (counts, size) => Some(density.max(counts.div_ceil(size))),
            }
        });
        Scale {
            graph,
            lanes: graph.color_count().max(2),
            min_size,
            max_size: limits.max_size as i64,
            max_margin: limits.max_margin as i64,
            size_cap: if upper { limits.max_size as i64 } else { min_size },
            density: density.map(|density| density as i64),
            fewest: *wanted.start() as i64,
            most: *wanted.end() as i64,
        }
    }

    /// Weighs sizes alone, so that every margin reads as 0.
    pub(crate) fn without_colors(self) -> Self {
        Scale { lanes: 1, ..self }
    }

    pub(crate) fn most_districts(&self) -> usize {
        self.most as usize
    }

    /// Adds `sign` times the weight of `v`.
    pub(crate) fn add(&self, weight: &mut [i64], v: usize, sign: i64) {
        weight[0] += sign * self.graph.size(v) as i64;
        if self.lanes == 1 {
            return;
        }
        for (color, count) in self.graph.counts(v) {
            match color {
                0 => {
                    for lead in &mut weight[1..self.lanes] {
                        *lead -= sign * count as i64;
                    }
                }
                _ => weight[color] += sign * count as i64,
            }
        }
    }

    /// The margin of a finished district, if it is valid.
    #[inline(always)]
    pub(crate) fn close(&self, weight: &[i64]) -> Option<u64> {
        let margin = margin(weight);
        let valid = (self.min_size..=self.max_size).contains(&weight[0]);
        (valid && margin <= self.max_margin).then_some(margin as u64)
    }

    /// The largest size, and the largest lead either way, of an open district that
    /// [can grow valid](Self::take_in) and has up to `in_bag` vertices in the bag.
    pub(crate) fn largest_open_weight(&self, in_bag: usize) -> (i64, i64) {
        let graph = self.graph;
        let heaviest = (0..graph.vertex_count()).map(|v| graph.size(v)).max().unwrap_or(0) as i64;
        let capped = heaviest.saturating_mul(in_bag as i64).saturating_add(self.size_cap);
        let top = graph.color_totals().iter().copied().max().unwrap_or(0) as i64;
        (capped.min(self.max_size), top.min(self.most_counts(self.max_size)))
    }

    /// The most counts that vertices of this total size have.
    #[inline(always)]
    fn most_counts(&self, size: i64) -> i64 {
        self.density.map_or(i64::MAX, |density| density.saturating_mul(size))
    }

    /// What the districts not yet begun ask of `rest`, the vertices still to come. `None` if no
    /// plan has this many finished and open districts.
    #[inline(always)]
    pub(crate) fn demand(&self, finished: i64, open: usize, rest: &Totals) -> Option<Demand> {
        let started = finished + open as i64;
        let fewest_new = (self.fewest - started).max(i64::from(open == 0 && rest.vertices > 0));
        let most_new = (self.most - started).min(rest.vertices);
        (fewest_new <= most_new).then(|| Demand {
            lacking: fewest_new.saturating_mul(self.min_size).min(rest.size + 1),
            room: (most_new + open as i64).saturating_mul(self.max_size),
            lead: 0,
            absorbable: (most_new + open as i64).saturating_mul(self.max_margin),
        })
    }

    /// Adds what an open district asks, which has to take at least the size `need`. False if it
    /// cannot grow valid.
    #[inline(always)]
    pub(crate) fn take_in(
        &self,
        demand: &mut Demand,
        weight: &[i64],
        need: i64,
        rest: &Totals,
    ) -> bool {
        let free = self.max_size - weight[0];
        if free < need {
            return false;
        }
        demand.lacking += need.max(self.min_size - weight[0]);
        demand.room -= weight[0];
        if let [_, lead] = weight {
            demand.lead += lead;
        }
        let excess = margin(weight) - self.max_margin;
        demand.lacking <= rest.size
            && (weight.len() == 1 || excess <= self.most_counts(free).min(rest.counts))
    }

    /// False only if no plan extends a state with this demand.
    #[inline(always)]
    pub(crate) fn can_meet(&self, demand: &Demand, rest: &Totals) -> bool {
        (demand.lacking..=demand.room).contains(&rest.size)
            && (self.lanes != 2 || (demand.lead + rest.lead).abs() <= demand.absorbable)
    }

    /// False only if no plan extends this state, which has one open district.
    #[inline]
    pub(crate) fn is_viable(&self, finished: i64, weight: &[i64], rest: &Totals) -> bool {
        self.demand(finished, 1, rest).is_some_and(|mut demand| {
            self.take_in(&mut demand, weight, 0, rest) && self.can_meet(&demand, rest)
        })
    }
}

/// What the unfinished districts of a state ask of the vertices still to come.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    /// The least and the greatest size that they can still take.
    lacking: i64,
    room: i64,
    /// With two colours: their lead so far, and the most that they can end with.
    lead: i64,
    absorbable: i64,
}

#[inline(always)]
pub(crate) fn margin(weight: &[i64]) -> i64 {
    match *weight {
        [_] => 0,
        [_, lead] => lead.abs(),
        _ => {
            let top_two = |(first, second): (i64, i64), &lead: &i64| {
                (lead.max(first), lead.min(first).max(second))
            };
            let (first, second) = weight[1..].iter().fold((0, i64::MIN), top_two);
            first - second
        }
    }
}

/// A guess at the variety of states, for estimates.
#[derive(Clone, Copy)]
pub(crate) struct Variety {
    /// The weights that one open district takes.
    pub(crate) weights: f64,
    /// The numbers of finished districts that go with one set of weights.
    pub(crate) finished: f64,
    pub(crate) lanes: f64,
    pub(crate) k: f64,
}

impl Variety {
    pub(crate) fn of(instance: &Instance, with_colors: bool) -> Variety {
        let graph = instance.graph();
        let k = instance.rules().k() as f64;
        let limits = Limits::new(instance, u64::MAX);
        let n = graph.vertex_count().max(1) as f64;
        let (min_size, max_size) = (limits.min_size as f64, limits.max_size as f64);
        let (sizes, members, finished) = match sizes_matter(graph, limits) {
            (_, true) => {
                let members = n * max_size / graph.total_size() as f64;
                (max_size, members, 1.0 + k * (1.0 - min_size / max_size.max(1.0)).max(0.0) / 2.0)
            }
            (true, false) => (min_size, n, k),
            (false, false) => (1.0, n, k),
        };
        let lanes = if with_colors { graph.color_count().max(2) } else { 1 } as f64;
        let counts = graph.color_totals().iter().sum::<u64>() as f64 / n;
        // At a known size a lead strays like a random walk; otherwise it also drifts.
        let stray = members.sqrt() + if sizes > 1.0 { 0.0 } else { members / (4.0 * lanes) };
        let weights = sizes.max(1.0) * (counts * stray).max(1.0).powf(lanes - 1.0);
        Variety { weights, finished, lanes, k }
    }
}
