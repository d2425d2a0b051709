//! The splits that awkward regions force, by the clusters that they can be in.
//!
//! [`Clusters`] states the argument (after Carter and others, 2020; Shahmizad and Buchanan, 2025). A region
//! is *awkward* if no cluster of one district holds it. The floor is the cheapest way to share the awkward
//! regions out among clusters, where clusters may overlap.
//!
//! Listing clusters takes exponential time. A listing that runs long is given up, and the cluster
//! taken to exist, which can only lower the floor.

use std::cmp::Reverse;

use fcd_certify::{Argument, Clusters, NoCluster};
use fcd_core::toolkit::{Bound, Floor, Incumbent, Meter};
use fcd_core::words::{plural, sample};
use fcd_core::{Instance, Objective, Stop};
use pathfinding::prelude::{bfs_reach, dijkstra_all};

use super::region_graph::RegionGraph;

/// Every set of them is looked at.
const MOST_AWKWARD: usize = 8;
/// The sets that one listing may visit. Those that end in a proof are short.
const MOST_SETS: u32 = 20_000;

/// Gives an incumbent a floor on splits, if those are sought or their limit may be out of reach.
pub fn apply_cluster_bound(
    incumbent: &mut Incumbent<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let is_limited = instance.rules().criteria().max_splits.is_some();
    let matters =
        incumbent.measure() == Objective::Splits || is_limited && incumbent.best().is_none();
    if !matters || incumbent.is_settled() {
        return Ok(());
    }
    incumbent.prove_floor(floor(instance, meter)?, "bounds")
}

fn floor(instance: &Instance, meter: &mut Meter<'_>) -> Result<Floor, Stop> {
    let Some(map) = RegionGraph::new(instance) else {
        return Ok(super::trivial(Objective::Splits));
    };
    let mut by_size: Vec<usize> = (0..map.sizes.len()).collect();
    by_size.sort_by_key(|&region| Reverse(map.sizes[region]));
    let mut awkward = Vec::new();
    let mut ruled_out = Vec::new();
    for region in by_size.into_iter().filter(|&region| map.names[region].is_some()) {
        let held = Held { region, paths: Vec::new() };
        if awkward.len() < MOST_AWKWARD
            && let Some(claim) = map.rule_out(&[&held], 1, meter)?
        {
            ruled_out.push(claim);
            awkward.push(Held { region, paths: map.lightest_paths(region) });
        }
    }
    let cost = cheapest_sharing(&map, &awkward, &mut ruled_out, meter)?;
    let names = sample(awkward.iter().filter_map(|held| map.names[held.region]), MOST_AWKWARD);
    let proof = format!(
        "no district of whole regions can hold region {names} and leave a map that can be divided, and every way to put {} in connected sets of regions that fit whole districts takes {}",
        if awkward.len() == 1 { "it" } else { "them" },
        plural(cost, "split"),
    );
    let clusters =
        Clusters { regions: awkward.iter().map(|held| held.region).collect(), ruled_out };
    Ok(Bound { measure: Objective::Splits, cost: cost as u64, proof }
        .by(Argument::Clusters(clusters)))
}

/// The fewest splits of clusters that hold all the `awkward` regions between them. A set of those
/// is a bit mask.
fn cheapest_sharing(
    map: &RegionGraph<'_>,
    awkward: &[Held],
    ruled_out: &mut Vec<NoCluster>,
    meter: &mut Meter<'_>,
) -> Result<usize, Stop> {
    let sets = 1 << awkward.len();
    let mut splits = vec![0; sets];
    // No cluster that holds the set has fewer.
    let mut districts = vec![2; sets];
    for set in 1..sets {
        let parts = || (1..set).filter(|part| part & set == *part);
        let apart =
            parts().map(|part| splits[part] + splits[set ^ part]).fold(map.k - 1, usize::min);
        let members = awkward.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
        let members: Vec<&Held> = members.map(|(_, held)| held).collect();
        let mut together = parts().map(|part| districts[part]).fold(2, usize::max);
        while together - 1 < apart
            && let Some(claim) = map.rule_out(&members, together, meter)?
        {
            ruled_out.push(claim);
            together += 1;
        }
        districts[set] = together;
        splits[set] = apart.min(together - 1);
    }
    Ok(splits[sets - 1])
}

