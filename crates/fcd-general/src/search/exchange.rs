//! The last votes are a subset sum: which boundary vertices of two districts must change sides so that
//! one of them is exactly right? Solved by meeting in the middle.

use fcd_core::toolkit::Limits;
use rand::seq::SliceRandom;

use super::Rng;
use super::level::add_row;
use super::partition::{Departure, Partition, admits};
use super::walk::NEARBY;

const MOST_CANDIDATES: usize = 96;
/// Each costs some moves and their undoing.
const MOST_DISCONNECTED: usize = 40;

/// Make `district` valid by trading with `partner`.
pub(super) struct Request<'a> {
    pub(super) district: usize,
    pub(super) partner: usize,
    pub(super) limits: Limits,
    /// The totals of all unsettled districts, these two included, and how many they are. What
    /// `district` leaves to the others must still be enough for them.
    pub(super) pool: &'a [i64],
    pub(super) unsettled: usize,
    /// How many subsets to list on each side.
    pub(super) subsets: usize,
}

/// A set of candidates, and what it adds to the district's lead and size.
#[derive(Clone, Copy, Default)]
struct Subset {
    lead: i64,
    size: i64,
    members: u128,
}

impl Request<'_> {
    /// Whether a district with these totals is valid and leaves a pool that can be.
    pub(super) fn is_met_by(&self, totals: &[i64]) -> bool {
        let rest = || self.pool.iter().zip(totals).map(|(pool, own)| (pool - own) as u64);
        let part = || {
            crate::parts::Part::new(
                self.unsettled,
                (self.pool[0] - totals[0]) as u64,
                rest().skip(1),
            )
        };
        admits(self.limits, totals)
            && part().district_range(self.limits).contains(&(self.unsettled - 1))
    }

    /// The district's two top colours, and the leads of the first over the second that can do.
    fn window(&self, totals: &[i64]) -> ([usize; 2], (i64, i64)) {
        let mut colors: Vec<usize> = (1..totals.len()).collect();
        colors.select_nth_unstable_by_key(1, |&color| -totals[color]);
        let (margin, pair) = (self.limits.max_margin as i64, [colors[0], colors[1]]);
        if totals.len() > 3 {
            return (pair, (-margin, margin));
        }
        let lead = self.pool[pair[0]] - self.pool[pair[1]];
        let absorbed = margin.saturating_mul(self.unsettled as i64 - 1);
        (
            pair,
            (lead.saturating_sub(absorbed).max(-margin), lead.saturating_add(absorbed).min(margin)),
        )
    }

    /// Makes the trade if one is found. `boundary` holds at least the district's boundary on both sides.
    pub(super) fn fulfil(
        &self,
        partition: &mut Partition<'_>,
        boundary: &[usize],
        rng: &mut Rng,
    ) -> bool {
        let level = partition.level;
        let before = partition.totals(self.district).to_vec();
        let candidates = self.candidates(partition, boundary, rng);
        let ([first, second], (low, high)) = self.window(&before);
        let singles: Vec<Subset> = (candidates.iter().enumerate())
            .map(|(index, &(v, sign))| {
                let row = level.row(v);
                Subset {
                    lead: sign * (row[first] - row[second]),
                    size: sign * row[0],
                    members: 1 << index,
                }
            })
            .collect();
        let (left, right) = singles.split_at(singles.len() / 2);
        let (left, mut right) =
            (smallest_subsets(left, self.subsets), smallest_subsets(right, self.subsets));
        right.sort_by_key(|subset| subset.lead);
        partition.steps += 60 * (left.len() + right.len()) as u64;

        let (min_size, max_size) = (self.limits.min_size as i64, self.limits.max_size as i64);
        let partner_size = partition.totals(self.partner)[0];
        // The partner's size may be off already, but must not get further off.
        let gains = (min_size - before[0]).max((partner_size - max_size).min(0))
            ..=(max_size - before[0]).min((partner_size - min_size).max(0));
        let (mut after, mut looks, mut disconnected) = (before.clone(), 0, 0);
        for own in &left {
            let lead = before[first] - before[second] + own.lead;
            let start = right.partition_point(|other| lead + other.lead < low);
            for other in
                right[start..].iter().take_while(|other| lead + other.lead <= high).take(64)
            {
                partition.steps += 2;
                if !gains.contains(&(own.size + other.size)) {
                    continue;
                }
                let chosen = || ones(own.members | other.members).map(|index| candidates[index]);
                after.copy_from_slice(&before);
                chosen().for_each(|(v, sign)| add_row(&mut after, level.row(v), sign));
                partition.steps += 20 * level.width as u64;
                looks += 1;
                if self.is_met_by(&after) {
                    if self.trade(partition, chosen().collect()) {
                        return true;
                    }
                    disconnected += 1;
                }
                if disconnected > MOST_DISCONNECTED || looks > 4 * self.subsets {
                    return false;
                }
            }
        }
        false
    }

    /// Vertices that could each change sides, with +1 for joining the district and −1 for leaving it.
    /// Those that lengthen the boundary least come first in each half.
    fn candidates(
        &self,
        partition: &mut Partition<'_>,
        boundary: &[usize],
        rng: &mut Rng,
    ) -> Vec<(usize, i64)> {
        let mut found = Vec::new();
        for &v in boundary {
            let (sign, to) = match partition.district_of[v] as usize {
                own if own == self.district => (-1, self.partner),
                own if own == self.partner => (1, self.district),
                _ => continue,
            };
            let arcs = partition.level.arcs(v);
            let gained = arcs
                .iter()
                .filter(|arc| partition.district_of[arc.to as usize] as usize == to)
                .count();
            let lost = arcs.len() - partition.foreign[v] as usize;
            partition.steps += 3 * arcs.len() as u64;
            if gained > 0 && partition.departure(v, NEARBY) == Departure::Harmless {
                found.push((lost as i64 - gained as i64, v, sign));
            }
        }
        partition.steps += boundary.len() as u64;
        found.shuffle(rng);
        found.sort_by_key(|&(cut_change, ..)| cut_change);
        found.truncate(MOST_CANDIDATES);
        let half =
            |first: usize| found.iter().skip(first).step_by(2).map(|&(_, v, sign)| (v, sign));
        half(1).chain(half(0)).collect()
    }

    /// Moves all the vertices, in any order that keeps both districts connected, or none.
    fn trade(&self, partition: &mut Partition<'_>, mut pending: Vec<(usize, i64)>) -> bool {
        let side = |sign: i64| if sign > 0 { self.district } else { self.partner } as u32;
        let mut done = Vec::new();
        while !pending.is_empty() {
            let before = done.len();
            done.extend(
                pending.extract_if(.., |&mut (v, sign)| {
                    partition.try_shift(v, side(sign), 4 * NEARBY)
                }),
            );
            if done.len() == before {
                done.iter().for_each(|&(v, sign)| partition.shift(v, side(-sign)));
                return false;
            }
        }
        true
    }
}

/// Up to `most` subsets, those with fewer members first.
fn smallest_subsets(singles: &[Subset], most: usize) -> Vec<Subset> {
    let mut subsets = vec![(Subset::default(), 0)];
    let mut extended = 0;
    while let Some(&(base, next)) = subsets.get(extended).filter(|_| subsets.len() < most) {
        extended += 1;
        subsets.extend(singles[next..].iter().zip(next + 1..).map(|(single, next)| {
            let members = base.members | single.members;
            (Subset { lead: base.lead + single.lead, size: base.size + single.size, members }, next)
        }));
    }
    subsets.into_iter().map(|(subset, _)| subset).collect()
}

fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}
