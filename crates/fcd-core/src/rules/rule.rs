//! The one list of the rules beyond the paper's, with each one's field in files, its wording, what a
//! solver has to know for it, and its check.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::{communities, districts, regions};
use crate::words::{grouped, plural, sample};
use crate::{
    ColumnLimit, Criteria, Distance, Election, ElectionRule, Instance, Majority, NamedDistrict,
    Percent, RegionKind, Report, Travel, VertexSet, Violation, Wins,
};

/// The elections or sets named in a rule's wording.
const MOST_NAMES: usize = 8;

/// A field of the [`Criteria`] that is set. It is serialised as that field's value.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Rule<'a> {
    /// [`Criteria::max_margin_percent`].
    MaxShare(Percent),
    /// [`Criteria::min_close`].
    MinClose(usize),
    /// [`Criteria::wins`].
    Wins(&'a [Wins]),
    /// [`Criteria::majorities`].
    Majorities(&'a [Majority]),
    /// [`Criteria::elections`].
    Elections(&'a [Election]),
    /// [`Criteria::election_rules`].
    ElectionRules(&'a [ElectionRule]),
    /// [`Criteria::limits`].
    Limits(&'a [ColumnLimit]),
    /// [`Criteria::together`].
    Together(&'a [VertexSet]),
    /// [`Criteria::communities`].
    Communities(&'a [VertexSet]),
    /// [`Criteria::keep_share`], if there are communities.
    KeepShare(Percent),
    /// [`Criteria::min_communities`].
    MinCommunities(usize),
    /// [`Criteria::max_splits`].
    MaxSplits(usize),
    /// [`Criteria::max_splits_each`].
    MaxSplitsEach(usize),
    /// [`Criteria::region_kinds`].
    RegionKinds(&'a [RegionKind]),
    /// [`Criteria::within`].
    Within(&'a str),
    /// [`Criteria::max_cut_edges`].
    MaxCutEdges(usize),
    /// [`Criteria::max_moved`].
    MaxMoved(u64),
    /// [`Criteria::districts`].
    Districts(&'a [NamedDistrict]),
    /// [`Criteria::allowed`].
    Allowed(&'a BTreeMap<usize, Vec<usize>>),
    /// [`Criteria::max_distance`].
    MaxDistance(Distance),
    /// [`Criteria::max_added_distance`].
    MaxAddedDistance(Distance),
    /// [`Criteria::travel`].
    Travel(&'a [Travel]),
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
    /// Any other [quotas](Instance::quotas), or proportion as the objective.
    Quotas,
    /// The size moved, as a limit or as the objective.
    Moved,
    /// Allowed or locked districts.
    Allowed,
    /// Districts with size limits of their own.
    DistrictSizes,
    /// Limits on the splits of single regions, or of further kinds of region.
    RegionLimits,
    /// Regions that no district may leave.
    Within,
    /// Districts with sites or travel times, and the distances, as a limit or as the objective.
    Sites,
    /// Vertices that have to be in one district.
    Together,
    /// The communities kept, as a limit or as the objective.
    Communities,
}

impl Criteria {
    /// The rules that are set, in the order in which reports state them.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        fn some<T>(list: &[T]) -> Option<&[T]> {
            Some(list).filter(|list| !list.is_empty())
        }
        // Every field is named, so that a new one cannot be forgotten here.
        let Criteria {
            objective: _,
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
            max_distance,
            max_added_distance,
            travel,
            elections,
            election_rules,
            limits,
            together,
            communities,
            keep_share,
            min_communities,
            solver_limits: _,
        } = self;
        let all = [
            max_margin_percent.map(Rule::MaxShare),
            some(elections).map(Rule::Elections),
            min_close.map(Rule::MinClose),
            some(wins).map(Rule::Wins),
            some(election_rules).map(Rule::ElectionRules),
            some(majorities).map(Rule::Majorities),
            some(limits).map(Rule::Limits),
            some(together).map(Rule::Together),
            some(communities).map(Rule::Communities),
            some(communities).map(|_| Rule::KeepShare(*keep_share)),
            min_communities.map(Rule::MinCommunities),
            max_splits.map(Rule::MaxSplits),
            max_splits_each.map(Rule::MaxSplitsEach),
            some(region_kinds).map(Rule::RegionKinds),
            within.as_deref().map(Rule::Within),
            max_cut_edges.map(Rule::MaxCutEdges),
            max_moved.map(Rule::MaxMoved),
            some(districts).map(Rule::Districts),
            (!allowed.is_empty()).then_some(Rule::Allowed(allowed)),
            max_distance.map(Rule::MaxDistance),
            max_added_distance.map(Rule::MaxAddedDistance),
            some(travel).map(Rule::Travel),
        ];
        all.into_iter().flatten()
    }
}

impl Rule<'_> {
    /// Its field in files. `None` if the vertices hold it.
    pub fn key(self) -> Option<&'static str> {
        Some(match self {
            Rule::MaxShare(_) => "max_margin_percent",
            Rule::MinClose(_) => "min_close",
            Rule::Wins(_) => "wins",
            Rule::Majorities(_) => "majorities",
            Rule::MaxSplits(_) => "max_splits",
            Rule::MaxSplitsEach(_) => "max_splits_each",
            Rule::RegionKinds(_) => "region_kinds",
            Rule::Within(_) => "within",
            Rule::MaxCutEdges(_) => "max_cut_edges",
            Rule::MaxMoved(_) => "max_moved",
            Rule::Districts(_) => "districts",
            Rule::Allowed(_) => return None,
            Rule::MaxDistance(_) => "max_distance",
            Rule::MaxAddedDistance(_) => "max_added_distance",
            Rule::Travel(_) => "travel",
            Rule::Elections(_) => "elections",
            Rule::ElectionRules(_) => "election_rules",
            Rule::Limits(_) => "limits",
            Rule::Together(_) => "together",
            Rule::Communities(_) => "communities",
            Rule::KeepShare(_) => "keep_share",
            Rule::MinCommunities(_) => "min_communities",
        })
    }

    /// Whether an algorithm has to know this feature in order to keep it.
    pub fn needs(self, feature: Feature) -> bool {
        match self {
            Rule::MaxShare(_) => feature == Feature::Share,
            Rule::MinClose(_) => feature == Feature::Close,
            Rule::Wins(_) | Rule::ElectionRules(_) | Rule::Majorities(_) | Rule::Limits(_) => {
                feature == Feature::Quotas
            }
            Rule::Elections(_) | Rule::Communities(_) | Rule::KeepShare(_) => false,
            Rule::Together(_) => feature == Feature::Together,
            Rule::MinCommunities(_) => feature == Feature::Communities,
            Rule::MaxSplits(_) => feature == Feature::Splits,
            Rule::MaxSplitsEach(_) => feature == Feature::RegionLimits,
            Rule::RegionKinds(kinds) => {
                feature == Feature::RegionLimits && kinds.iter().any(RegionKind::is_limited)
            }
            Rule::Within(_) => feature == Feature::Within,
            Rule::MaxCutEdges(_) => feature == Feature::CutEdges,
            Rule::MaxMoved(_) => feature == Feature::Moved,
            Rule::Districts(all) => match feature {
                Feature::Allowed => all.iter().any(|each| each.locked),
                Feature::DistrictSizes => {
                    all.iter().any(|each| each.min_size.or(each.max_size).is_some())
                }
                Feature::Sites => all.iter().any(|each| each.site.is_some()),
                _ => false,
            },
            Rule::Allowed(_) => feature == Feature::Allowed,
            Rule::MaxDistance(_) | Rule::MaxAddedDistance(_) | Rule::Travel(_) => {
                feature == Feature::Sites
            }
        }
    }

    /// Whether it is about the colours' counts.
    pub fn reads_counts(self) -> bool {
        matches!(
            self,
            Rule::MaxShare(_) | Rule::MinClose(_) | Rule::Wins(_) | Rule::ElectionRules(_)
        )
    }

    /// Its wording, to follow "5 districts".
    pub fn clauses(self, criteria: &Criteria) -> Vec<String> {
        let majority = |rule: &Majority| format!("at least {} in which {rule}", rule.districts);
        let in_each = if criteria.elections.len() > 1 { " in each election" } else { "" };
        let clause = match self {
            Rule::MaxShare(most) => format!("margin at most {most}"),
            Rule::MinClose(least) => {
                format!("at least {least} within {}{in_each}", criteria.close_within)
            }
            Rule::Wins(rules) => {
                return rules.iter().map(|rule| format!("{rule}{in_each}")).collect();
            }
            Rule::Elections(all) => {
                format!("judged by {}", sample(all.iter().map(|it| &it.name), MOST_NAMES))
            }
            Rule::ElectionRules(rules) => {
                return rules.iter().map(|it| it.clause(criteria.close_within)).collect();
            }
            Rule::Limits(limits) => return limits.iter().map(ColumnLimit::to_string).collect(),
            Rule::Together(sets) => {
                format!("no split of {}", sample(sets.iter().map(|it| &it.name), MOST_NAMES))
            }
            Rule::Communities(_) | Rule::KeepShare(_) => return Vec::new(),
            Rule::MinCommunities(least) => {
                format!("at least {} kept to {}", plural(least, "community"), criteria.keep_share)
            }
            Rule::MaxAddedDistance(most) => {
                format!("at most {most}{} farther than before", criteria.distance_unit())
            }
            Rule::Travel(_) => "distances by road".into(),
            Rule::Majorities(rules) => {
                return rules.iter().filter(|rule| rule.districts > 0).map(majority).collect();
            }
            Rule::MaxSplits(most) => format!("at most {}", plural(most, "split")),
            Rule::MaxSplitsEach(most) => {
                format!("at most {} of each region", plural(most, "split"))
            }
            Rule::RegionKinds(kinds) => {
                return kinds.iter().flat_map(RegionKind::clauses).collect();
            }
            Rule::Within(name) => format!("each within one {name}"),
            Rule::MaxCutEdges(most) => format!("at most {}", plural(most, "cut edge")),
            Rule::MaxMoved(most) => format!("at most {} moved", grouped(most)),
            Rule::Districts(all) => return districts::clauses(all),
            Rule::Allowed(allowed) => {
                format!("a choice of districts for {}", plural(allowed.len(), "unit"))
            }
            Rule::MaxDistance(most) => {
                format!("distance at most {most}{}", criteria.distance_unit())
            }
        };
        vec![clause]
    }
}

/// The ways in which a measured assignment breaks the criteria, but for those on quotas and sites.
pub(crate) fn judge(instance: &Instance, assignment: &[usize], report: &Report) -> Vec<Violation> {
    let criteria = instance.rules().criteria();
    let mut violations = Vec::new();
    regions::judge_splits(instance, report, &mut violations);
    for rule in criteria.rules() {
        match rule {
            Rule::MaxShare(limit) => {
                for totals in report.districts().iter().filter(|it| it.margin_percent() > limit) {
                    let (district, margin) = (totals.label(), totals.margin_percent());
                    violations.push(Violation::MarginPercentTooLarge { district, margin, limit });
                }
            }
            Rule::Within(_) => regions::judge_within(instance, assignment, &mut violations),
            Rule::MaxCutEdges(limit) => {
                let found = report.cut_edges();
                violations
                    .extend((found > limit).then_some(Violation::TooManyCutEdges { found, limit }));
            }
            Rule::MaxMoved(limit) => {
                let found = report.moved().unwrap_or(0);
                violations
                    .extend((found > limit).then_some(Violation::TooMuchMoved { found, limit }));
            }
            Rule::Districts(all) => {
                let unknown = report.districts().iter().filter(|it| it.label() >= all.len());
                violations
                    .extend(unknown.map(|it| Violation::UnknownDistrict { district: it.label() }));
                districts::judge_locks(all, &criteria.start, assignment, &mut violations);
            }
            Rule::Allowed(allowed) => {
                districts::judge_allowed(allowed, assignment, &mut violations)
            }
            Rule::Together(sets) => communities::judge_together(sets, assignment, &mut violations),
            Rule::MinCommunities(limit) => {
                let found = report.communities().unwrap_or(0);
                violations.extend(
                    (found < limit).then_some(Violation::TooFewCommunities { found, limit }),
                );
            }
            // The checker judges all quotas together, and likewise the splits and the sites.
            Rule::MinClose(_)
            | Rule::Wins(_)
            | Rule::ElectionRules(_)
            | Rule::Majorities(_)
            | Rule::Limits(_) => {}
            Rule::MaxSplits(_) | Rule::MaxSplitsEach(_) | Rule::RegionKinds(_) => {}
            Rule::MaxDistance(_) | Rule::MaxAddedDistance(_) | Rule::Travel(_) => {}
            // These only say what is measured.
            Rule::Elections(_) | Rule::Communities(_) | Rule::KeepShare(_) => {}
        }
    }
    violations
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Feature] = {
        use Feature::*;
        &[
            Share,
            Close,
            Splits,
            RegionLimits,
            Within,
            CutEdges,
            Quotas,
            Moved,
            Allowed,
            DistrictSizes,
            Sites,
            Together,
            Communities,
        ]
    };
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Feature::Share => "margins in percent",
            Feature::Close => "close districts",
            Feature::Splits => "a limit on splits",
            Feature::CutEdges => "a limit on cut edges",
            Feature::Quotas => "quotas or limits on other columns",
            Feature::Together => "units that stay together",
            Feature::Communities => "communities",
            Feature::RegionLimits => "limits on single regions or on further kinds",
            Feature::Within => "districts within regions",
            Feature::Sites => "districts with sites",
            Feature::Moved => "the size moved",
            Feature::Allowed => "allowed or locked districts",
            Feature::DistrictSizes => "districts with sizes of their own",
        })
    }
}
