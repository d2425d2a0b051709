//! What differs from the start plan: the areas that moved, and who goes from where to where.

use std::collections::{BTreeMap, BTreeSet};

use fcd_core::District;
use fcd_core::toolkit::{leader, unite};
use fcd_core::words::{grouped, plural, sample};
use serde_json::json;

use super::labels::{AREA_INK, Caption};
use super::map::{Map, Marks};
use super::markup::{Markup, put};
use super::palette::Color;
use super::path::path_data;
use super::scene::STEPS;
use super::table::{Link, MOST_ROWS, Table};
use super::tiles::{Detail, Tiles};
use super::window::Rectangle;
use super::{Plot, panels, tables};
use crate::report::{self, Format, has_counts};
use crate::{Judged, Record};

/// How much of its district's colour a unit keeps if it did not move.
const STAYED: f64 = 0.16;
/// An area narrower than this, in pixels, gets a circle around it. The others have their outline.
const SMALL: f64 = 18.0;
const LEAST_RADIUS: f64 = 5.0;
const MOST_NUMBERED: usize = 40;
/// A longer list is folded.
const MOST_UNFOLDED: usize = 25;
const MOST_NAMES: usize = 12;

/// Neighbouring units that go from one district to another.
struct Area {
    from: usize,
    to: usize,
    units: Vec<usize>,
    size: u64,
}

pub(super) fn draw(
    out: &mut Markup,
    plot: &Plot<'_>,
    map: &Map<'_>,
    measures: &Record,
    start: &Judged,
) {
    let (before, scene) = (start.plan.districts(), map.tiles.scene);
    let areas = areas(plot, before);
    out.text("h2", "part", "What changes");
    let units: usize = areas.iter().map(|area| area.units.len()).sum();
    let size: u64 = areas.iter().map(|area| area.size).sum();
    let share = 100.0 * size as f64 / scene.graph.total_size().max(1) as f64;
    let summary = format!(
        "{} with {} ({share:.2}% of all) {} district.",
        plural(units, "unit"),
        plot.notes.names.amount(size),
        if units == 1 { "changes" } else { "change" }
    );
    out.text("p", "lead", if units == 0 { "No unit changes district." } else { &summary });
    if units == 0 {
        return;
    }
    if let Some(sentence) = report::distance_change(plot.instance, measures) {
        out.text("p", "lead", sentence);
    }
    put!(out, "<div class=\"maps\">\n");
    let tiles = Tiles::new(scene, Detail::Areas, |v| before[v]);
    let mut earlier =
        Map::new(&tiles, before, map.labels, map.fills).with_regions(map.region_lines);
    earlier.insets.clone_from(&map.insets);
    panels::plain(out, &earlier, "before", "Before");
    if scene.grid.is_none() {
        moved(out, map, &areas, units);
    }
    put!(out, "</div><div class=\"figures\">\n");
    flows(out, plot, &areas, start);
    if scene.grid.is_none() {
        list(out, plot, &areas);
    }
    before_and_after(out, plot, map.fills, measures, start, &areas);
    put!(out, "</div>\n");
}

/// The largest first.
fn areas(plot: &Plot<'_>, before: &[usize]) -> Vec<Area> {
    let (graph, after) = (plot.instance.graph(), plot.plan.districts());
    let mut leaders = Vec::from_iter(0..after.len());
    for (u, v) in graph.edges() {
        if before[u] != after[u] && (before[u], after[u]) == (before[v], after[v]) {
            unite(&mut leaders, u, v);
        }
    }
    let mut areas = BTreeMap::new();
    for v in (0..after.len()).filter(|&v| before[v] != after[v]) {
        let empty = Area { from: before[v], to: after[v], units: Vec::new(), size: 0 };
        let area = areas.entry(leader(&mut leaders, v)).or_insert(empty);
        area.units.push(v);
        area.size += graph.size(v);
    }
    let mut areas = Vec::from_iter(areas.into_values());
    areas.sort_by_key(|area| std::cmp::Reverse(area.size));
    areas
}

