//! What a page shows on hover. Numbers are text, since JavaScript's are inexact beyond 2^53.

use std::collections::BTreeMap;

use fcd_core::{District, Graph};
use serde::Serialize;

use super::Plot;
use super::tiles::Tiles;
use crate::report::{has_counts, leader, margin_percent, short_name};
use fcd_core::words::{grouped, plural};

/// A tile lists its largest counts only.
const MOST_COLORS: usize = 12;

#[derive(Serialize)]
struct Details<'a> {
    colors: Vec<&'a str>,
    regions: Vec<&'a str>,
    labels: &'a [String],
    /// By district: its size and, if there are counts, its margin.
    districts: BTreeMap<usize, (String, Option<String>)>,
    tiles: Vec<Tile>,
    /// By tile, if there are sites: how far a single unit is from its district's.
    #[serde(skip_serializing_if = "Option::is_none")]
    distances: Option<Vec<Option<String>>>,
}

/// Id, name, district, size, each colour with its count, region, and the district before a move.
#[derive(Serialize)]
struct Tile(String, String, usize, String, Vec<(usize, String)>, Option<usize>, Option<usize>);

/// JSON that is safe in a script element.
pub(super) fn json(plot: &Plot<'_>, tiles: &Tiles<'_>, start: Option<&[usize]>) -> String {
    let graph = plot.instance.graph();
    let district = |district: &District| {
        let margin = match (district.total_count(), leader(graph, district)) {
            (0, none) => none.to_owned(),
            (_, leader) => {
                format!("{} ({}) {leader}", grouped(district.margin()), margin_percent(district))
            }
        };
        (district.label(), (grouped(district.size()), has_counts(graph).then_some(margin)))
    };
    let name = plot.unit_names();
    let tile = |units: &Vec<usize>| {
        let v = units[0];
        let district = plot.plan.districts()[units[0]];
        let (id, name) = match units.len() {
            1 => (graph.id(v).to_string(), name(v)),
            several => (plural(several, "unit"), None),
        };
        let size = grouped(units.iter().map(|&v| graph.size(v)).sum());
        let mut counts = totals(graph, units);
        if counts.len() > MOST_COLORS {
            counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            counts.truncate(MOST_COLORS);
        }
        let counts = counts.into_iter().map(|(color, count)| (color, grouped(count))).collect();
        let before = start.map(|start| start[v]).filter(|&before| before != district);
        Tile(id, name.unwrap_or_default(), district, size, counts, graph.region(v), before)
    };
    let distance = |units: &Vec<usize>| {
        let [v] = units[..] else { return None };
        let distance = plot.instance.sites()?.distance(v, plot.plan.districts()[v])?;
        Some(format!("{}{}", distance.rounded(), plot.instance.rules().criteria().distance_unit()))
    };
    let details = Details {
        distances: plot.instance.sites().map(|_| tiles.members.iter().map(distance).collect()),
        colors: (0..graph.color_count()).map(|color| short_name(graph, color)).collect(),
        regions: (0..graph.region_count())
            .map(|region| plot.notes.names.region(None, graph.region_name(region)))
            .collect(),
        labels: plot.plan.labels(),
        districts: plot.report.districts().iter().map(district).collect(),
        tiles: tiles.members.iter().map(tile).collect(),
    };
    // No `<` may stand in a script element, where it could start the closing tag.
    serde_json::to_string(&details).unwrap_or_default().replace('<', "\\u003c")
}

/// The counts of some units together, by ascending colour.
pub(super) fn totals(graph: &Graph, units: &[usize]) -> Vec<(usize, u64)> {
    let mut totals = BTreeMap::new();
    for (color, count) in units.iter().flat_map(|&v| graph.counts(v)) {
        *totals.entry(color).or_insert(0) += count;
    }
    totals.into_iter().collect()
}
