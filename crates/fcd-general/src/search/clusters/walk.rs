//! Seeks as many clusters as possible, by recombination: a few neighbouring clusters are merged, and
//! a random spanning tree of them is cut into at least as many.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::regions::Regions;
use super::{Cluster, Sizes};
use crate::search::account::Rng;
use crate::search::initial::share_out;
use crate::search::model::{Level, NONE, Problem, UNLIMITED};
use crate::search::settings::clusters::{MOST_MERGED, SETBACK, TREES};
use crate::search::spanning::{Branch, Edge, Tree};

pub(super) struct Walk {
    clusters: Vec<Cluster>,
    /// The most clusters that it has had.
    record: usize,
}

impl Walk {
    /// Starts with a cluster for each component.
    pub(super) fn new(problem: &Problem, regions: &Regions, rng: &mut Rng) -> Walk {
        let shares = share_out(problem, UNLIMITED, rng);
        let mut clusters = Vec::new();
        for ((_, units), districts) in problem.parts.iter().zip(shares) {
            let mut members: Vec<_> = units.iter().map(|&v| regions.group_of[v] as usize).collect();
            members.sort_unstable();
            members.dedup();
            clusters.push(Cluster { members, districts });
        }
        Walk { clusters, record: 0 }
    }

    /// Takes so many steps, and returns the most clusters that it had on the way.
    pub(super) fn go_on(
        &mut self,
        level: &Level,
        sizes: Sizes,
        steps: u64,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Cluster>, Stop> {
        let mut best = self.clusters.clone();
        let end = meter.used() + steps;
        while meter.used() < end {
            self.recombine(level, sizes, rng, meter)?;
            if self.clusters.len() >= best.len() {
                best.clone_from(&self.clusters);
            }
        }
        Ok(best)
    }

    fn recombine(
        &mut self,
        level: &Level,
        sizes: Sizes,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        meter.tick(100 + 5 * level.len() as u64)?;
        self.record = self.record.max(self.clusters.len());
        let chosen = self.choose(level, rng);
        let parts = || chosen.iter().map(|&index| &self.clusters[index]);
        let merged = Cluster {
            members: parts().flat_map(|part| &part.members).copied().collect(),
            districts: parts().map(|part| part.districts).sum(),
        };
        let may_lose = self.clusters.len() == self.record && rng.random_bool(SETBACK);
        let needed = chosen.len() - usize::from(may_lose);
        let mut edges = merged.edges(level);
        let mut tree = Tree::default();
        for _ in 0..TREES {
            meter.tick(tree.draw(merged.members.len(), &mut edges, rng))?;
            let cuts = merged.cuts(level, &tree, sizes);
            if cuts.len() + 1 >= needed {
                for &index in chosen.iter().rev() {
                    self.clusters.swap_remove(index);
                }
                self.clusters.extend(merged.divided(&cuts, &tree));
                break;
            }
        }
        Ok(())
    }

    /// A few clusters that hang together, ascending.
    fn choose(&self, level: &Level, rng: &mut Rng) -> Vec<usize> {
        let mut cluster_of = vec![0; level.len()];
        for (index, cluster) in self.clusters.iter().enumerate() {
            for &v in &cluster.members {
                cluster_of[v] = index;
            }
        }
        let mut chosen = vec![rng.random_range(0..self.clusters.len())];
        for _ in 1..rng.random_range(2..=MOST_MERGED) {
            let members = chosen.iter().flat_map(|&index| &self.clusters[index].members);
            let around = members.flat_map(|&v| level.neighbors(v)).map(|w| cluster_of[w]);
            let others: Vec<usize> = around.filter(|index| !chosen.contains(index)).collect();
            chosen.extend(others.choose(rng));
        }
        chosen.sort_unstable();
        chosen
    }
}

/// A subtree that makes whole districts.
struct Cut {
    top: usize,
    districts: usize,
}

/// A tree of a cluster has a vertex for each place among its members.
impl Cluster {
    fn edges(&self, level: &Level) -> Vec<Edge> {
        let mut place_of = vec![NONE; level.len()];
        let mut edges = Vec::new();
        for (&v, place) in self.members.iter().zip(0..) {
            place_of[v] = place;
            let earlier = level.neighbors(v).map(|w| place_of[w]).filter(|&other| other != NONE);
            edges.extend(earlier.map(|other| Edge { ends: [place, other], tier: 0, id: 0 }));
        }
        edges
    }

    /// Cuts off each subtree that makes whole districts, from the leaves up.
    fn cuts(&self, level: &Level, tree: &Tree, sizes: Sizes) -> Vec<Cut> {
        let mut below: Vec<i64> = self.members.iter().map(|&v| level.size(v)).collect();
        let mut total: i64 = below.iter().sum();
        let mut left = self.districts;
        let mut cuts = Vec::new();
        for &Branch { child, parent, .. } in &tree.branches {
            if let Some(share) = sizes.share(below[child], total, left) {
                cuts.push(Cut { top: child, districts: share });
                total -= below[child];
                left -= share;
            } else {
                below[parent] += below[child];
            }
        }
        cuts
    }

    fn divided(&self, cuts: &[Cut], tree: &Tree) -> Vec<Cluster> {
        let shares = || cuts.iter().map(|cut| cut.districts);
        let at_root = self.districts - shares().sum::<usize>();
        let empty = |districts| Cluster { members: Vec::new(), districts };
        let mut parts: Vec<Cluster> = [at_root].into_iter().chain(shares()).map(empty).collect();
        for (&v, side) in self.members.iter().zip(tree.sides(cuts.iter().map(|cut| cut.top))) {
            parts[side].members.push(v);
        }
        parts
    }
}
