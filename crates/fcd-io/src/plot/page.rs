//! The self-contained page of one plan.

use super::map::Map;
use super::markup::{Markup, put};
use super::scene::Scene;
use super::tables;
use super::tiles::{Detail, Tiles};
use super::{Plot, bars, communities, details, elections, palette, panels, shares, verdict};
use crate::report::has_counts;
use crate::{Assignment, Judged};

pub(super) fn draw(plot: &Plot<'_>) -> String {
    let graph = plot.instance.graph();
    let districts = plot.plan.districts();
    let labels = plot.plan.labels();
    let measures = plot.measures(plot.instance);
    let start = start(plot);
    let earlier = start.as_ref().map(|start| start.plan.districts());
    let plans: Vec<&[usize]> = earlier.into_iter().chain([districts]).collect();
    let fills = palette::districts(graph, labels.len(), &plans);
    let scene = Scene::of(plot.instance, plot.dataset, &plot.notes);
    let key = |v: usize| (districts[v], graph.region(v), earlier.map(|earlier| earlier[v]));
    let tiles = Tiles::new(&scene, Detail::Page, key);
    let map = Map::new(&tiles, districts, labels, &fills);
    let region_lines = tiles.region_lines();
    let first = plot.instance.divisions().next();
    let split =
        first.map_or(Vec::new(), |it| tables::listed(it.regions, plot.report.split_regions()));

    let mut out = Markup::default();
    out.open_page(plot.title(), &verdict::summary(plot));
    verdict::draw(&mut out, plot, &measures);
    plot.notes.draw_warnings(&mut out, plot.hides_points());
    if plot.is_complete() {
        tables::key_figures(&mut out, plot, &measures);
    }

    panels::controls(&mut out, !region_lines.is_empty());
    put!(out, "<main>\n");
    if let Some(earlier) = earlier {
        panels::before(&mut out, &map, earlier, &region_lines);
    }
    let heading = if earlier.is_some() { "After" } else { "Districts" };
    let outlines = communities::outlines(plot, &scene);
    panels::by_district(&mut out, &map, heading, &split, &outlines, &region_lines);
    if let Some(earlier) = earlier.filter(|_| scene.grid.is_none()) {
        panels::moved(&mut out, &map, earlier);
    }
    if has_counts(graph) && scene.grid.is_none() {
        panels::by_leader(&mut out, &map, &plot.notes.palette, &region_lines);
    }

    put!(out, "</main>\n<div class=\"figures\">");
    if let Some(start) = &start {
        tables::changes(&mut out, plot, &fills, &measures, start);
    }
    elections::draw(&mut out, plot, &fills, &measures);
    if measures.elections.is_none() {
        shares::draw(&mut out, plot);
    }
    for chart in bars::charts(plot) {
        let (markup, height) = chart.draw(plot, &fills);
        put!(out, "<section class=\"bars\" id=\"{}\">", chart.id);
        out.open_figure([bars::WIDTH, height], chart.heading);
        out.raw(&markup);
        put!(out, "</svg></section>\n");
    }
    if plot.is_complete() {
        tables::splits(&mut out, plot);
        communities::table(&mut out, plot, !outlines.is_empty());
    }
    tables::districts(&mut out, plot, &fills, &measures);
    put!(out, "</div>\n");
    plot.notes.draw_origin(&mut out);
    put!(out, "<div id=\"tip\" role=\"status\" hidden></div>\n");
    put!(out, "<script type=\"application/json\" id=\"data\">");
    out.raw(&details::json(plot, &tiles, earlier));
    put!(out, "</script>\n");
    out.close_page(&[include_str!("zoom.js"), include_str!("page.js")])
}

/// The instance's start plan, if it has one and the plan has the same districts.
fn start(plot: &Plot<'_>) -> Option<Judged> {
    let criteria = plot.instance.rules().criteria();
    let labels = plot.plan.labels();
    if criteria.start.is_empty() || criteria.districts.len() != labels.len() {
        return None;
    }
    let homes = criteria.start.iter().map(|home| home.map(|home| labels[home].clone()));
    let plan = Assignment::from_labels(homes).numbered_as(labels.to_vec());
    Some(Judged::new(plot.instance, plan, plot.dataset))
}
