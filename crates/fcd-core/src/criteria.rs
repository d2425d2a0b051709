//! The objectives and rules beyond the paper's.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::words::{grouped, plural, sample};
use crate::{Distance, Graph, ModelError, Objective, Percent, RegionKind, Site, Wins};

/// The districts named in a rule's wording.
const MOST_LABELS: usize = 8;

/// What a plan must keep to, or seek, beyond its sizes and its margin. The default asks nothing.
///
/// ```
/// use fcd_core::{Criteria, Objective, Rules};
///
/// let mut criteria = Criteria::default();
/// criteria.objective = Some(Objective::Close);
/// criteria.max_cut_edges = Some(300);
/// assert_eq!(Rules::new(4).with_criteria(criteria).objective(), Some(Objective::Close));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Criteria {
    /// What to seek. Without one, see [`Rules::objective`](crate::Rules::objective).
    pub objective: Option<Objective>,
    /// The largest margin at which a district is close. The default is 10%.
    pub close_within: Percent,
    /// The largest margin of a district, as a share of its counts.
    pub max_margin_percent: Option<Percent>,
    /// The fewest close districts.
    pub min_close: Option<usize>,
    /// The most splits of the graph's regions.
    pub max_splits: Option<usize>,
    /// The most splits of any one of them.
    pub max_splits_each: Option<usize>,
    /// Up to three further kinds of region, the most important first.
    pub region_kinds: Vec<RegionKind>,
    /// The name of a [kind of region](crate::GraphBuilder::set_region_of_kind) that every vertex has.
    /// No district holds vertices of two of those.
    pub within: Option<String>,
    /// The most edges between districts.
    pub max_cut_edges: Option<usize>,
    /// Quotas of districts in which a group has a given share.
    pub majorities: Vec<Majority>,
    /// Limits on the districts that colours win.
    pub wins: Vec<Wins>,
    /// None, or all k districts. An assignment's numbers are then positions in this list.
    pub districts: Vec<NamedDistrict>,
    /// The plan in force: empty, or each vertex's place in `districts`, if it has one.
    pub start: Vec<Option<usize>>,
    /// The most size whose district differs from the one in `start`.
    pub max_moved: Option<u64>,
    /// For some vertices, the only places in `districts` that they may be in.
    pub allowed: BTreeMap<usize, Vec<usize>>,
    /// The farthest that a vertex whose size is not 0 may be from its district's [`Site`].
    pub max_distance: Option<Distance>,
    /// How the objective is put to an exact method as a limit. No file holds it.
    pub(crate) max_mean_distance: Option<Distance>,
}

/// At least so many districts in which one attribute is at least a share of another, which is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Majority {
    /// The fewest such districts.
    pub districts: usize,
    /// The [attribute](Graph::attribute) that counts the group.
    pub group: String,
    /// The attribute that counts everybody.
    pub total: String,
    /// The group's least share.
    #[serde(default = "half")]
    pub percent: Percent,
}

/// A district that keeps its name, and may have rules of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NamedDistrict {
    /// Its name.
    pub label: String,
    /// Its smallest size, in place of the general one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_size: Option<u64>,
    /// Its largest size, in place of the general one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_size: Option<u64>,
    /// Whether it must have exactly its vertices of the start plan.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub locked: bool,
    /// The place that it is for, such as its school.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub site: Option<Site>,
}

/// A kind of rule or objective that an algorithm [may not know](crate::Algorithm::supports).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Margins in percent, as a limit or as the objective.
    Share,
    /// Close districts, as a quota or as the objective.
    Close,
    /// The splits of regions, as a limit or as the objective.
    Splits,
    /// A limit on cut edges.
    CutEdges,
    /// Quotas of majority districts.
    Majority,
    /// The size moved, as a limit or as the objective.
    Moved,
    /// Allowed or locked districts.
    Allowed,
    /// Districts with size limits of their own.
    DistrictSizes,
    /// Limits on the districts that colours win.
    Wins,
    /// Limits on the splits of single regions, or of further kinds of region.
    RegionLimits,
    /// Regions that no district may leave.
    Within,
    /// Districts with sites, and the distances to those, as a limit or as the objective.
    Sites,
}

fn half() -> Percent {
    Percent::from_hundredths(5000)
}

impl Majority {
    /// A quota of districts in which `group` is at least half of `total`.
    pub fn new(districts: usize, group: impl Into<String>, total: impl Into<String>) -> Majority {
        Majority { districts, group: group.into(), total: total.into(), percent: half() }
    }

    /// Whether a district with these sums of the two attributes counts towards the quota.
    #[inline]
    pub fn is_met_by(&self, group: u64, total: u64) -> bool {
        total > 0 && self.percent.excess(group as i64, total as i64) >= 0
    }
}

