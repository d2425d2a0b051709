//! Settles which districts there are by name, and the rules that speak of them by label.

use std::path::Path;

use fcd_core::{Criteria, Draft, NamedDistrict};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Job, NONE, RuleOptions, district_rules};
use crate::error::{Error, Result, fail};
use crate::words::{plural, quoted, sample};
use crate::{Assignment, Dataset};

/// The labels named in a message.
const SAMPLE: usize = 12;
/// More districts than vertices is merely infeasible, but each needs a label before that shows.
const MOST_LABELS_MADE_UP: usize = 1 << 20;

/// A vertex may be in a district, by a line of the file of `--allowed` or else by the instance.
type Permission = (usize, String, Option<usize>);

/// Everything that speaks of districts, from the options or else from the file.
struct Sources {
    start: Option<Assignment>,
    /// The districts that have rules of their own.
    ruled: Vec<district_rules::Row>,
    locks: Vec<String>,
    allowed: Vec<Permission>,
}

/// Fills in the draft's named districts, and its k if that is open. Returns the seats in all, if
/// districts have several.
pub(super) fn apply(
    options: &RuleOptions,
    job: Job<'_>,
    dataset: &mut Dataset,
    draft: &mut Draft,
) -> Result<Option<usize>> {
    let (start, judged) = match job {
        Job::Solve(start) => (start, None),
        Job::Improve(plan) => (Some(plan), None),
        Job::Check(plan, start) => (start, Some(plan)),
    };
    let n = draft.graph.vertex_count();
    if let Some(start) = start.filter(|start| start.districts().len() != n) {
        fail!(
            "the starting plan cannot be used: the plan assigns {} vertices, but the graph has {n}",
            start.districts().len()
        );
    }
    let given_k = draft.k;
    if let Some(judged) = judged {
        draft.k.get_or_insert(judged.labels().len().max(1));
    }
    let no_options =
        options.lock.is_empty() && options.allowed.is_none() && options.district_rules.is_none();
    let named = draft.criteria.districts.len();
    if no_options && start.is_none() && (named == 0 || judged.is_none() && draft.k == Some(named)) {
        return Ok(None);
    }
    let sources = Sources::gather(options, start, dataset, &draft.criteria)?;
    if let (None, Some(k)) = (given_k, &mut draft.k) {
        // A plan that lacks a district of the rules is invalid, and does not set k.
        *k = sources.ruled.len().max(*k);
    }
    let mut labels = sources.labels(options, judged, draft, dataset)?;
    let k = *draft.k.get_or_insert(labels.len().max(1));
    if let (Job::Solve(Some(start)), true) = (job, sources.ruled.is_empty())
        && start.labels().len() != k
    {
        fail!(
            "the starting plan cannot be used: the plan has {} districts, but k is {k}",
            start.labels().len()
        );
    }
    if k > n.max(MOST_LABELS_MADE_UP) {
        fail!("k is {k}, but named districts need a vertex each and the graph has {n}");
    }
    let taken: FxHashSet<String> = labels.iter().cloned().collect();
    let unused = (1_u64..).map(|number| number.to_string()).filter(|label| !taken.contains(label));
    labels.extend(unused.take(k - taken.len()));
    sources.write(options, &labels, draft)
}

impl Sources {
    fn gather(
        options: &RuleOptions,
        start: Option<&Assignment>,
        dataset: &mut Dataset,
        file: &Criteria,
    ) -> Result<Sources> {
        let is_lifted = |path: &Path| path.as_os_str() == NONE;
        let label = |place: usize| file.districts[place].label.clone();
        let start = start.cloned().or_else(|| dataset.own_start());
        let ruled = match options.district_rules.as_deref() {
            Some(path) if is_lifted(path) => Vec::new(),
            Some(path) => district_rules::read(dataset, path)?,
            None => {
                let sized =
                    file.districts.iter().filter(|each| each.min_size.or(each.max_size).is_some());
                sized
                    .map(|each| district_rules::Row { district: each.clone(), seats: None })
                    .collect()
            }
        };
        let allowed = match options.allowed.as_deref() {
            Some(path) if is_lifted(path) => Vec::new(),
            Some(path) => dataset
                .read_pairs(path)?
                .into_iter()
                .map(|(v, label, line)| (v, label, Some(line)))
                .collect(),
            None => file
                .allowed
                .iter()
                .flat_map(|(&v, places)| places.iter().map(move |&place| (v, label(place), None)))
                .collect(),
        };
        let is_in_start = |lock: &String| start.iter().any(|start| start.labels().contains(lock));
        let mut locks = options.lock.clone();
        locks.retain(|lock| lock != NONE || is_in_start(lock));
        if options.lock.is_empty() {
            locks.extend(
                file.districts.iter().filter(|each| each.locked).map(|each| each.label.clone()),
            );
        }
        match (locks.iter().find(|lock| !is_in_start(lock)), &start) {
            (Some(_), None) => fail!(
                "--lock keeps a district of the start plan; give one with --start or --start-column"
            ),
            (Some(lock), Some(start)) => {
                fail!(
                    "--lock: the start plan has no district {}; it has {}",
                    quoted(lock),
                    sample(start.labels().iter(), SAMPLE)
                )
            }
            (None, _) => Ok(Sources { start, ruled, locks, allowed }),
        }
    }

