//! A floor on splits from the clusters that some regions can be in.
//!
//! Link the districts of a plan that share a region. Each linked set of m districts takes at least m − 1
//! splits, and covers a *cluster*: connected whole regions of a size from m·L to m·U, whose removal leaves
//! components that fit the other k − m districts.

use serde::{Deserialize, Serialize};

use crate::problem::{Problem, ceiling};
use crate::{Result, require};

/// Every set of them is looked at.
const MOST_REGIONS: usize = 10;

/// The cheapest way to share the `regions` out among clusters, but for those that are ruled out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the type describes them")]
pub struct Clusters {
    pub regions: Vec<usize>,
    pub ruled_out: Vec<NoCluster>,
}

/// No cluster of so many `districts` holds all of some regions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the type describes them")]
pub struct NoCluster {
    pub held: Vec<usize>,
    pub districts: usize,
    /// A tree in preorder. A region is followed by the case that it is in the cluster, and then by the
    /// case that it is not. `None` is a case that is plainly impossible.
    pub cases: Vec<Option<usize>>,
}

impl Clusters {
    pub(crate) fn fails(&self, problem: &Problem) -> Result<bool> {
        let mut map = problem.clone();
        map.merge(&problem.regions().0);
        let is_set = map.set_of(&self.regions)?.into_iter().filter(|&is_in| is_in).count()
            == self.regions.len();
        require(
            is_set && self.regions.len() <= MOST_REGIONS,
            "the regions repeat, or are too many",
        )?;
        for claim in &self.ruled_out {
            if !claim.holds(&map)? {
                return Ok(false);
            }
        }
        // By bit mask of the regions.
        let mut splits = vec![0_usize; 1 << self.regions.len()];
        for set in 1..splits.len() {
            let has = |held: &usize| {
                self.regions.iter().enumerate().any(|(bit, it)| it == held && set >> bit & 1 == 1)
            };
            let applies = self.ruled_out.iter().filter(|claim| claim.held.iter().all(has));
            let ruled_out: Vec<usize> = applies.map(|claim| claim.districts).collect();
            let together = (1..).take_while(|districts| ruled_out.contains(districts)).count();
            let apart = (1..set)
                .filter(|part| part & set == *part)
                .map(|part| splits[part] + splits[set ^ part]);
            splits[set] = apart.fold(together, usize::min);
        }
        Ok(splits[splits.len() - 1] as i128 > problem.max_splits[0][0])
    }
}

impl NoCluster {
    /// `map` has a vertex for each region.
    fn holds(&self, map: &Problem) -> Result<bool> {
        map.set_of(&self.held)?;
        let is_sized = (1..=MOST_REGIONS).contains(&self.held.len()) && self.districts <= map.k;
        require(is_sized, "a cluster needs some regions, and at most k districts")?;
        let to = |&held: &usize| map.lightest_paths(&[held], |region| Some(map.units[region].size));
        let paths: Vec<_> = self.held.iter().map(to).collect();
        let mut is_in = vec![None; map.units.len()];
        let mut decided = Vec::new();
        for (index, case) in self.cases.iter().enumerate() {
            if let &Some(region) = case {
                require(
                    is_in.get(region) == Some(&None),
                    "a case is about a region that is not open",
                )?;
                is_in[region] = Some(true);
                decided.push(region);
                continue;
            }
            if !self.is_impossible(map, &is_in, &paths) {
                return Ok(false);
            }
            while let Some(done) = decided.pop_if(|region| is_in[*region] == Some(false)) {
                is_in[done] = None;
            }
            let Some(&region) = decided.last() else { return Ok(index + 1 == self.cases.len()) };
            is_in[region] = Some(false);
        }
        Ok(false)
    }

    /// `paths` has, for each held region, the least size on the way to it, without its own.
    fn is_impossible(
        &self,
        map: &Problem,
        is_in: &[Option<bool>],
        paths: &[Vec<Option<i128>>],
    ) -> bool {
        let districts = self.districts as i128;
        let inside = || map.vertices().filter(|&region| is_in[region] == Some(true));
        let size: i128 = inside().map(|region| map.units[region].size).sum();
        let room = districts * map.sizes[1] - size;
        // A larger cluster has one of these.
        let mut next: Vec<usize> =
            inside().flat_map(|region| map.neighbors[region].iter().copied()).collect();
        next.extend(inside().next().is_none().then_some(self.held[0]));
        next.retain(|&region| is_in[region].is_none() && map.units[region].size <= room);
        let is_missed = |(&held, paths): (&usize, &Vec<Option<i128>>)| {
            let is_too_far =
                |&region: &usize| paths[region].is_none_or(|it| it + map.units[held].size > room);
            is_in[held] == Some(false) || is_in[held].is_none() && next.iter().all(is_too_far)
        };
        self.held.iter().zip(paths).any(is_missed)
            || next.is_empty()
                && (size < districts * map.sizes[0]
                    || !rest_fits(map, is_in, map.k as i128 - districts))
    }
}

fn rest_fits(map: &Problem, is_in: &[Option<bool>], districts: i128) -> bool {
    let is_out = |region: usize| is_in[region] != Some(true);
    let (mut fewest, mut most) = (0, 0);
    for members in map.components(|u, v| is_out(u) && is_out(v)).iter().filter(|it| is_out(it[0])) {
        let size: i128 = members.iter().map(|&region| map.units[region].size).sum();
        let needs = ceiling(size, map.sizes[1]).max(1);
        let fills = size.checked_div(map.sizes[0]).unwrap_or(map.k as i128);
        if needs > fills {
            return false;
        }
        (fewest, most) = (fewest + needs, most + fills);
    }
    (fewest..=most).contains(&districts)
}
