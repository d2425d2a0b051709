//! The page of one plan, in a lay reader's order: what it is, the map, the rules, who wins, and the details.

use super::map::Map;
use super::markup::{Markup, put};
use super::palette::Color;
use super::scene::Scene;
use super::tiles::{Detail, Tiles};
use super::{
    Plot, bars, change, communities, details, elections, palette, panels, shares, tables, verdict,
    window,
};
use crate::report::{disproportion, has_counts, who_wins};
use crate::{Assignment, Judged, Record};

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
    let region_lines = tiles.region_lines();
    let mut map = Map::new(&tiles, districts, labels, &fills).with_regions(&region_lines);
    map.insets = window::insets(&[&map]);
    map.name_regions(&plot.notes.names);
    let first = plot.instance.divisions().next();
    let split =
        first.map_or(Vec::new(), |it| tables::listed(it.regions, plot.report.split_regions()));
    let outlines = communities::outlines(plot, &scene);

    let mut out = Markup::default();
    out.open_page(plot.title(), &verdict::summary(plot));
    let proof = verdict::draw(&mut out, plot, &measures);
    out.text("h2", "part", "The map");
    panels::controls(&mut out, !region_lines.is_empty());
    panels::by_district(&mut out, &map, &split, &outlines);
    out.text("h2", "part", "The rules");
    tables::rules(&mut out, plot, &measures);
    if has_counts(graph) {
        winners(&mut out, plot, &map, &measures);
    }
    if let Some(start) = &start {
        change::draw(&mut out, plot, &map, &measures, start);
    }

    out.text("h2", "part", "The districts");
    tables::key_figures(&mut out, plot, &measures, false);
    put!(out, "<div class=\"figures\">");
    tables::districts(&mut out, plot, &fills, &measures);
    draw_bars(&mut out, plot, &fills, bars::of_sizes(plot));
    if plot.is_complete() {
        tables::splits(&mut out, plot, true);
        communities::table(&mut out, plot, !outlines.is_empty());
    }
    put!(out, "</div>\n");
    plot.notes.draw_appendix(&mut out, plot.hides_points(), Vec::from_iter(proof));
    put!(out, "<div id=\"tip\" role=\"status\" hidden></div>\n");
    put!(out, "<script type=\"application/json\" id=\"data\">");
    out.raw(&details::json(plot, &tiles, earlier));
    put!(out, "</script>\n");
    out.close_page(&[include_str!("zoom.js"), include_str!("page.js")])
}

fn winners(out: &mut Markup, plot: &Plot<'_>, map: &Map<'_>, measures: &Record) {
    out.text("h2", "part", "Who wins");
    if let Some(sentence) = who_wins(plot.instance, measures) {
        out.text("p", "lead", sentence);
    }
    if let Some(sentence) = disproportion(plot.instance, measures) {
        out.text("p", "lead warning", sentence);
    }
    tables::key_figures(out, plot, measures, true);
    put!(out, "<div class=\"figures\">");
    elections::draw(out, plot, map.fills, measures);
    if map.tiles.scene.grid.is_none() {
        panels::by_leader(out, map, &plot.notes.palette);
    }
    put!(out, "<div class=\"charts\">");
    if measures.elections.is_none() {
        shares::draw(out, plot);
    }
    draw_bars(out, plot, map.fills, bars::of_margins(plot));
    put!(out, "</div>");

    put!(out, "</div>\n");
}

fn draw_bars(out: &mut Markup, plot: &Plot<'_>, fills: &[Color], charts: Vec<bars::Bars<'_>>) {
    for chart in charts {
        let (markup, height) = chart.draw(plot, fills);
        put!(out, "<section class=\"bars\" id=\"{}\">", chart.id);
        out.open_figure([bars::WIDTH, height], chart.heading);
        out.raw(&markup);
        put!(out, "</svg></section>\n");
    }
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
