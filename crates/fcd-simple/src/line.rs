//! Vertices in a row, with prefix sums, so that any stretch is judged in time linear in the colours.
//!
//! Position `i` is the gap before the row's vertex `i`. A stretch runs between two positions.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Limits, Meter, Pendants};
use fcd_core::{Graph, Stop, Unfit, margin_of_victory};

pub(crate) struct Line {
    colors: usize,
    /// Everything before each position, pendant leaves included.
    counts: Vec<u64>,
    sizes: Vec<u64>,
    /// The most that the vertices before each position can change a margin by.
    swings: Vec<u64>,
    /// The pendant leaves alone, by colour and in all. Empty if there are none.
    leaf_counts: Vec<u64>,
    leaf_totals: Vec<u64>,
}

impl Line {
    pub(crate) fn new(graph: &Graph, row: &[usize], meter: &mut Meter<'_>) -> Result<Line, Stop> {
        let colors = graph.color_count().max(2);
        let cells = (row.len() + 1).saturating_mul(colors);
        meter.check_memory(cells.saturating_mul(32))?;
        meter.tick(4 * cells as u64)?;
        let mut line = Line {
            colors,
            counts: Vec::with_capacity(cells),
            sizes: vec![0],
            swings: Vec::new(),
            leaf_counts: Vec::new(),
            leaf_totals: Vec::new(),
        };
        line.counts.resize(colors, 0);
        for (i, &v) in row.iter().enumerate() {
            line.counts.extend_from_within(i * colors..);
            for (color, count) in graph.counts(v) {
                line.counts[(i + 1) * colors + color] += count;
            }
            line.sizes.push(line.sizes[i] + graph.size(v));
        }
        line.measure_swings();
        Ok(line)
    }

    /// Hangs unit leaves on the row. `colors_at` gives the colours of those at one of its vertices.
    pub(crate) fn with_leaves<I: Iterator<Item = usize>>(
        mut self,
        colors_at: impl Fn(usize) -> I,
    ) -> Line {
        let colors = self.colors;
        self.leaf_counts = vec![0; colors];
        self.leaf_totals = vec![0];
        for i in 0..self.len() {
            self.leaf_counts.extend_from_within(i * colors..);
            self.leaf_totals.push(self.leaf_totals[i]);
            for color in colors_at(i) {
                self.leaf_counts[(i + 1) * colors + color] += 1;
                self.leaf_totals[i + 1] += 1;
            }
        }
        for (all, leaves) in self.counts.iter_mut().zip(&self.leaf_counts) {
            *all += leaves;
        }
        for (all, leaves) in self.sizes.iter_mut().zip(&self.leaf_totals) {
            *all += leaves;
        }
        self.measure_swings();
        self
    }

    fn measure_swings(&mut self) {
        let mut swings = vec![0];
        for i in 0..self.len() {
            let range = self.counts(i, i + 1).fold((u64::MAX, 0), |r, c| (r.0.min(c), r.1.max(c)));
            swings.push(swings[i] + range.1 - range.0);
        }
        self.swings = swings;
    }

    /// The number of vertices in the row, which is also the last position.
    pub(crate) fn len(&self) -> usize {
        self.sizes.len() - 1
    }

    pub(crate) fn colors(&self) -> usize {
        self.colors
    }

    #[inline]
    pub(crate) fn counts(&self, from: usize, to: usize) -> impl Iterator<Item = u64> + '_ {
        differences(&self.counts, self.colors, from, to)
    }

    #[inline]
    pub(crate) fn size(&self, from: usize, to: usize) -> u64 {
        self.sizes[to] - self.sizes[from]
    }

    #[inline]
    pub(crate) fn margin(&self, from: usize, to: usize) -> u64 {
        margin_of_victory(self.counts(from, to))
    }

    #[inline]
    pub(crate) fn swing(&self, from: usize, to: usize) -> u64 {
        self.swings[to] - self.swings[from]
    }

    #[inline]
    pub(crate) fn leaves(&self, from: usize, to: usize) -> u64 {
        self.leaf_totals.get(to).map_or(0, |total| total - self.leaf_totals[from])
    }

    /// The top colour's lead over all others together. The margins of any split add up to that at least.
    #[inline]
    pub(crate) fn excess(&self, from: usize, to: usize) -> u64 {
        let (top, all) = self.counts(from, to).fold((0, 0), |(top, all), c| (c.max(top), all + c));
        top.saturating_sub(all - top)
    }

    /// The longest stretch from position 0 that is not too large.
    pub(crate) fn reach(&self, max_size: u64) -> usize {
        self.sizes.partition_point(|&size| size <= max_size) - 1
    }

    /// How many leaves a stretch can release and be a valid district.
    #[inline]
    pub(crate) fn releasable(
        &self,
        stretch: (usize, usize),
        limits: Limits,
        scratch: &mut Vec<u64>,
    ) -> Option<RangeInclusive<usize>> {
        let (from, to) = stretch;
        if self.leaves(from, to) == 0 {
            return limits.admits(self.size(from, to), self.counts(from, to)).then_some(0..=0);
        }
        self.pendants(stretch, scratch).releasable(limits)
    }

    /// A stretch that has leaves, as Proposition 4 sees it.
    #[inline]
    pub(crate) fn pendants<'a>(
        &self,
        (from, to): (usize, usize),
        scratch: &'a mut Vec<u64>,
    ) -> Pendants<'a> {
        scratch.clear();
        let leaves = || differences(&self.leaf_counts, self.colors, from, to);
        scratch.extend(self.counts(from, to).zip(leaves()).map(|(all, leaves)| all - leaves));
        scratch.extend(leaves());
        let (core, leaves) = scratch.split_at(self.colors);
        Pendants::new(self.size(from, to) - self.leaves(from, to), core, leaves)
    }
}

#[inline]
fn differences(
    sums: &[u64],
    width: usize,
    from: usize,
    to: usize,
) -> impl Iterator<Item = u64> + '_ {
    let row = |position: usize| &sums[position * width..][..width];
    row(to).iter().zip(row(from)).map(|(to, from)| to - from)
}

/// The vertices met from `start` on by always taking the first neighbour that is `allowed` and not
/// the one just left, until there is none or `start` comes round again.
pub(crate) fn walk(graph: &Graph, start: usize, allowed: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut row = vec![start];
    let (mut previous, mut current) = (start, start);
    while let Some(next) = graph.neighbors(current).find(|&w| w != previous && allowed(w)) {
        if next == start {
            break;
        }
        row.push(next);
        (previous, current) = (current, next);
    }
    row
}

/// Refuses a graph in which some vertex's degree is not `allowed`.
pub(crate) fn require_degrees(graph: &Graph, allowed: RangeInclusive<usize>) -> Result<(), Unfit> {
    match (0..graph.vertex_count()).find(|&v| !allowed.contains(&graph.degree(v))) {
        Some(v) => {
            Err(Unfit::new(format!("vertex {} has degree {}", graph.id(v), graph.degree(v))))
        }
        None => Ok(()),
    }
}

/// Refuses a connected graph that is not a tree.
pub(crate) fn require_tree(graph: &Graph) -> Result<(), Unfit> {
    if graph.edge_count() < graph.vertex_count() {
        return Ok(());
    }
    Err(Unfit::new(format!("the component of vertex {} has a cycle", graph.id(0))))
}
