//! The rules that speak of districts by label: a start plan, locks, allowed districts, own sizes,
//! sites.

use fcd_core::words::{quoted, sample};
use fcd_core::{Draft, Graph, NamedDistrict, Travel};
use fcd_io::{Assignment, Dataset, Error, Spellings, Tolerance};
use rustc_hash::FxHashMap;

use super::allowed::Allowed;
use super::district_rules::{self, DistrictRule};
use super::{Purpose, Result, RuleOptions, labels};
use crate::error::fail;
use crate::request::values::{Limit, NONE, Rows};

/// The labels named in a message.
pub(super) const SAMPLE: usize = 12;
/// More districts than vertices is merely infeasible, but each needs a label before that shows.
const MOST_LABELS_MADE_UP: usize = 1 << 20;
const UNUSABLE: &str = "the starting plan cannot be used";

/// Everything that speaks of districts, from the options or else from the file.
pub(super) struct Sources<'a> {
    pub(super) start: Option<Assignment>,
    /// The districts that have rules of their own.
    pub(super) ruled: Vec<DistrictRule>,
    pub(super) locks: Vec<String>,
    pub(super) allowed: Allowed<'a>,
    pub(super) travel: Vec<Travel>,
    /// The units' coordinates that go with the option's sites. Empty without those.
    positions: Vec<[f64; 2]>,
}

/// Fills in the draft's named districts, and its k if that is open. Returns the seats in all, if
/// districts are named.
pub(super) fn apply(
    options: &RuleOptions,
    purpose: Purpose<'_>,
    dataset: &Dataset,
    draft: &mut Draft,
) -> Result<Option<usize>> {
    let (start, judged) = match purpose {
        Purpose::Solve(start) => (start, None),
        Purpose::Improve(plan) => (Some(plan), None),
        Purpose::Check(plan, start) => (start, Some(plan)),
    };
    let n = draft.graph.vertex_count();
    if let Some(start) = start
        && start.districts().len() != n
    {
        let found = start.districts().len();
        fail!("{UNUSABLE}: the plan assigns {found} vertices, but the graph has {n}");
    }
    let given_k = draft.k;
    if let Some(judged) = judged {
        draft.k.get_or_insert(judged.labels().len().max(1));
    }
    let has_options = !options.lock.is_empty()
        || options.allowed.is_some()
        || options.district_rules.is_some()
        || options.travel.is_some();
    let named = draft.criteria.districts.len();
    let file_names_them_all = judged.is_none() && draft.k == Some(named);
    if !has_options && start.is_none() && (named == 0 || file_names_them_all) {
        return Ok(None);
    }

    let sources = Sources::gather(options, start, judged, dataset)?;
    let mut labels = match judged {
        Some(judged) => {
            // A plan that lacks a district of the rules is invalid, and does not set k.
            // Nor does one with a further district, if each needs a site.
            let own = if draft.criteria.needs_distances() { 0 } else { judged.labels().len() };
            let k = given_k.unwrap_or(own.max(sources.ruled.len()).max(1));
            draft.k = Some(k);
            labels::of_judged(&sources, judged, k)
        }
        None => labels::of_sought(&sources, &draft.criteria.districts, draft.k, dataset)?,
    };
    let k = *draft.k.get_or_insert(labels.len().max(1));
    if let Purpose::Solve(Some(start)) = purpose
        && sources.ruled.is_empty()
        && start.labels().len() != k
    {
        let found = start.labels().len();
        fail!("{UNUSABLE}: the plan has {found} districts, but k is {k}");
    }
    if k > n.max(MOST_LABELS_MADE_UP) {
        fail!("k is {k}, but named districts need a vertex each and the graph has {n}");
    }
    let named: Vec<&String> = sources.start_labels().chain(sources.ruled_labels()).collect();
    sources.allowed.refuse_lists(&labels, &named)?;
    labels::fill_up(&mut labels, k);
    let seats = sources.write(&labels, options.given_tolerance(), draft)?;
    draft.criteria.travel = sources.travel_to(&labels, dataset)?;
    sources.require_start_distances(draft)?;
    Ok(Some(seats))
}

