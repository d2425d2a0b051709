//! Frees a district that is walled off from what it needs. No run of single moves would cross the
//! barren ground in between, so it is given a thin path along other districts' borders in one go.

use rand::RngExt;

use super::Rng;
use super::partition::Departure;
use super::walk::{NEARBY, Walk};

const UNSEEN: u32 = u32::MAX;

/// Extends the district under most strain, give or take chance, to where it has most to gain.
pub(super) fn extend(walk: &mut Walk<'_>, rng: &mut Rng) {
    let level = walk.partition.level;
    let resting: Vec<f64> =
        (0..walk.frozen.len()).map(|d| walk.penalty(d, level.row(0), 0)).collect();
    let strain = resting.iter().map(|penalty| penalty * rng.random::<f64>()).enumerate();
    let Some((district, _)) = strain.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };

    let mut came_from = vec![UNSEEN; level.len()];
    let partition = &walk.partition;
    let on_edge =
        |&v: &usize| partition.foreign[v] > 0 && partition.district_of[v] as usize == district;
    let mut queue: Vec<usize> = (0..level.len()).filter(on_edge).collect();
    let (mut head, mut best) = (0, (0.0, None));
    while let Some(&v) = queue.get(head) {
        head += 1;
        for w in level.arcs(v).iter().map(|arc| arc.to as usize) {
            let owner = walk.partition.district_of[w] as usize;
            if owner == district || came_from[w] != UNSEEN || walk.partition.foreign[w] == 0 {
                continue;
            }
            came_from[w] = v as u32;
            if walk.partition.departure(w, NEARBY) != Departure::Harmless {
                continue;
            }
            queue.push(w);
            let gain_at = |u: usize| {
                let row = level.row(u);
                resting[district] + resting[owner]
                    - walk.penalty(district, row, 1)
                    - walk.penalty(owner, row, -1)
            };
            let around: f64 =
                level.arcs(w).iter().take(6).map(|arc| gain_at(arc.to as usize)).sum();
            let appeal = (gain_at(w) + around) * rng.random_range(0.5..1.0);
            if appeal > best.0 {
                best = (appeal, Some(w));
            }
        }
    }
    walk.partition.steps += (2 * level.len() + queue.len() * (60 + 30 * level.width)) as u64;
    let back =
        |&v: &usize| Some(came_from[v] as usize).filter(|&before| came_from[before] != UNSEEN);
    let path: Vec<usize> = std::iter::successors(best.1, back).collect();
    for &v in path.iter().rev() {
        if !walk.partition.try_shift(v, district as u32, 8 * NEARBY) {
            break;
        }
    }
}
