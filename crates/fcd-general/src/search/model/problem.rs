//! An instance in the search's own terms. All cycles read it.

use fcd_core::toolkit::{Limits, Meter, leader, unite};
use fcd_core::{Feature, Instance, Outlines, Stop, Unfit};
use rustc_hash::FxHashMap;

use super::communities::Communities;
use super::costs::{KINDS, TOGETHER};
use super::level::{Level, NONE, Tag};
use super::placement::Distances;
use super::quota::Quotas;
use super::weights::{WeightTable, Weights};
use crate::bounds::without_minor_colors;
use crate::parts::{Part, Parts};
use crate::search::settings::rounds::DISTRICTS_OF_A_CHAMBER;
use crate::transportation::size_limits;

pub(crate) struct Problem {
    pub(crate) level: Level,
    pub(crate) parts: Parts,
    pub(crate) k: usize,
    /// Whether it is a map of many districts, or a part of one.
    pub(crate) is_chamber: bool,
    /// The widest sizes of any district, with any margin allowed.
    pub(crate) limits: Limits,
    /// Each district's smallest and largest size.
    pub(crate) sizes: Vec<(i64, i64)>,
    totals: WeightTable,
    pub(crate) quotas: Quotas,
    pub(crate) communities: Communities,
    pub(crate) kinds: [RegionLimit; KINDS],
    /// Whether the size moved is limited or sought.
    pub(crate) counts_moves: bool,
    pub(super) distances: Option<Distances>,
    /// At `class * k + district`, whether vertices of that class may be in that district. Empty if
    /// all may be anywhere.
    allowed: Vec<bool>,
}

/// A kind of region. One that the instance does not have has no regions.
#[derive(Clone, Copy, Default)]
pub(crate) struct RegionLimit {
    pub(crate) regions: usize,
    pub(crate) max_splits_each: Option<usize>,
}

impl RegionLimit {
    /// By how much a region with so many splits passes the limit.
    #[inline]
    pub(crate) fn excess(&self, splits: usize) -> usize {
        self.max_splits_each.map_or(0, |limit| splits.saturating_sub(limit))
    }
}

impl Problem {
    pub(crate) fn new(
        instance: &Instance,
        outlines: Option<&Outlines>,
        meter: &mut Meter<'_>,
    ) -> Result<Problem, Stop> {
        Unfit::unless_known(instance, crate::is_known)
            .map_err(|unfit| Stop::Beyond(format!("the search does not fit: {unfit}")))?;
        let rules = instance.rules();
        let criteria = instance.rules().criteria();
        let relaxed = instance.relaxed();
        // Minor colours change no margin, but they count towards a share, and tests name colours by number.
        let keeps_colors = rules.clone().with_max_margin(None).reads_counts();
        let simpler = (!keeps_colors).then(|| without_minor_colors(&relaxed).0);
        let simpler = simpler.as_deref().unwrap_or(&relaxed);
        let graph = simpler.graph();
        let k = rules.k();
        let parts = Parts::new(graph);
        let limits = Limits::new(simpler, u64::MAX);
        if !parts.can_share(k, limits) {
            return Err(Stop::Beyond("the sizes leave the search nothing to start from".into()));
        }
        let (quotas, attributes) = Quotas::new(instance);
        meter.check_memory(bytes_needed(instance, attributes.len(), meter.budget().threads()))?;

        let (classes, allowed) = if instance.restricts_places() {
            allowed_classes(instance, meter)?
        } else {
            (Vec::new(), Vec::new())
        };
        let divisions: Vec<_> = instance.divisions().collect();
        let together = together_sets(instance);
        let region = |kind: usize, v: usize| match kind {
            TOGETHER => *together.get(v)?,
            _ => divisions.get(kind)?.regions.of(v),
        };
        let mut kinds = [RegionLimit::default(); KINDS];
        for (kind, it) in kinds.iter_mut().zip(&divisions) {
            *kind =
                RegionLimit { regions: it.regions.count(), max_splits_each: it.max_splits_each };
        }
        kinds[TOGETHER] =
            RegionLimit { regions: criteria.together.len(), max_splits_each: Some(0) };
        let tag = |v: usize| Tag {
            regions: std::array::from_fn(|kind| region(kind, v).map_or(NONE, |it| it as u32)),
            home: criteria.start.get(v).copied().flatten().map_or(NONE, |home| home as u32),
            class: classes.get(v).copied().unwrap_or(0),
            units: 1,
            vertex: v as u32,
        };
        let tagged =
            graph.region_count() > 0 || !criteria.districts.is_empty() || !together.is_empty();
        let tags = (0..if tagged { graph.vertex_count() } else { 0 }).map(tag).collect();
        let mut level = Level::new(graph, &attributes, tags, outlines, meter)?;
        let (communities, memberships) = Communities::new(instance);
        level.memberships = memberships;
        Ok(Problem {
            totals: level.sum_of(0..level.len()),
            level,
            parts,
            k,
            is_chamber: k >= DISTRICTS_OF_A_CHAMBER,
            limits,
            sizes: (0..k).map(|district| size_limits(instance, district)).collect(),
            quotas,
            communities,
            kinds,
            counts_moves: criteria.uses(Feature::Moved),
            distances: Distances::new(instance, meter)?,
            allowed,
        })
    }

