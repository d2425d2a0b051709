//! Connected, non-empty districts under single-vertex moves. Any rule may be broken.

use super::connectivity::{Departure, Flood, are_linked};
use super::level::{Level, MASKED_DEGREE};
use super::weights::{WeightTable, Weights};

pub(crate) struct Partition<'a> {
    pub(crate) level: &'a Level,
    pub(crate) district_of: Vec<u32>,
    /// For each vertex, its neighbours in other districts.
    pub(crate) foreign: Vec<u32>,
    /// Vertices found to hold their district together, until a neighbour moves.
    pub(crate) articulations: Vec<bool>,
    totals: WeightTable,
    k: usize,
    pub(crate) cut: i64,
    /// Work done since it was last taken.
    pub(crate) steps: u64,
    flood: Flood,
}

impl<'a> Partition<'a> {
    pub(crate) fn new(level: &'a Level, district_of: Vec<u32>, k: usize) -> Partition<'a> {
        let mut totals = level.sums(k);
        let mut foreign = vec![0; level.len()];
        let mut cut_arcs = 0;
        for v in 0..level.len() {
            totals.add(district_of[v] as usize, level.weights(v), 1);
            for arc in level.arcs(v) {
                if district_of[arc.to as usize] != district_of[v] {
                    foreign[v] += 1;
                    cut_arcs += i64::from(arc.weight);
                }
            }
        }
        Partition {
            level,
            district_of,
            foreign,
            articulations: vec![false; level.len()],
            totals,
            k,
            cut: cut_arcs / 2,
            steps: 4 * (level.len() + level.arc_count()) as u64,
            flood: Flood::new(level),
        }
    }

    #[inline]
    pub(crate) fn k(&self) -> usize {
        self.k
    }

    #[inline]
    pub(crate) fn district(&self, v: usize) -> usize {
        self.district_of[v] as usize
    }

    #[inline]
    pub(crate) fn totals(&self, district: usize) -> Weights<'_> {
        self.totals.get(district)
    }

    pub(crate) fn all_totals(&self) -> impl Iterator<Item = Weights<'_>> {
        (0..self.k).map(|district| self.totals(district))
    }

    pub(crate) fn touches(&self, v: usize, district: usize) -> bool {
        self.level.neighbors(v).any(|w| self.district(w) == district)
    }

    /// The change in the cut if `v` alone went to `to`.
    #[inline]
    pub(crate) fn cut_change(&self, v: usize, to: usize) -> i64 {
        let from = self.district(v);
        let change = |other: usize| i64::from(other == from) - i64::from(other == to);
        let arcs = self.level.arcs(v).iter();
        arcs.map(|arc| change(self.district(arc.to as usize)) * i64::from(arc.weight)).sum()
    }

    /// Moves `v`, whatever that does to connectivity.
    #[inline]
    pub(crate) fn shift(&mut self, v: usize, to: usize) {
        let level = self.level;
        let from = self.district(v);
        self.district_of[v] = to as u32;
        self.totals.add(from, level.weights(v), -1);
        self.totals.add(to, level.weights(v), 1);
        let mut change = 0;
        for arc in level.arcs(v) {
            let w = arc.to as usize;
            let parted = i32::from(self.district(w) == from) - i32::from(self.district(w) == to);
            self.foreign[w] = self.foreign[w].wrapping_add_signed(parted);
            self.articulations[w] = false;
            self.cut += i64::from(parted) * i64::from(arc.weight);
            change += parted;
        }
        self.foreign[v] = self.foreign[v].wrapping_add_signed(change);
        self.articulations[v] = false;
        self.steps += 10 + 3 * level.arcs(v).len() as u64;
    }

    /// Judges `v`'s leaving by looking at no more than about `reach` arcs.
    #[inline]
    pub(crate) fn departure(&mut self, v: usize, reach: usize) -> Departure {
        let arcs = self.level.arcs(v);
        match arcs.len() - self.foreign[v] as usize {
            0 => return Departure::Refused,
            1 => return Departure::Harmless,
            _ => {}
        }
        if arcs.len() <= MASKED_DEGREE {
            let is_own = |index: usize| self.district(arcs[index].to as usize) == self.district(v);
            let own = (0..arcs.len()).fold(0, |own, index| own | u32::from(is_own(index)) << index);
            self.steps += 15;
            if are_linked(arcs, own) {
                return Departure::Harmless;
            }
        }
        self.flood.run(self.level, &self.district_of, v, reach, &mut self.steps)
    }

    /// After [`Departure::Strands`]: the vertices cut off.
    pub(crate) fn stranded(&mut self) -> impl Iterator<Item = usize> + '_ {
        self.flood.stranded()
    }
}

#[cfg(test)]
mod tests {
    use fcd_core::Budget;
    use fcd_core::toolkit::Meter;
    use fcd_generate::{Family, Recipe};
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// The connected pieces that the district of `v` would fall into without it.
    fn pieces_without(partition: &Partition<'_>, v: usize) -> Vec<Vec<usize>> {
        let level = partition.level;
        let mut seen = vec![false; partition.level.len()];
        let stays = |w: usize| w != v && partition.district(w) == partition.district(v);
        let pieces = level.neighbors(v).map(|w| level.reach(w, &mut seen, stays));
        pieces.filter(|piece| !piece.is_empty()).collect()
    }

    #[test]
    fn departures_and_totals_agree_with_a_look_from_scratch() {
        let mut verdicts = Vec::new();
        for (seed, family) in [Family::Grid, Family::NearTree, Family::Hubs].into_iter().enumerate()
        {
            let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(seed as u64);
            let graph = Recipe::new(family, 81).graph().unwrap();
            let level =
                Level::new(&graph, &[], Vec::new(), None, &mut Meter::new(&Budget::default()))
                    .unwrap();
            let mut partition = Partition::new(&level, vec![0; level.len()], 2);
            for _ in 0..3000 {
                let v = rng.random_range(0..level.len());
                let mut pieces = pieces_without(&partition, v);
                let near = partition.departure(v, 8);
                let verdict = partition.departure(v, usize::MAX);
                assert!(near == verdict || near == Departure::Refused);
                match verdict {
                    Departure::Refused => assert!(pieces.is_empty()),
                    Departure::Harmless => assert_eq!(pieces.len(), 1),
                    Departure::Strands => {
                        let stranded: Vec<usize> = partition.stranded().collect();
                        let whole: usize = pieces.iter().map(Vec::len).sum();
                        pieces.retain(|piece| piece.iter().all(|w| !stranded.contains(w)));
                        assert!(pieces.len() == 1 && pieces[0].len() + stranded.len() == whole);
                    }
                }
                verdicts.push(verdict);
                if verdict == Departure::Harmless {
                    partition.shift(v, 1 - partition.district(v));
                }
            }
            let fresh = Partition::new(&level, partition.district_of.clone(), 2);
            assert_eq!(
                (fresh.cut, fresh.foreign, fresh.totals),
                (partition.cut, partition.foreign, partition.totals)
            );
        }
        let kinds = [Departure::Refused, Departure::Harmless, Departure::Strands];
        assert!(kinds.iter().all(|kind| verdicts.contains(kind)));
    }
}
