//! Where the components of a graph lie.

use super::Notes;
use super::map::{Map, Marks};
use super::markup::{INK, Markup, put};
use super::palette::{self, GREY};
use super::scene::{STEPS, Scene, in_pixels};
use super::tiles::{Detail, Tiles};
use crate::Dataset;
use fcd_core::words::plural;

/// More rings would hide the map.
const MOST_RINGS: usize = 100;
/// In pixels.
const RING_RADIUS: f64 = 9.0;
const TOP: f64 = 84.0;
const EDGE: f64 = 36.0;
const LEAST_WIDTH: f64 = 560.0;

/// The map with component 0 in grey, and each other one coloured, ringed and numbered from 2.
/// `components` has a number for each vertex, and leaves out none from 0 to the largest.
pub fn components_svg(dataset: &Dataset, components: &[usize], notes: &Notes) -> String {
    let count = components.iter().max().map_or(0, |last| last + 1);
    let scene = Scene::new(dataset.graph(), Some(dataset), notes, []);
    let mut fills = palette::districts(scene.graph, count, &[]);
    fills[0] = GREY;
    let tiles = Tiles::new(&scene, Detail::Picture, |v| components[v]);

    let mut summary = plural(count, "component");
    if count > 1 && scene.grid.is_some() {
        summary += "; the largest is grey, and small ones may not show";
    } else if count > 1 {
        summary += "; the largest is grey, and the others are numbered by size";
    }
    let mut out = Markup::default();
    let size = [scene.width.max(LEAST_WIDTH) + 2.0 * EDGE, TOP + scene.height + EDGE];
    out.open_picture(size, dataset.draft().name.as_deref().unwrap_or("Components"), &summary);
    put!(out, "<g transform=\"translate({:.0} {TOP})\">", (size[0] - scene.width) / 2.0; TOP);
    Map::new(&tiles, components, &[], &fills).draw(&mut out, Marks::Titled, None);
    draw_rings(&mut out, &scene, components);
    put!(out, "</g></svg>\n");
    out.finish()
}

/// An island is often too small to see.
fn draw_rings(out: &mut Markup, scene: &Scene<'_>, components: &[usize]) {
    let mut spots = [None; MOST_RINGS + 1];
    for (&component, center) in components.iter().zip(&scene.centers) {
        if let Some(spot) = spots.get_mut(component) {
            *spot = spot.or(*center);
        }
    }
    let radius = RING_RADIUS.max(scene.radius / STEPS + 4.0);
    put!(out, "<g font-size=\"13\" font-weight=\"600\" pointer-events=\"none\">\n");
    for (number, spot) in (1..).zip(spots).skip(1) {
        let Some([x, y]) = spot.map(in_pixels) else {
            continue;
        };
        put!(
            out,
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.5\"/>\
             <text x=\"{:.1}\" y=\"{:.1}\" fill=\"{INK}\">{number}</text>\n",
            x + radius, y - 0.7 * radius;
            x, y, radius, INK, number
        );
    }
    put!(out, "</g>");
}
