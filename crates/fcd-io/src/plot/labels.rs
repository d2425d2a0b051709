//! The names on a map, of which none covers another: of districts, sites, regions, areas and insets.

use std::f64::consts::TAU;

use super::map::Map;
use super::markup::{INK, Markup, put, shorten};
use super::palette::Color;
use super::path::distance_squared;
use super::scene::{STEPS, Spot, in_pixels};
use super::table::ems;
use super::window::{Rectangle, Window, letter};

/// The largest legislatures have some 400 districts.
pub(super) const MOST_LABELS: usize = 500;
/// Up to this many dots are large enough to carry their district's name.
const MOST_NAMED_DOTS: usize = 180;
/// Samples of this size find a roomy place for a name, in a time that does not grow with the map.
const MOST_CANDIDATES: usize = 300;
const MOST_OBSTACLES: usize = 3000;

/// Around the origin, in pixels.
const STAR: &str = "M0-9 2.4-3.2 8.6-2.8 3.8 1.2 5.3 7.3 0 4-5.3 7.3-3.8 1.2-8.6-2.8-2.4-3.2Z";
const STAR_SIZE: [f64; 2] = [17.0; 2];
/// A name that gives way moves out in steps of so many pixels, and tries so many directions at each.
const STEP: f64 = 9.0;
const STEPS_OUT: usize = 6;
const DIRECTIONS: usize = 12;
const GAP: f64 = 2.0;
const REGION_SIZE: f64 = 8.5;
const INSET_SIZE: f64 = 11.0;
pub(super) const AREA_INK: &str = "#a3001b";

/// Where a district's name belongs, and how far that is from its border, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub(super) spot: Spot,
    pub(super) room: f64,
}

/// A name beside those of the districts.
pub(super) enum Caption {
    Region(Spot, String),
    /// The number of an area that is ringed at this radius.
    Area(Spot, f64, usize),
}

/// Of the districts' names, in pixels.
pub(super) fn size(map: &Map<'_>) -> f64 {
    match map.labels.len() {
        ..=20 => 12.0,
        21..=60 => 10.5,
        _ => 9.0,
    }
}

pub(super) fn draw(out: &mut Markup, map: &Map<'_>, window: &Window, paint: Option<&[Color]>) {
    let scene = map.tiles.scene;
    let is_inset = window.zoom > 1.0;
    let size = if is_inset { INSET_SIZE } else { size(map) };
    put!(out, "<g font-size=\"{size}\" font-weight=\"600\" text-anchor=\"middle\" pointer-events=\"none\">"; size);
    let mut sheet = Sheet { out, canvas: window.size, size, taken: Vec::new() };
    // A map with colours of its own has no insets beside it, and no room for regions.
    if !is_inset && paint.is_none() {
        for (place, inset) in map.insets.iter().enumerate() {
            sheet.frame(inset, letter(place));
        }
    }
    let site = |district: usize| {
        scene.sites.get(district).copied().flatten().filter(|&it| window.depth(it) >= 0.0)
    };
    for spot in (0..map.labels.len()).filter_map(site) {
        sheet.star(window.pixels(spot));
    }
    let on_every_dot = scene.has_dots() && scene.centers.len() <= MOST_NAMED_DOTS;
    let mut names = Vec::new();
    for (district, &whole) in map.anchors.iter().enumerate() {
        let anchor = if is_inset { roomiest(map, district, window) } else { whole };
        match (site(district), anchor) {
            (None, _) if on_every_dot => name_dots(sheet.out, map, district, paint),
            (Some(spot), _) => names.push((district, Anchor { spot, room: 0.0 }, true)),
            // A sliver at the edge of an inset has its name on the whole map.
            (None, Some(anchor))
                if anchor.room >= size || whole.is_some_and(|it| window.depth(it.spot) >= 0.0) =>
            {
                names.push((district, anchor, false));
            }
            _ => {}
        }
    }
    // Those with room stay where they are, and the others give way.
    names.sort_by_key(|(_, anchor, _)| anchor.room < 0.75 * size);
    for (district, anchor, is_site) in names {
        let is_in_inset = map.is_in_inset(district, window);
        let clearance = if is_site || anchor.room < 0.5 * size { 1.0 } else { 0.0 };
        let at = window.pixels(anchor.spot);
        sheet.district(&shorten(&map.labels[district], 16), at, clearance * size, is_in_inset);
    }
    for caption in &map.captions {
        match *caption {
            Caption::Region(spot, ref name) if paint.is_none() && window.depth(spot) > 0.0 => {
                sheet.region(name, window.pixels(spot), is_inset)
            }
            Caption::Area(spot, radius, number) if !is_inset => {
                sheet.area(number, window.pixels(spot), radius)
            }
            _ => {}
        }
    }
    put!(out, "</g>\n");
}

