//! The last votes are a subset sum: which vertices on a district's boundary must change sides so that
//! it is exactly right? Solved by meeting in the middle.
//!
//! With s subsets listed on each side, that takes O(s log s) time and O(s) space.

use rand::seq::SliceRandom;

use super::metropolis::Walk;
use super::requirement::{Pool, Requirement};
use crate::search::account::Rng;
use crate::search::energy::Term;
use crate::search::model::{Departure, Problem, WeightTable, Weights};
use crate::search::settings::annealing::NEARBY;
use crate::search::settings::rebalancing::{
    CHECKS_PER_SUBSET, ENOUGH_CANDIDATES, MOST_CANDIDATES, MOST_DISCONNECTED, MOST_PARTNERS,
    TRADE_REACH,
};

/// Make `district` meet its requirement by trading with `partner`.
pub(super) struct Request<'a> {
    pub(super) problem: &'a Problem,
    pub(super) district: usize,
    pub(super) partner: usize,
    pub(super) requirement: &'a Requirement,
    /// The other unsettled districts, the partner included. What `district` leaves them must suffice.
    pub(super) others: Pool,
    /// The totals of `district` and those others.
    pub(super) pooled: Weights<'a>,
    /// How many subsets to list on each side.
    pub(super) subsets: usize,
}

/// A vertex that could join the district or leave it.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) vertex: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

/// A set of candidates, and what it adds to the district's key and size.
#[derive(Clone, Copy, Default)]
struct Subset {
    key: f64,
    size: i64,
    members: u128,
}

/// What subsets are sorted by: one colour's lead over another, less a share of the votes.
struct Key {
    colors: [usize; 2],
    slope: f64,
    /// The keys that can do. It only steers: each trade is checked in integers.
    window: (f64, f64),
}

impl Key {
    fn of(&self, weights: Weights<'_>) -> f64 {
        let lead = weights.counts()[self.colors[0]] - weights.counts()[self.colors[1]];
        lead as f64 - self.slope * weights.votes() as f64
    }
}

