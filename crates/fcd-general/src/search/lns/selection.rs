//! Which districts are drawn anew together.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::search::account::Rng;
use crate::search::model::{Measure, Partition, Test, Totals, WeightTable, Weights};
use crate::search::settings::lns::{
    CANDIDATES, CRITICAL, ENOUGH_TO_GAIN, FOCUS, TRIES_PER_DISTRICT,
};

/// For each district, the district across each of its cut edges.
pub(super) fn neighbors(partition: &Partition<'_>) -> Vec<Vec<usize>> {
    let mut neighbors = vec![Vec::new(); partition.k()];
    for v in (0..partition.level.len()).filter(|&v| partition.foreign[v] > 0) {
        let others = partition.level.neighbors(v).map(|w| partition.district(w));
        neighbors[partition.district(v)]
            .extend(others.filter(|&other| other != partition.district(v)));
    }
    neighbors
}

/// What a worst-case goal charges a district, and the least that `districts` with these totals
/// together can be charged. 0 for other goals.
fn worst_case_cost(goal: Measure, totals: Weights<'_>, districts: usize) -> u64 {
    match goal {
        Measure::Margin => totals.margin() / districts as u64,
        Measure::Share => totals.share().hundredths(),
        _ => 0,
    }
}

/// Up to `count` districts that hang together. They avoid those `taken` by other neighbourhoods.
/// `sought` is the test that the goal counts districts by, if it does.
pub(super) fn choose(
    partition: &Partition<'_>,
    neighbors: &[Vec<usize>],
    taken: &[bool],
    count: usize,
    goal: Measure,
    sought: Option<Test>,
    rng: &mut Rng,
) -> Vec<usize> {
    let cost = |district: usize| worst_case_cost(goal, partition.totals(district), 1);
    let worst = (0..partition.k()).map(cost).max().unwrap_or(0) as f64;
    let is_critical = |&district: &usize| match sought {
        Some(test) => !test.passes(partition.totals(district)),
        None => cost(district) as f64 >= CRITICAL * worst,
    };
    let critical: Vec<usize> = (0..partition.k()).filter(is_critical).collect();
    let focused = rng.random_bool(FOCUS);
    let free = || critical.iter().copied().filter(|&district| !taken[district]);
    let worst_free = free().max_by_key(|&district| cost(district));
    let first = match worst_free.or(critical.choose(rng).copied()) {
        Some(district) if focused && goal.is_worst_case() => district,
        Some(_) if sought.is_some() => free().choose(rng).unwrap_or(critical[0]),
        _ => rng.random_range(0..partition.k()),
    };
    // Where few districts matter, neighbourhoods race each other for them.
    let is_open = |district: usize| taken[first] || !taken[district];
    let grow = |_| {
        let mut districts = vec![first];
        for _ in 0..TRIES_PER_DISTRICT * count {
            // Going on from the newest district makes chains, which reach other ground.
            let newest = districts.len() - 1;
            let from = districts[if rng.random() { newest } else { rng.random_range(0..=newest) }];
            let next = neighbors[from]
                .choose(rng)
                .filter(|next| !districts.contains(next) && is_open(**next));
            districts.extend(next);
            if districts.len() >= count {
                break;
            }
        }
        districts
    };
    let to_gain = |districts: &Vec<usize>| {
        let mut pooled = partition.level.sums(1);
        for &district in districts {
            pooled.add(0, partition.totals(district), 1);
        }
        if let Some(test) = sought {
            return more_that_could_pass(partition, districts, pooled, test).min(ENOUGH_TO_GAIN);
        }
        let worst = districts.iter().map(|&district| cost(district)).max().unwrap_or(0);
        worst.saturating_sub(worst_case_cost(goal, pooled.get(0), districts.len()))
    };
    (0..CANDIDATES).map(grow).max_by_key(to_gain).unwrap_or_default()
}

/// How many more of these districts would pass if they shared alike, once those that most keep the
/// `pooled` totals from passing are left out.
fn more_that_could_pass(
    partition: &Partition<'_>,
    districts: &[usize],
    mut pooled: WeightTable,
    test: Test,
) -> u64 {
    let mut kept: Vec<Weights<'_>> = districts.iter().map(|&it| partition.totals(it)).collect();
    let passing = kept.iter().filter(|&&totals| test.passes(totals)).count();
    while kept.len() > passing && !test.passes(pooled.get(0)) {
        let without = |change| test.missing(Totals { now: pooled.get(0), change, sign: -1 });
        let worst = (0..kept.len()).min_by(|&a, &b| without(kept[a]).total_cmp(&without(kept[b])));
        pooled.add(0, kept.swap_remove(worst.unwrap_or(0)), -1);
    }
    (kept.len() - passing) as u64
}
