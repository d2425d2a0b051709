//! The ways in which an assignment can break the rules.

use std::fmt;

use crate::words::{grouped, plural, sample};
use crate::{Distance, Objective, Percent, Test};

/// The vertices named in a message.
const MOST_IDS: usize = 8;

/// One way in which an assignment breaks the rules. `district` is its number in the assignment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are described with their variants")]
pub enum Violation {
    /// The assignment has `found` entries for `expected` vertices.
    #[non_exhaustive]
    WrongLength { found: usize, expected: usize },
    /// There are `found` districts, and k is `expected`.
    #[non_exhaustive]
    WrongDistrictCount { found: usize, expected: usize },
    /// The district falls apart. `pieces` holds one vertex of each piece, largest piece first.
    #[non_exhaustive]
    Disconnected { district: usize, pieces: Vec<usize> },
    /// The district's `size` is below `limit`.
    #[non_exhaustive]
    TooSmall { district: usize, size: u64, limit: u64 },
    /// The district's `size` is above `limit`.
    #[non_exhaustive]
    TooLarge { district: usize, size: u64, limit: u64 },
    /// The district's `margin` is above `limit`.
    #[non_exhaustive]
    MarginTooLarge { district: usize, margin: u64, limit: u64 },
    /// The district's `margin` in percent is above `limit`.
    #[non_exhaustive]
    MarginPercentTooLarge { district: usize, margin: Percent, limit: Percent },
    /// Districts are named, and this is none of them.
    #[non_exhaustive]
    UnknownDistrict { district: usize },
    /// These `vertices` are in the district, which is not allowed for them.
    #[non_exhaustive]
    NotAllowed { district: usize, vertices: Vec<usize> },
    /// The district is locked, but these `vertices` have joined it or left it.
    #[non_exhaustive]
    LockBroken { district: usize, vertices: Vec<usize> },
    /// A quota of this `test` is missed. The plan has `found` such `districts`, which is below or above `limit`.
    #[non_exhaustive]
    Quota { test: Test, found: usize, limit: usize, districts: String },

    /// There are `found` cut edges, more than `limit`.
    #[non_exhaustive]
    TooManyCutEdges { found: usize, limit: usize },
    /// The size moved is `found`, more than `limit`.
    #[non_exhaustive]
    TooMuchMoved { found: u64, limit: u64 },
    /// There are `found` splits, more than `limit`. The first `kind` of region has no name.
    #[non_exhaustive]
    TooManySplits { kind: Option<String>, found: usize, limit: usize },
    /// This `region` of this `kind` has `found` splits, more than `limit`.
    #[non_exhaustive]
    RegionTooSplit { kind: String, region: String, found: usize, limit: usize },
    /// The district lies in all these `regions`, and should be within one of this `kind`.
    #[non_exhaustive]
    NotWithin { district: usize, kind: String, regions: Vec<String> },
    /// The district's site is at `vertex`, which is not in it.
    #[non_exhaustive]
    SiteOutside { district: usize, vertex: usize },
    /// These `vertices` are farther than `limit` from the district's site, and one is `longest` away.
    #[non_exhaustive]
    TooFar {
        district: usize,
        vertices: Vec<usize>,
        longest: Distance,
        limit: Distance,
        in_km: bool,
    },
    /// These `vertices` are farther than in the start plan by more than `limit`, and one by `most`.
    #[non_exhaustive]
    TooMuchFarther {
        district: usize,
        vertices: Vec<usize>,
        most: Distance,
        limit: Distance,
        in_km: bool,
    },
    /// The district breaks a limit on a column, as the `breach` says.
    #[non_exhaustive]
    OutsideLimit { district: usize, breach: String },
    /// The `demand` is met in `found` elections, fewer than `limit`.
    #[non_exhaustive]
    TooFewElections { demand: String, found: usize, limit: usize },
    /// The set of this `name` is in all these `districts`.
    #[non_exhaustive]
    NotTogether { name: String, districts: Vec<usize> },
    /// `found` communities are kept, fewer than `limit`.
    #[non_exhaustive]
    TooFewCommunities { found: usize, limit: usize },
    /// The value by this `measure` is `found`, which misses a `limit` that only a solver sets.
    #[non_exhaustive]
    WorseThanHeld { measure: Objective, found: u64, limit: u64 },
}

