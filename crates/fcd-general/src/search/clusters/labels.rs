//! Names the districts of a plan that was drawn without regard to their names.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::search::model::{NONE, Problem};

/// Greedily, each takes the name that most of its units are pinned to or start in.
pub(super) fn relabel(problem: &Problem, district_of: &mut [u32]) {
    let level = &problem.level;
    let mut claims = BTreeMap::<(u32, u32), (usize, i64)>::new();
    for (v, &district) in district_of.iter().enumerate() {
        if let Some(only) = problem.pin(v) {
            claims.entry((district, only as u32)).or_default().0 += 1;
        } else if level.tags[v].home != NONE {
            claims.entry((district, level.tags[v].home)).or_default().1 += level.size(v);
        }
    }
    let mut claims: Vec<_> = claims.into_iter().collect();
    claims.sort_by_key(|&(_, weight)| Reverse(weight));
    let mut names = vec![NONE; problem.k];
    let mut is_taken = vec![false; problem.k];
    for ((district, name), _) in claims {
        if names[district as usize] == NONE && !is_taken[name as usize] {
            names[district as usize] = name;
            is_taken[name as usize] = true;
        }
    }
    let free = (0..problem.k as u32).filter(|&name| !is_taken[name as usize]);
    for (name, free) in names.iter_mut().filter(|name| **name == NONE).zip(free) {
        *name = free;
    }
    for district in district_of {
        *district = names[*district as usize];
    }
}