impl fmt::Display for Majority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is at least {} of {}", self.group, self.percent, self.total)
    }
}

impl NamedDistrict {
    /// A district with no rules of its own.
    pub fn new(label: impl Into<String>) -> NamedDistrict {
        NamedDistrict {
            label: label.into(),
            min_size: None,
            max_size: None,
            locked: false,
            site: None,
        }
    }
}

impl Feature {
    /// Whether it matters which district has which label.
    pub(crate) fn needs_labels(self) -> bool {
        matches!(self, Feature::Moved | Feature::Allowed | Feature::DistrictSizes | Feature::Sites)
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Feature::Share => "margins in percent",
            Feature::Close => "close districts",
            Feature::Splits => "a limit on splits",
            Feature::CutEdges => "a limit on cut edges",
            Feature::Majority => "majorities",
            Feature::Wins => "limits on wins",
            Feature::RegionLimits => "limits on single regions or on further kinds",
            Feature::Within => "districts within regions",
            Feature::Sites => "districts with sites",
            Feature::Moved => "the size moved",
            Feature::Allowed => "allowed or locked districts",
            Feature::DistrictSizes => "districts with sizes of their own",
        })
    }
}

impl Default for Criteria {
    fn default() -> Criteria {
        Criteria::NONE
    }
}

impl Criteria {
    pub(crate) const NONE: Criteria = Criteria {
        objective: None,
        close_within: Percent::from_hundredths(1000),
        max_margin_percent: None,
        min_close: None,
        max_splits: None,
        max_splits_each: None,
        region_kinds: Vec::new(),
        within: None,
        max_cut_edges: None,
        majorities: Vec::new(),
        wins: Vec::new(),
        districts: Vec::new(),
        start: Vec::new(),
        max_moved: None,
        allowed: BTreeMap::new(),
        max_distance: None,
        max_mean_distance: None,
    };

    /// The locked district that `v` starts in, if there is one.
    #[doc(hidden)]
    pub fn locked_home(&self, v: usize) -> Option<usize> {
        self.start.get(v).copied().flatten().filter(|&home| self.districts[home].locked)
    }

    /// What an algorithm has to know in order to solve under these criteria.
    pub fn features(&self) -> impl Iterator<Item = Feature> + use<> {
        // Every field is named, so that a new one cannot be forgotten here.
        let Criteria {
            objective,
            close_within: _,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            region_kinds,
            within,
            max_cut_edges,
            majorities,
            wins,
            districts,
            start: _,
            max_moved,
            allowed,
            // These need sites.
            max_distance: _,
            max_mean_distance: _,
        } = self;
        let sought = objective.and_then(|objective| match objective {
            Objective::Margin => None,
            Objective::Share => Some(Feature::Share),
            Objective::Close => Some(Feature::Close),
            Objective::Moved => Some(Feature::Moved),
            Objective::Splits => Some(Feature::Splits),
            Objective::Distance => Some(Feature::Sites),
        });
        let limits_regions =
            max_splits_each.is_some() || region_kinds.iter().any(RegionKind::is_limited);
        let ruled = [
            (Feature::Share, max_margin_percent.is_some()),
            (Feature::Close, min_close.is_some()),
            (Feature::Splits, max_splits.is_some()),
            (Feature::RegionLimits, limits_regions),
            (Feature::Within, within.is_some()),
            (Feature::CutEdges, max_cut_edges.is_some()),
            (Feature::Majority, !majorities.is_empty()),
            (Feature::Wins, !wins.is_empty()),
            (Feature::Moved, max_moved.is_some()),
            (Feature::Allowed, !allowed.is_empty() || districts.iter().any(|each| each.locked)),
            (Feature::DistrictSizes, self.has_own_sizes()),
            (Feature::Sites, self.sites().any(|site| site.is_some())),
        ];
        let used = move |(feature, ruled)| (ruled || sought == Some(feature)).then_some(feature);
        ruled.into_iter().filter_map(used)
    }

