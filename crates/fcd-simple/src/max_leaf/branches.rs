//! Splits a connected graph into junctions and the branches between them.

use fcd_core::Graph;

/// A path of vertices of degree at most 2. One that ends in a leaf has no far junction: its last
/// district is then just one more piece of a path, which saves guessing it.
pub(super) struct Branch {
    /// Indices into the junctions.
    pub(super) near: usize,
    pub(super) far: Option<usize>,
    /// From the near junction on.
    pub(super) inner: Vec<usize>,
}

pub(super) struct Skeleton {
    /// The vertices of degree 3 or more, or else vertex 0.
    pub(super) junctions: Vec<usize>,
    pub(super) branches: Vec<Branch>,
}

impl Skeleton {
    pub(super) fn new(graph: &Graph) -> Skeleton {
        let mut junctions: Vec<usize> =
            (0..graph.vertex_count()).filter(|&v| graph.degree(v) > 2).collect();
        if junctions.is_empty() {
            junctions.push(0);
        }
        let junction = |v: usize| junctions.binary_search(&v).ok();
        let mut walked = vec![false; graph.vertex_count()];
        let mut branches = Vec::new();
        for (near, &start) in junctions.iter().enumerate() {
            for first in graph.neighbors(start) {
                if walked[first] || junction(first).is_some_and(|far| far < near) {
                    continue;
                }
                let mut inner = Vec::new();
                let mut previous = start;
                let mut next = Some(first);
                while let Some(v) = next.filter(|&v| junction(v).is_none()) {
                    walked[v] = true;
                    inner.push(v);
                    (previous, next) = (v, graph.neighbors(v).find(|&w| w != previous));
                }
                branches.push(Branch { near, far: next.and_then(junction), inner });
            }
        }
        Skeleton { junctions, branches }
    }
}
