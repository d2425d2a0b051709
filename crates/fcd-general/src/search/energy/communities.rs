//! The communities that are not kept.
//!
//! Their number is flat almost everywhere. So each is charged for what its largest piece lacks, on a curve
//! that is steep where little is lacking and levels off where much is. Those that are within reach are then
//! finished, and the others let go.

use super::price::Price;
use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;

use crate::search::model::{Measure, Partition, Problem};
use crate::search::settings::communities::{HALFWAY, HIGHEST_PRICE, INSET, LOWEST_PRICE, PRICE};

pub(super) struct Communities<'a> {
    problem: &'a Problem,
    /// At `community * k + district`, the size of that piece.
    pieces: Vec<i64>,
    /// At the same place, whether the district keeps the community. For each, the districts that do.
    keeps: Vec<bool>,
    keepers: Vec<usize>,
    not_kept: u64,
    /// Those that can be kept by holding a district.
    large: Vec<usize>,
    /// For each, the district with its largest piece at the last sweep, and the size that this should have.
    hosts: Vec<(usize, f64)>,
    limit: u64,
    is_goal: bool,
    price: Price,
    /// The share of its goal that a community lacks if it is charged half the price.
    halfway: f64,
}

impl<'a> Communities<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let all = &problem.communities;
        let count = all.sizes.len();
        Communities {
            problem,
            pieces: Vec::new(),
            keeps: Vec::new(),
            keepers: Vec::new(),
            not_kept: 0,
            large: (0..count).filter(|&it| all.sizes[it] > all.least_size).collect(),
            hosts: vec![(usize::MAX, 1.0); count],
            limit: 0,
            is_goal: false,
            price: Price(PRICE),
            halfway: 1.0,
        }
    }

    #[inline]
    fn charge(&self, community: usize, piece: i64) -> f64 {
        let goal = self.hosts[community].1;
        let lack = (goal - piece as f64).max(0.0);
        lack / (lack + self.halfway * goal)
    }

    /// Judges one piece anew.
    #[inline]
    fn review(&mut self, community: usize, district: usize, size: i64) {
        let place = community * self.problem.k + district;
        let keeps = self.problem.communities.keeps(community, self.pieces[place], size);
        if keeps != std::mem::replace(&mut self.keeps[place], keeps) {
            let keepers = &mut self.keepers[community];
            self.not_kept -= u64::from(*keepers == 0);
            *keepers = if keeps { *keepers + 1 } else { *keepers - 1 };
            self.not_kept += u64::from(*keepers == 0);
        }
    }

    /// Moves a vertex's size between pieces, and returns the change in the charges.
    #[inline]
    fn transfer(&mut self, memberships: &[(usize, i64)], from: usize, to: usize) -> f64 {
        let change = self.change(memberships, from, to);
        for &(community, size) in memberships {
            self.pieces[community * self.problem.k + from] -= size;
            self.pieces[community * self.problem.k + to] += size;
        }
        change
    }

    #[inline]
    fn change(&self, memberships: &[(usize, i64)], from: usize, to: usize) -> f64 {
        let mut change = 0.0;
        for &(community, size) in memberships {
            let host = self.hosts[community].0;
            if host == from || host == to {
                let piece = self.pieces[community * self.problem.k + host];
                let after = if host == to { piece + size } else { piece - size };
                change += self.charge(community, after) - self.charge(community, piece);
            }
        }
        change
    }

    fn charges(&self, pieces: &[i64]) -> f64 {
        let hosted = self.hosts.iter().enumerate().filter(|it| it.1.0 != usize::MAX);
        self.price.0
            * hosted
                .map(|(it, &(host, _))| self.charge(it, pieces[it * self.problem.k + host]))
                .sum::<f64>()
    }

    fn count_pieces(&self, partition: &Partition<'_>) -> Vec<i64> {
        let mut pieces = vec![0; self.hosts.len() * partition.k()];
        for v in 0..partition.level.len() {
            for &(community, size) in partition.level.memberships.of(v) {
                pieces[community * partition.k() + partition.district(v)] += size;
            }
        }
        pieces
    }
}