/// What has been written on a map so far. The page's script shows a spare name once it has room.
struct Sheet<'a> {
    out: &'a mut Markup,
    canvas: [f64; 2],
    size: f64,
    taken: Vec<Rectangle>,
}

impl Sheet<'_> {
    /// Takes the first of these offsets at which a name of this size is on the canvas and meets no other.
    fn place(
        &mut self,
        [x, y]: [f64; 2],
        size: [f64; 2],
        offsets: impl IntoIterator<Item = [f64; 2]>,
    ) -> Option<[f64; 2]> {
        let area = |[right, down]: [f64; 2]| {
            Rectangle::around([x + right, y + down], size.map(|side| side + GAP))
        };
        let is_free = |&offset: &[f64; 2]| {
            area(offset).fits(self.canvas)
                && !self.taken.iter().any(|other| other.meets(area(offset)))
        };
        let offset = offsets.into_iter().find(is_free)?;
        self.taken.push(area(offset));
        Some(offset)
    }

    /// The nearest free offset within so many steps, or else the very nearest, and whether the name is spare.
    fn place_around(
        &mut self,
        at: [f64; 2],
        size: [f64; 2],
        clearance: f64,
        steps: usize,
    ) -> ([f64; 2], bool) {
        let free = self.place(at, size, around(size, clearance).take(steps * DIRECTIONS));
        (free.or(around(size, clearance).next()).unwrap_or_default(), free.is_none())
    }

    fn open(&mut self, [x, y]: [f64; 2], class: &str, is_spare: bool) {
        put!(self.out, "<g transform=\"translate({x:.2} {y:.2})\"><g class=\"label {class}\""; x, y, class);
        if is_spare {
            put!(self.out, " visibility=\"hidden\"");
        }
        put!(self.out, ">");
    }

    /// A name in a box of these colours, with a line to its place if that is far.
    fn pill(
        &mut self,
        text: &str,
        at: [f64; 2],
        (offset, is_spare): ([f64; 2], bool),
        class: &str,
        [fill, ink]: [&str; 2],
    ) {
        let [width, height] = self.pill_size(text);
        self.open(at, class, is_spare);
        let [x, y] = offset;
        if class == "district" && (x.abs() > width / 2.0 || y.abs() > height / 2.0) {
            put!(self.out, "<path d=\"M0 0L{x:.1} {y:.1}\" stroke=\"{INK}\"/><circle r=\"1.6\" fill=\"{INK}\"/>"; x, y, INK);
        }
        put!(
            self.out,
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{:.1}\" fill=\"{fill}\" \
             stroke=\"{ink}\" stroke-width=\".7\"/><text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{ink}\">{text}</text></g></g>",
            x - width / 2.0, y - height / 2.0, if class == "district" { height / 2.0 } else { 0.0 }, y + 0.35 * self.size;
            width, height, fill, ink, x, text
        );
    }

    fn pill_size(&self, text: &str) -> [f64; 2] {
        [self.size * (0.5 + 1.1 * ems(text)).max(1.5), 1.5 * self.size]
    }

    /// The name keeps `clearance` from its place, so as not to hide a small district or a site.
    fn district(&mut self, name: &str, at: [f64; 2], clearance: f64, is_in_inset: bool) {
        let size = self.pill_size(name);
        let placed =
            self.place_around(at, size, clearance, if is_in_inset { 0 } else { STEPS_OUT });
        self.pill(name, at, placed, "district", ["#fff", INK]);
    }

    fn area(&mut self, number: usize, at: [f64; 2], radius: f64) {
        let (text, size) = (number.to_string(), self.pill_size(&number.to_string()));
        let offset = self.place_around(at, size, radius, 2);
        self.pill(&text, at, offset, "area", [AREA_INK, "#fff"]);
    }

    fn frame(&mut self, inset: &Window, letter: char) {
        let ([x, y], [width, height]) = (inset.corner, inset.size.map(|side| side / inset.zoom));
        put!(
            self.out,
            "<rect class=\"frame\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"none\" \
             stroke=\"{INK}\" stroke-width=\"1.5\" stroke-dasharray=\"5 2\" vector-effect=\"non-scaling-stroke\"/>";
            x, y, width, height, INK
        );
        let (text, corner) = (letter.to_string(), [x.max(0.0), y.max(0.0)]);
        let size = self.pill_size(&text);
        let offset = self.place_around(corner, size, 0.0, STEPS_OUT);
        self.pill(&text, corner, offset, "frame", [INK, "#fff"]);
    }

    fn star(&mut self, at: [f64; 2]) {
        self.taken.push(Rectangle::around(at, STAR_SIZE));
        self.open(at, "star", false);
        put!(self.out, "<path class=\"site\" d=\"{STAR}\" fill=\"{INK}\" stroke=\"#fff\" stroke-width=\"1.2\"/></g></g>"; STAR, INK);
    }

    fn region(&mut self, name: &str, at: [f64; 2], is_inset: bool) {
        let name = shorten(name, 24);
        let size = [REGION_SIZE * ems(&name), 1.2 * REGION_SIZE];
        let offset = self.place(at, size, [0.0, 1.0, -1.0].map(|lines| [0.0, lines * size[1]]));
        if offset.is_some() || !is_inset {
            self.open(at, "region", offset.is_none());
            put!(
                self.out,
                "<text y=\"{:.1}\" font-size=\"{REGION_SIZE}\" font-weight=\"400\" fill=\"{INK}\" stroke=\"#fffa\" \
                 stroke-width=\"2\" paint-order=\"stroke\">{name}</text></g></g>",
                offset.unwrap_or_default()[1] + 0.35 * REGION_SIZE;
                REGION_SIZE, INK, name
            );
        }
    }
}

