//! Arguments on sets of vertices: those that stay together, and communities.

use crate::problem::{Problem, WHOLE, ceiling};
use crate::{Error, Result, require};

impl Problem {
    /// The set is larger than U, or no path of at most that size joins its first vertex to another.
    pub fn together_fails(&self, set: usize) -> Result<bool> {
        let members = self
            .together
            .get(set)
            .ok_or(Error("the certificate names a set that is no rule".into()))?;
        let lengths = self.lightest_paths(&members[..1], |v| Some(self.units[v].size));
        let room = self.sizes[1] - self.units[members[0]].size;
        Ok(self.size_of(members) > self.sizes[1]
            || members.iter().any(|&v| lengths[v].is_none_or(|it| it > room)))
    }

    /// No community is in two of the conflicts, and each conflict loses one.
    pub(crate) fn communities_fail(&self, conflicts: &[Vec<usize>]) -> Result<bool> {
        let mut is_used = vec![false; self.communities.len()];
        for &community in conflicts.iter().flatten() {
            let is_new = is_used.get_mut(community).is_some_and(|it| !std::mem::replace(it, true));
            require(is_new, "the certificate names a community twice, or one that is not there")?;
        }
        let left = self.communities.len() as i128 - conflicts.len() as i128;
        Ok(left < self.min_communities && conflicts.iter().all(|it| self.cannot_keep(it)))
    }

    /// Whether it can be seen that no plan keeps this one community, or both of these two.
    ///
    /// Either way of keeping one takes a piece of some size: s times its own, or s·L. Pieces in two districts
    /// have to fit the communities' union. Pieces in one overlap by at most what the communities share, and the
    /// rest has to fit U, or (1 − s)·U if it is outside a community that holds the district.
    pub fn cannot_keep(&self, communities: &[usize]) -> bool {
        match *communities {
            [only] => self.ways_to_keep(only).is_empty(),
            [first, second] => {
                let [a, b] = [first, second].map(|it| &self.communities[it]);
                let shared: Vec<usize> =
                    a.iter().copied().filter(|v| b.binary_search(v).is_ok()).collect();
                let shared = self.size_of(&shared);
                let union = self.size_of(a) + self.size_of(b) - shared;
                let fit = |[piece, room]: [i128; 2], [other, other_room]: [i128; 2]| {
                    piece + other <= union
                        || piece + other - shared <= self.sizes[1]
                            && other - shared <= room
                            && piece - shared <= other_room
                };
                let others = self.ways_to_keep(second);
                !self
                    .ways_to_keep(first)
                    .into_iter()
                    .any(|way| others.iter().any(|&other| fit(way, other)))
            }
            _ => false,
        }
    }

    /// Each with the least piece, and the most that its district can have outside the community.
    fn ways_to_keep(&self, community: usize) -> Vec<[i128; 2]> {
        let [min, max] = self.sizes;
        let size = self.size_of(&self.communities[community]);
        let piece = |whole: i128| ceiling(self.keep_share * whole, WHOLE).max(1);
        let ways = [[piece(size), max], [piece(min), (WHOLE - self.keep_share) * max / WHOLE]];
        ways.into_iter().filter(|&[piece, _]| piece <= size.min(max)).collect()
    }

    pub(crate) fn size_of(&self, vertices: &[usize]) -> i128 {
        vertices.iter().map(|&v| self.units[v].size).sum()
    }
}
