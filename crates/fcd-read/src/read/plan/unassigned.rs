//! Marks that stand where a unit has no district, such as the Census's `ZZ` for open water.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fcd_core::Graph;

use super::Labels;
use crate::Assignment;
use crate::notes::Notes;
use crate::table::Cell;
use crate::words::{plural, quoted, sample};

pub(super) fn is_mark(label: &str) -> bool {
    let is_all_z = label.len() > 1 && label.bytes().all(|letter| letter == b'Z');
    is_all_z || label.parse() == Ok(-1.0) || label.eq_ignore_ascii_case("unassigned")
}

/// Reads the marks as no district. If they are the only gaps and those units are empty, the plan is
/// complete as published, so each unit is counted with a neighbour.
pub(super) fn settle(graph: &Graph, mut labels: Labels, notices: &mut Notes) -> Assignment {
    // Among names, "NA" may be one more.
    let is_gap = |label: &str| Cell::Text(label).is_gap();
    let are_numbers =
        labels.iter().flatten().all(|label| is_gap(label) || label.parse::<f64>().is_ok());
    let mut marked = Vec::new();
    let mut marks = BTreeSet::new();
    for (v, label) in labels.iter_mut().enumerate() {
        if let Some(mark) = label.take_if(|label| is_mark(label) || (are_numbers && is_gap(label)))
        {
            marked.push(v);
            marks.insert(mark);
        }
    }
    if marked.is_empty() || labels.len() != graph.vertex_count() {
        return Assignment::from_labels(labels.into_iter());
    }
    let plan = Assignment::from_labels(labels.into_iter());
    let is_empty = |&v: &usize| graph.size(v) == 0 && graph.counts(v).all(|(_, count)| count == 0);
    let is_complete = plan.unassigned() == marked && marked.iter().all(is_empty);
    let filled = is_complete.then(|| filled(graph, &plan)).flatten();
    let marks = sample(marks.iter().map(quoted), 3);
    let ids = sample(marked.iter().map(|&v| graph.id(v)), 10);
    if filled.is_some() {
        notices.empty_unassigned(marks, plural(marked.len(), "empty unit"), ids);
    } else {
        notices.unassigned(marks, plural(marked.len(), "unit"), ids);
    }
    filled.unwrap_or(plan)
}

/// Puts each unassigned vertex with a neighbour, but never so that it joins two pieces of a
/// district: that would mend a broken plan.
fn filled(graph: &Graph, plan: &Assignment) -> Option<Assignment> {
    let mut districts = plan.districts().to_vec();
    let none = plan.labels().len();
    let inner = graph.edges().filter(|&(u, v)| districts[u] == districts[v]);
    let (_, mut pieces) = graph.with_edges(inner).ok()?.components();
    let mut waiting: VecDeque<usize> = plan.unassigned().iter().copied().collect();
    while let Some(v) = waiting.pop_front() {
        let mut touched: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for u in graph.neighbors(v).filter(|&u| districts[v] == none && districts[u] != none) {
            touched.entry(districts[u]).or_default().insert(pieces[u]);
        }
        if let Some((&district, piece)) = touched.iter().find(|(_, pieces)| pieces.len() == 1) {
            districts[v] = district;
            pieces[v] = *piece.first()?;
            waiting.extend(graph.neighbors(v).filter(|&u| districts[u] == none));
        }
    }
    let labels = districts.iter().map(|&district| plan.labels().get(district).cloned());
    Some(Assignment::from_labels(labels)).filter(|filled| filled.unassigned().is_empty())
}