impl Request<'_> {
    /// Whether a district with these totals is valid and leaves a pool that can be. `rest` is scratch.
    pub(super) fn is_met_by(&self, totals: Weights<'_>, rest: &mut WeightTable) -> bool {
        self.requirement.is_met_by(totals) && {
            rest.clear();
            rest.add(0, self.pooled, 1);
            rest.add(0, totals, -1);
            self.others.can_hold(rest.get(0))
        }
    }

    fn key(&self, totals: Weights<'_>) -> Key {
        /// Allows for the rounding of keys with a slope.
        const TOLERANCE: f64 = 1e-6;
        let Requirement { margin, share, .. } = *self.requirement;
        let relative_width = share.fraction() * totals.votes() as f64;
        let by_share = share != fcd_core::Percent::WHOLE && relative_width < margin as f64;
        let (slope, window) = if by_share {
            (share.fraction(), (-2.0 * relative_width, TOLERANCE))
        } else {
            (0.0, (-(margin as f64), margin as f64))
        };
        let mut key = Key { colors: totals.top_two(), slope, window };
        // With two colours, leads add up: the others can absorb only so much of the pool's.
        if totals.counts().len() == 2 && by_share && self.others.share == share {
            key.window.0 = key.window.0.max(key.of(self.pooled) - TOLERANCE);
        } else if totals.counts().len() == 2 && !by_share {
            let lead = key.of(self.pooled);
            let absorbed = self.others.margin as f64 * self.others.districts as f64;
            key.window = (window.0.max(lead - absorbed), window.1.min(lead + absorbed));
        }
        key
    }

    /// Makes the trade if one is found. `boundary` holds both sides of the district's free boundary.
    pub(super) fn fulfil<E: Term>(
        &self,
        walk: &mut Walk<'_, E>,
        boundary: &[usize],
        rng: &mut Rng,
    ) -> bool {
        let level = walk.partition.level;
        let mut before = level.sums(1);
        before.add(0, walk.partition.totals(self.district), 1);
        let mut candidates = self.candidates(walk, boundary, |other| other == self.partner, rng);
        let mut gains =
            self.size_gains(before.get(0).size(), walk.partition.totals(self.partner).size());
        if candidates.len() < ENOUGH_CANDIDATES && self.others.districts > 1 {
            candidates = self.candidates(walk, boundary, |_| true, rng);
            let sizes = self.requirement.sizes;
            let size = before.get(0).size();
            gains = sizes.0 - size..=sizes.1 - size;
        }
        let key = self.key(before.get(0));
        let single = |(index, candidate): (usize, &Candidate)| Subset {
            key: self.sign(candidate) as f64 * key.of(level.weights(candidate.vertex)),
            size: self.sign(candidate) * level.size(candidate.vertex),
            members: 1 << index,
        };
        let singles: Vec<Subset> = candidates.iter().enumerate().map(single).collect();
        let (left, right) = singles.split_at(singles.len() / 2);
        let (left, mut right) =
            (smallest_subsets(left, self.subsets), smallest_subsets(right, self.subsets));
        right.sort_by(|a, b| a.key.total_cmp(&b.key));
        walk.partition.steps += 60 * (left.len() + right.len()) as u64;

        let mut after = level.sums(1);
        let mut rest = level.sums(1);
        let mut checks = 0;
        let mut disconnected = 0;
        for own in &left {
            let reached = key.of(before.get(0)) + own.key;
            let start = right.partition_point(|other| reached + other.key < key.window.0);
            let partners =
                right[start..].iter().take_while(|other| reached + other.key <= key.window.1);
            for other in partners.take(MOST_PARTNERS) {
                walk.partition.steps += 2;
                if !gains.contains(&(own.size + other.size)) {
                    continue;
                }
                let chosen = || ones(own.members | other.members).map(|index| candidates[index]);
                after.clone_from(&before);
                for each in chosen() {
                    after.add(0, level.weights(each.vertex), self.sign(&each));
                }
                walk.partition.steps += 20 * level.width() as u64;
                checks += 1;
                if self.is_met_by(after.get(0), &mut rest) {
                    if trade(walk, chosen().collect()).is_ok() {
                        return true;
                    }
                    disconnected += 1;
                }
                if disconnected > MOST_DISCONNECTED || checks > CHECKS_PER_SUBSET * self.subsets {
                    return false;
                }
            }
        }
        false
    }

    /// What the district may gain. The partner's size may be off already, but must not get further off.
    fn size_gains(&self, size: i64, partner_size: i64) -> std::ops::RangeInclusive<i64> {
        let (own, partner) = (self.requirement.sizes, self.problem.sizes[self.partner]);
        (own.0 - size).max((partner_size - partner.1).min(0))
            ..=(own.1 - size).min((partner_size - partner.0).max(0))
    }

    /// +1 for joining the district, and −1 for leaving it.
    pub(super) fn sign(&self, candidate: &Candidate) -> i64 {
        if candidate.to == self.district { 1 } else { -1 }
    }

    /// Vertices that could each change sides with a free district that `trades`. Those that lengthen
    /// the boundary least come first in each half.
    pub(super) fn candidates<E: Term>(
        &self,
        walk: &mut Walk<'_, E>,
        boundary: &[usize],
        trades: impl Fn(usize) -> bool,
        rng: &mut Rng,
    ) -> Vec<Candidate> {
        let Walk { partition, energy, frozen, .. } = walk;
        let is_open = |other: usize| other != self.district && !frozen[other] && trades(other);
        let mut found = Vec::new();
        for &vertex in boundary {
            let from = partition.district(vertex);
            let mut around = partition.level.neighbors(vertex).map(|w| partition.district(w));
            let to = if from == self.district {
                around.find(|&other| is_open(other))
            } else {
                around.find(|&other| other == self.district && is_open(from))
            };
            drop(around);
            partition.steps += 1 + 3 * partition.level.arcs(vertex).len() as u64;
            if let Some(to) = to.filter(|&to| energy.tolerates(partition, vertex, to))
                && partition.departure(vertex, NEARBY) == Departure::Harmless
            {
                found.push((partition.cut_change(vertex, to), Candidate { vertex, from, to }));
            }
        }
        found.shuffle(rng);
        found.sort_by_key(|&(cut_change, _)| cut_change);
        found.truncate(MOST_CANDIDATES);
        let half =
            |first: usize| found.iter().skip(first).step_by(2).map(|&(_, candidate)| candidate);
        half(1).chain(half(0)).collect()
    }
}

/// Moves all the vertices, in any order that keeps the districts connected, or none. The error is one
/// that could not move.
pub(super) fn trade<E: Term>(
    walk: &mut Walk<'_, E>,
    mut pending: Vec<Candidate>,
) -> Result<(), usize> {
    let mut done = Vec::new();
    while !pending.is_empty() {
        let before = done.len();
        done.extend(
            pending.extract_if(.., |each| walk.try_shift(each.vertex, each.to, TRADE_REACH)),
        );
        if done.len() == before {
            for each in &done {
                walk.shift(each.vertex, each.from);
            }
            return Err(pending[0].vertex);
        }
    }
    Ok(())
}

/// Up to `most` subsets, those with fewer members first.
fn smallest_subsets(singles: &[Subset], most: usize) -> Vec<Subset> {
    let mut subsets = vec![(Subset::default(), 0)];
    let mut extended = 0;
    while let Some(&(base, next)) = subsets.get(extended).filter(|_| subsets.len() < most) {
        extended += 1;
        subsets.extend(singles[next..].iter().zip(next + 1..).map(|(single, next)| {
            let members = base.members | single.members;
            (Subset { key: base.key + single.key, size: base.size + single.size, members }, next)
        }));
    }
    subsets.into_iter().map(|(subset, _)| subset).collect()
}

pub(super) fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}
