//! What connectivity costs a fractional knapsack.
//!
//! The knapsack wants each vertex in or out, by the sign of its reduced value, and loses that value
//! where it cannot have its way. Take a set that is too small to be a district, and whose neighbours
//! are all wanted in. Either one of those neighbours is out, or the whole set is in: a district that
//! is out cannot lie within the set. So some amount, a *moat*, is lost either way, and it can be
//! charged both to each neighbour and to the vertices of the set that are wanted out. The same holds
//! with in and out exchanged. Moats add up as long as no vertex is charged more than its value.
//!
//! They are found by dual ascent, which stops after a fixed number of visits to vertices.
//! Confirming them takes time linear in their members' edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::Graph;

/// Vertices visited in all. Any moats give a true bound, so it can stop anywhere.
const MOST_VISITS: usize = 3_000_000;

pub(super) struct Moat {
    members: Vec<u32>,
    /// The sign of the reduced values that pay for it inside. Its neighbours have the other.
    sign: i128,
    width: i128,
}

/// The sum of the moats' widths, if they are all true. It shares no code with [`grow`].
pub(super) fn confirmed_loss(
    graph: &Graph,
    min_size: u64,
    reduced: &[i128],
    moats: &[Moat],
) -> Option<i128> {
    let mut unspent: Vec<i128> = reduced.iter().map(|value| value.abs()).collect();
    // The last moat that each vertex was in or beside.
    let mut met = vec![usize::MAX; reduced.len()];
    for (index, moat) in moats.iter().enumerate() {
        let members = || moat.members.iter().map(|&v| v as usize);
        let mut size = 0;
        let mut owed = moat.width;
        for v in members() {
            met[v] = index;
            size += graph.size(v);
            let paid = if reduced[v].signum() == moat.sign { owed.min(unspent[v]) } else { 0 };
            unspent[v] -= paid;
            owed -= paid;
        }
        if size >= min_size || owed != 0 || moat.width < 0 {
            return None;
        }
        for w in members().flat_map(|v| graph.neighbors(v)) {
            if std::mem::replace(&mut met[w], index) != index {
                unspent[w] -= moat.width;
                if reduced[w].signum() != -moat.sign || unspent[w] < 0 {
                    return None;
                }
            }
        }
    }
    moats.iter().try_fold(0_i128, |loss, moat| loss.checked_add(moat.width))
}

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
                moats.push(Moat {
                    members: members.iter().map(|&v| v as u32).collect(),
                    sign,
                    width,
                });
            }
            queue.push(Reverse((border.len(), last)));
        }
    }
    moats
}
