//! Arguments that only count, and need no hint.

use std::collections::BTreeMap;

use crate::problem::{Problem, WHOLE, ceiling};

impl Problem {
    /// The rules contradict each other, or the totals of the map. Once this is false, k is at most the
    /// number of vertices, and no limit is negative.
    pub(crate) fn totals_fail(&self) -> bool {
        let k = self.k as i128;
        let total = self.total_size();
        let sizes = || (0..self.k).map(|district| self.sizes_of(district));
        let limits = [self.max_margin, self.max_share, self.max_moved, self.max_cut_edges];
        self.k > self.units.len()
            || limits
                .into_iter()
                .chain([self.max_mean_distance, self.max_seats_off, self.max_splits[0][0]])
                .any(|limit| limit < 0)
            || sizes().any(|[min, max]| min > max)
            || self.units.iter().any(|unit| unit.size > self.sizes[1])
            || sizes().map(|[min, _]| min).sum::<i128>() > total
            || sizes().map(|[_, max]| max).sum::<i128>() < total
            || self.min_close_in_all > k * self.contests.len() as i128
            || self.min_communities > self.communities.len() as i128
            || self.majorities.iter().any(|&[districts, _]| districts > k)
            || self.contests.iter().any(|contest| contest.seats.fail(self.k))
    }

    /// Each component takes a whole number of districts, which hold its size and share its top colour's
    /// lead. The numbers add up to k, and each district beyond a component's first cuts an edge.
    pub(crate) fn components_fail(&self) -> bool {
        let components = self.components(|_, _| true);
        let [min, max] = self.sizes;
        let (mut fewest_in_all, mut most_in_all) = (0, 0);
        for members in &components {
            let whole = self.sum(members);
            let top = whole.top();
            let lead: i128 = members.iter().map(|&v| self.units[v].lead(top)).sum();
            let by_margin = if whole.margin() > self.max_margin { 2 } else { 1 };
            let fewest =
                ceiling(whole.size, max).max(ceiling(lead, self.max_margin)).max(by_margin);
            let most = whole.size.checked_div(min).unwrap_or(i128::MAX).min(members.len() as i128);
            if fewest > most
                || lead > most * self.max_margin
                || WHOLE * lead > self.max_share * whole.votes()
            {
                return true;
            }
            (fewest_in_all, most_in_all) = (fewest_in_all + fewest, most_in_all + most);
        }
        let k = self.k as i128;
        !(fewest_in_all..=most_in_all).contains(&k)
            || k - components.len() as i128 > self.max_cut_edges
    }

    /// At least 2k − n districts are single vertices.
    pub(crate) fn singletons_fail(&self) -> bool {
        let fit = self.units.iter().filter(|unit| unit.margin() <= self.max_margin).count();
        fit + self.units.len() < 2 * self.k
    }

    /// What a region has in one component needs a district for each U of its size, and at least one.
    pub(crate) fn splits_fail(&self) -> bool {
        let components = self.components(|_, _| true);
        self.max_splits.iter().enumerate().any(|(kind, &[in_all, of_each])| {
            let mut splits: BTreeMap<usize, i128> = BTreeMap::new();
            for members in &components {
                let mut sizes: BTreeMap<usize, i128> = BTreeMap::new();
                for unit in members.iter().map(|&v| &self.units[v]) {
                    if let Some(region) = unit.regions[kind] {
                        *sizes.entry(region).or_default() += unit.size;
                    }
                }
                for (region, size) in sizes {
                    *splits.entry(region).or_insert(-1) += ceiling(size, self.sizes[1]).max(1);
                }
            }
            splits.values().sum::<i128>() > in_all || splits.values().any(|&own| own > of_each)
        })
    }

    /// What may not stay has to move, and so has each district's surplus of the rest. All shortfall has
    /// to move in.
    pub(crate) fn moved_fails(&self) -> bool {
        let mut kept = vec![0; self.k];
        for (v, unit) in self.units.iter().enumerate() {
            if let Some(home) = unit.start.filter(|&home| self.allows(v, home)) {
                kept[home] += unit.size;
            }
        }
        let staying: i128 = (0..self.k).map(|at| kept[at].min(self.sizes_of(at)[1])).sum();
        let shortfall: i128 = (0..self.k).map(|at| (self.sizes_of(at)[0] - kept[at]).max(0)).sum();
        shortfall.max(self.total_size() - staying) > self.max_moved
    }
}