impl<'a> Sources<'a> {
    fn gather(
        options: &'a RuleOptions,
        start: Option<&Assignment>,
        judged: Option<&Assignment>,
        dataset: &Dataset,
    ) -> Result<Sources<'a>> {
        let of_file = &dataset.draft().criteria.districts;
        let mut start = start.cloned().or_else(|| dataset.own_start());
        // Each file may spell a district in its own way.
        let first = judged.or(start.as_ref()).into_iter().flat_map(Assignment::labels);
        let mut spellings = Spellings::of(first.chain(of_file.iter().map(|each| &each.label)));
        if let Some(start) = start.as_mut().filter(|_| judged.is_some()) {
            *start = Assignment::from_labels(
                start.by_vertex().into_iter().map(|it| it.map(|it| spellings.spell(it))),
            );
        }
        let row = |each: &NamedDistrict| DistrictRule { district: each.clone(), seats: None };
        let (mut ruled, positions) = match &options.district_rules {
            Some(Limit(None)) => (Vec::new(), Vec::new()),
            Some(Limit(Some(Rows::File(path)))) => district_rules::read(dataset, path)?,
            Some(Limit(Some(Rows::Given(all)))) => (all.iter().map(row).collect(), Vec::new()),
            None => {
                let has_rules = |each: &&NamedDistrict| {
                    each.min_size.or(each.max_size).is_some() || each.site.is_some()
                };
                (of_file.iter().filter(has_rules).map(row).collect(), Vec::new())
            }
        };
        for row in &mut ruled {
            row.district.label = spellings.spell(row.district.label.clone());
        }
        let allowed = Allowed::read(options.allowed.as_ref(), dataset, &mut spellings)?;
        let locked = ruled
            .iter()
            .map(|row| &row.district)
            .filter(|it| it.locked && options.district_rules.is_some());
        let given = options.lock.iter().chain(locked.map(|it| &it.label));
        let given: Vec<String> = given.map(|it| spellings.spell(it.clone())).collect();
        let locks = locks(&given, of_file, start.as_ref())?;
        let travel = match &options.travel {
            Some(Limit(Some(path))) => dataset.read_travel(path, &mut spellings)?,
            Some(Limit(None)) => Vec::new(),
            None => dataset.draft().criteria.travel.clone(),
        };
        Ok(Sources { start, ruled, locks, allowed, travel, positions })
    }

    pub(super) fn start_labels(&self) -> impl Iterator<Item = &String> {
        self.start.iter().flat_map(Assignment::labels)
    }

    pub(super) fn ruled_labels(&self) -> impl Iterator<Item = &String> {
        self.ruled.iter().map(|row| &row.district.label)
    }

    /// That of each of these districts, if there is any.
    fn travel_to(&self, labels: &[String], dataset: &Dataset) -> Result<Vec<Travel>> {
        let (used, unused): (Vec<_>, Vec<_>) =
            self.travel.iter().cloned().partition(|it| labels.contains(&it.label));
        let lacks =
            |label: &&String| !self.travel.is_empty() && used.iter().all(|it| it.label != **label);
        if let Some(label) = labels.iter().find(lacks) {
            fail!(
                "⟦travel⟧ has no values for district {}; it has {}",
                quoted(label),
                sample(self.travel.iter().map(|it| &it.label), SAMPLE)
            );
        }
        if !unused.is_empty() {
            dataset.note(format!(
                "⟦travel⟧ has values for what is no district: {}",
                sample(unused.iter().map(|it| &it.label), SAMPLE)
            ));
        }
        Ok(used)
    }

    /// A limit on the distance added would pass over anybody whose distance in the start plan is not known.
    fn require_start_distances(&self, draft: &Draft) -> Result<()> {
        let criteria = &draft.criteria;
        let Some(start) = self.start.as_ref().filter(|_| criteria.max_added_distance.is_some())
        else {
            return Ok(());
        };
        for (v, label) in
            start.by_vertex().into_iter().enumerate().filter(|it| draft.graph.size(it.0) > 0)
        {
            let Some(label) = label else { continue };
            let is_barred =
                criteria.travel.iter().any(|it| it.label == label && it.values[v].is_none());
            if criteria.start[v].is_none() || is_barred {
                fail!(
                    "⟦max_added_distance⟧ needs everybody's distance in the start plan, and the unit {} has none to district {}; ⟦max_distance⟧ needs none",
                    quoted(draft.graph.id(v)),
                    quoted(label)
                );
            }
        }
        Ok(())
    }

    /// Sets the draft's districts, start plan, pins and locks. Returns the seats in all.
    fn write(
        &self,
        labels: &[String],
        tolerance: Option<Tolerance>,
        draft: &mut Draft,
    ) -> Result<usize> {
        let places: FxHashMap<&str, usize> = labels.iter().map(String::as_str).zip(0..).collect();
        let place_of = |label: &str| {
            places.get(label).copied().ok_or_else(|| {
                let known = sample(labels, SAMPLE);
                Error::new(format!(
                    "there is no district {}; the districts are {known}",
                    quoted(label)
                ))
            })
        };
        if !self.positions.is_empty() {
            let positions = self.positions.iter().copied();
            draft.graph = Graph::clone(&draft.graph).with_positions(positions).into();
        }
        let criteria = &mut draft.criteria;
        criteria.districts = labels.iter().map(NamedDistrict::new).collect();
        criteria.start.clear();
        if let Some(start) = &self.start {
            let homes: Vec<_> =
                start.labels().iter().map(|it| places.get(&**it).copied()).collect();
            criteria.start.extend(start.districts().iter().map(|&district| *homes.get(district)?));
        }
        self.allowed.write(place_of, criteria)?;
        let extra_seats = self.ruled.iter().filter_map(|row| row.seats).map(|seats| seats - 1);
        let seats = extra_seats.fold(labels.len() as u64, u64::saturating_add) as usize;
        for row in &self.ruled {
            let district = &mut criteria.districts[place_of(&row.district.label)?];
            district.site = row.district.site;
            (district.min_size, district.max_size) =
                row.sizes(tolerance, draft.graph.total_size(), seats)?;
        }
        for lock in &self.locks {
            criteria.districts[place_of(lock)?].locked = true;
        }
        Ok(seats)
    }
}

/// Those `given`, or else the file's. `none` lifts them, unless a district is called so.
fn locks(
    given: &[String],
    of_file: &[NamedDistrict],
    start: Option<&Assignment>,
) -> Result<Vec<String>> {
    let is_in_start = |lock: &String| start.is_some_and(|start| start.labels().contains(lock));
    let locks: Vec<String> = if given.is_empty() {
        of_file.iter().filter(|each| each.locked).map(|each| each.label.clone()).collect()
    } else {
        given.iter().filter(|&lock| lock != NONE || is_in_start(lock)).cloned().collect()
    };
    match (locks.iter().find(|lock| !is_in_start(lock)), start) {
        (None, _) => Ok(locks),
        (Some(_), None) => fail!(
            "⟦lock⟧ keeps a district of the start plan; give one with ⟦start⟧ or ⟦start_column⟧"
        ),
        (Some(lock), Some(start)) => fail!(
            "⟦lock⟧: the start plan has no district {}; it has {}",
            quoted(lock),
            sample(start.labels(), SAMPLE)
        ),
    }
}