/// A region that a cluster has to hold.
struct Held {
    region: usize,
    /// The least size of a path to it from each region, both ends included. Empty if it is the only one.
    paths: Vec<u64>,
}

impl RegionGraph<'_> {
    fn lightest_paths(&self, to: usize) -> Vec<u64> {
        let onward = |&v: &usize| self.neighbors[v].iter().map(|&w| (w, self.sizes[w]));
        let mut paths = vec![u64::MAX; self.sizes.len()];
        for (v, (_, size)) in dijkstra_all(&to, onward) {
            paths[v] = size + self.sizes[to];
        }
        paths[to] = self.sizes[to];
        paths
    }

    /// Why no cluster of so many districts holds these regions, if a short listing shows that.
    fn rule_out(
        &self,
        held: &[&Held],
        districts: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<NoCluster>, Stop> {
        let mut listing = Listing {
            map: self,
            held,
            districts,
            inside: vec![false; self.sizes.len()],
            seen: vec![false; self.sizes.len()],
            sets: 0,
            cases: Vec::new(),
        };
        listing.seen[held[0].region] = true;
        let may_exist = listing.grow(0, vec![held[0].region], meter)?;
        let held = held.iter().map(|held| held.region).collect();
        Ok((!may_exist).then_some(NoCluster { held, districts, cases: listing.cases }))
    }

    /// Whether the components of the regions that are not `inside` fit so many districts in all.
    fn rest_fits(&self, inside: &[bool], districts: usize) -> bool {
        let mut seen = inside.to_vec();
        let (mut fewest, mut most) = (0_u64, 0_u64);
        while let Some(first) = seen.iter().position(|&seen| !seen) {
            let onward = |&v: &usize| self.neighbors[v].iter().copied().filter(|&w| !inside[w]);
            let mut size = 0;
            for v in bfs_reach(first, onward) {
                seen[v] = true;
                size += self.sizes[v];
            }
            let needs = size.div_ceil(self.max_size).max(1);
            let fills = size.checked_div(self.min_size).unwrap_or(u64::MAX);
            if needs > fills {
                return false;
            }
            fewest += needs;
            most = most.saturating_add(fills);
        }
        (fewest..=most).contains(&(districts as u64))
    }
}

/// Visits each connected set that holds the first region once.
struct Listing<'a> {
    map: &'a RegionGraph<'a>,
    held: &'a [&'a Held],
    districts: usize,
    inside: Vec<bool>,
    /// Inside, a candidate, or ruled out.
    seen: Vec<bool>,
    sets: u32,
    /// Those that it has gone through.
    cases: Vec<Option<usize>>,
}

