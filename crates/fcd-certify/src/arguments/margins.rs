//! Arguments on margins that rest on a fractional knapsack.

use crate::problem::{Problem, WHOLE, ceiling};
use crate::{Result, require};

impl Problem {
    /// In the district of `v`, its top colour leads every rival by more than M, whatever fills the room.
    pub(crate) fn heavy_vertex_fails(&self, v: usize) -> Result<bool> {
        self.require_vertex(v)?;
        let own = &self.units[v];
        let top = own.top();
        let stays_ahead_of = |rival: usize| {
            let offset = |w: usize| {
                if w == v { 0 } else { self.units[w].count(rival) - self.units[w].count(top) }
            };
            own.count(top) - own.count(rival) - self.most_worth(self.sizes[1] - own.size, offset)
                > self.max_margin
        };
        // With one that has no votes, in case there is no other.
        Ok((0..self.colors.len())
            .chain([usize::MAX])
            .filter(|&rival| rival != top)
            .all(stays_ahead_of))
    }

    /// Only the district of `v` can reach into the area. For each number of districts that lie wholly in
    /// it, they cannot share what is left of its top colour's lead over all others together.
    pub(crate) fn peninsula_fails(&self, v: usize, inside: &[usize]) -> Result<bool> {
        self.require_vertex(v)?;
        let is_inside = self.set_of(inside)?;
        let members: Vec<usize> = self.vertices().filter(|&w| is_inside[w]).collect();
        require(!members.is_empty() && !is_inside[v], "a peninsula has to lie beside its vertex")?;
        if members.iter().flat_map(|&u| &self.neighbors[u]).any(|&w| !is_inside[w] && w != v) {
            return Ok(false);
        }
        let whole = self.sum(&members);
        let top = whole.top();
        let lead = |w: usize| {
            if is_inside[w] { 2 * self.units[w].count(top) - self.units[w].votes() } else { 0 }
        };
        let [min, max] = self.sizes;
        let room = max - self.units[v].size;
        let fewest = ceiling(whole.size - room, max).max(0);
        let most = whole.size.checked_div(min).unwrap_or(i128::MAX).min(self.k as i128 - 1);
        Ok((fewest..=most).all(|districts| {
            let carried_out = self.most_worth(room.min(whole.size - districts * min), lead);
            2 * whole.count(top) - whole.votes() - carried_out > districts * self.max_margin
        }))
    }

    /// The colour's g adds up to 0 or less in a district that it does not win, and to −1 or less in one
    /// that another wins. Those that it may win cannot carry the rest, in counts or in percent.
    pub(crate) fn wins_fail(&self, name: &str) -> Result<bool> {
        let seats = &self.contests[self.contest(None)?].seats;
        let color = self.color(name);
        let k = self.k as i128;
        let lost: i128 =
            seats.wins.iter().filter(|&(other, _)| other != name).map(|(_, &[min, _])| min).sum();
        let won = seats.wins_of(name, self.k)[1].min(k - lost);
        let lead = self.units.iter().map(|unit| unit.lead(color)).sum::<i128>() + lost;
        let room = (won * self.sizes[1]).min(self.total_size() - (k - won) * self.sizes[0]);
        let votes = self.most_worth(room, |v| self.units[v].votes());
        Ok(lead > won * self.max_margin || WHOLE * lead > self.max_share * votes)
    }
}
