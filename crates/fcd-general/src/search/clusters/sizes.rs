//! Which sizes make whole numbers of districts.

use std::ops::RangeInclusive;

use crate::search::model::Problem;

/// A district's smallest and largest size. The largest is not 0.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    min: i64,
    max: i64,
}

impl Sizes {
    /// Those of the average district.
    pub(super) fn new(problem: &Problem) -> Sizes {
        let mean = |limit: fn(&(i64, i64)) -> i64| {
            let sum: i128 = problem.sizes.iter().map(|sizes| i128::from(limit(sizes))).sum();
            (sum / problem.k as i128) as i64
        };
        Sizes { min: mean(|sizes| sizes.0), max: mean(|sizes| sizes.1).max(1) }
    }

    pub(super) fn max(self) -> i64 {
        self.max
    }

    /// How many of the `districts` a `part` of the `total` size can take, if the rest takes the others.
    pub(super) fn share(self, part: i64, total: i64, districts: usize) -> Option<usize> {
        // Most parts are too small, which takes no division to tell.
        if part < self.min {
            return None;
        }
        let fewest = |size: i64| ((size + self.max - 1) / self.max).max(1);
        let most = |size: i64| size.checked_div(self.min).unwrap_or(i64::MAX);
        let districts = districts as i64;
        let rest = total - part;
        let share = fewest(part).max(districts.saturating_sub(most(rest)));
        (share <= most(part) && share <= districts - fewest(rest)).then_some(share as usize)
    }

    /// The sizes of a part that can take this `share`.
    pub(super) fn of_part(self, share: usize, total: i64, districts: usize) -> RangeInclusive<i64> {
        let times = |count: usize| [self.min, self.max].map(|it| it.saturating_mul(count as i64));
        let (own, rest) = (times(share), times(districts - share));
        own[0].max(total - rest[1])..=own[1].min(total - rest[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_found_exactly_if_there_is_one() {
        for (min, max) in [(0, 3), (1, 1), (2, 5), (4, 5)] {
            let sizes = Sizes { min, max };
            let fits =
                |size, count: usize| (min * count as i64..=max * count as i64).contains(&size);
            for (total, districts) in (0..25).flat_map(|total| (1..6).map(move |k| (total, k))) {
                for part in 0..=total {
                    let suits = |share| fits(part, share) && fits(total - part, districts - share);
                    let first = (1..districts).find(|&share| suits(share));
                    assert_eq!(sizes.share(part, total, districts), first);
                    for share in 1..districts {
                        let range = sizes.of_part(share, total, districts);
                        assert_eq!(range.contains(&part), suits(share));
                    }
                }
            }
        }
    }
}
