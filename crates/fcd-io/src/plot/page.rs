//! The self-contained page of one plan.

use std::cmp::Reverse;

use fcd_core::check;

use super::facts::has_counts;
use super::map::Map;
use super::markup::{Markup, put};
use super::scene::Scene;
use super::tables::{self, MOST_ROWS, Start};
use super::tiles::{Detail, Tiles};
use super::{Plot, bars, details, palette, panels, verdict};

pub(super) fn draw(plot: &Plot<'_>) -> String {
    let (graph, districts, labels) =
        (plot.instance.graph(), plot.plan.districts(), plot.plan.labels());
    let shapes = plot.dataset.and_then(|dataset| dataset.measure(districts));
    let start = start(plot);
    let earlier = start.as_ref().map(|start| start.districts.as_slice());
    let plans: Vec<&[usize]> = earlier.into_iter().chain([districts]).collect();
    let fills = palette::districts(graph, labels.len(), &plans);
    let scene = Scene::new(graph, plot.dataset);
    let key = |v: usize| (districts[v], graph.region(v), earlier.map(|earlier| earlier[v]));
    let tiles = Tiles::new(&scene, Detail::Page, key);
    let (map, region_lines) = (Map::new(&tiles, districts, labels, &fills), tiles.region_lines());
    let split = split_regions(plot);

    let mut out = Markup::default();
    out.open_page(plot.title(), &verdict::summary(plot));
    verdict::draw(&mut out, plot);
    if plot.is_complete() {
        tables::key_figures(&mut out, plot, shapes.as_ref());
    }

    panels::controls(&mut out, !region_lines.is_empty());
    put!(out, "<main>\n");
    if let Some(earlier) = earlier {
        panels::before(&mut out, &map, earlier, &region_lines);
    }
    let heading = if earlier.is_some() { "After" } else { "Districts" };
    panels::by_district(&mut out, &map, heading, &split, &region_lines);
    if let Some(earlier) = earlier {
        panels::moved(&mut out, &map, earlier);
    }
    if has_counts(graph) {
        panels::by_leader(&mut out, &map, &region_lines);
    }

    put!(out, "</main>\n<div class=\"figures\">");
    if let Some(start) = &start {
        tables::changes(&mut out, plot, &fills, shapes.as_ref(), start);
    }
    for chart in bars::charts(plot) {
        let (markup, height) = chart.draw(plot, &fills);
        put!(out, "<section class=\"bars\" id=\"{}\">", chart.id);
        out.open_figure([bars::WIDTH, height], chart.heading);
        put!(out, "{markup}</svg></section>\n");
    }
    if plot.is_complete() && graph.region_count() > 0 {
        tables::splits(&mut out, plot, &split);
    }
    tables::districts(&mut out, plot, &fills, shapes.as_ref());
    put!(out, "</div>\n<div id=\"tip\" role=\"status\" hidden></div>\n");
    let details = details::json(plot, &tiles, earlier);
    put!(out, "<script type=\"application/json\" id=\"data\">{details}</script>\n");
    out.close_page(&[include_str!("zoom.js"), include_str!("page.js")])
}

/// The instance's start plan, if it has one and the plan has the same districts.
fn start(plot: &Plot<'_>) -> Option<Start> {
    let (criteria, labels) = (plot.instance.rules().criteria(), plot.plan.labels());
    if criteria.start.is_empty() || criteria.districts.len() != labels.len() {
        return None;
    }
    let districts: Vec<usize> = criteria.start.iter().map(|d| d.unwrap_or(labels.len())).collect();
    let shapes = plot.dataset.and_then(|dataset| dataset.measure(&districts));
    Some(Start { report: check(plot.instance, &districts), districts, shapes })
}

/// The split regions that the page lists: the most split first, and then by name.
fn split_regions(plot: &Plot<'_>) -> Vec<usize> {
    let mut split = plot.report.split_regions().to_vec();
    split.sort_by_key(|&(region, parts)| {
        (Reverse(parts), plot.instance.graph().region_name(region))
    });
    split.into_iter().take(MOST_ROWS).map(|(region, _)| region).collect()
}