impl Listing<'_> {
    /// Whether the set so far, of this size, may become a cluster by way of the `candidates`.
    fn grow(
        &mut self,
        size: u64,
        mut candidates: Vec<usize>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        let map = self.map;
        meter.tick(100 + 5 * (candidates.len() * self.held.len()) as u64)?;
        self.sets += 1;
        let room = map.max_size.saturating_mul(self.districts as u64) - size;
        let missing = || self.held.iter().filter(|held| !self.inside[held.region]);
        let is_too_far = |held: &&Held| {
            !held.paths.is_empty() && candidates.iter().all(|&v| held.paths[v] > room)
        };
        if missing().any(is_too_far) {
            self.cases.push(None);
            return Ok(false);
        }
        if missing().next().is_none() && size >= map.min_size.saturating_mul(self.districts as u64)
        {
            meter.tick(100 * map.sizes.len() as u64)?;
            // That costs about as much as a set for each region.
            self.sets += map.sizes.len() as u32 / 4;
            if map.rest_fits(&self.inside, map.k - self.districts) {
                return Ok(true);
            }
        }
        if self.sets > MOST_SETS {
            return Ok(true);
        }
        while let Some(v) = candidates.pop() {
            if map.sizes[v] <= room {
                let fresh: Vec<usize> =
                    map.neighbors[v].iter().copied().filter(|&w| !self.seen[w]).collect();
                self.cases.push(Some(v));
                self.mark(v, &fresh, true);
                let found =
                    self.grow(size + map.sizes[v], [&fresh[..], &candidates].concat(), meter)?;
                self.mark(v, &fresh, false);
                if found {
                    return Ok(true);
                }
            }
            if self.held.iter().any(|held| held.region == v) {
                break;
            }
        }
        self.cases.push(None);
        Ok(false)
    }

    fn mark(&mut self, v: usize, fresh: &[usize], is_inside: bool) {
        self.inside[v] = is_inside;
        for &w in fresh {
            self.seen[w] = is_inside;
        }
    }
}

#[cfg(test)]
mod tests {
    use fcd_core::{Budget, Criteria, Graph, Rules, exhaustive};
    use fcd_testkit::{certificate_holds, forgeries_fail, result_of};
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;
    use crate::bounds::fewest_splits;

    /// Nine units on a grid with gaps. Regions may be scattered, and units may be in none.
    fn random_map(rng: &mut Pcg64Mcg) -> Instance {
        let mut builder = Graph::builder();
        builder.color("any");
        for v in 0..9 {
            builder.add_vertex([(0, 1)], Some(rng.random_range(0..6)));
            if rng.random_bool(0.9) {
                let region = if rng.random_bool(0.8) { v / 2 } else { rng.random_range(0..5) };
                builder.set_region(v, &region.to_string());
            }
            for w in [v.checked_sub(3), (v % 3 > 0).then(|| v - 1)].into_iter().flatten() {
                if rng.random_bool(0.9) {
                    builder.add_edge(w, v);
                }
            }
        }
        let graph = builder.build().unwrap();
        let k = rng.random_range(1..=5);
        let share = graph.total_size() / k as u64;
        let mut criteria = Criteria::default();
        criteria.objective = Some(Objective::Splits);
        let rules = Rules::new(k)
            .with_min_size(share.saturating_sub(rng.random_range(0..3)))
            .with_max_size(share + rng.random_range(1..3));
        Instance::new(graph, rules.with_criteria(criteria)).unwrap()
    }

    #[test]
    fn the_floor_never_passes_the_optimum_and_sees_more_than_sizes() {
        let budget = Budget::default().with_threads(1);
        let mut sharper = 0;
        for seed in 0..1500 {
            let instance = random_map(&mut Pcg64Mcg::seed_from_u64(seed));
            let optimum = exhaustive(&instance, &budget).value();
            let mut incumbent = Incumbent::new(&instance, &budget, "test");
            apply_cluster_bound(&mut incumbent, &mut Meter::new(&budget)).unwrap();
            let floor = incumbent.lower_bound();
            let outcome = incumbent.finish(None);
            assert!(outcome.certificate().is_some());
            assert_eq!(certificate_holds(&instance, &outcome, optimum), Ok(()), "seed {seed}");
            let other = random_map(&mut Pcg64Mcg::seed_from_u64(!seed));
            if let Some(cost) = exhaustive(&other, &budget).value() {
                let certificate = &result_of(&instance, &outcome)["certificate"];
                assert_eq!(forgeries_fail(&other, certificate, cost), Ok(()), "seed {seed}");
            }
            let Some(optimum) = optimum else { continue };
            assert!(floor <= optimum, "seed {seed}");
            sharper += usize::from(floor > fewest_splits(&instance) as u64);
        }
        assert!(sharper >= 100, "{sharper}");
    }
}
