//! Names the districts of a plan that was drawn without regard to their names.

use std::collections::BTreeMap;

use fcd_core::toolkit::match_greedily;

use crate::search::model::{NONE, Problem};

/// Greedily, each takes the name that most of its units are pinned to or start in.
pub(super) fn relabel(problem: &Problem, district_of: &mut [u32]) {
    let level = &problem.level;
    let mut claims = BTreeMap::<(usize, usize), (usize, i64)>::new();
    for (v, &district) in district_of.iter().enumerate() {
        let home = level.tags[v].home;
        if let Some(only) = problem.pin(v) {
            claims.entry((district as usize, only)).or_default().0 += 1;
        } else if home != NONE {
            claims.entry((district as usize, home as usize)).or_default().1 += level.size(v);
        }
    }
    let names = match_greedily(&claims, 0..problem.k);
    for district in district_of {
        *district = names[&(*district as usize)] as u32;
    }
}
