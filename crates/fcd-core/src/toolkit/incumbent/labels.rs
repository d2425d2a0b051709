//! Gives named districts the labels that keep most of the start plan in place, as far as the rules let
//! them change.

use std::collections::BTreeMap;

use pathfinding::prelude::{Matrix, kuhn_munkres};

use crate::Instance;
use crate::toolkit::match_greedily;

/// The best labels take cubic time in the districts at worst. More are matched greedily.
const MOST_MATCHED_EXACTLY: usize = 500;
/// The worth of a label that a district cannot have. No sum of overlaps makes up for it.
const FORBIDDEN: i128 = -(1 << 100);

/// By district and label of the start plan: the size in common, and then the vertices.
type Overlaps = BTreeMap<(usize, usize), i128>;

/// If no rule cares which district has which label, `assignment` may have any numbers.
pub(super) fn match_up(instance: &Instance, assignment: &mut [usize]) {
    let criteria = instance.rules().criteria();
    let k = criteria.districts.len();
    if k == 0 || assignment.len() != instance.graph().vertex_count() {
        return;
    }
    if !criteria.needs_labels() {
        match_roughly(instance, assignment);
    }
    let is_labelled = assignment.iter().all(|&district| district < k);
    if is_labelled && !criteria.start.is_empty() && k <= MOST_MATCHED_EXACTLY {
        match_exactly(instance, assignment);
    }
}

fn overlaps(instance: &Instance, assignment: &[usize]) -> Overlaps {
    let graph = instance.graph();
    let start = &instance.rules().criteria().start;
    let mut overlaps = Overlaps::new();
    for (v, (&district, home)) in assignment.iter().zip(start).enumerate() {
        if let Some(home) = *home {
            let worth = i128::from(graph.size(v)) * (start.len() as i128 + 1) + 1;
            *overlaps.entry((district, home)).or_default() += worth;
        }
    }
    overlaps
}

/// Renumbers the districts from 0, the largest overlaps first, unless they keep more as they are.
fn match_roughly(instance: &Instance, assignment: &mut [usize]) {
    let overlaps = overlaps(instance, assignment);
    // Too many districts get numbers beyond the labels, which the checker then refuses.
    let labels = match_greedily(&overlaps, assignment.iter().copied());
    let kept = |label_of: &dyn Fn(usize) -> usize| -> i128 {
        let staying = overlaps.iter().filter(|((district, home), _)| label_of(*district) == *home);
        staying.map(|(_, worth)| worth).sum()
    };
    let is_labelled = assignment.iter().all(|&district| district < instance.rules().k());
    if is_labelled && kept(&|district| district) > kept(&|district| labels[&district]) {
        return;
    }
    for district in assignment {
        *district = labels[district];
    }
}

/// The Hungarian method, among the labels that each district can have.
fn match_exactly(instance: &Instance, assignment: &mut [usize]) {
    let rules = instance.rules();
    let criteria = rules.criteria();
    let k = rules.k();
    let mut sizes = vec![0; k];
    for (v, &district) in assignment.iter().enumerate() {
        sizes[district] += instance.graph().size(v);
    }
    let mut lists = vec![Vec::new(); k];
    for (&v, places) in &criteria.allowed {
        lists[assignment[v]].push(places);
    }
    let is_tied = |it: usize| {
        criteria.districts[it].locked || instance.sites().is_some_and(|sites| sites.measures(it))
    };
    let fits = |district: usize, label: usize| {
        !is_tied(district)
            && !is_tied(label)
            && rules.size_range(label).contains(&sizes[district])
            && lists[district].iter().all(|places| places.contains(&label))
    };
    let overlaps = overlaps(instance, assignment);
    let worths = Matrix::from_fn(k, k, |(district, label)| {
        if district == label || fits(district, label) {
            overlaps.get(&(district, label)).copied().unwrap_or(0)
        } else {
            FORBIDDEN
        }
    });
    let (kept, labels) = kuhn_munkres(&worths);
    if kept > (0..k).map(|district| worths[(district, district)]).sum() {
        for district in assignment {
            *district = labels[*district];
        }
    }
}