    /// The one wording of each rule, to follow "5 districts".
    pub(crate) fn clauses(&self) -> Vec<String> {
        // Every field is named, so that no report leaves out a new rule.
        let Criteria {
            objective: _,
            close_within,
            max_margin_percent,
            min_close,
            max_splits,
            max_splits_each,
            region_kinds,
            within,
            max_cut_edges,
            majorities,
            wins,
            districts,
            start: _,
            max_moved,
            allowed,
            max_distance,
            max_mean_distance: _,
        } = self;
        let mut clauses = Vec::new();
        clauses.extend(max_margin_percent.map(|most| format!("margin at most {most}")));
        clauses.extend(min_close.map(|least| format!("at least {least} within {close_within}")));
        clauses.extend(wins.iter().map(Wins::to_string));
        for rule in majorities {
            clauses.push(format!("at least {} in which {rule}", rule.districts));
        }
        clauses.extend(max_splits.map(|most| format!("at most {}", plural(most, "split"))));
        let of_each = |most| format!("at most {} of each region", plural(most, "split"));
        clauses.extend(max_splits_each.map(of_each));
        clauses.extend(region_kinds.iter().flat_map(RegionKind::clauses));
        clauses.extend(within.iter().map(|name| format!("each within one {name}")));
        clauses.extend(max_cut_edges.map(|most| format!("at most {}", plural(most, "cut edge"))));
        clauses.extend(max_moved.map(|most| format!("at most {} moved", grouped(most))));
        let locked: Vec<_> = districts.iter().filter(|each| each.locked).collect();
        if !locked.is_empty() {
            let labels = sample(locked.iter().map(|each| &each.label), MOST_LABELS);
            clauses.push(format!("no change to district {labels}"));
        }
        if !allowed.is_empty() {
            clauses.push(format!("a choice of districts for {}", plural(allowed.len(), "unit")));
        }
        match self.sites().flatten().count() {
            0 => {}
            all if all == districts.len() => clauses.push("each holding its site".into()),
            some => clauses.push(format!("{some} holding a site")),
        }
        let unit = self.distance_unit();
        clauses.extend(max_distance.map(|most| format!("distance at most {most}{unit}")));
        clauses
    }

    /// Whether some district has size limits of its own.
    #[doc(hidden)]
    pub fn has_own_sizes(&self) -> bool {
        self.districts.iter().any(|district| district.min_size.or(district.max_size).is_some())
    }

    /// Whether swapping two districts' labels can change a plan's validity or its value.
    #[doc(hidden)]
    pub fn needs_labels(&self) -> bool {
        self.features().any(Feature::needs_labels)
    }

    /// Whether the allowed and the locked districts let `v` be in `district`. Sites play no part.
    pub fn allows(&self, v: usize, district: usize) -> bool {
        let is_locked = |place: usize| self.districts.get(place).is_some_and(|each| each.locked);
        let home = self.start.get(v).copied().flatten();
        let keeps_locks =
            home == Some(district) || !is_locked(district) && !home.is_some_and(is_locked);
        keeps_locks && self.allowed.get(&v).is_none_or(|places| places.contains(&district))
    }

    /// The named districts that `v` may be in, as a bit mask. There must be at most 64.
    #[doc(hidden)]
    pub fn allowed_mask(&self, v: usize) -> u64 {
        let allowed = (0..self.districts.len()).filter(|&district| self.allows(v, district));
        allowed.fold(0, |mask, district| mask | 1 << district)
    }

    pub(crate) fn validate(&self, graph: &Graph, k: usize) -> Result<(), ModelError> {
        let fail = |why: String| Err(ModelError::BadCriteria(why));
        let named = self.districts.len();
        let n = graph.vertex_count();
        if named != 0 && named != k {
            return fail(format!("{named} districts are named, but k is {k}"));
        }
        let mut labels = FxHashSet::default();
        if let Some(twin) = self.districts.iter().find(|each| !labels.insert(&each.label)) {
            return fail(format!("two districts have the label {:?}", twin.label));
        }
        if !self.start.is_empty() && (self.start.len() != n || named == 0) {
            return fail("a start plan needs named districts, and an entry for each vertex".into());
        }
        let mut places = self.start.iter().flatten().chain(self.allowed.values().flatten());
        if let Some(place) = places.find(|&&place| place >= named) {
            return fail(format!("there is no district {place} among the {named} that are named"));
        }
        if let Some(v) = self.allowed.keys().find(|&&v| v >= n) {
            return fail(format!("districts are allowed for vertex {v}, which does not exist"));
        }
        let locks = self.districts.iter().any(|each| each.locked);
        if self.start.is_empty() && (locks || self.features().any(|used| used == Feature::Moved)) {
            return fail("locked districts and the size moved need a start plan".into());
        }
        self.validate_regions(graph).map_err(ModelError::BadCriteria)?;
        self.validate_sites().map_err(ModelError::BadCriteria)?;
        if let Some(name) = self.wins.iter().find_map(|rule| rule.unknown_color(graph)) {
            let known = (0..graph.color_count()).map(|color| graph.color_name(color));
            let known = sample(known, MOST_LABELS);
            return fail(format!("a rule on wins names {name:?}, but the colours are {known}"));
        }
        let mut attributes = self.majorities.iter().flat_map(|rule| [&rule.group, &rule.total]);
        match attributes.find(|name| graph.attribute(name).is_none()) {
            Some(name) => {
                fail(format!("a majority needs the attribute {name:?}, which no vertex has"))
            }
            None => Ok(()),
        }
    }
}
