//! For graphs made of a few long chains of degree-2 vertices: first choose how many edges of each
//! chain are deleted, then narrow down where.

use arrayvec::ArrayVec;
use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Stop};

/// With more chains, or shorter ones, choosing district by district prunes earlier.
const MOST_CHAINS: usize = 24;
const SHORTEST_AVERAGE: usize = 3;
const MOST_PATTERNS: usize = 200_000;

/// The graph as chains between forks. A fork is a vertex whose degree is not 2.
pub(super) struct Chains {
    pub(super) forks: Vec<usize>,
    pub(super) chains: Vec<Chain>,
    /// The size, then each colour's count.
    pub(super) lanes: usize,
}

pub(super) struct Chain {
    /// Positions in `forks`.
    pub(super) ends: [usize; 2],
    pub(super) inner: Vec<usize>,
    /// The weight of the first `i` inner vertices, for each `i`.
    prefixes: Vec<i64>,
}

/// How many edges of each chain are deleted, and the district of each fork that follows from it.
#[derive(Clone)]
pub(super) struct Pattern {
    pub(super) cuts: ArrayVec<u32, MOST_CHAINS>,
    pub(super) district_of: ArrayVec<u8, { MOST_CHAINS + 1 }>,
}

pub(super) fn add_weight(weight: &mut [i64], graph: &Graph, v: usize) {
    weight[0] += graph.size(v) as i64;
    for (color, count) in graph.counts(v) {
        weight[1 + color] += count as i64;
    }
}

/// The number of chains, if they are few and long.
pub(super) fn few_chains(graph: &Graph) -> Option<usize> {
    let degrees = (0..graph.vertex_count()).map(|v| graph.degree(v));
    let chains = (degrees.filter(|&degree| degree != 2).sum::<usize>() / 2).max(1);
    let few = chains <= MOST_CHAINS && graph.color_count() <= 64;
    (few && graph.edge_count() >= SHORTEST_AVERAGE * chains).then_some(chains)
}

impl Chains {
    pub(super) fn new(graph: &Graph) -> Chains {
        let mut forks: Vec<usize> =
            (0..graph.vertex_count()).filter(|&v| graph.degree(v) != 2).collect();
        if forks.is_empty() {
            forks.push(0);
        }
        let lanes = 1 + graph.color_count();
        let mut chains = Vec::new();
        for (start, &fork) in forks.iter().enumerate() {
            for first in graph.neighbors(fork) {
                let mut previous = fork;
                let mut v = first;
                let mut inner = Vec::new();
                let end = loop {
                    if let Ok(end) = forks.binary_search(&v) {
                        break end;
                    }
                    inner.push(v);
                    (previous, v) = (v, graph.neighbors(v).find(|&w| w != previous).unwrap_or(v));
                };
                // Each chain is walked from both ends.
                if (start, first) < (end, previous) {
                    let mut prefixes = vec![0; lanes];
                    for (index, &v) in inner.iter().enumerate() {
                        prefixes.extend_from_within(index * lanes..);
                        add_weight(&mut prefixes[(index + 1) * lanes..], graph, v);
                    }
                    chains.push(Chain { ends: [start, end], inner, prefixes });
                }
            }
        }
        // Long chains first: they overfill districts soonest.
        chains.sort_by_key(|chain| -chain.prefixes[chain.inner.len() * lanes]);
        Chains { forks, chains, lanes }
    }

    /// The weight of the first `len` inner vertices of a chain.
    #[inline]
    pub(super) fn prefix(&self, chain: usize, len: usize) -> &[i64] {
        &self.chains[chain].prefixes[len * self.lanes..][..self.lanes]
    }

    /// Every pattern that leaves `k` components and deletes no edge within one. `None` if there are
    /// too many.
    pub(super) fn patterns(
        &self,
        graph: &Graph,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Pattern>>, Stop> {
        let inner_size =
            |chain: usize| self.prefix(chain, self.chains[chain].inner.len())[0] as u64;
        let mut patterns = Vec::new();
        let district_of = (0..self.forks.len() as u8).collect();
        let mut stack = vec![Pattern { cuts: ArrayVec::new(), district_of }];
        for _ in 0..20 * MOST_PATTERNS {
            let Some(pattern) = stack.pop() else { return Ok(Some(patterns)) };
            meter.tick(100)?;
            meter.check_memory(2 * size_of::<Pattern>() * (patterns.len() + stack.len()))?;
            if patterns.len() + stack.len() > MOST_PATTERNS {
                break;
            }
            let sides = |chain: usize| self.chains[chain].ends.map(|end| pattern.district_of[end]);
            // The least and the greatest size of each district that holds a fork.
            let mut sizes = [(0, 0); MOST_CHAINS + 1];
            let mut grow = |district: u8, least: u64, most: u64| {
                let size = &mut sizes[usize::from(district)];
                *size = (size.0 + least, size.1 + most);
            };
            for (&fork, &district) in self.forks.iter().zip(&pattern.district_of) {
                grow(district, graph.size(fork), graph.size(fork));
            }
            let mut unsettled = 0_u32;
            let mut inner_districts = 0;
            let mut split_within = false;
            for chain in 0..self.chains.len() {
                let [a, b] = sides(chain);
                let size = inner_size(chain);
                match pattern.cuts.get(chain) {
                    None => unsettled |= 1 << a | 1 << b,
                    Some(0) => grow(a, size, size),
                    Some(&cuts) => {
                        split_within |= cuts == 1 && a == b;
                        inner_districts += cuts as usize - 1;
                        grow(a, 0, size);
                        grow(b, 0, size);
                    }
                }
            }
            let districts = pattern.district_of.iter().fold(0_u32, |all, &own| all | 1 << own);
            let misfit = |&own: &u8| {
                let (least, most) = sizes[usize::from(own)];
                least > limits.max_size || most < limits.min_size && unsettled >> own & 1 == 0
            };
            let settled = (districts & !unsettled).count_ones() as usize + inner_districts;
            let fewest = settled + usize::from(unsettled != 0);
            if split_within || fewest > k || pattern.district_of.iter().any(misfit) {
                continue;
            }
            let chain = pattern.cuts.len();
            if chain == self.chains.len() {
                patterns.extend((settled == k).then_some(pattern));
                continue;
            }
            let by_size = inner_size(chain).checked_div(limits.min_size).unwrap_or(u64::MAX);
            let most_inner = by_size.min(self.chains[chain].inner.len().min(k - fewest) as u64);
            for cuts in (0..=most_inner as u32 + 1).rev() {
                let mut next = pattern.clone();
                next.cuts.push(cuts);
                let [kept, lost] = sides(chain);
                let merged = next.district_of.iter_mut().filter(|own| cuts == 0 && **own == lost);
                for own in merged {
                    *own = kept;
                }
                stack.push(next);
            }
        }
        Ok(None)
    }
}
