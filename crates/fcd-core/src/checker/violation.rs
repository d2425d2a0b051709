//! The ways in which an assignment can break the rules.

use std::fmt;

use crate::words::{counted, grouped};
use crate::{Majority, Percent};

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
    /// There are `found` close districts, fewer than `limit`.
    #[non_exhaustive]
    TooFewClose { found: usize, limit: usize },
    /// There are `found` splits, more than `limit`.
    #[non_exhaustive]
    TooManySplits { found: usize, limit: usize },
    /// There are `found` cut edges, more than `limit`.
    #[non_exhaustive]
    TooManyCutEdges { found: usize, limit: usize },
    /// Only `found` districts have the majority of this `rule`.
    #[non_exhaustive]
    TooFewMajorities { found: usize, rule: Majority },
    /// The size moved is `found`, more than `limit`.
    #[non_exhaustive]
    TooMuchMoved { found: u64, limit: u64 },
}

impl Violation {
    /// The district at fault, if it is one district.
    pub fn district(&self) -> Option<usize> {
        match *self {
            Violation::WrongLength { .. }
            | Violation::WrongDistrictCount { .. }
            | Violation::TooFewClose { .. }
            | Violation::TooManySplits { .. }
            | Violation::TooManyCutEdges { .. }
            | Violation::TooFewMajorities { .. }
            | Violation::TooMuchMoved { .. } => None,
            Violation::Disconnected { district, .. }
            | Violation::TooSmall { district, .. }
            | Violation::TooLarge { district, .. }
            | Violation::MarginTooLarge { district, .. }
            | Violation::MarginPercentTooLarge { district, .. }
            | Violation::UnknownDistrict { district }
            | Violation::NotAllowed { district, .. }
            | Violation::LockBroken { district, .. } => Some(district),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Violation::WrongLength { found, expected } => {
                write!(f, "the plan assigns {found} vertices, but the graph has {expected}")
            }
            Violation::WrongDistrictCount { found, expected } => {
                write!(f, "the plan has {found} districts, but k is {expected}")
            }
            Violation::Disconnected { district, pieces } => {
                write!(f, "district {district} falls into {} pieces", pieces.len())
            }
            Violation::TooSmall { district, size, limit } => {
                write!(f, "district {district} has size {size}, below the minimum of {limit}")
            }
            Violation::TooLarge { district, size, limit } => {
                write!(f, "district {district} has size {size}, above the maximum of {limit}")
            }
            Violation::MarginTooLarge { district, margin, limit } => {
                write!(f, "district {district} has margin {margin}, above the limit of {limit}")
            }
            Violation::MarginPercentTooLarge { district, margin, limit } => {
                write!(f, "district {district} has margin {margin}, above the limit of {limit}")
            }
            Violation::UnknownDistrict { district } => {
                write!(f, "district {district} is none of those that the rules name")
            }
            Violation::NotAllowed { district, vertices } => {
                write!(f, "district {district} is not allowed for vertex {}", vertices[0])
            }
            Violation::LockBroken { district, vertices } => {
                write!(f, "district {district} is locked, but vertex {} has moved", vertices[0])
            }
            Violation::TooFewClose { found, limit } => {
                let found = counted(*found, "close district");
                write!(f, "the plan has {found}, below the minimum of {limit}")
            }
            Violation::TooManySplits { found, limit } => {
                write!(f, "the plan has {}, above the limit of {limit}", counted(*found, "split"))
            }
            Violation::TooManyCutEdges { found, limit } => {
                write!(
                    f,
                    "the plan has {}, above the limit of {limit}",
                    counted(*found, "cut edge")
                )
            }
            Violation::TooFewMajorities { found, rule } => {
                let (found, limit) = (counted(*found, "district"), rule.districts);
                write!(f, "the plan has {found} in which {rule}, below the minimum of {limit}")
            }
            Violation::TooMuchMoved { found, limit } => {
                let (found, limit) = (grouped(*found), grouped(*limit));
                write!(f, "the plan moves a size of {found}, above the limit of {limit}")
            }
        }
    }
}
