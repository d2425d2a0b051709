//! The objectives and rules beyond the paper's.

use std::collections::BTreeMap;

use crate::{
    ColumnLimit, Distance, Election, ElectionRule, Feature, Graph, Majority, NamedDistrict,
    Objective, Percent, RegionKind, Travel, VertexSet, Wins,
};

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
    /// If there are any, `wins` and `min_close` hold in each of these, and not of the graph's counts.
    pub elections: Vec<Election>,
    /// The rules that hold in only some elections.
    pub election_rules: Vec<ElectionRule>,
    /// Limits on every district's sums of attributes.
    pub limits: Vec<ColumnLimit>,
    /// Sets of vertices, each of which is in one district.
    pub together: Vec<VertexSet>,
    /// Sets of vertices that a plan may [keep](Percent::keeps).
    pub communities: Vec<VertexSet>,
    /// The share that it takes to keep one. The default is 90%.
    pub keep_share: Percent,
    /// The fewest communities that are kept.
    pub min_communities: Option<usize>,
    /// None, or all k districts. An assignment's numbers are then positions in this list.
    pub districts: Vec<NamedDistrict>,
    /// The plan in force: empty, or each vertex's place in `districts`, if it has one.
    pub start: Vec<Option<usize>>,
    /// The most size whose district differs from the one in `start`.
    pub max_moved: Option<u64>,
    /// For some vertices, the only places in `districts` that they may be in.
    pub allowed: BTreeMap<usize, Vec<usize>>,
    /// The farthest that a vertex whose size is not 0 may be from its district's [site](crate::Site).
    pub max_distance: Option<Distance>,
    /// The most by which such a vertex may be farther than it is in `start`.
    pub max_added_distance: Option<Distance>,
    /// None, or for every district the distances that take the place of straight lines.
    pub travel: Vec<Travel>,
    /// The worst values allowed by objectives that have no rule. Solvers set these, and no file holds them.
    pub(crate) solver_limits: BTreeMap<Objective, u64>,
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
        elections: Vec::new(),
        election_rules: Vec::new(),
        limits: Vec::new(),
        together: Vec::new(),
        communities: Vec::new(),
        keep_share: Percent::from_hundredths(9000),
        min_communities: None,
        districts: Vec::new(),
        start: Vec::new(),
        max_moved: None,
        allowed: BTreeMap::new(),
        max_distance: None,
        max_added_distance: None,
        travel: Vec::new(),
        solver_limits: BTreeMap::new(),
    };

    /// Whether an algorithm has to know this feature in order to solve under these criteria.
    pub fn uses(&self, feature: Feature) -> bool {
        self.objective
            .iter()
            .chain(self.solver_limits.keys())
            .any(|it| it.feature() == Some(feature))
            || self.rules().any(|rule| rule.needs(feature))
    }

    /// All that it has to know.
    pub fn features(&self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(|&feature| self.uses(feature))
    }

    pub(crate) fn validate(&self, graph: &Graph, k: usize) -> Result<(), String> {
        self.validate_districts(graph, k)?;
        self.validate_regions(graph)?;
        self.validate_sites()?;
        self.validate_elections(graph)?;
        self.validate_sets(graph)?;
        self.limits.iter().try_for_each(|limit| limit.validate(graph))?;
        self.wins.iter().try_for_each(|rule| rule.validate(graph))?;
        self.majorities.iter().try_for_each(|rule| rule.validate(graph))
    }
}
