//! Brings a district to its size by the trade that the vertices' own charges like best. It serves where
//! those are the goal, since any trade that merely fits would move people for nothing.
//!
//! A knapsack over the size gained, in O(c s) time for c candidates and s partial sums.

use std::ops::RangeInclusive;

use super::metropolis::Walk;
use super::subset_sum::{Candidate, Request, ones, trade};
use crate::search::account::Rng;
use crate::search::energy::Term;
use crate::search::settings::placement::{DETOUR, MOST_SUMS, TRADE_TRIES};

/// A set of candidates, with what it adds to the district's size and to the charges.
#[derive(Clone, Copy)]
struct Offer {
    gain: i64,
    charge: f64,
    members: u128,
}

impl Request<'_> {
    /// Makes the trade if one is found. Whatever that leaves the partner off by is passed on.
    pub(super) fn fulfil_cheaply<E: Term>(
        &self,
        walk: &mut Walk<'_, E>,
        boundary: &[usize],
        rng: &mut Rng,
    ) -> bool {
        let level = walk.partition.level;
        let size = walk.partition.totals(self.district).size();
        let (min, max) = self.others.sizes_beside(self.requirement, self.pooled.size());
        let mut candidates = self.candidates(walk, boundary, |other| other == self.partner, rng);
        for _ in 0..TRADE_TRIES {
            let single = |(index, each): (usize, &Candidate)| {
                let charge =
                    |district| walk.energy.vertex_charge(&walk.partition, each.vertex, district);
                let gain = self.sign(each) * level.size(each.vertex);
                Offer { gain, charge: charge(each.to) - charge(each.from), members: 1 << index }
            };
            let mut singles: Vec<Offer> = candidates.iter().enumerate().map(single).collect();
            singles.retain(|single| single.gain != 0);
            let detour = (DETOUR * level.size_step) as i64;
            let best =
                cheapest(&singles, min - size..=max - size, detour, &mut walk.partition.steps);
            let Some(best) = best else { return false };
            let chosen: Vec<Candidate> =
                ones(best.members).map(|index| candidates[index]).collect();
            let mut after = level.sums(1);
            after.add(0, walk.partition.totals(self.district), 1);
            for each in &chosen {
                after.add(0, level.weights(each.vertex), self.sign(each));
            }
            if !self.is_met_by(after.get(0), &mut level.sums(1)) {
                return false;
            }
            let Err(stuck) = trade(walk, chosen) else { return true };
            candidates.retain(|each| each.vertex != stuck);
        }
        false
    }
}

fn cheapest(
    singles: &[Offer],
    gains: RangeInclusive<i64>,
    detour: i64,
    steps: &mut u64,
) -> Option<Offer> {
    let nearest = 0.max(*gains.start()).min(*gains.end());
    let (low, high) = (nearest.min(0) - detour, nearest.max(0) + detour);
    let width = (high - low) / MOST_SUMS + 1;
    let class_of =
        |gain: i64| (low..=high).contains(&gain).then(|| ((gain - low) / width) as usize);
    // Within a class, a sum that fits goes before a cheaper one that does not.
    let rank = |offer: &Offer| (!gains.contains(&offer.gain), offer.charge);
    let mut best: Vec<Option<Offer>> = vec![None; class_of(high)? + 1];
    best[class_of(0)?] = Some(Offer { gain: 0, charge: 0.0, members: 0 });
    let mut known = Vec::new();
    for single in singles {
        known.clear();
        known.extend(best.iter().flatten().copied());
        *steps += (best.len() + 6 * known.len()) as u64;
        for offer in &known {
            let offer = Offer {
                gain: offer.gain + single.gain,
                charge: offer.charge + single.charge,
                members: offer.members | single.members,
            };
            if let Some(slot) = class_of(offer.gain).map(|class| &mut best[class])
                && slot.is_none_or(|kept| rank(&offer) < rank(&kept))
            {
                *slot = Some(offer);
            }
        }
    }
    let fitting = best.into_iter().flatten().filter(|offer| gains.contains(&offer.gain));
    fitting.min_by(|a, b| a.charge.total_cmp(&b.charge))
}
