//! The maps of a page, and the controls that they share.

use std::collections::BTreeMap;

use fcd_core::{Graph, Instance, Plan};

use super::Notes;
use super::details::totals;
use super::map::{Map, Marks};
use super::markup::{INK, Markup, put};
use super::palette::{self, Color, FULL_LEAD, GREY, WHITE};
use super::path::path_data;
use super::scene::{STEPS, Scene};
use super::tiles::{Detail, Tiles};
use crate::{Assignment, Dataset};
use fcd_core::words::plural;

/// How much of its district's colour a unit keeps if it did not move.
const STAYED: f64 = 0.16;

/// Buttons for every map. They are hidden until the script makes them work.
pub(super) fn controls(out: &mut Markup, has_region_lines: bool) {
    put!(
        out,
        "<nav id=\"controls\" aria-label=\"Map controls\" hidden>\
         <button id=\"zoom-in\" aria-label=\"Zoom in\">+</button>\
         <button id=\"zoom-out\" aria-label=\"Zoom out\">−</button>\
         <button id=\"zoom-reset\">Whole map</button>"
    );
    if has_region_lines {
        put!(
            out,
            "<label><input type=\"checkbox\" id=\"show-regions\" checked> Region lines</label>"
        );
    }
    put!(
        out,
        "<span class=\"note\">Drag to pan; pinch, double-click or Ctrl and scroll to zoom. \
         On a map, the arrow keys, +, − and 0 do the same.</span></nav>\n"
    );
}

pub(super) fn open(out: &mut Markup, scene: &Scene<'_>, id: &str, heading: &str) {
    put!(out, "<section class=\"map\" id=\"{id}\">"; id);
    out.text("h2", "", heading);
    out.open_figure([scene.width, scene.height], &format!("Map: {heading}"));
}

pub(super) fn close(out: &mut Markup, note: Option<&str>) {
    put!(out, "</svg>");
    if let Some(note) = note {
        out.text("p", "legend note", note);
    }
    put!(out, "</section>\n");
}

/// The plan itself. The script can show the outline of each of the `marked` regions, and further `outlines`.
pub(super) fn by_district(
    out: &mut Markup,
    map: &Map<'_>,
    heading: &str,
    marked: &[usize],
    outlines: &[(usize, String)],
    region_lines: &str,
) {
    let tiles = map.tiles;
    let scene = map.tiles.scene;
    open(out, scene, "by-district", heading);
    map.draw(out, Marks::Defined, None, region_lines);
    let places: BTreeMap<usize, usize> = marked.iter().copied().zip(0..).collect();
    let place = |tile: usize| places.get(&scene.graph.region(tiles.members[tile][0])?).copied();
    let (fill, width) =
        if scene.polygons.is_some() { ("#fff5", 3.0 * STEPS) } else { ("none", scene.radius) };
    put!(
        out,
        "<g class=\"marks steady\" transform=\"scale({})\"><g fill=\"{fill}\" stroke=\"{INK}\" stroke-width=\"{width:.0}\">",
        1.0 / STEPS;
        fill, INK, width
    );
    for (region, shape) in marked.iter().zip(tiles.shapes(marked.len(), place)) {
        put!(out, "<path data-r=\"{region}\" d=\"{}\"/>", path_data(shape); region);
    }
    for (number, path) in outlines {
        put!(out, "<path data-r=\"{number}\" d=\"{path}\"/>"; number, path);
    }
    put!(out, "</g></g>");
    let on_lines =
        "Thick lines are the borders of districts, and thin dark lines those of regions.";
    let mut notes = Vec::from_iter((!region_lines.is_empty()).then_some(on_lines));
    let on_zones =
        "The zones are approximate, so that no single point shows. Small ones may be missing.";
    notes.extend(scene.grid.is_some().then_some(on_zones));
    notes.extend((!scene.sites.is_empty()).then_some("A star marks each site."));
    close(out, Some(notes.join(" ").as_str()).filter(|note| !note.is_empty()));
}

