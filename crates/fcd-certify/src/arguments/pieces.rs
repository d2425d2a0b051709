//! A ceiling on close districts under a limit on splits.
//!
//! A *piece* is what a district has of one region, where a vertex without a region is one by itself. A plan
//! has at most P = regions + splits. Give each vertex a price π and each piece a price λ ≥ 0. A district's
//! *profit* is `one` if it is close, less the prices of its vertices and pieces. Profits add up so that
//!
//! ```text
//! one · close districts  ≤  Σ π(v) + λ·P + k · (the largest profit of any district).
//! ```
//!
//! A district keeps L and U and, if it is close, the tests. Adding multiples of what it has to spare there
//! can only raise its profit, which then falls apart by vertex: at best it has just those of its regions'
//! vertices that gain. One with more regions than any listed set has that as a further constraint.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Demand, Quota};
use crate::int::{Int, int};
use crate::{Error, Problem, Result, require};

/// With more sets of regions, finding the prices would take minutes.
const MOST_SETS: usize = 100_000;

/// The prices and multipliers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the module describes them")]
pub struct Pieces {
    /// Those with a test for being close.
    pub colors: Vec<String>,
    pub one: Int,
    pub prices: Vec<Int>,
    pub on_piece: Int,
    pub most_regions: usize,
    /// For each [set](Problem::region_sets), and then for all larger ones: the multiplier on the size of
    /// a district that is not close, that for one that is, and one for each test. One on size is on L if
    /// it is positive, and otherwise on U.
    pub multipliers: Vec<Vec<Int>>,
    /// On the regions of a larger set, if it is not close and if it is.
    pub on_regions: [Int; 2],
}

impl Problem {
    /// The vertices of each region, in the order of the first ones, and the region of each vertex.
    pub(crate) fn regions(&self) -> (Vec<Vec<usize>>, Vec<usize>) {
        let mut numbers = BTreeMap::new();
        let mut members: Vec<Vec<usize>> = Vec::new();
        let mut region_of = Vec::new();
        for (v, unit) in self.units.iter().enumerate() {
            let region = *numbers.entry(unit.regions[0].ok_or(v)).or_insert(members.len());
            members.resize(numbers.len(), Vec::new());
            members[region].push(v);
            region_of.push(region);
        }
        (members, region_of)
    }

    /// Each connected set of up to so many regions with a size of at least L, by their number and then in
    /// ascending order. `None` if there are too many.
    pub fn region_sets(&self, most_regions: usize) -> Option<Vec<Vec<usize>>> {
        let (members, region_of) = self.regions();
        let beside = |own: &Vec<usize>| {
            own.iter().flat_map(|&v| &self.neighbors[v]).map(|&w| region_of[w]).collect()
        };
        let neighbors: Vec<BTreeSet<usize>> = members.iter().map(beside).collect();
        let mut sets: Vec<Vec<usize>> = (0..members.len()).map(|region| vec![region]).collect();
        let mut largest = 0;
        for _ in 1..most_regions.min(members.len()) {
            let mut larger = BTreeSet::new();
            for set in &sets[largest..] {
                for &added in set.iter().flat_map(|&region| &neighbors[region]) {
                    if let Err(place) = set.binary_search(&added) {
                        larger.insert([&set[..place], &[added], &set[place..]].concat());
                    }
                }
                if sets.len() + larger.len() > MOST_SETS {
                    return None;
                }
            }
            largest = sets.len();
            sets.extend(larger);
        }
        let sizes: Vec<i128> = members.iter().map(|own| self.sum(own).size).collect();
        sets.retain(|set| set.iter().map(|&region| sizes[region]).sum::<i128>() >= self.sizes[0]);
        Some(sets)
    }
}

impl Pieces {
    /// No plan has more close districts. `None` on overflow.
    pub fn most_close(&self, problem: &Problem) -> Result<Option<i128>> {
        let sets = problem
            .region_sets(self.most_regions)
            .ok_or(Error("there are too many sets of regions".into()))?;
        let tests = Demand {
            quota: Quota::Close,
            election: None,
            districts: 0,
            colors: self.colors.clone(),
        }
        .tests(problem)?;
        let fits = self.prices.len() == problem.units.len()
            && self.multipliers.len() == sets.len() + 1
            && self.multipliers.iter().all(|row| row.len() == 2 + tests.len());
        require(fits, "the prices and multipliers do not fit the map")?;
        let on_tests = self.multipliers.iter().flat_map(|row| &row[2..]);
        let are_signed = on_tests
            .chain(&self.on_regions)
            .chain([&self.on_piece])
            .all(|it| it.is_at_least_zero());
        require(are_signed && self.one.is_positive(), "a multiplier is negative")?;

        let (members, _) = problem.regions();
        let mut largest = int(i128::MIN);
        for (index, row) in self.multipliers.iter().enumerate() {
            for (class, earned, on_tests) in [(0, int(0), &[][..]), (1, self.one, &row[2..])] {
                let (on_size, on_regions) = (row[class], self.on_regions[class]);
                let of_vertex = |v: usize| {
                    let spared =
                        on_tests.iter().zip(&tests).map(|(&it, test)| it * test.values[v]).sum();
                    (on_size * int(problem.units[v].size) - spared - self.prices[v]).max(int(0))
                };
                let of_piece = |region: usize| {
                    members[region].iter().map(|&v| of_vertex(v)).sum::<Int>() - self.on_piece
                };
                let gain: Int = match sets.get(index) {
                    Some(set) => set.iter().map(|&region| of_piece(region)).sum(),
                    None => {
                        let each = (0..members.len())
                            .map(|region| (of_piece(region) + on_regions).max(int(0)));
                        each.sum::<Int>() - on_regions * (int(self.most_regions) + int(1))
                    }
                };
                let limit = problem.sizes[usize::from(!on_size.is_positive())];
                largest = largest.max(earned - on_size * int(limit) + gain);
            }
        }
        let pieces = int(members.len()) + int(problem.max_splits[0][0]);
        let total = self.prices.iter().copied().sum::<Int>()
            + self.on_piece * pieces
            + largest * int(problem.k);
        Ok(total.over(self.one).0)
    }
}