/// The plan, pale but for the areas that moved, each with a ring.
fn moved(out: &mut Markup, plan: &Map<'_>, areas: &[Area], units: usize) {
    let scene = plan.tiles.scene;
    let mut area_of = vec![None; plan.districts.len()];
    for (index, area) in areas.iter().enumerate() {
        for &v in &area.units {
            area_of[v] = Some(index);
        }
    }
    let tiles = Tiles::new(scene, Detail::Areas, |v| (plan.districts[v], area_of[v]));
    let color = |units: &Vec<usize>| {
        plan.fills[plan.districts[units[0]]].tint(if area_of[units[0]].is_some() {
            1.0
        } else {
            STAYED
        })
    };
    let paint: Vec<Color> = tiles.members.iter().map(color).collect();
    let mut map = Map::new(&tiles, plan.districts, plan.labels, plan.fills);
    map.insets.clone_from(&plan.insets);
    let mut rings = Markup::default();
    let shapes = tiles.shapes(areas.len(), |tile| area_of[tiles.members[tile][0]]);
    for (number, shape) in (1..=MOST_ROWS).zip(shapes) {
        let Some(bounds) = Rectangle::of(shape.iter().flatten().copied()) else { continue };
        let ([width, height], [x, y]) = (bounds.size(), bounds.middle_spot());
        let mut radius = 0.0;
        if width.max(height) < SMALL || scene.has_dots() {
            radius = width.hypot(height) / 2.0 + LEAST_RADIUS + scene.radius / STEPS;
            put!(rings, "<circle data-r=\"a{number}\" cx=\"{x}\" cy=\"{y}\" r=\"{:.0}\"/>", radius * STEPS; number, x, y);
        } else {
            put!(rings, "<path data-r=\"a{number}\" d=\"{}\"/>", path_data(&shape); number);
        }
        if number <= MOST_NUMBERED {
            // The middle of a large area's bounds may be outside it.
            let units = &areas[number - 1].units;
            let inner = scene.centers[units[units.len() / 2]].filter(|_| radius == 0.0);
            map.captions.push(Caption::Area(inner.unwrap_or([x, y]), radius, number));
        }
    }
    panels::open(out, scene, "moved", &format!("{} moved", plural(units, "unit")));
    map.draw_ground(out, Marks::Plain, Some(&paint));
    put!(out, "<g class=\"rings\" transform=\"scale({})\" fill=\"none\" stroke=\"{AREA_INK}\">", 1.0 / STEPS; AREA_INK);
    out.raw(&rings.finish());
    put!(out, "</g>");
    map.draw_names(out, Some(&paint));
    let note = "Each area that moves is ringed, and has the colour of its new district. Square numbers are those of the list.";
    panels::close(out, Some(note));
}

