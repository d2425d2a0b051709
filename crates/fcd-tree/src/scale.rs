//! The weight of a district as a few integers, and the tests that the dynamic programs make on it.
//!
//! A weight is the size followed by each colour's lead over colour 0. Margins depend on leads
//! alone, so weights that differ by the same amount in every colour are one state.

use std::ops::RangeInclusive;

use fcd_core::toolkit::Limits;
use fcd_core::{Graph, Instance};

/// How districts are weighed and judged in one pass over a graph.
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
    /// No vertex has more counts than this for each unit of its size.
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
                0 => weight[1..self.lanes].iter_mut().for_each(|lead| *lead -= sign * count as i64),
                _ => weight[color] += sign * count as i64,
            }
        }
    }

    /// The margin of a finished district, if it is valid.
    #[inline]
    pub(crate) fn close(&self, weight: &[i64]) -> Option<u64> {
        let margin = margin(weight);
        let valid = (self.min_size..=self.max_size).contains(&weight[0]);
        (valid && margin <= self.max_margin).then_some(margin as u64)
    }

    /// False only if no plan extends this row: the number of finished districts, then the weights
    /// of the open ones. These can still take vertices from `rest`, and each has to take at least
    /// the size in `needs`.
    #[inline]
    pub(crate) fn is_viable(&self, row: &[i64], needs: &[i64], rest: &Totals) -> bool {
        let started = row[0] + needs.len() as i64;
        let fewest_new =
            (self.fewest - started).max(i64::from(needs.is_empty() && rest.vertices > 0));
        let most_new = (self.most - started).min(rest.vertices);
        if fewest_new > most_new {
            return false;
        }
        let mut lacking = fewest_new.saturating_mul(self.min_size);
        let mut room = most_new.saturating_mul(self.max_size);
        let mut lead = rest.lead;
        for (block, &need) in needs.iter().enumerate() {
            let weight = &row[1 + block * self.lanes..][..self.lanes];
            let free = self.max_size - weight[0];
            if free < need {
                return false;
            }
            lacking = lacking.saturating_add(need.max(self.min_size - weight[0]));
            room = room.saturating_add(free);
            let excess = margin(weight) - self.max_margin;
            if excess > 0 {
                let gain = self.density.map_or(i64::MAX, |density| density.saturating_mul(free));
                if excess > gain.min(rest.counts) {
                    return false;
                }
            }
            lead += weight[self.lanes - 1] * i64::from(self.lanes == 2);
        }
        let unfinished = most_new + needs.len() as i64;
        (lacking..=room).contains(&rest.size)
            && (self.lanes != 2 || lead.abs() <= unfinished.saturating_mul(self.max_margin))
    }
}

#[inline]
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
        let (graph, k) = (instance.graph(), instance.rules().k() as f64);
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
