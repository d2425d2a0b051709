//! Measures of where the districts lie. Chains can agree on every other measure while each keeps to one
//! arrangement of the districts, above all on a map without colours.

use fcd_core::{Graph, Plan};

/// For two vertices far apart: how many edges every vertex is away.
pub(crate) struct Layout([Vec<u32>; 2]);

impl Layout {
    pub(crate) const MEASURES: usize = 2;

    pub(crate) fn new(graph: &Graph) -> Layout {
        let farthest = |hops: &[u32]| (0..hops.len()).max_by_key(|&v| hops[v]).unwrap_or(0);
        let first = hops_from(graph, farthest(&hops_from(graph, 0)));
        // One halfway along, since the opposite end would only mirror the first.
        let halfway = first.iter().position(|&hops| hops == first[farthest(&first)] / 2);
        let second = hops_from(graph, halfway.unwrap_or(0));
        Layout([first, second])
    }

    /// For each, the variance of the hops that the districts explain, but for a constant.
    pub(crate) fn measure(&self, plan: &Plan) -> [f64; Layout::MEASURES] {
        self.0.each_ref().map(|hops| {
            let mut sums = vec![0_u128; plan.districts().len()];
            for (&district, &hops) in plan.assignment().iter().zip(hops) {
                sums[district] += u128::from(hops);
            }
            // In integers, so that the order of the districts cannot show in the rounding.
            let parts = sums.iter().zip(plan.districts());
            parts.map(|(sum, own)| sum * sum / own.vertex_count() as u128).sum::<u128>() as f64
        })
    }
}

/// Other components count from their own first vertex.
fn hops_from(graph: &Graph, source: usize) -> Vec<u32> {
    let mut hops = vec![u32::MAX; graph.vertex_count()];
    let mut queue = std::collections::VecDeque::new();
    for source in std::iter::once(source).chain(0..hops.len()) {
        if hops[source] == u32::MAX {
            hops[source] = 0;
            queue.push_back(source);
        }
        while let Some(v) = queue.pop_front() {
            for w in graph.neighbors(v) {
                if hops[w] == u32::MAX {
                    hops[w] = hops[v] + 1;
                    queue.push_back(w);
                }
            }
        }
    }
    hops
}
