//! Arguments on where vertices may go: by locks, by lists of allowed districts, and by sites.

use crate::int::{Int, int};
use crate::problem::{Problem, ceiling};
use crate::{Result, require};

impl Problem {
    /// A vertex with only one district is *pinned* to it. A district holds only allowed vertices, and only
    /// those that a path of such, of no more than its largest size, joins to its first pin. So it may miss
    /// a pin or its smallest size, or a vertex may be out of every district's reach.
    pub(crate) fn reach_fails(&self) -> bool {
        let mut pins = vec![Vec::new(); self.k];
        for v in self.vertices() {
            let mut allowed = (0..self.k).filter(|&district| self.allows(v, district));
            match (allowed.next(), allowed.next()) {
                (None, _) => return true,
                (Some(only), None) => pins[only].push(v),
                _ => {}
            }
        }
        let mut is_reached = vec![false; self.units.len()];
        for (district, pins) in pins.iter().enumerate() {
            let [min, max] = self.sizes_of(district);
            let size_if_allowed = |v: usize| self.allows(v, district).then(|| self.units[v].size);
            let reach: Vec<usize> = match pins.first() {
                None => self.vertices().filter(|&v| self.allows(v, district)).collect(),
                Some(&first) => {
                    let lengths = self.lightest_paths(&[first], size_if_allowed);
                    let fits = |length: i128| length + self.units[first].size <= max;
                    self.vertices().filter(|&v| lengths[v].is_some_and(fits)).collect()
                }
            };

            let misses_pin = pins.iter().any(|pin| reach.binary_search(pin).is_err());
            if reach.is_empty()
                || self.size_of(&reach) < min
                || self.size_of(pins) > max
                || misses_pin
            {
                return true;
            }
            for v in reach {
                is_reached[v] = true;
            }
        }
        is_reached.contains(&false)
    }

    /// Some districts cannot hold the vertices that may go nowhere else, or be filled by all that may come.
    pub(crate) fn capacity_fails(&self, districts: &[usize]) -> Result<bool> {
        require(
            districts.iter().all(|&it| it < self.k),
            "the certificate names a district that is not there",
        )?;
        let (listed, others): (Vec<usize>, Vec<usize>) =
            (0..self.k).partition(|it| districts.contains(it));
        let size_allowed_in = |some: &[usize]| -> i128 {
            let allowed =
                self.vertices().filter(|&v| some.iter().any(|&district| self.allows(v, district)));
            allowed.map(|v| self.units[v].size).sum()
        };
        let [min, max] =
            [0, 1].map(|end| listed.iter().map(|&it| self.sizes_of(it)[end]).sum::<i128>());
        Ok(self.total_size() - size_allowed_in(&others) > max || size_allowed_in(&listed) < min)
    }

    /// A floor on the mean distance in millionths, from a price for each district. A plan pays each vertex's
    /// size times distance plus price, and so at least the least of those. Of that, at most price times
    /// largest size, or for a negative price smallest size, is not distance.
    pub(crate) fn least_distance(&self, prices: &[Int]) -> Result<Option<i128>> {
        require(prices.len() == self.k, "the certificate needs a price for each district")?;
        let paid = |v: usize| {
            let allowed = (0..self.k).filter(|&district| self.allows(v, district));
            let least = allowed
                .map(|it| int(self.distance(v, it).unwrap_or(0)) + prices[it])
                .reduce(Int::min);
            int(self.units[v].size) * least.unwrap_or(int(0))
        };
        let refund =
            |it: usize| prices[it] * int(self.sizes_of(it)[usize::from(prices[it].is_positive())]);
        let sum = self.vertices().map(paid).sum::<Int>() - (0..self.k).map(refund).sum();
        Ok(sum.0.map(|sum| ceiling(sum.max(0), self.total_size())))
    }
}
