//! The Metropolis walk: boundary vertices change sides, by the change in energy.
//!
//! A sweep scans all n vertices and k districts. An offer costs about the vertex's degree and a row
//! of weights, since connectivity is judged by a bounded search nearby.

use fcd_core::Stop;
use rand::Rng as _;

use super::tracker::Tracker;
use crate::search::account::{Account, Rng};
use crate::search::energy::{Move, Term};
use crate::search::model::{Departure, NONE, Partition, WeightTable};
use crate::search::settings::annealing::{ARTICULATION_ODDS, NEARBY};

pub(crate) struct Walk<'a, E> {
    pub(crate) partition: Partition<'a>,
    pub(crate) energy: E,
    /// Districts that must not change.
    pub(super) frozen: Vec<bool>,
    /// The ends of the latest path moves. They stay until their districts have made room.
    pub(super) anchored: Vec<bool>,
    /// Scratch for a move of several vertices.
    group: Vec<usize>,
    group_weights: WeightTable,
}

/// One random number, cut up for the choices of one offer.
#[derive(Clone, Copy)]
struct Dice(u64);

impl Dice {
    /// How much energy the move may cost, in temperatures: nearly −ln of a uniform draw, since a
    /// float's bits, read as an integer, are nearly its logarithm.
    #[inline]
    fn allowance(self) -> f64 {
        const BITS_OF_2_POW_32: u32 = (127 + 32) << 23;
        let bits = (self.0 as u32 as f32 + 1.0).to_bits();
        f64::from(BITS_OF_2_POW_32 - bits) * (std::f64::consts::LN_2 / f64::from(1 << 23))
    }

    #[inline]
    fn index_below(self, count: usize) -> usize {
        (usize::from((self.0 >> 32) as u16) * count) >> 16
    }

    /// 0 half of the time, 1 a quarter of the time, and so on.
    #[inline]
    fn geometric(self) -> u32 {
        ((self.0 >> 48) as u16).leading_zeros()
    }
}

impl<'a, E: Term> Walk<'a, E> {
    pub(crate) fn new(partition: Partition<'a>, energy: E) -> Self {
        let frozen = vec![false; partition.k()];
        let group_weights = partition.level.sums(1);
        let anchored = vec![false; partition.level.len()];
        Walk { anchored, partition, energy, frozen, group: Vec::new(), group_weights }
    }

    /// Hands the steps taken so far to the cycle's account, and returns them.
    pub(super) fn charge(&mut self, account: &mut Account<'_>) -> Result<u64, Stop> {
        let steps = std::mem::take(&mut self.partition.steps);
        account.spend(steps).map(|()| steps)
    }

    /// What one district is charged for its totals.
    pub(super) fn penalty_of(&self, district: usize) -> f64 {
        self.energy.district_penalty(&self.partition, district, self.partition.totals(district), 0)
    }

    /// Offers each boundary vertex one move.
    pub(super) fn sweep(
        &mut self,
        temperature: f64,
        rng: &mut Rng,
        mut tracker: Option<&mut Tracker<'_>>,
    ) {
        let level = self.partition.level;
        self.partition.steps += (level.len() + 12 * self.partition.k() * level.width()) as u64;
        let start = rng.next_u32() as usize % level.len();
        for vertices in [start..level.len(), 0..start] {
            for v in vertices {
                if self.partition.foreign[v] == 0 {
                    continue;
                }
                let from = self.partition.district(v);
                if self.frozen[from] || self.anchored[v] {
                    continue;
                }
                let moved_to = self.offer(v, temperature, Dice(rng.next_u64()));
                if let (Some(to), Some(tracker)) = (moved_to, tracker.as_deref_mut()) {
                    tracker.observe(&mut self.partition, &self.energy, [from, to]);
                }
            }
        }
        if let Some(tracker) = tracker {
            tracker.keep_if_better(&mut self.partition, &self.energy);
        }
    }

