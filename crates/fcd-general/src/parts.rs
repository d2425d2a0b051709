//! The totals of each connected component, which bound how many districts it can take.

use std::ops::RangeInclusive;

use fcd_core::toolkit::Limits;
use fcd_core::{Graph, margin_of_victory};

/// A connected set of vertices that is to be cut into districts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Part {
    pub(crate) vertices: usize,
    pub(crate) size: u64,
    /// The part's margin as a single district.
    pub(crate) margin: u64,
    /// The districts' margins add up to this at least. From totals alone, it is the top colour's lead
    /// over all others together.
    pub(crate) excess: u64,
}

impl Part {
    #[inline]
    pub(crate) fn new(
        vertices: usize,
        size: u64,
        counts: impl Iterator<Item = u64> + Clone,
    ) -> Part {
        let (top, all) =
            counts.clone().fold((0, 0), |(top, all), count| (count.max(top), all + count));
        Part {
            vertices,
            size,
            margin: margin_of_victory(counts),
            excess: top.saturating_sub(all - top),
        }
    }

    /// Raises the excess by looking at each vertex.
    fn sharpened(self, graph: &Graph, members: &[usize], top: usize) -> Part {
        let lead: i64 = members.iter().map(|&v| graph.sure_lead(v, top)).sum();
        Part { excess: self.excess.max(lead.max(0) as u64), ..self }
    }

    /// The numbers of districts that the totals allow. The range can be empty.
    #[inline]
    pub(crate) fn district_range(&self, limits: Limits) -> RangeInclusive<usize> {
        let by_size = limits.district_range(self.size, self.vertices);
        let by_margin = match limits.max_margin {
            _ if self.margin <= limits.max_margin => 1,
            0 if self.excess > 0 => u64::MAX,
            max_margin => self.excess.div_ceil(max_margin.max(1)).max(2),
        };
        (*by_size.start()).max(by_margin.min(self.vertices as u64 + 1) as usize)..=*by_size.end()
    }
}

/// The margin of `v` as a district by itself.
pub(crate) fn own_margin(graph: &Graph, v: usize) -> u64 {
    margin_of_victory(graph.counts(v).map(|(_, count)| count))
}

/// How a proof says that a lead is a sum of [sure leads](Graph::sure_lead).
pub(crate) const UNIT_BY_UNIT: &str = "if in each unit it is set against its strongest rival there";

/// The components of a graph.
pub(crate) struct Parts {
    pub(crate) parts: Vec<Part>,
    /// The vertices, component by component.
    pub(crate) order: Vec<usize>,
}

impl Parts {
    pub(crate) fn new(graph: &Graph) -> Parts {
        let (count, labels) = graph.components();
        let mut order: Vec<usize> = (0..labels.len()).collect();
        if count == 1 {
            let whole =
                Part::new(labels.len(), graph.total_size(), graph.color_totals().iter().copied());
            let totals = graph.color_totals();
            let top =
                (0..totals.len()).max_by_key(|&color| totals[color]).filter(|_| totals.len() > 2);
            let whole = top.map_or(whole, |top| whole.sharpened(graph, &order, top));
            return Parts { parts: vec![whole], order };
        }
        order.sort_by_key(|&v| labels[v]);
        let mut tally = vec![0; graph.color_count()];
        let mut parts = Vec::with_capacity(count);
        for members in order.chunk_by(|&u, &v| labels[u] == labels[v]) {
            let entries = || members.iter().flat_map(|&v| graph.counts(v));
            for (color, count) in entries() {
                tally[color] += count;
            }
            let top = entries().map(|(color, _)| color).max_by_key(|&color| tally[color]);
            let counts: Vec<u64> =
                entries().map(|(color, _)| std::mem::take(&mut tally[color])).collect();
            let size = members.iter().map(|&v| graph.size(v)).sum();
            let part = Part::new(members.len(), size, counts.into_iter());
            parts.push(part.sharpened(graph, members, top.unwrap_or(0)));
        }
        Parts { parts, order }
    }

    /// Each component with its vertices.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Part, &[usize])> {
        let mut rest = &self.order[..];
        self.parts.iter().filter_map(move |part| Some((part, rest.split_off(..part.vertices)?)))
    }

    /// Whether the totals allow the components to share out `k` districts.
    pub(crate) fn can_share(&self, k: usize, limits: Limits) -> bool {
        can_share(self.parts.iter().copied(), k, limits)
    }
}

#[inline]
pub(crate) fn can_share(parts: impl Iterator<Item = Part>, k: usize, limits: Limits) -> bool {
    let mut ranges = parts.map(|part| part.district_range(limits));
    let sums = ranges.try_fold((0, 0), |sum, range| {
        (!range.is_empty()).then(|| (sum.0 + range.start(), sum.1 + range.end()))
    });
    sums.is_some_and(|(fewest, most)| (fewest..=most).contains(&k))
}
