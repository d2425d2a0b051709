//! Proposition 4: a core that stays in one district, with unit leaves that may stand alone.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. With C colours the range takes O(C) time,
//! and a choice of leaves bisects on a level at O(C) a step.

use std::ops::RangeInclusive;

use crate::toolkit::Limits;

/// A non-empty connected core and its pendant unit leaves. Both slices are indexed by colour and
/// have the same length. Each leaf stays with the core or is released as a district of its own.
#[derive(Clone, Copy, Debug)]
pub struct Pendants<'a> {
    core_size: u64,
    core: &'a [u64],
    leaves: &'a [u64],
}

/// What fairness forces: (colour, number of leaves) that must go, and that must stay.
struct Forced {
    go: (usize, u64),
    stay: (usize, u64),
}

impl<'a> Pendants<'a> {
    /// A core of this size and these counts, with this many leaves of each colour.
    #[inline]
    pub fn new(core_size: u64, core: &'a [u64], leaves: &'a [u64]) -> Self {
        Pendants { core_size, core, leaves }
    }

    /// The numbers of leaves that can be released, in time linear in the colours.
    #[inline]
    pub fn releasable(&self, limits: Limits) -> Option<RangeInclusive<usize>> {
        let leaves: u64 = self.leaves.iter().sum();
        let size = self.core_size + leaves;
        if !limits.admits(1, [1]) {
            let counts = (0..self.core.len()).map(|color| self.all(color));
            return limits.admits(size, counts).then_some(0..=0);
        }
        let forced = self.forced(limits.max_margin)?;
        let fewest = forced.go.1.max(size.saturating_sub(limits.max_size));
        let most = (leaves - forced.stay.1).min(size.checked_sub(limits.min_size)?);
        (fewest <= most).then_some(fewest as usize..=most as usize)
    }

    /// How many leaves of each colour to release, for a `total` that is [releasable](Self::releasable).
    pub fn release(&self, total: usize, limits: Limits) -> Vec<u64> {
        let colors = 0..self.core.len();
        let Some(Forced { go, stay }) = self.forced(limits.max_margin).filter(|_| total > 0) else {
            return vec![0; colors.len()];
        };
        // Always releasing a most frequent colour lowers all colours to a common level.
        let released_at = |level: u64, color: usize| {
            let most = self.leaves[color] - if color == stay.0 { stay.1 } else { 0 };
            let least = if color == go.0 { go.1 } else { 0 };
            self.all(color).saturating_sub(level).min(most).max(least)
        };
        let (mut low, mut high) = (0, colors.clone().map(|c| self.all(c)).max().unwrap_or(0));
        while low < high {
            let level = low.midpoint(high);
            if colors.clone().map(|c| released_at(level, c)).sum::<u64>() <= total as u64 {
                high = level;
            } else {
                low = level + 1;
            }
        }
        let mut released: Vec<u64> = colors.clone().map(|c| released_at(low, c)).collect();
        let missing = (total as u64).saturating_sub(released.iter().sum()) as usize;
        let lowerable = |&c: &usize| released_at(low.saturating_sub(1), c) > released_at(low, c);
        for color in colors.filter(lowerable).take(missing) {
            released[color] += 1;
        }
        released
    }

    fn all(&self, color: usize) -> u64 {
        self.core[color] + self.leaves[color]
    }

    #[inline]
    fn forced(&self, max_margin: u64) -> Option<Forced> {
        let mut top = 0;
        let mut first = 0;
        let mut second = 0;
        let mut core_top = 0;
        for color in 0..self.core.len() {
            let count = self.all(color);
            if count > first {
                (top, first, second) = (color, count, first);
            } else {
                second = second.max(count);
            }
            if self.core[color] > self.core[core_top] {
                core_top = color;
            }
        }
        let core = |color: usize| self.core.get(color).copied().unwrap_or(0);
        if core(top) > second + max_margin {
            return None;
        }
        let go = (top, (first - second).saturating_sub(max_margin));
        let needed = core(core_top).saturating_sub(max_margin);
        let rival = (0..self.core.len())
            .filter(|&color| color != core_top && self.all(color) >= needed)
            .max_by_key(|&color| self.core[color]);
        let stay = rival.map_or((0, 0), |color| (color, needed.saturating_sub(self.core[color])));
        Some(Forced { go, stay })
    }
}
