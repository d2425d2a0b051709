//! Settles which districts there are by name.

use fcd_core::NamedDistrict;
use fcd_core::words::{plural, quoted, sample};
use fcd_io::{Assignment, Dataset};
use rustc_hash::FxHashSet;

use super::Result;
use super::districts::{SAMPLE, Sources};
use crate::error::fail;

/// For judging a plan: what a rule names has to be there, and the plan is free to name the rest.
pub(super) fn of_judged(sources: &Sources<'_>, judged: &Assignment, k: usize) -> Vec<String> {
    let is_pinned =
        |label: &&String| sources.allowed.is_the_instances && !judged.labels().contains(label);
    let pinned = sources.allowed.labels().filter(is_pinned);
    let required = sources.ruled_labels().chain(&sources.locks).chain(pinned);
    let mut labels = distinct(required.chain(judged.labels()).chain(sources.start_labels()));
    labels.truncate(k);
    Assignment::sorted_labels(labels)
}

/// For finding plans: at most k, from the start plan or else the file, and then from the rules.
pub(super) fn of_sought(
    sources: &Sources<'_>,
    of_file: &[NamedDistrict],
    k: Option<usize>,
    dataset: &Dataset,
) -> Result<Vec<String>> {
    if let (Some(start), None) = (&sources.start, k)
        && let Some(unknown) = sources.ruled_labels().find(|label| !start.labels().contains(label))
    {
        fail!(
            "⟦district_rules⟧: the start plan has no district {}; it has {}. For a new district give ⟦k⟧",
            quoted(unknown),
            sample(start.labels(), SAMPLE)
        );
    }
    let of_file = of_file.iter().map(|each| &each.label).filter(|_| sources.start.is_none());
    let mut labels = distinct(sources.start_labels().chain(of_file).chain(sources.ruled_labels()));
    let by_road = || sources.travel.iter().map(|it| &it.label);
    if labels.is_empty() || k.is_some_and(|k| labels.len() < k) {
        labels = distinct(labels.iter().chain(by_road()));
    } else if let (None, None, Some(other)) =
        (k, &sources.start, by_road().find(|it| !labels.contains(it)))
    {
        fail!(
            "⟦travel⟧ has values for {}, which ⟦district_rules⟧ lacks; ⟦k⟧ says whether it is a district",
            quoted(other)
        );
    }
    if labels.is_empty() || k.is_some_and(|k| labels.len() < k) {
        labels = distinct(labels.iter().chain(sources.allowed.labels()));
        labels.truncate(k.unwrap_or(usize::MAX));
    }
    if let Some(k) = k.filter(|&k| labels.len() > k) {
        labels = dissolve(sources, labels, k, dataset)?;
    }
    Ok(Assignment::sorted_labels(labels))
}

/// More than k districts are named, which is an error unless the rules say which of them stay.
fn dissolve(
    sources: &Sources<'_>,
    labels: Vec<String>,
    k: usize,
    dataset: &Dataset,
) -> Result<Vec<String>> {
    if sources.ruled.is_empty() && sources.start.is_some() {
        fail!(
            "the starting plan cannot be used: the plan has {} districts, but k is {k}; name those that stay with ⟦district_rules⟧",
            labels.len()
        );
    }
    if sources.ruled.len() != k {
        let count = plural(labels.len(), "district");
        fail!("{count} are named ({}), but k is {k}", sample(labels, SAMPLE));
    }
    let ruled: FxHashSet<&String> = sources.ruled_labels().collect();
    let (kept, dissolved): (Vec<_>, Vec<_>) =
        labels.into_iter().partition(|label| ruled.contains(label));
    let list = sample(dissolved, SAMPLE);
    dataset
        .note(format!("⟦district_rules⟧ names all {k} districts, so these are dissolved: {list}"));
    Ok(kept)
}

/// Adds the smallest numbers that are not labels yet, until there are k.
pub(super) fn fill_up(labels: &mut Vec<String>, k: usize) {
    let taken: FxHashSet<String> = labels.iter().cloned().collect();
    let unused = (1_u64..).map(|number| number.to_string()).filter(|label| !taken.contains(label));
    labels.extend(unused.take(k - taken.len()));
}

fn distinct<'a>(labels: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    labels.filter(|&label| seen.insert(label)).cloned().collect()
}