impl Violation {
    /// The district at fault, if it is one district.
    pub fn district(&self) -> Option<usize> {
        match *self {
            Violation::WrongLength { .. }
            | Violation::WrongDistrictCount { .. }
            | Violation::Quota { .. }
            | Violation::TooManySplits { .. }
            | Violation::RegionTooSplit { .. }
            | Violation::TooManyCutEdges { .. }
            | Violation::WorseThanHeld { .. }
            | Violation::TooFewElections { .. }
            | Violation::NotTogether { .. }
            | Violation::TooFewCommunities { .. }
            | Violation::TooMuchMoved { .. } => None,
            Violation::Disconnected { district, .. }
            | Violation::TooSmall { district, .. }
            | Violation::TooLarge { district, .. }
            | Violation::MarginTooLarge { district, .. }
            | Violation::MarginPercentTooLarge { district, .. }
            | Violation::UnknownDistrict { district }
            | Violation::NotAllowed { district, .. }
            | Violation::NotWithin { district, .. }
            | Violation::SiteOutside { district, .. }
            | Violation::TooFar { district, .. }
            | Violation::TooMuchFarther { district, .. }
            | Violation::OutsideLimit { district, .. }
            | Violation::LockBroken { district, .. } => Some(district),
        }
    }

    /// The violation of a plan with `found` districts, unless that is k.
    pub fn of_count(found: usize, k: usize) -> Option<Violation> {
        (found != k).then_some(Violation::WrongDistrictCount { found, expected: k })
    }