/// The plan's borders over the colour that leads each tile.
pub(super) fn by_leader(
    out: &mut Markup,
    map: &Map<'_>,
    chosen: &[(String, Color)],
    region_lines: &str,
) {
    let tiles = map.tiles;
    let graph = map.tiles.scene.graph;
    let parties = palette::parties(graph, chosen);
    let lead = |units: &Vec<usize>| palette::lead(&totals(graph, units), &parties);
    let paint: Vec<Color> = tiles.members.iter().map(lead).collect();
    let heading = if tiles.are_units() {
        "Who leads in each unit"
    } else {
        "Who leads in each block of units"
    };
    open(out, tiles.scene, "by-color", heading);
    map.draw(out, Marks::Reused, Some(&paint), region_lines);
    put!(out, "</svg>");
    legend(out, graph, &parties, &paint);
    put!(out, "</section>\n");
}

/// The start plan, with the labels and colours of the plan.
pub(super) fn before(out: &mut Markup, map: &Map<'_>, start: &[usize], region_lines: &str) {
    let tiles = Tiles::new(map.tiles.scene, Detail::Areas, |v| start[v]);
    open(out, tiles.scene, "before", "Before");
    Map::new(&tiles, start, map.labels, map.fills).draw(out, Marks::Plain, None, region_lines);
    close(out, None);
}

/// The plan, pale but for the units that moved.
pub(super) fn moved(out: &mut Markup, map: &Map<'_>, start: &[usize]) {
    let stayed = |v: usize| map.districts[v] == start[v];
    let tiles = Tiles::new(map.tiles.scene, Detail::Areas, |v| (map.districts[v], stayed(v)));
    let color = |units: &Vec<usize>| {
        map.fills[map.districts[units[0]]].tint(if stayed(units[0]) { STAYED } else { 1.0 })
    };
    let paint: Vec<Color> = tiles.members.iter().map(color).collect();
    let count = (0..start.len()).filter(|&v| !stayed(v)).count();
    open(out, tiles.scene, "moved", &format!("{} moved", plural(count, "unit")));
    Map::new(&tiles, map.districts, map.labels, map.fills).draw(
        out,
        Marks::Plain,
        Some(&paint),
        "",
    );
    close(out, Some("Units that moved have the full colour of their new district."));
}

/// Small maps of several plans, each with its number and its caption.
pub(super) fn gallery<'a>(
    out: &mut Markup,
    instance: &Instance,
    dataset: Option<&Dataset>,
    notes: &Notes,
    plans: impl Iterator<Item = (usize, &'a Plan, &'a str)>,
) {
    let graph = instance.graph();
    let scene = Scene::of(instance, dataset, notes);
    let region_lines = Tiles::new(&scene, Detail::Areas, |v| graph.region(v)).region_lines();
    controls(out, !region_lines.is_empty());
    put!(out, "<main class=\"many\">\n");
    for (number, plan, caption) in plans {
        let named = Assignment::named(instance, plan);
        let districts = named.districts();
        let fills = palette::districts(graph, named.labels().len(), &[districts]);
        let tiles = Tiles::new(&scene, Detail::Areas, |v| districts[v]);
        open(out, &scene, &format!("plan-{number}"), caption);
        Map::new(&tiles, districts, named.labels(), &fills).draw(
            out,
            Marks::Plain,
            None,
            &region_lines,
        );
        close(out, None);
    }
    put!(out, "</main>\n");
}

fn legend(out: &mut Markup, graph: &Graph, parties: &[Color], paint: &[Color]) {
    let graded = (0..graph.vertex_count()).any(|v| graph.counts(v).len() > 1);
    let mut entries = Vec::new();
    for (color, &fill) in parties.iter().enumerate().filter(|&(_, &fill)| fill != GREY) {
        let pale = if graded { palette::shade(fill, 0.0) } else { fill };
        entries.push((pale, fill, graph.color_name(color)));
    }
    entries.extend(parties.contains(&GREY).then_some((GREY, GREY, "others")));
    entries.extend(paint.contains(&WHITE).then_some((WHITE, WHITE, "no votes")));
    put!(out, "<p class=\"legend\">");
    for (pale, full, name) in entries {
        put!(
            out,
            "<span><i style=\"background:linear-gradient(90deg,{pale},{full})\"></i>{name}</span>";
            pale, full, name
        );
    }
    if graded {
        out.text("span", "note", format!("darkest from a lead of {:.0} points", 100.0 * FULL_LEAD));
    }
    put!(out, "</p>");
}
