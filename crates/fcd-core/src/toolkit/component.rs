//! The question that an exact algorithm answers: one connected graph, one k, one margin.

use std::ops::RangeInclusive;

use crate::toolkit::Meter;
use crate::{DistrictCounts, Graph, Instance, Percent, Stop, margin_of_victory};

/// What makes one district valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The largest margin. At most the largest colour total.
    pub max_margin: u64,
    /// The smallest size. At most the total size plus 1.
    pub min_size: u64,
    /// The largest size. At most the total size.
    pub max_size: u64,
    /// The largest margin in percent. It is 100% unless the algorithm supports such limits.
    pub max_margin_percent: Percent,
}

impl Limits {
    /// The instance's size limits with this margin, all clamped to what the graph holds, so that
    /// sums of them cannot overflow. Where districts have their own sizes, these are the widest.
    pub fn new(instance: &Instance, max_margin: u64) -> Limits {
        let graph = instance.graph();
        let rules = instance.rules().relaxed();
        let max_margin_percent = instance.rules().criteria().max_margin_percent;
        Limits {
            max_margin_percent: max_margin_percent.unwrap_or(Percent::WHOLE),
            max_margin: max_margin.min(graph.color_totals().iter().copied().max().unwrap_or(0)),
            min_size: rules.min_size().min(graph.total_size() + 1),
            max_size: rules.max_size().unwrap_or(u64::MAX).min(graph.total_size()),
        }
    }

    /// The same size limits with a margin that is at most this one.
    #[must_use]
    pub fn with_max_margin(self, max_margin: u64) -> Limits {
        Limits { max_margin: max_margin.min(self.max_margin), ..self }
    }

    /// Whether a district with this size and these colour counts is valid.
    #[inline]
    pub fn admits(&self, size: u64, counts: impl IntoIterator<Item = u64>) -> bool {
        (self.min_size..=self.max_size).contains(&size) && {
            let mut total = 0;
            let margin = margin_of_victory(counts.into_iter().inspect(|count| total += count));
            self.admits_margin(margin, total)
        }
    }

    /// Whether this margin is allowed in a district whose counts add up to `total`.
    #[inline]
    pub fn admits_margin(&self, margin: u64, total: u64) -> bool {
        margin <= self.max_margin
            && (self.max_margin_percent == Percent::WHOLE
                || self.max_margin_percent.excess(margin as i64, total as i64) <= 0)
    }

    /// Whether `v` is a valid district by itself.
    pub fn admits_alone(&self, graph: &Graph, v: usize) -> bool {
        self.admits(graph.size(v), graph.counts(v).map(|(_, count)| count))
    }

    /// The numbers of districts that a non-empty set of vertices with this total size can form,
    /// judged by size alone. The range can be empty.
    #[inline]
    pub fn district_range(&self, size: u64, vertices: usize) -> RangeInclusive<usize> {
        let fewest = match self.max_size {
            _ if size == 0 => 1,
            0 => u64::MAX,
            max_size => size.div_ceil(max_size),
        };
        let most = size.checked_div(self.min_size).unwrap_or(u64::MAX).min(vertices as u64);
        fewest.min(vertices as u64 + 1) as usize..=most as usize
    }
}

/// A connected, non-empty part of an instance, with vertices and colours numbered afresh.
#[derive(Clone, Debug)]
pub struct Component {
    pub(crate) instance: Instance,
    /// `None` when the component is the whole graph.
    pub(crate) originals: Option<Vec<usize>>,
}

impl Component {
    /// The component's graph. Ids are those of the whole graph.
    #[inline]
    pub fn graph(&self) -> &Graph {
        self.instance.graph()
    }

    /// The component as an instance. Its k and its margin are the largest that a [`Decider`] is
    /// asked about.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The limits on a district at this margin.
    pub fn limits(&self, max_margin: u64) -> Limits {
        Limits::new(&self.instance, max_margin)
    }

    /// The number that `v` has in the whole graph. It grows with `v`.
    pub fn original(&self, v: usize) -> usize {
        self.originals.as_ref().map_or(v, |originals| originals[v])
    }
}

/// An exact decision procedure, prepared for one [`Component`].
///
/// Every k that it is asked about lies in the component's [`Limits::district_range`]. Calls differ
/// in k and `max_margin` only. After an error it may be called again with more steps.
pub trait Decider {
    /// A plan with exactly `k` districts, under any numbers below the vertex count, or `None` as a
    /// proof that there is none.
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop>;

    /// The k in `wanted` that have a plan. Override it where one pass gives them all.
    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let mut feasible = DistrictCounts::default();
        for k in wanted {
            if self.decide(k, limits, meter)?.is_some() {
                feasible.insert(k);
            }
        }
        Ok(feasible)
    }

    /// True if a "no" costs far more than a "yes". Minimisation then steps down from the best plan
    /// and needs a single "no", where otherwise it works up from the lower bound.
    fn prefers_descent(&self) -> bool {
        false
    }
}
