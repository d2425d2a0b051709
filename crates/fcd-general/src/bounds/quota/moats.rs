//! What connectivity costs a fractional knapsack.
//!
//! A [`Moat`] is a loss that the knapsack cannot avoid. They are found by dual ascent, which stops after a
//! fixed number of visits to vertices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_certify::{Int, Moat};
use fcd_core::Graph;

/// Vertices visited in all. Any moats give a true bound, so it can stop anywhere.
const MOST_VISITS: usize = 3_000_000;

/// Dual ascent: the set with the fewest neighbours grows first, as it spends least for its gain.
pub(super) fn grow(graph: &Graph, min_size: u64, reduced: &[i128]) -> Vec<Moat> {
    let mut ascent = Ascent {
        graph,
        min_size,
        slack: reduced.to_vec(),
        last_search: vec![0; reduced.len()],
        searches: 0,
        visits: 0,
    };
    let mut moats = ascent.around(1);
    moats.extend(ascent.around(-1));
    moats
}

struct Ascent<'a> {
    graph: &'a Graph,
    min_size: u64,
    /// Each vertex's reduced value, less what moats have charged it.
    slack: Vec<i128>,
    /// The last search that reached each vertex, counted from 1.
    last_search: Vec<usize>,
    searches: usize,
    visits: usize,
}

/// What a search reaches without entering a vertex whose slack has the opposite sign.
struct Reach {
    members: Vec<usize>,
    border: Vec<usize>,
    could_be_a_district: bool,
}

impl Ascent<'_> {
    /// The moats around the vertices whose slack has this sign.
    fn around(&mut self, sign: i128) -> Vec<Moat> {
        let mut moats = Vec::new();
        let mut is_done = vec![false; self.slack.len()];
        let roots = (0..self.slack.len()).filter(|&v| self.slack[v].signum() == sign);
        let mut queue: BinaryHeap<_> = roots.map(|v| Reverse((self.graph.degree(v), v))).collect();
        while self.visits < MOST_VISITS
            && let Some(Reverse((expected_border, root))) = queue.pop()
        {
            if is_done[root] || self.slack[root] == 0 {
                continue;
            }
            let Reach { members, border, could_be_a_district } = self.search(root, sign);
            for &v in &members {
                is_done[v] = true;
            }
            if could_be_a_district {
                continue;
            }
            // One root stands for the set from now on: the last to be charged.
            let Some(&last) = members.iter().rfind(|&&v| self.slack[v] != 0) else { continue };
            is_done[last] = false;
            queue.push(Reverse((border.len(), last)));
            if border.len() <= expected_border {
                moats.push(self.charge(members, &border, sign));
            }
        }
        moats
    }

    /// Breadth first, until the members are as large as a district.
    fn search(&mut self, root: usize, sign: i128) -> Reach {
        self.searches += 1;
        self.last_search[root] = self.searches;
        let (mut members, mut border) = (vec![root], Vec::new());
        let mut size = self.graph.size(root);
        let mut next = 0;
        while next < members.len() && size < self.min_size {
            for w in self.graph.neighbors(members[next]) {
                if self.last_search[w] == self.searches {
                    continue;
                }
                self.last_search[w] = self.searches;
                if self.slack[w].signum() == -sign {
                    border.push(w);
                } else {
                    members.push(w);
                    size += self.graph.size(w);
                }
            }
            next += 1;
        }
        self.visits += members.len() + border.len();
        Reach { members, border, could_be_a_district: size >= self.min_size }
    }

    /// The widest moat that each vertex of the border, and the members together, can pay for.
    fn charge(&mut self, members: Vec<usize>, border: &[usize], sign: i128) -> Moat {
        let of_members: i128 = members.iter().map(|&v| self.slack[v].abs()).sum();
        let width = border.iter().map(|&w| self.slack[w].abs()).fold(of_members, i128::min);
        for &w in border {
            self.slack[w] += sign * width;
        }
        let mut owed = width;
        for &v in &members {
            let paid = owed.min(self.slack[v].abs());
            self.slack[v] -= sign * paid;
            owed -= paid;
        }
        Moat { members, neighbors_in: sign == 1, width: Int(Some(width)) }
    }
}
