//! The map with each region as one vertex, for the bounds that list sets of regions.

use fcd_core::Instance;
use rustc_hash::FxHashMap;

/// With more, a district holds so many regions that no listing of sets proves anything.
const MOST_REGIONS: usize = 512;

/// A vertex for each region, and one for each unit that is in none.
pub(super) struct RegionGraph<'a> {
    /// For each unit.
    pub(super) number_of: Vec<usize>,
    pub(super) names: Vec<Option<&'a str>>,
    pub(super) sizes: Vec<u64>,
    pub(super) neighbors: Vec<Vec<usize>>,
    pub(super) k: usize,
    pub(super) min_size: u64,
    pub(super) max_size: u64,
}

impl<'a> RegionGraph<'a> {
    /// `None` if it would have too many vertices.
    pub(super) fn new(instance: &'a Instance) -> Option<RegionGraph<'a>> {
        let graph = instance.graph();
        let mut numbers = FxHashMap::default();
        let mut names = Vec::new();
        let mut number_of = Vec::new();
        for v in 0..graph.vertex_count() {
            let number = *numbers.entry(graph.region(v).ok_or(v)).or_insert(names.len());
            if number == MOST_REGIONS {
                return None;
            } else if number == names.len() {
                names.push(graph.region(v).map(|region| graph.region_name(region)));
            }
            number_of.push(number);
        }
        let mut sizes = vec![0; names.len()];
        let mut neighbors = vec![Vec::new(); names.len()];
        for (v, &own) in number_of.iter().enumerate() {
            sizes[own] += graph.size(v);
            neighbors[own].extend(graph.neighbors(v).map(|w| number_of[w]).filter(|&it| it != own));
        }
        for list in &mut neighbors {
            list.sort_unstable();
            list.dedup();
        }
        let rules = instance.rules().relaxed();
        let max_size = rules.max_size().unwrap_or(u64::MAX).min(graph.total_size()).max(1);
        Some(RegionGraph {
            number_of,
            names,
            sizes,
            neighbors,
            k: rules.k(),
            min_size: rules.min_size(),
            max_size,
        })
    }
}
