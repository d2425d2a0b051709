//! What all chains share: the graph in small integers, with the weights of its edges.

use fcd_core::Instance;

/// No vertex, district or region.
pub(crate) const NONE: u32 = u32::MAX;

/// Neighbours come in blocks of so many. Nine precincts in ten have one block, so that the processor
/// can foresee the end of the loop.
const BLOCK: usize = 8;

pub(crate) type Edge = [u32; 2];

pub(crate) struct Network {
    /// Without the edges that every plan cuts.
    pub(crate) instance: Instance,
    pub(crate) edges: Vec<Edge>,
    /// Whether plans that differ only in their districts' labels are different plans.
    pub(crate) is_labelled: bool,
    pub(crate) vertices_per_district: usize,
    neighbor_ends: Vec<u32>,
    neighbors: Vec<[u32; BLOCK]>,
    /// Empty if all edges weigh the same.
    regions: Vec<u32>,
    between_regions: f64,
}

impl Network {
    /// The instance has to have a plan.
    pub(crate) fn new(instance: &Instance, region_weight: f64) -> Network {
        let instance = instance.cut_apart().expect("a plan keeps the limit on cut edges");
        let graph = instance.graph();
        let vertices = 0..graph.vertex_count();
        let mut neighbor_ends = vec![0];
        let mut neighbors = Vec::new();
        for v in vertices.clone() {
            let mut own = graph.neighbors(v);
            while own.len() > 0 {
                neighbors.push(std::array::from_fn(|_| own.next().unwrap_or(v) as u32));
            }
            neighbor_ends.push(neighbors.len() as u32);
        }
        let region = |v| graph.region(v).map_or(NONE, |region| region as u32);
        Network {
            edges: graph.edges().map(|(u, v)| [u as u32, v as u32]).collect(),
            is_labelled: instance.rules().criteria().needs_labels(),
            vertices_per_district: graph.vertex_count() / instance.rules().k(),
            neighbor_ends,
            neighbors,
            regions: if region_weight == 1.0 { Vec::new() } else { vertices.map(region).collect() },
            between_regions: 1.0 / region_weight,
            instance,
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.neighbor_ends.len() - 1
    }

    pub(crate) fn k(&self) -> usize {
        self.instance.rules().k()
    }

    #[inline]
    pub(crate) fn size(&self, v: u32) -> u64 {
        self.instance.graph().size(v as usize)
    }

    /// The last block is filled up with `v` itself.
    #[inline]
    pub(crate) fn neighbors(&self, v: u32) -> &[[u32; BLOCK]] {
        let v = v as usize;
        &self.neighbors[self.neighbor_ends[v] as usize..self.neighbor_ends[v + 1] as usize]
    }

    #[inline]
    pub(crate) fn is_weighted(&self) -> bool {
        !self.regions.is_empty()
    }

    /// One over the edge's weight: the factor by which a forest gains when it drops the edge.
    #[inline]
    pub(crate) fn resistance(&self, u: u32, v: u32) -> f64 {
        let crosses = self.is_weighted() && self.regions[u as usize] != self.regions[v as usize];
        if crosses { self.between_regions } else { 1.0 }
    }
}