/// Offsets for a name of this size, the nearest first. With a `clearance` it stays that far from its place.
fn around(size: [f64; 2], clearance: f64) -> impl Iterator<Item = [f64; 2]> {
    let reach = size.map(|side| if clearance > 0.0 { clearance + side / 2.0 } else { 0.0 });
    (0..STEPS_OUT * DIRECTIONS).map(move |turn| {
        let distance = STEP * (turn / DIRECTIONS) as f64;
        let (right, down) = (TAU * turn as f64 / DIRECTIONS as f64).sin_cos();
        [(reach[0] + distance) * right, (reach[1] + distance) * down]
    })
}

fn name_dots(out: &mut Markup, map: &Map<'_>, district: usize, paint: Option<&[Color]>) {
    let (scene, label) = (map.tiles.scene, &map.labels[district]);
    let size = (1.15 * scene.radius / STEPS).min(13.0);
    for &v in map.members[district].iter().filter(|_| label.chars().count() <= 2) {
        let Some([x, y]) = scene.centers[v].map(in_pixels) else {
            continue;
        };
        let fill = paint.map_or(map.fills[district], |paint| paint[v]);
        let ink = if fill.is_dark() { "#fff" } else { INK };
        put!(
            out,
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{size:.1}\" fill=\"{ink}\">{label}</text>", y + 0.35 * size;
            x, size, ink, label
        );
    }
}

/// A place in the window that is far from other districts, and near the middle of its own.
pub(super) fn roomiest(map: &Map<'_>, district: usize, window: &Window) -> Option<Anchor> {
    let scene = map.tiles.scene;
    let inside =
        Vec::from_iter(map.places[district].iter().copied().filter(|&it| window.depth(it) >= 0.0));
    let own: Vec<Spot> = sample(&inside, MOST_CANDIDATES).copied().collect();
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
    let pixels = |squared_steps: f64| squared_steps.sqrt() * window.zoom / STEPS;
    let scored = |spot: Spot| {
        let distances =
            sample(&obstacles, MOST_OBSTACLES).map(|&side| pixels(distance_squared(spot, side)));
        let room = distances.fold(window.depth(spot), f64::min);
        (room - pull * pixels(distance_squared(spot, [middle; 2])), Anchor { spot, room })
    };
    own.into_iter().map(scored).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, anchor)| anchor)
}

fn sample<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len() / most + 1)
}