    /// Moves `v`, whatever that costs or does to connectivity.
    pub(super) fn shift(&mut self, v: usize, to: usize) {
        let Walk { partition, energy, .. } = self;
        let from = partition.district(v);
        let weights = partition.level.weights(v);
        let forced =
            Move { vertices: &[v], from, to, weights, cut_change: partition.cut_change(v, to) };
        energy.delta(partition, &forced);
        energy.commit(partition, &forced);
        partition.shift(v, to);
    }

    /// Moves `v` if a look at `reach` arcs shows that both districts stay connected.
    pub(super) fn try_shift(&mut self, v: usize, to: usize, reach: usize) -> bool {
        let possible = self.partition.touches(v, to)
            && self.partition.departure(v, reach) == Departure::Harmless;
        if possible {
            self.shift(v, to);
        }
        possible
    }

    /// The district that `v` went to, if it moved.
    #[inline(always)]
    fn offer(&mut self, v: usize, temperature: f64, dice: Dice) -> Option<usize> {
        let partition = &mut self.partition;
        partition.steps += 5;
        if partition.articulations[v] && dice.geometric() < ARTICULATION_ODDS {
            return None;
        }
        let arcs = partition.level.arcs(v);
        let from = partition.district(v);
        let mut index = dice.index_below(arcs.len());
        // A boundary vertex has a neighbour in another district, so this ends.
        while partition.district(arcs[index].to as usize) == from {
            index = if index + 1 == arcs.len() { 0 } else { index + 1 };
        }
        let to = partition.district(arcs[index].to as usize);
        if self.frozen[to] {
            return None;
        }
        let allowance = temperature * dice.allowance();
        if partition.articulations[v] {
            // Each doubling of the reach is half as likely, so all scales get the same work.
            let reach = NEARBY << (dice.geometric() + 1 - ARTICULATION_ODDS);
            return self.offer_with_stranded(v, to, allowance, reach);
        }
        let weights = partition.level.weights(v);
        let cut_change = partition.cut_change(v, to);
        let proposal = Move { vertices: &[v], from, to, weights, cut_change };
        partition.steps += (16 + 2 * arcs.len() + 3 * partition.level.width()) as u64;
        if self.energy.delta(partition, &proposal) >= allowance {
            return None;
        }
        if partition.departure(v, NEARBY) != Departure::Harmless {
            partition.articulations[v] = true;
            return None;
        }
        self.energy.commit(partition, &proposal);
        partition.shift(v, to);
        Some(to)
    }

    /// Moves a vertex together with what hangs on it.
    #[inline(never)]
    fn offer_with_stranded(
        &mut self,
        v: usize,
        to: usize,
        allowance: f64,
        reach: usize,
    ) -> Option<usize> {
        let Walk { partition, energy, group, group_weights, anchored, .. } = self;
        let level = partition.level;
        let from = partition.district(v);
        group.clear();
        group.push(v);
        match partition.departure(v, reach) {
            Departure::Harmless => {}
            Departure::Strands => group.extend(partition.stranded()),
            Departure::Refused => return None,
        }
        if group.iter().any(|&w| anchored[w]) {
            return None;
        }
        group_weights.clear();
        for &w in group.iter() {
            group_weights.add(0, level.weights(w), 1);
        }
        // Edges within the group are not cut, before or after.
        for &w in group.iter() {
            partition.district_of[w] = NONE;
        }
        let mut cut_change = 0;
        for arc in group.iter().flat_map(|&w| level.arcs(w)) {
            let other = partition.district(arc.to as usize);
            cut_change +=
                (i64::from(other == from) - i64::from(other == to)) * i64::from(arc.weight);
        }
        for &w in group.iter() {
            partition.district_of[w] = from as u32;
        }
        partition.steps += (group.len() * (20 + level.width())) as u64;
        let proposal =
            Move { vertices: group, from, to, weights: group_weights.get(0), cut_change };
        if energy.delta(partition, &proposal) >= allowance {
            return None;
        }
        energy.commit(partition, &proposal);
        for &w in group.iter() {
            partition.shift(w, to);
        }
        Some(to)
    }
}
