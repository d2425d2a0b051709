//! The rules on regions, for districts that are drawn one after another.
//!
//! A district adds a split to each region that it shares with later ones.

use fcd_core::{Instance, Regions};

use super::board::Board;
use super::set::Set;

/// A kind of region whose splits are limited.
struct LimitedKind<const WORDS: usize> {
    regions: Vec<Set<WORDS>>,
    max_splits: usize,
    max_splits_each: usize,
}

pub(super) struct RegionRules<const WORDS: usize> {
    kinds: Vec<LimitedKind<WORDS>>,
    /// The regions that no district may leave.
    within: Vec<Set<WORDS>>,
}

impl<const WORDS: usize> RegionRules<WORDS> {
    pub(super) fn new(instance: &Instance, board: &Board<WORDS>) -> Self {
        let sets = |regions: &Regions| {
            let mut sets = vec![Set::EMPTY; regions.count()];
            for (place, &v) in board.originals.iter().enumerate() {
                if let Some(region) = regions.of(v) {
                    sets[region] = sets[region] | Set::single(place);
                }
            }
            sets
        };
        let limited = instance.divisions().filter(fcd_core::Division::is_limited);
        let kinds = limited.map(|division| LimitedKind {
            regions: sets(division.regions),
            max_splits: division.max_splits.unwrap_or(usize::MAX),
            max_splits_each: division.max_splits_each.unwrap_or(usize::MAX),
        });
        let within = instance.within().map_or(Vec::new(), |(_, regions)| sets(regions));
        RegionRules { kinds: kinds.collect(), within }
    }

    /// The steps that [`admit`](Self::admit) takes.
    pub(super) fn steps(&self) -> u64 {
        let regions: usize = self.kinds.iter().map(|kind| kind.regions.len()).sum();
        ((regions + self.within.len()) * WORDS) as u64
    }

    /// The splits of each region of each kind, if a district holds `inside` and leaves `later` to
    /// others. `before` is the same for the districts before it, or empty.
    pub(super) fn splits(
        &self,
        before: &[usize],
        inside: Set<WORDS>,
        later: Set<WORDS>,
    ) -> impl Iterator<Item = usize> {
        let regions = self.kinds.iter().flat_map(|kind| &kind.regions);
        regions.enumerate().map(move |(index, &region)| {
            let is_split = !(region & inside).is_empty() && !(region & later).is_empty();
            before.get(index).unwrap_or(&0) + usize::from(is_split)
        })
    }

    /// Whether such a district keeps the rules.
    pub(super) fn admit(&self, before: &[usize], inside: Set<WORDS>, later: Set<WORDS>) -> bool {
        let mut splits = self.splits(before, inside, later);
        let keeps = |kind: &LimitedKind<WORDS>| {
            let own = splits.by_ref().take(kind.regions.len());
            let (sum, most) = own.fold((0, 0), |(sum, most), next| (sum + next, next.max(most)));
            sum <= kind.max_splits && most <= kind.max_splits_each
        };
        let touched = self.within.iter().filter(|&&region| !(region & inside).is_empty());
        touched.count() <= 1 && self.kinds.iter().all(keeps)
    }
}
