//! The measures that steer a run: where the districts lie, and what the law depends on. The caller's
//! measures play no part, so that a seed gives the same plans whatever is measured.

use fcd_core::{Graph, Instance, Plan};

/// The vertices from which hops are counted.
const LANDMARKS: usize = 3;

pub(crate) struct Layout {
    /// For each vertex, how many edges it is from each landmark.
    hops: Vec<[u32; LANDMARKS]>,
    reads_counts: bool,
    reads_regions: bool,
}

impl Layout {
    pub(crate) fn new(instance: &Instance, region_weight: f64) -> Layout {
        let graph = instance.graph();
        let farthest = |hops: &[u32]| (0..hops.len()).max_by_key(|&v| hops[v]).unwrap_or(0);
        let first = hops_from(graph, farthest(&hops_from(graph, 0)));
        // One halfway along, since the opposite end would only mirror the first.
        let half = first[farthest(&first)] / 2;
        let halfway = first.iter().position(|&hops| hops == half);
        let second = hops_from(graph, halfway.unwrap_or(0));
        let third = hops_from(graph, farthest(&second));
        Layout {
            hops: (0..first.len()).map(|v| [first[v], second[v], third[v]]).collect(),
            reads_counts: instance.rules().reads_counts(),
            reads_regions: region_weight < 1.0 || instance.divisions().any(|it| it.is_limited()),
        }
    }

    /// The same number of values for every plan.
    pub(crate) fn measure(&self, plan: &Plan) -> Vec<f64> {
        let mut sums = vec![[0_u64; LANDMARKS]; plan.districts().len()];
        for (&district, hops) in plan.assignment().iter().zip(&self.hops) {
            for (sum, &hops) in sums[district].iter_mut().zip(hops) {
                *sum += u64::from(hops);
            }
        }
        let counts = || plan.districts().iter().map(|district| district.vertex_count());
        let mut values = vec![plan.cut_edges() as f64];
        values.extend([counts().min(), counts().max()].map(|count| count.unwrap_or(0) as f64));
        for landmark in 0..LANDMARKS {
            let parts = || sums.iter().map(|sums| u128::from(sums[landmark])).zip(counts());
            // The variance that the districts explain, in integers so that their order cannot show.
            values.push(parts().map(|(sum, count)| sum * sum / count as u128).sum::<u128>() as f64);
            let means = || parts().map(|(sum, count)| sum as f64 / count as f64);
            values.extend([means().fold(f64::MAX, f64::min), means().fold(0.0, f64::max)]);
        }
        let report = plan.report();
        values.extend(report.passing().iter().map(|&districts| districts as f64));
        if self.reads_counts {
            values.extend([report.margin() as f64, report.close() as f64]);
        }
        values.extend(report.splits().filter(|_| self.reads_regions).map(|splits| splits as f64));
        values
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
