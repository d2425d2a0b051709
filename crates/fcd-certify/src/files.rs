//! What is read of an instance file and of a result. An unknown rule or field of a vertex is an error.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Deref;

use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};

use crate::{Certificate, Result, require};

mod rules;

pub(crate) use self::rules::{
    District, ElectionRule, Limit, Majority, Rules, Site, VertexSet, Wins,
};

/// An instance file. If it has any rule or an objective, those are the question.
#[derive(Clone, Debug, Deserialize)]
pub struct Instance {
    pub(crate) vertices: Vec<Entry>,
    pub(crate) edges: Vec<[usize; 2]>,
    pub(crate) objective: Option<Objective>,
    #[serde(flatten)]
    pub(crate) rules: Rules,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected a vertex: a colour's name, or an object with known fields")]
pub(crate) enum Entry {
    Color(String),
    Vertex(Box<Vertex>),
}

impl Instance {
    /// The vertices that are more than a colour's name.
    pub(crate) fn described(&self) -> impl Iterator<Item = &Vertex> {
        self.vertices.iter().filter_map(|entry| match entry {
            Entry::Color(_) => None,
            Entry::Vertex(vertex) => Some(&**vertex),
        })
    }

    /// Those of its `districts` or, without any, those that its vertices name.
    pub(crate) fn labels(&self) -> Vec<String> {
        if !self.rules.districts.is_empty() {
            return self.rules.districts.iter().map(|it| it.label.clone()).collect();
        }
        let homes = self.described().filter_map(|it| it.start.as_ref()?.as_ref());
        let allowed = self.described().flat_map(|it| it.allowed.iter().flatten());
        let mut seen = BTreeSet::new();
        homes.chain(allowed).map(Name::text).filter(|it| seen.insert(it.clone())).collect()
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Vertex {
    pub(crate) id: Option<Name>,
    pub(crate) color: Option<String>,
    pub(crate) counts: Option<Map<u64>>,
    pub(crate) size: Option<u64>,
    pub(crate) x: Option<f64>,
    pub(crate) y: Option<f64>,
    pub(crate) region: Option<Name>,
    pub(crate) regions: Option<Map<Option<Name>>>,
    pub(crate) attributes: Option<Map<u64>>,
    /// It is null for a vertex that a start plan leaves out.
    #[serde(default, deserialize_with = "if_present")]
    pub(crate) start: Option<Option<Name>>,
    pub(crate) allowed: Option<Vec<Name>>,
}

fn if_present<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Option<Name>>, D::Error> {
    Option::deserialize(input).map(Some)
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum Name {
    Number(i64),
    Text(String),
}

impl Name {
    pub(crate) fn text(&self) -> String {
        match self {
            Name::Number(number) => number.to_string(),
            Name::Text(text) => text.clone(),
        }
    }
}

/// A result: what it says of its plan, of its bound and of its rules.
#[derive(Clone, Debug, Deserialize)]
pub struct Claim {
    pub(crate) status: Status,
    pub(crate) rules: Option<Rules>,
    pub(crate) labels: Option<Vec<String>>,
    pub(crate) ids: Option<Vec<String>>,
    pub(crate) objective: Option<Objective>,
    pub(crate) value: Option<Number>,
    pub(crate) bound: Option<Number>,
    pub(crate) lower_bound: Option<u64>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) assignment: Option<Vec<usize>>,
    pub(crate) margin: Option<Number>,
    pub(crate) margin_percent: Option<Number>,
    pub(crate) close: Option<Number>,
    pub(crate) splits: Option<Number>,
    pub(crate) moved: Option<Number>,
    pub(crate) distance: Option<Number>,
    pub(crate) seats_off: Option<Number>,
    pub(crate) communities: Option<Number>,
    pub(crate) elections: Option<Map<InElection>>,
    pub(crate) cut_edges: Option<u64>,
    pub(crate) wins: Option<Map<u64>>,
    /// Of a frontier.
    pub(crate) plans: Option<Vec<Claim>>,
    pub(crate) ranges: Option<Map<Range>>,
    #[serde(flatten)]
    pub(crate) others: Others,
}

/// The fields that have no meaning here, by name.
pub(crate) type Others = BTreeMap<String, IgnoredAny>;

impl Claim {
    pub(crate) fn describes_plan(&self) -> bool {
        let measures = [
            self.value,
            self.margin,
            self.margin_percent,
            self.close,
            self.splits,
            self.moved,
            self.distance,
            self.seats_off,
            self.communities,
        ];
        measures.iter().any(Option::is_some)
            || self.assignment.is_some()
            || self.cut_edges.is_some()
            || self.wins.is_some()
            || self.in_elections().any(|(_, it)| it.wins.is_some() || it.close.is_some())
    }

    pub(crate) fn in_elections(&self) -> impl Iterator<Item = (&String, &InElection)> {
        self.elections.iter().flat_map(|all| all.iter())
    }

    /// Those of a range, with the election that each is for.
    pub(crate) fn all_ranges(&self) -> Vec<(Option<&String>, &Map<Range>)> {
        let of_elections =
            self.in_elections().filter_map(|(name, it)| Some((Some(name), it.ranges.as_ref()?)));
        self.ranges.iter().map(|ranges| (None, ranges)).chain(of_elections).collect()
    }
}

/// What a result says of one election.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct InElection {
    pub(crate) wins: Option<Map<u64>>,
    pub(crate) close: Option<u64>,
    pub(crate) ranges: Option<Map<Range>>,
    #[serde(flatten)]
    pub(crate) others: Others,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Range {
    pub(crate) fewest: Claim,
    pub(crate) most: Claim,
    #[serde(flatten)]
    pub(crate) others: Others,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Objective {
    Margin,
    Share,
    Close,
    Moved,
    Splits,
    Distance,
    Proportional,
    Communities,
    /// An end of a range.
    #[serde(skip)]
    Wins {
        contest: usize,
        color: String,
        is_most: bool,
    },
}

/// Percentages and seats count in hundredths, and distances in millionths.
pub(crate) const HUNDREDTHS: u32 = 100;
pub(crate) const MILLIONTHS: u32 = 1_000_000;

impl Objective {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Objective::Margin => "margin",
            Objective::Share => "share",
            Objective::Close => "close",
            Objective::Moved => "moved",
            Objective::Splits => "splits",
            Objective::Distance => "distance",
            Objective::Proportional => "proportional",
            Objective::Communities => "communities",
            Objective::Wins { .. } => "wins",
        }
    }

    pub(crate) fn unit(&self) -> u32 {
        match self {
            Objective::Share | Objective::Proportional => HUNDREDTHS,
            Objective::Distance => MILLIONTHS,
            _ => 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected a number")]
pub(crate) enum Number {
    Whole(u64),
    Decimal(f64),
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Whole(whole) => whole.fmt(f),
            Number::Decimal(decimal) => decimal.fmt(f),
        }
    }
}

impl Number {
    /// The whole number of parts, of which 1 has so many.
    pub(crate) fn scaled(self, parts: u32) -> Result<i128> {
        let decimal = match self {
            Number::Whole(whole) => return Ok(i128::from(whole) * i128::from(parts)),
            Number::Decimal(decimal) => decimal,
        };
        let whole = (decimal * f64::from(parts)).round();
        let is_exact = whole / f64::from(parts) == decimal && (0.0..9e15).contains(&whole);
        require(is_exact, &format!("{decimal} is negative or has too many digits"))
            .map(|()| whole as i128)
    }
}

/// An object that may not repeat a key, since readers differ on which would count.
#[derive(Clone, Debug)]
pub(crate) struct Map<T>(BTreeMap<String, T>);

impl<T> Deref for Map<T> {
    type Target = BTreeMap<String, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Map<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Map<T>, D::Error> {
        input.deserialize_map(Map(BTreeMap::new()))
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Map<T> {
    type Value = Map<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Map<T>, A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            if self.0.insert(key, value).is_some() {
                return Err(de::Error::custom("a key is given twice"));
            }
        }
        Ok(self)
    }
}
