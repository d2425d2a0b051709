//! Makes a failing instance as small as it can while it still fails.

use fcd_core::{Criteria, NamedDistrict};

use crate::Case;

pub(crate) fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    let still_fails = |case: &Case| case.try_instance().is_ok() && fails(case);
    while let Some(smaller) = simplifications(&case).into_iter().find(still_fails) {
        case = smaller;
    }
    case
}

fn simplifications(case: &Case) -> Vec<Case> {
    let mut found = Vec::new();
    let mut add = |change: &dyn Fn(&mut Case)| {
        let mut changed = case.clone();
        change(&mut changed);
        if changed != *case {
            found.push(changed);
        }
    };
    let rules = &case.rules;
    for v in 0..case.sizes.len() {
        add(&|case| remove_vertex(case, v));
    }
    for (edge, &(u, v)) in case.edges.iter().enumerate() {
        add(&|case| _ = case.edges.remove(edge));
        add(&|case| {
            let moved = |end: usize| if end == v { u } else { end };
            case.edges = case.edges.iter().map(|&(a, b)| (moved(a), moved(b))).collect();
            remove_vertex(case, v);
        });
    }
    add(&remove_last_district);
    for criteria in simpler_criteria(rules.criteria()) {
        add(&|case| case.rules = rules.clone().with_criteria(criteria.clone()));
    }
    add(&|case| case.regions.fill(None));
    add(&|case| case.groups.fill(None));
    add(&|case| case.rules = rules.clone().with_max_size(None));
    add(&|case| case.rules = rules.clone().with_min_size(rules.min_size().min(1)));
    for v in 0..case.sizes.len() {
        add(&|case| case.sizes[v] = case.sizes[v].div_ceil(2));
        for color in 0..case.counts[v].len() {
            add(&|case| case.counts[v][color] /= 2);
        }
    }
    found
}

/// The criteria without each of their parts in turn.
fn simpler_criteria(criteria: &Criteria) -> Vec<Criteria> {
    let mut found = Vec::new();
    let mut add = |change: &dyn Fn(&mut Criteria)| {
        let mut changed = criteria.clone();
        change(&mut changed);
        found.push(changed);
    };
    add(&|criteria| criteria.objective = None);
    add(&|criteria| criteria.max_margin_percent = None);
    add(&|criteria| criteria.min_close = None);
    add(&|criteria| criteria.max_splits = None);
    add(&|criteria| criteria.max_splits_each = None);
    add(&|criteria| criteria.region_kinds.clear());
    add(&|criteria| criteria.within = None);
    add(&|criteria| criteria.max_cut_edges = None);
    add(&|criteria| criteria.max_moved = None);
    add(&|criteria| criteria.max_distance = None);
    add(&|criteria| _ = criteria.majorities.pop());
    add(&|criteria| _ = criteria.wins.pop());
    add(&|criteria| _ = criteria.election_rules.pop());
    add(&|criteria| _ = criteria.elections.pop());
    add(&|criteria| _ = criteria.limits.pop());
    add(&|criteria| _ = criteria.together.pop());
    add(&|criteria| _ = criteria.communities.pop());
    add(&|criteria| criteria.min_communities = None);
    add(&|criteria| criteria.max_added_distance = None);
    add(&|criteria| criteria.travel.clear());
    add(&|criteria| criteria.start.clear());
    add(&|criteria| criteria.districts.clear());
    for v in criteria.allowed.keys() {
        add(&|criteria| _ = criteria.allowed.remove(v));
    }
    for (place, district) in criteria.districts.iter().enumerate() {
        add(&|criteria| criteria.districts[place] = NamedDistrict::new(&district.label));
    }
    found
}

fn remove_last_district(case: &mut Case) {
    let k = (case.rules.k() - 1).max(1);
    case.rules = case.rules.clone().with_k(k);
    case.change_criteria(|criteria| {
        criteria.districts.truncate(k);
        for home in &mut criteria.start {
            *home = home.filter(|&place| place < k);
        }
        for places in criteria.allowed.values_mut() {
            places.retain(|&place| place < k);
        }
    });
}

fn remove_vertex(case: &mut Case, v: usize) {
    case.counts.remove(v);
    case.sizes.remove(v);
    case.regions.remove(v);
    case.groups.remove(v);
    if !case.towns.is_empty() {
        case.towns.remove(v);
    }
    if !case.positions.is_empty() {
        case.positions.remove(v);
    }
    if !case.votes.is_empty() {
        case.votes.remove(v);
    }
    let renamed = |end: usize| end - usize::from(end > v);
    case.change_criteria(|criteria| {
        if !criteria.start.is_empty() {
            criteria.start.remove(v);
        }
        for set in criteria.communities.iter_mut().chain(&mut criteria.together) {
            set.vertices = set.vertices.iter().filter(|&&w| w != v).map(|&w| renamed(w)).collect();
        }
        for travel in &mut criteria.travel {
            travel.values = [&travel.values[..v], &travel.values[v + 1..]].concat().into();
        }
        criteria.allowed.remove(&v);
        let allowed = std::mem::take(&mut criteria.allowed).into_iter();
        criteria.allowed = allowed.map(|(w, places)| (renamed(w), places)).collect();
    });
    let kept = case.edges.iter().filter(|&&(a, b)| a != v && b != v);
    case.edges = kept.map(|&(a, b)| (renamed(a), renamed(b))).collect();
}