    /// The connected set `members`, ascending, to be cut into these `districts` of the whole. They are
    /// numbered by their place in the list. The caller has to [credit](Quotas::credit) the quotas, and
    /// to say which communities are kept outside.
    pub(crate) fn subproblem(&self, members: &[usize], districts: &[usize]) -> Problem {
        let mut place_of = vec![NONE; self.level.len()];
        for (&v, place) in members.iter().zip(0..) {
            place_of[v] = place;
        }
        let mut level = self.level.contracted(&place_of, members.len());
        for tag in &mut level.tags {
            let place = districts.iter().position(|&district| district as u32 == tag.home);
            tag.home = place.map_or(NONE, |place| place as u32);
        }
        let totals = level.sum_of(0..level.len());
        let counts = totals.get(0).counts().iter().map(|&count| count as u64);
        let whole = Part::new(level.len(), totals.get(0).size() as u64, counts);
        let classes = self.allowed.chunks(self.k);
        Problem {
            parts: Parts { parts: vec![whole], order: (0..level.len()).collect() },
            level,
            k: districts.len(),
            sizes: districts.iter().map(|&district| self.sizes[district]).collect(),
            totals,
            quotas: self.quotas.clone(),
            communities: self.communities.clone(),
            allowed: classes.flat_map(|class| districts.iter().map(|&each| class[each])).collect(),
            distances: self.distances.as_ref().map(|distances| distances.among(districts)),
            ..*self
        }
    }

    pub(crate) fn totals(&self) -> Weights<'_> {
        self.totals.get(0)
    }

    #[inline]
    pub(crate) fn fits_size(&self, district: usize, size: i64) -> bool {
        (self.sizes[district].0..=self.sizes[district].1).contains(&size)
    }

    /// Whether vertices belong to districts, by the start plan or by a rule.
    pub(crate) fn is_anchored(&self) -> bool {
        self.counts_moves || self.restricts_places()
    }

    /// The district of `v`, if a rule allows it no other.
    pub(crate) fn pin(&self, v: usize) -> Option<usize> {
        let mut allowed = (0..self.k).filter(|&district| self.allows(&self.level, v, district));
        allowed.next().filter(|_| allowed.next().is_none())
    }

    /// Whether some vertices may not be in some districts.
    pub(crate) fn restricts_places(&self) -> bool {
        !self.allowed.is_empty()
    }

    /// Whether `v`, a vertex of any level, may be in `district`.
    #[inline]
    pub(crate) fn allows(&self, level: &Level, v: usize, district: usize) -> bool {
        self.allowed.is_empty() || self.allowed[level.tags[v].class as usize * self.k + district]
    }
}

/// Each thread holds a subproblem, and coarse levels that add up to about one more graph. Their
/// weights are dense.
fn bytes_needed(instance: &Instance, attributes: usize, threads: usize) -> usize {
    const BYTES_PER_VERTEX: usize = 100;
    const BYTES_PER_EDGE: usize = 40;
    let graph = instance.graph();
    let k = instance.rules().k();
    let columns = graph.color_count() + attributes;
    let rows = (graph.vertex_count() + 2 * k).saturating_mul(BYTES_PER_VERTEX + 8 * columns);
    let criteria = instance.rules().criteria();
    let sets = criteria.together.len() + 3 * criteria.communities.len();
    let pieces = (sets + instance.divisions().map(|it| it.regions.count()).sum::<usize>())
        .saturating_mul(4 * k);
    let each = rows.saturating_add(BYTES_PER_EDGE * graph.edge_count()).saturating_add(pieces);
    each.saturating_mul(1 + 2 * threads)
}

/// For each vertex, the set that it has to stay with. Sets that overlap have one number. Empty without any.
fn together_sets(instance: &Instance) -> Vec<Option<usize>> {
    let sets = &instance.rules().criteria().together;
    let mut set_of = vec![None; if sets.is_empty() { 0 } else { instance.graph().vertex_count() }];
    let mut leaders = Vec::from_iter(0..sets.len());
    for (index, set) in sets.iter().enumerate() {
        for &v in &set.vertices {
            unite(&mut leaders, index, *set_of[v].get_or_insert(index));
        }
    }
    set_of.into_iter().map(|set| Some(leader(&mut leaders, set?))).collect()
}

/// Numbers the distinct sets of allowed districts: each vertex's number, and the sets' table.
fn allowed_classes(
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<(Vec<u32>, Vec<bool>), Stop> {
    let criteria = instance.rules().criteria();
    let k = criteria.districts.len();
    let has_ranges = criteria.max_distance.or(criteria.max_added_distance).is_some()
        || !criteria.travel.is_empty();
    let mut numbers = FxHashMap::default();
    let mut classes = Vec::new();
    let mut table = Vec::new();
    for v in 0..instance.graph().vertex_count() {
        let row = || (0..k).map(move |district| instance.allows(v, district));
        // Without travel times or a limit on distance, these few facts settle the row.
        let site = instance.sites().and_then(|sites| sites.district_at(v));
        let facts = (criteria.locked_home(v), criteria.allowed.get(&v), site);
        let in_range: Option<Vec<bool>> = has_ranges.then(|| row().collect());
        meter.tick(40 * in_range.as_ref().map_or(1, Vec::len) as u64)?;
        let fresh = numbers.len() as u32;
        let class = *numbers.entry((facts, in_range)).or_insert(fresh);
        if class == fresh {
            meter.tick(20 * k as u64)?;
            meter.check_memory(2 * (table.len() + k))?;
            table.extend(row());
        }
        classes.push(class);
    }
    Ok((classes, table))
}
