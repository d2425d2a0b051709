//! One district of a result.

use fcd_core::{Distance, District, Graph, Percent};
use serde::{Deserialize, Serialize};

use super::values::Score;

/// With more colours, most counts are 0 and would bury the rest.
const MOST_COLORS_WITH_ZEROS: usize = 16;

/// One district's totals in a [`Record`](crate::Record).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistrictRecord {
    /// The sum of its vertices' sizes.
    pub size: u64,
    /// The count of each colour, in the graph's order. Of more than 16 colours, zeros are left out.
    #[serde(with = "super::in_order")]
    pub counts: Vec<(String, u64)>,
    /// Its largest count minus the second largest.
    pub margin: u64,
    /// That margin as a share of its counts, rounded up, if the graph has colours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin_percent: Option<Percent>,
    /// Its Polsby-Popper score, if the map has shapes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polsby_popper: Option<Score>,
    /// Its Reock score, if the map has polygons.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reock: Option<Score>,
    /// The mean distance to its site, weighted by size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance: Option<Distance>,
    /// The largest distance to its site of a vertex whose size is not 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub longest_distance: Option<Distance>,
    /// The share of its size in the start plan that stays in it, rounded up.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kept_percent: Option<Percent>,
}

impl DistrictRecord {
    /// A district of `graph`, with its colours by name.
    pub fn new(graph: &Graph, district: &District) -> DistrictRecord {
        let named = |color, count| (graph.color_name(color).to_owned(), count);
        let counts = if graph.color_count() <= MOST_COLORS_WITH_ZEROS {
            (0..graph.color_count()).map(|color| named(color, count_of(district, color))).collect()
        } else {
            district.counts().iter().map(|&(color, count)| named(color, count)).collect()
        };
        DistrictRecord {
            size: district.size(),
            counts,
            margin: district.margin(),
            margin_percent: (graph.color_count() > 0).then(|| district.margin_percent()),
            polsby_popper: None,
            reock: None,
            distance: district.distance(),
            longest_distance: district.longest_distance(),
            kept_percent: district.kept_percent(),
        }
    }
}

pub(crate) fn count_of(district: &District, color: usize) -> u64 {
    let counts = district.counts();
    counts.binary_search_by_key(&color, |&(color, _)| color).map_or(0, |index| counts[index].1)
}