    /// The districts that are named, at most k of them.
    fn labels(
        &self,
        options: &RuleOptions,
        judged: Option<&Assignment>,
        draft: &Draft,
        dataset: &mut Dataset,
    ) -> Result<Vec<String>> {
        let ruled: Vec<&String> = self.ruled.iter().map(|row| &row.district.label).collect();
        let of_start = self.start.iter().flat_map(Assignment::labels);
        let of_file = draft
            .criteria
            .districts
            .iter()
            .map(|each| &each.label)
            .filter(|_| self.start.is_none());
        let of_allowed = self.allowed.iter().map(|permission| &permission.1);
        if let Some((judged, k)) = judged.zip(draft.k) {
            // What a rule names has to be there. The plan is free to name the rest.
            let pinned = of_allowed
                .filter(|label| !judged.labels().contains(label) && options.allowed.is_none());
            let required = ruled.into_iter().chain(&self.locks).chain(pinned);
            let mut labels = distinct(required.chain(judged.labels()).chain(of_start));
            labels.truncate(k);
            return Ok(Assignment::sorted_labels(labels));
        }
        if let (Some(start), None) = (&self.start, draft.k)
            && let Some(unknown) = ruled.iter().find(|label| !start.labels().contains(label))
        {
            let known = sample(start.labels().iter(), SAMPLE);
            fail!(
                "--district-rules: the start plan has no district {}; it has {known}. For a new district give -k",
                quoted(unknown)
            );
        }
        let mut labels = distinct(of_start.chain(of_file).chain(ruled.iter().copied()));
        if labels.is_empty() || draft.k.is_some_and(|k| labels.len() < k) {
            let room = draft.k.unwrap_or(usize::MAX);
            labels = distinct(labels.iter().chain(of_allowed)).into_iter().take(room).collect();
        }
        match draft.k {
            Some(k) if labels.len() > k && ruled.len() == k => {
                let dissolved =
                    labels.iter().filter(|label| !ruled.contains(label)).collect::<Vec<_>>();
                let list = sample(dissolved, SAMPLE);
                dataset.note(format!(
                    "--district-rules names all {k} districts, so these are dissolved: {list}"
                ));
                labels.retain(|label| ruled.contains(&label));
            }
            Some(k) if labels.len() > k && (!ruled.is_empty() || self.start.is_none()) => {
                fail!(
                    "{} are named ({}), but k is {k}",
                    plural(labels.len(), "district"),
                    sample(labels.iter(), SAMPLE)
                )
            }
            Some(k) if labels.len() > k => fail!(
                "the starting plan cannot be used: the plan has {} districts, but k is {k}; name those that stay with --district-rules",
                labels.len()
            ),
            _ => {}
        }
        Ok(Assignment::sorted_labels(labels))
    }

    fn write(
        self,
        options: &RuleOptions,
        labels: &[String],
        draft: &mut Draft,
    ) -> Result<Option<usize>> {
        let places: FxHashMap<&str, usize> = labels.iter().map(String::as_str).zip(0..).collect();
        let criteria = &mut draft.criteria;
        criteria.districts = labels.iter().map(NamedDistrict::new).collect();
        criteria.start = self.start.as_ref().map_or(Vec::new(), |start| {
            let place_of: Vec<_> =
                start.labels().iter().map(|label| places.get(label.as_str()).copied()).collect();
            start.districts().iter().map(|&district| *place_of.get(district)?).collect()
        });
        let place_of = |label: &str| {
            let unknown = || {
                format!(
                    "there is no district {}; the districts are {}",
                    quoted(label),
                    sample(labels.iter(), SAMPLE)
                )
            };
            places.get(label).copied().ok_or_else(|| Error::new(unknown()))
        };
        // A vertex that the file allows nowhere has no permission to stand for that rule.
        criteria.allowed.retain(|_, places| places.is_empty() && options.allowed.is_none());
        for (v, label, line) in &self.allowed {
            let place =
                place_of(label).map_err(|error| match options.allowed.as_deref().zip(*line) {
                    Some((path, line)) => error.on_line(line).in_file(path),
                    None => error,
                })?;
            let own = criteria.allowed.entry(*v).or_default();
            if let Err(index) = own.binary_search(&place) {
                own.insert(index, place);
            }
        }
        let extra_seats = self.ruled.iter().filter_map(|row| row.seats).map(|seats| seats - 1);
        let seats = extra_seats.fold(labels.len() as u64, u64::saturating_add) as usize;
        for row in &self.ruled {
            let district = &mut criteria.districts[place_of(&row.district.label)?];
            (district.min_size, district.max_size) = (row.district.min_size, row.district.max_size);
            if let Some(own_seats) = row.seats {
                let Some(tolerance) = options.tolerance else {
                    fail!("seats in --district-rules need a --tolerance")
                };
                let Some(scaled_total) = draft.graph.total_size().checked_mul(own_seats) else {
                    fail!("district {} has too many seats", quoted(&district.label));
                };
                let (min, max) = tolerance.size_range(scaled_total, seats);
                (district.min_size, district.max_size) =
                    (district.min_size.or(Some(min)), district.max_size.or(Some(max)));
            }
        }
        for lock in &self.locks {
            criteria.districts[place_of(lock)?].locked = true;
        }
        Ok(Some(seats))
    }
}

fn distinct<'a>(labels: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    labels.filter(|&label| seen.insert(label)).cloned().collect()
}