fn flows(out: &mut Markup, plot: &Plot<'_>, areas: &[Area], start: &Judged) {
    let mut flows: BTreeMap<(usize, usize), (usize, u64)> = BTreeMap::new();
    for area in areas {
        let (units, size) = flows.entry((area.from, area.to)).or_default();
        (*units, *size) = (*units + area.units.len(), *size + area.size);
    }
    let header = ["from", "to", "units", plot.notes.names.size(), "of the old district"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for (&(from, to), &(units, size)) in flows.iter().take(MOST_ROWS) {
        let old = start.report.districts().iter().find(|district| district.label() == from);
        let share =
            old.filter(|old| old.size() > 0).map(|old| 100.0 * size as f64 / old.size() as f64);
        let [from, to] = [from, to].map(|district| plot.plan.label(district).to_owned());
        rows.push(vec![
            from,
            to,
            grouped(units as u64),
            grouped(size),
            Format::Percent.text(&json!(share)),
        ]);
    }
    let table = Table::new("flows", "From which district to which", &rows);
    folded_if_long(out, &table.out_of(flows.len(), "more pair"), flows.len(), "pair of districts");
}

fn list(out: &mut Markup, plot: &Plot<'_>, areas: &[Area]) {
    let (graph, names) = (plot.instance.graph(), &plot.notes.names);
    let has_regions = graph.region_count() > 0;
    let mut header = vec!["area", "from", "to", names.size()];
    header.extend(has_regions.then(|| names.kind(None)).into_iter().chain(["units"]));
    let mut rows = vec![Vec::from_iter(header.into_iter().map(String::from))];
    let unit_names = plot.unit_names();
    for (number, area) in (1..=MOST_ROWS).zip(areas) {
        let [from, to] = [area.from, area.to].map(|district| plot.plan.label(district).to_owned());
        let mut row = vec![number.to_string(), from, to, grouped(area.size)];
        let regions = BTreeSet::from_iter(area.units.iter().filter_map(|&v| graph.region(v)));
        let regions =
            regions.into_iter().map(|region| names.region(None, graph.region_name(region)));
        row.extend(has_regions.then(|| sample(regions, MOST_NAMES)));
        let unit = |&v: &usize| match unit_names(v) {
            Some(name) => format!("{name} ({})", graph.id(v)),
            None => graph.id(v).to_string(),
        };
        row.push(sample(area.units.iter().map(unit), MOST_NAMES));
        rows.push(row);
    }
    let links = (1..rows.len()).map(|number| Link::Outline(format!("a{number}")));
    let table = Table::new("areas", "What moves", &rows).with_links(links);
    folded_if_long(out, &table.out_of(areas.len(), "more area"), areas.len(), "area");
}

fn folded_if_long(out: &mut Markup, table: &Table<'_>, rows: usize, noun: &str) {
    if rows <= MOST_UNFOLDED {
        return table.draw(out);
    }
    put!(out, "<details class=\"long\"><summary>Each {noun} that changes: {} rows</summary>", grouped(rows as u64); noun);
    table.draw(out);
    put!(out, "</details>\n");
}

/// The plan's measures and each district's.
fn before_and_after(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    measures: &Record,
    start: &Judged,
    areas: &[Area],
) {
    let earlier_measures = &start.measures(plot.instance);
    let graph = plot.instance.graph();
    if plot.is_complete() && start.plan.unassigned().is_empty() {
        let plans = [("before", earlier_measures), ("after", measures)];
        let rows = report::comparison_table(plot.instance, &plans);
        Table::new("change", "The plan, before and after", &rows).draw(out);
    }

    let mut gained = vec![0; fills.len()];
    let mut lost = vec![0; fills.len()];
    for area in areas {
        gained[area.to] += area.size;
        lost[area.from] += area.size;
    }
    let lead = |district: &District| {
        format!("{} {}", report::margin_percent(district), report::leader(graph, district))
    };
    let score = |measures: &Record, index: usize| {
        let district = measures.districts.iter().flatten().nth(index);
        Format::Score.text(&json!(district.and_then(|district| district.polsby_popper)))
    };
    let mut header = vec!["district", "size before", "gained", "lost", "after"];
    if has_counts(graph) {
        header.extend(["margin before", "after"]);
    }
    if measures.polsby_popper.is_some() {
        header.extend(["Polsby-Popper before", "after"]);
    }
    let mut rows = vec![header.into_iter().map(String::from).collect()];
    let earlier = start.report.districts();
    for (index, now) in plot.plan.named_districts(&plot.report).iter().take(MOST_ROWS).enumerate() {
        let number = now.label();
        let place = earlier.binary_search_by_key(&number, District::label).ok();
        let before = |text: &dyn Fn(usize) -> String| place.map_or("–".into(), text);
        let mut row =
            vec![plot.plan.label(number).into(), before(&|at| grouped(earlier[at].size()))];
        row.extend([gained[number], lost[number], now.size()].map(grouped));
        if has_counts(graph) {
            row.extend([before(&|at| lead(&earlier[at])), lead(now)]);
        }
        if measures.polsby_popper.is_some() {
            row.extend([before(&|at| score(earlier_measures, at)), score(measures, index)]);
        }
        rows.push(row);
    }
    tables::by_district(
        plot,
        fills,
        Table::new("district-changes", "Each district, before and after", &rows),
    )
    .draw(out);
}
