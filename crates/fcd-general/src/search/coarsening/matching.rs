//! Chooses which neighbours merge.
//!
//! Randomised heavy-edge matching, in O(n + m) time.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::search::account::Rng;
use crate::search::model::{Level, NONE};
use crate::search::settings::coarsening::{ARCS_PER_STEP, LEAF_DEGREE, NOISE};

/// Groups neighbours that are `compatible` in pairs, or a few more, up to `max_size`. Heavy edges and
/// small partners are preferred. Returns each vertex's group, and the number of groups.
pub(super) fn heavy_edge_matching(
    level: &Level,
    compatible: impl Fn(usize, usize) -> bool,
    max_size: i64,
    rng: &mut Rng,
) -> (Vec<u32>, usize) {
    let mut order: Vec<usize> = (0..level.len()).collect();
    order.shuffle(rng);
    let bulk = |v: usize| {
        1.0 + level.size(v) as f64 / level.size_step + level.arcs(v).len() as f64 / ARCS_PER_STEP
    };
    let mut group_of = vec![NONE; level.len()];
    let mut sizes: Vec<i64> = Vec::new();
    for v in order {
        if group_of[v] != NONE {
            continue;
        }
        let is_leaf = level.neighbors(v).filter(|&w| compatible(v, w)).nth(LEAF_DEGREE).is_none();
        let mut best = 0.0;
        let mut partner = v;
        for arc in level.arcs(v) {
            let w = arc.to as usize;
            let joined = sizes.get(group_of[w] as usize).copied();
            let fits = level.size(v) + joined.unwrap_or(level.size(w)) <= max_size;
            let rating = f64::from(arc.weight) / bulk(w) * rng.random_range(1.0..NOISE);
            if fits && (joined.is_none() || is_leaf) && rating > best && compatible(v, w) {
                best = rating;
                partner = w;
            }
        }
        if group_of[partner] == NONE {
            group_of[partner] = sizes.len() as u32;
            sizes.push(level.size(partner));
        }
        if partner != v {
            group_of[v] = group_of[partner];
            sizes[group_of[v] as usize] += level.size(v);
        }
    }
    // Numbering groups by their first vertex keeps neighbours close in memory.
    let mut names = vec![NONE; sizes.len()];
    let mut next = 0..;
    for group in &mut group_of {
        if names[*group as usize] == NONE {
            names[*group as usize] = next.next().unwrap_or(0);
        }
        *group = names[*group as usize];
    }
    (group_of, sizes.len())
}
