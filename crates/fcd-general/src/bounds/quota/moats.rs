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
    let mut left = reduced.to_vec();
    let mut moats = Vec::new();
    let mut visits = 0;
    // Each vertex's last flood, counted from 1, and whether its set can grow no more.
    let mut flooded = vec![0; left.len()];
    let mut floods = 0;
    for sign in [1, -1] {
        let mut is_done = vec![false; left.len()];
        let roots = (0..left.len()).filter(|&v| left[v].signum() == sign);
        let mut queue: BinaryHeap<_> = roots.map(|v| Reverse((graph.degree(v), v))).collect();
        while let Some(Reverse((expected, root))) = queue.pop().filter(|_| visits < MOST_VISITS) {
            if is_done[root] || left[root] == 0 {
                continue;
            }
            floods += 1;
            flooded[root] = floods;
            let mut members = vec![root];
            let mut border = Vec::new();
            let mut size = graph.size(root);
            let mut next = 0;
            while let Some(&v) = members.get(next).filter(|_| size < min_size) {
                next += 1;
                for w in graph
                    .neighbors(v)
                    .filter(|&w| std::mem::replace(&mut flooded[w], floods) != floods)
                {
                    if left[w].signum() == -sign {
                        border.push(w);
                    } else {
                        members.push(w);
                        size += graph.size(w);
                    }
                }
            }
            visits += members.len() + border.len();
            // One root stands for the set from now on: the last to be charged.
            for &v in &members {
                is_done[v] = true;
            }
            let Some(&last) = members.iter().rfind(|&&v| left[v] != 0).filter(|_| size < min_size)
            else {
                continue;
            };
            is_done[last] = false;
            if border.len() <= expected {
                let prize: i128 = members.iter().map(|&v| left[v].abs()).sum();
                let width = border.iter().map(|&w| left[w].abs()).fold(prize, i128::min);
                for &w in &border {
                    left[w] += sign * width;
                }
                let mut owed = width;
                for &v in &members {
                    let paid = owed.min(left[v].abs());
                    left[v] -= sign * paid;
                    owed -= paid;
                }
                moats.push(Moat { members, neighbors_in: sign == 1, width: Int(Some(width)) });
            }
            queue.push(Reverse((border.len(), last)));
        }
    }
    moats
}