    /// Its `kind` in a result.
    pub fn kind(&self) -> &'static str {
        match self {
            Violation::WrongLength { .. } => "wrong_length",
            Violation::WrongDistrictCount { .. } => "wrong_district_count",
            Violation::Disconnected { .. } => "disconnected",
            Violation::TooSmall { .. } => "too_small",
            Violation::TooLarge { .. } => "too_large",
            Violation::MarginTooLarge { .. } | Violation::MarginPercentTooLarge { .. } => {
                "margin_too_large"
            }
            Violation::UnknownDistrict { .. } => "unknown_district",
            Violation::NotAllowed { .. } => "not_allowed",
            Violation::LockBroken { .. } => "lock_broken",
            Violation::Quota { test, .. } => test.kind(),
            Violation::TooManySplits { .. } | Violation::RegionTooSplit { .. } => "too_many_splits",
            Violation::NotWithin { .. } => "not_within",
            Violation::TooManyCutEdges { .. } => "too_many_cut_edges",
            Violation::TooMuchMoved { .. } => "too_much_moved",
            Violation::SiteOutside { .. } => "site_outside",
            Violation::TooFar { .. } | Violation::TooMuchFarther { .. } => "too_far",
            Violation::OutsideLimit { .. } => "outside_limit",
            Violation::TooFewElections { .. } => "too_few_elections",
            Violation::NotTogether { .. } => "not_together",
            Violation::TooFewCommunities { .. } => "too_few_communities",
            Violation::WorseThanHeld { .. } => "worse_than_held",
        }
    }

    /// The one wording of it, with the caller's names for districts and vertices.
    pub fn describe(
        &self,
        label: &dyn Fn(usize) -> String,
        id: &dyn Fn(usize) -> String,
    ) -> String {
        let ids = |vertices: &[usize]| sample(vertices.iter().map(|&v| id(v)), MOST_IDS);
        let below = |found: String, limit: u64| {
            format!("has {found}, below the minimum of {}", grouped(limit))
        };
        let above = |found: String, limit: u64| {
            format!("has {found}, above the limit of {}", grouped(limit))
        };
        let complaint = match *self {
            Violation::WrongLength { found, expected } => {
                format!("assigns {found} vertices, but the graph has {expected}")
            }
            Violation::WrongDistrictCount { found, expected } => {
                format!("has {}, but k is {expected}", plural(found, "district"))
            }
            Violation::Disconnected { ref pieces, .. } => format!(
                "is not connected: it has {} pieces, the smaller at {}",
                pieces.len(),
                ids(&pieces[1..])
            ),
            Violation::TooSmall { size, limit, .. } => {
                below(format!("size {}", grouped(size)), limit)
            }
            Violation::TooLarge { size, limit, .. } => {
                format!("has size {}, above the maximum of {}", grouped(size), grouped(limit))
            }
            Violation::MarginTooLarge { margin, limit, .. } => {
                above(format!("margin {}", grouped(margin)), limit)
            }
            Violation::MarginPercentTooLarge { margin, limit, .. } => {
                format!("has margin {margin}, above the limit of {limit}")
            }
            Violation::UnknownDistrict { .. } => {
                "is none of the districts that the rules name".into()
            }
            Violation::NotAllowed { ref vertices, .. } => {
                let count = plural(vertices.len(), "vertex");
                format!("is not allowed for {count} in it: {}", ids(vertices))
            }
            Violation::LockBroken { ref vertices, .. } => {
                let count = plural(vertices.len(), "vertex");
                format!("is locked, but {count} moved in or out: {}", ids(vertices))
            }
            Violation::Quota { found, limit, ref districts, .. } if found < limit => {
                below(districts.clone(), limit as u64)
            }
            Violation::Quota { limit, ref districts, .. } => above(districts.clone(), limit as u64),
            Violation::TooManySplits { ref kind, found, limit } => {
                let of_kind = kind.as_ref().map_or(String::new(), |kind| format!(" of {kind}"));
                above(plural(found, "split") + &of_kind, limit as u64)
            }
            Violation::RegionTooSplit { ref kind, ref region, found, limit } => {
                above(format!("{} of {kind} {region}", plural(found, "split")), limit as u64)
            }
            Violation::NotWithin { ref kind, ref regions, .. } => {
                format!("is not within one {kind}: it lies in {}", sample(regions, MOST_IDS))
            }
            Violation::TooManyCutEdges { found, limit } => {
                above(plural(found, "cut edge"), limit as u64)
            }
            Violation::SiteOutside { vertex, .. } => {
                format!("does not hold its site, which is at {}", id(vertex))
            }
            Violation::TooFar { ref vertices, longest, limit, in_km, .. } => {
                let unit = if in_km { " km" } else { "" };
                let longest = Some(longest.rounded()).filter(|&it| it > limit).unwrap_or(longest);
                format!(
                    "has {} up to {longest}{unit} from its site, above the limit of {limit}{unit}: {}",
                    plural(vertices.len(), "vertex"),
                    ids(vertices)
                )
            }
            Violation::TooMuchFarther { ref vertices, most, limit, in_km, .. } => {
                let unit = if in_km { " km" } else { "" };
                format!(
                    "has {} up to {most}{unit} farther than before, above the limit of {limit}{unit}: {}",
                    plural(vertices.len(), "vertex"),
                    ids(vertices)
                )
            }
            Violation::OutsideLimit { ref breach, .. } => breach.clone(),
            Violation::TooFewElections { ref demand, found, limit } => {
                below(format!("{demand} in {}", plural(found, "election")), limit as u64)
            }
            Violation::NotTogether { ref name, ref districts } => format!(
                "splits {name} among districts {}",
                sample(districts.iter().map(|&it| label(it)), MOST_IDS)
            ),
            Violation::TooFewCommunities { found, limit } => {
                below(plural(found, "community") + " kept", limit as u64)
            }
            Violation::WorseThanHeld { measure, found, limit } => format!(
                "has {}, where {} is held",
                measure.describe(found),
                measure.describe(limit)
            ),
            Violation::TooMuchMoved { found, limit } => {
                format!("moves a size of {}, above the limit of {}", grouped(found), grouped(limit))
            }
        };
        match self.district() {
            Some(district) => format!("district {} {complaint}", label(district)),
            None => format!("the plan {complaint}"),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&|district| district.to_string(), &|v| v.to_string()))
    }
}
