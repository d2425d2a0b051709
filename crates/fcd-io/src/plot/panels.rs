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
use super::window;
use crate::Assignment;
use crate::report::short_name;

/// Buttons for every map. They are hidden until the script makes them work.
pub(super) fn controls(out: &mut Markup, has_region_lines: bool) {
    put!(
        out,
        "<div id=\"controls\" role=\"group\" aria-label=\"Map controls\" hidden>\
         <button id=\"zoom-in\" aria-label=\"Zoom in\">+</button>\
         <button id=\"zoom-out\" aria-label=\"Zoom out\">−</button>\
         <button id=\"zoom-reset\">Whole map</button>"
    );
    if has_region_lines {
        put!(out, "<label><input type=\"checkbox\" id=\"show-regions\" checked> Regions</label>");
    }
    put!(
        out,
        "<span class=\"note\">Drag to pan; pinch, double-click or Ctrl and scroll to zoom. \
         On a map, the arrow keys, +, − and 0 do the same.</span></div>\n"
    );
}

pub(super) fn open(out: &mut Markup, scene: &Scene<'_>, id: &str, heading: &str) {
    put!(out, "<section class=\"map\" id=\"{id}\" style=\"--aspect:{:.3}\">", scene.width / scene.height; id);
    if !heading.is_empty() {
        out.text("h3", "", heading);
    }
    out.open_figure(
        [scene.width, scene.height],
        &format!("Map: {}", if heading.is_empty() { "the districts" } else { heading }),
    );
}

pub(super) fn close(out: &mut Markup, note: Option<&str>) {
    put!(out, "</svg>");
    if let Some(note) = note {
        out.text("p", "legend note", note);
    }
    put!(out, "</section>\n");
}

/// A map without its units, and its insets.
pub(super) fn plain(out: &mut Markup, map: &Map<'_>, id: &str, heading: &str) {
    open(out, map.tiles.scene, id, heading);
    map.draw(out, Marks::Plain, None);
    close_with_insets(out, map, &[]);
}

fn close_with_insets(out: &mut Markup, map: &Map<'_>, notes: &[&str]) {
    put!(out, "</svg>");
    if !map.insets.is_empty() {
        put!(out, "<div class=\"insets{}\">", if map.insets.len() > 2 { " many" } else { "" });
        for (place, window) in map.insets.iter().enumerate() {
            let caption =
                format!("Frame {}, enlarged {:.0} times", window::letter(place), window.zoom);
            put!(out, "<figure>");
            out.open_figure(window.size, &caption);
            map.draw_inset(out, window);
            put!(out, "</svg><figcaption>{caption}</figcaption></figure>\n"; caption);
        }
        put!(out, "</div>");
    }
    if !notes.is_empty() {
        out.text("p", "legend note", notes.join(" "));
    }
    put!(out, "</section>\n");
}

/// The plan itself. The script can show the outline of each of the `marked` regions, and further `outlines`.
pub(super) fn by_district(out: &mut Markup, map: &Map<'_>, marked: &[usize], outlines: &[String]) {
    let tiles = map.tiles;
    let scene = map.tiles.scene;
    open(out, scene, "by-district", "");
    map.draw(out, Marks::Defined, None);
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
    for (number, path) in outlines.iter().enumerate() {
        put!(out, "<path data-r=\"c{number}\" d=\"{path}\"/>"; number, path);
    }
    put!(out, "</g></g>");
    let on_lines =
        "Thick lines are the borders of districts, and thin dark lines those of regions.";
    let mut notes = Vec::from_iter((!map.region_lines.is_empty()).then_some(on_lines));
    let on_zones =
        "The zones are approximate, so that no single point shows. Small ones may be missing.";
    notes.extend(scene.grid.is_some().then_some(on_zones));
    notes.extend((!scene.sites.is_empty()).then_some("A star marks each site."));
    close_with_insets(out, map, &notes);
}

/// The plan's borders over the colour that leads each tile.
pub(super) fn by_leader(out: &mut Markup, map: &Map<'_>, chosen: &[(String, Color)]) {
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
    map.draw(out, Marks::Reused, Some(&paint));
    put!(out, "</svg>");
    legend(out, graph, &parties, &paint);
    put!(out, "</section>\n");
}

/// One of several plans.
pub(super) struct Shown {
    pub(super) number: usize,
    pub(super) caption: String,
    pub(super) plan: Assignment,
    pub(super) fills: Vec<Color>,
}

impl Shown {
    pub(super) fn new(instance: &Instance, number: usize, plan: &Plan, caption: String) -> Shown {
        let plan = Assignment::named(instance, plan);
        let fills = palette::districts(instance.graph(), plan.labels().len(), &[plan.districts()]);
        Shown { number, caption, plan, fills }
    }
}

/// Maps of several plans, with the same insets.
pub(super) fn gallery(out: &mut Markup, scene: &Scene<'_>, notes: &Notes, plans: &[Shown]) {
    let region_lines = Tiles::new(scene, Detail::Areas, |v| scene.graph.region(v)).region_lines();
    controls(out, !region_lines.is_empty());
    let tiles = Vec::from_iter(
        plans.iter().map(|it| Tiles::new(scene, Detail::Areas, |v| it.plan.districts()[v])),
    );
    let maps = plans
        .iter()
        .zip(&tiles)
        .map(|(it, tiles)| Map::new(tiles, it.plan.districts(), it.plan.labels(), &it.fills));
    let maps = Vec::from_iter(maps.map(|map| map.with_regions(&region_lines)));
    let insets = window::insets(&Vec::from_iter(&maps));
    put!(out, "<div class=\"maps\">\n");
    for (mut map, shown) in maps.into_iter().zip(plans) {
        map.insets.clone_from(&insets);
        map.name_regions(&notes.names);
        plain(out, &map, &format!("plan-{}", shown.number), &shown.caption);
    }
    put!(out, "</div>\n");
}

fn legend(out: &mut Markup, graph: &Graph, parties: &[Color], paint: &[Color]) {
    let graded = (0..graph.vertex_count()).any(|v| graph.counts(v).len() > 1);
    let mut entries = Vec::new();
    for (color, &fill) in parties.iter().enumerate().filter(|&(_, &fill)| fill != GREY) {
        let pale = if graded { palette::shade(fill, 0.0) } else { fill };
        entries.push((pale, fill, short_name(graph, color)));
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