impl Term for Communities<'_> {
    fn prepare(&mut self, problem: &Problem, partition: &Partition<'_>, aim: &Aim) {
        self.limit = aim.targets[Measure::NotKept];
        self.is_goal = aim.goal == Measure::NotKept;
        self.pieces = self.count_pieces(partition);
        self.keeps = vec![false; self.pieces.len()];
        self.keepers =
            problem.communities.kept_outside.iter().map(|&kept| usize::from(kept)).collect();
        self.not_kept = self.keepers.iter().filter(|&&keepers| keepers == 0).count() as u64;
        for community in 0..self.hosts.len() {
            for (district, totals) in partition.all_totals().enumerate() {
                self.review(community, district, totals.size());
            }
        }
    }

    fn adapt(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        let all = &self.problem.communities;
        self.halfway = HALFWAY.at(conditions.progress);
        if !self.is_goal {
            self.price.follow(self.not_kept > self.limit, LOWEST_PRICE, HIGHEST_PRICE);
        }
        for (community, pieces) in self.pieces.chunks(partition.k()).enumerate() {
            let goal = |district: usize| {
                let size = partition.totals(district).size().max(all.least_size);
                let whole = all.sizes[community].min(size) as f64;
                (all.share.fraction() * whole + INSET * self.problem.level.size_step)
                    .min(whole)
                    .max(1.0)
            };
            let nearness = |district: usize| pieces[district] as f64 / goal(district);
            let host = (0..pieces.len())
                .filter(|&it| pieces[it] > 0)
                .max_by(|&a, &b| nearness(a).total_cmp(&nearness(b)));
            let host = host.filter(|_| !all.kept_outside[community]);
            self.hosts[community] = host.map_or((usize::MAX, 1.0), |host| (host, goal(host)));
        }
    }

    #[inline]
    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let Move { vertices, from, to, .. } = *proposal;
        let memberships = &partition.level.memberships;
        if let [v] = *vertices {
            return self.price.0 * self.change(memberships.of(v), from, to);
        }
        // Several vertices may be in one community, so they are moved in turn, and then back.
        let change: f64 =
            vertices.iter().map(|&v| self.transfer(memberships.of(v), from, to)).sum();
        for &v in vertices {
            self.transfer(memberships.of(v), to, from);
        }
        self.price.0 * change
    }

    #[inline]
    fn commit(&mut self, partition: &Partition<'_>, accepted: &Move<'_>) {
        let Move { vertices, from, to, weights, .. } = *accepted;
        let memberships = &partition.level.memberships;
        for &v in vertices {
            self.transfer(memberships.of(v), from, to);
        }
        for (district, change) in [(from, -weights.size()), (to, weights.size())] {
            let size = partition.totals(district).size() + change;
            for &(community, _) in vertices.iter().flat_map(|&v| memberships.of(v)) {
                self.review(community, district, size);
            }
            for index in 0..self.large.len() {
                self.review(self.large[index], district, size);
            }
        }
    }

    fn vertex_charge(&self, partition: &Partition<'_>, v: usize, district: usize) -> f64 {
        let own = partition.district(v);
        if own == district {
            0.0
        } else {
            self.price.0 * self.change(partition.level.memberships.of(v), own, district)
        }
    }

    fn plan_penalty(&self, _: &Partition<'_>) -> f64 {
        self.charges(&self.pieces)
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        self.charges(&self.count_pieces(partition))
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[Measure::NotKept] = self.not_kept;
    }

    /// No trade takes a community from the only district that keeps it.
    #[inline]
    fn tolerates(&self, partition: &Partition<'_>, v: usize, _: usize) -> bool {
        let from = partition.district(v);
        let size = partition.totals(from).size();
        partition.level.memberships.of(v).iter().all(|&(community, own)| {
            let place = community * partition.k() + from;
            !self.keeps[place]
                || self.keepers[community] > 1
                || self.problem.communities.keeps(community, self.pieces[place] - own, size)
        })
    }
}
