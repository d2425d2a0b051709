//! The districts' names and sites on a map.

use super::map::Map;
use super::markup::{INK, Markup, put, shorten};
use super::palette::Color;
use super::path::distance_squared;
use super::scene::{STEPS, Spot};

/// The largest legislatures have some 400 districts. Where names crowd, zooming in parts them.
const MOST_LABELS: usize = 500;
/// Up to this many dots are large enough to carry their district's name.
const MOST_NAMED_DOTS: usize = 180;
/// Samples of this size find a roomy place for a name, in a time that does not grow with the map.
const MOST_CANDIDATES: usize = 300;
const MOST_OBSTACLES: usize = 3000;

/// Around the origin, in pixels.
const STAR: &str = "M0-9 2.4-3.2 8.6-2.8 3.8 1.2 5.3 7.3 0 4-5.3 7.3-3.8 1.2-8.6-2.8-2.4-3.2Z";
/// From a site down to the middle of its name.
const BELOW_STAR: f64 = 19.0;

pub(super) fn draw(out: &mut Markup, map: &Map<'_>, paint: Option<&[Color]>) {
    let scene = map.tiles.scene;
    let on_every_dot = scene.has_dots() && scene.centers.len() <= MOST_NAMED_DOTS;
    let size = match map.labels.len() {
        _ if on_every_dot => (1.15 * scene.radius / STEPS).min(13.0),
        ..=20 => 12.0,
        21..=60 => 9.0,
        _ => 7.5,
    };
    put!(
        out,
        "<g font-size=\"{size:.1}\" font-weight=\"600\" text-anchor=\"middle\" pointer-events=\"none\">";
        size
    );
    let pixels = |spot: Spot| spot.map(|steps| f64::from(steps) / STEPS);
    let baseline = 0.35 * size;
    // The middles and widths of the sites' names so far.
    let mut taken: Vec<([f64; 2], f64)> = Vec::new();
    for (district, label) in map.labels.iter().enumerate() {
        let site = scene.sites.get(district).copied().flatten();
        if let Some([x, y]) = site.map(pixels) {
            put!(
                out,
                "<g transform=\"translate({x:.2} {y:.2})\"><g class=\"label\"><path class=\"site\" \
                 d=\"{STAR}\" fill=\"{INK}\" stroke=\"#fff\" stroke-width=\"1.2\"/></g></g>";
                x, y, STAR, INK
            );
        }
        if on_every_dot && site.is_none() {
            for &v in map.members[district].iter().filter(|_| label.chars().count() <= 2) {
                let Some([x, y]) = scene.centers[v].map(pixels) else { continue };
                let fill = paint.map_or(map.fills[district], |paint| paint[v]);
                let ink = if fill.is_dark() { "#fff" } else { INK };
                let y = y + baseline;
                put!(
                    out,
                    "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{ink}\">{}</text>",
                    label;
                    x, y, ink
                );
            }
        } else if map.labels.len() <= MOST_LABELS
            && let Some([x, y]) = site.or_else(|| roomiest(map, district)).map(pixels)
        {
            let label = shorten(label, 12);
            let width = size * (0.6 + 0.64 * label.chars().count() as f64).max(1.5);
            let (left, round) = (-width / 2.0, 0.75 * size);
            let is_in_the_way = |&([other_x, other_y], other_width): &([f64; 2], f64)| {
                (x - other_x).abs() < width.midpoint(other_width)
                    && (y + BELOW_STAR - other_y).abs() < 2.0 * round
            };
            let has_room =
                y + BELOW_STAR + round <= scene.height && !taken.iter().any(is_in_the_way);
            let drop = site.map_or(0.0, |_| if has_room { BELOW_STAR } else { -BELOW_STAR });
            taken.extend(site.map(|_| ([x, y + drop], width)));
            let (top, baseline) = (drop - round, drop + baseline);
            put!(
                out,
                "<g transform=\"translate({x:.2} {y:.2})\"><g class=\"label\">\
                 <rect x=\"{left:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{}\" \
                 rx=\"{round}\" fill=\"#fff\" stroke=\"{INK}\" stroke-width=\".7\"/>\
                 <text y=\"{baseline:.1}\" fill=\"{INK}\">{}</text></g></g>",
                2.0 * round, label;
                x, y, left, top, width, round, INK, baseline
            );
        }
    }
    put!(out, "</g>\n");
}

/// A place that is far from other districts, and near the middle of its own.
fn roomiest(map: &Map<'_>, district: usize) -> Option<Spot> {
    let scene = map.tiles.scene;
    let own: Vec<Spot> = sample(&map.places[district], MOST_CANDIDATES).copied().collect();
    let mean =
        |axis: usize| own.iter().map(|spot| f64::from(spot[axis])).sum::<f64>() / own.len() as f64;
    let middle = [0, 1].map(|axis| mean(axis) as i32);
    let (obstacles, pull): (Vec<[Spot; 2]>, f64) = if !scene.has_dots() {
        let sides = map.outlines[district].iter().flat_map(|ring| ring.windows(2));
        (sides.map(|side| [side[0], side[1]]).collect(), 0.05)
    } else {
        let others = (0..scene.centers.len()).filter(|&v| map.districts[v] != district);
        (others.filter_map(|v| Some([scene.centers[v]?; 2])).collect(), 1.0)
    };
    let score = |&spot: &Spot| {
        let distances =
            sample(&obstacles, MOST_OBSTACLES).map(|&side| distance_squared(spot, side));
        let room = distances.reduce(f64::min).unwrap_or(0.0).sqrt();
        (room - pull * distance_squared(spot, [middle; 2]).sqrt()) as i64
    };
    own.iter().copied().max_by_key(score)
}

fn sample<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len() / most + 1)
}
