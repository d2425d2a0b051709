//! The map itself: tiles filled by district or by colours of their own, with the districts' borders.

use std::fmt::Display;

use rayon::prelude::*;

use super::Names;
use super::labels::{self, Anchor, Caption, MOST_LABELS};
use super::markup::{INK, MUTED, Markup, put};
use super::palette::Color;
use super::path::path_data;
use super::scene::{STEPS, Scene, Spot};
use super::tiles::Tiles;
use super::window::{Rectangle, Window};
use super::zones::Zones;

/// With more tiles than this, lines are thinner and fainter, or they would hide the colours.
const CROWDED: usize = 1500;
/// With more districts than this too, so are their borders.
const MANY: usize = 20;
/// More edges than this are hidden by the dots anyway.
const MOST_EDGES: usize = 60_000;

/// How the tiles' shapes get into the markup.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marks {
    Plain,
    /// Each unit has its id as a tooltip.
    Titled,
    /// Each tile has a name, by which the page's script and another map know it.
    Defined,
    Reused,
}

pub(super) struct Map<'a> {
    pub(super) tiles: &'a Tiles<'a>,
    /// Of each unit. No tile may straddle two.
    pub(super) districts: &'a [usize],
    pub(super) labels: &'a [String],
    /// One more than the labels, for the units without a district.
    pub(super) fills: &'a [Color],
    /// The tiles of each district.
    pub(super) members: Vec<Vec<usize>>,
    /// The rings of each district, or its dots.
    pub(super) outlines: Vec<Vec<Vec<Spot>>>,
    /// For each district, where its name could stand.
    pub(super) places: Vec<Vec<Spot>>,
    /// And where it does stand. Empty if there are too many.
    pub(super) anchors: Vec<Option<Anchor>>,
    pub(super) region_lines: &'a [Vec<Spot>],
    pub(super) captions: Vec<Caption>,
    pub(super) insets: Vec<Window>,
}

impl<'a> Map<'a> {
    pub(super) fn new(
        tiles: &'a Tiles<'a>,
        districts: &'a [usize],
        labels: &'a [String],
        fills: &'a [Color],
    ) -> Map<'a> {
        let district_of = |tile: usize| districts[tiles.members[tile][0]];
        let mut members = vec![Vec::new(); fills.len()];
        for tile in 0..tiles.members.len() {
            members[district_of(tile)].push(tile);
        }
        let scene = tiles.scene;
        let (outlines, places) = if let Some((grid, corners)) = &scene.grid {
            let Zones { outlines, middles } = grid.zones(districts, fills.len(), *corners);
            (outlines, middles)
        } else {
            let mut places: Vec<Vec<Spot>> = vec![Vec::new(); fills.len()];
            for (&district, center) in districts.iter().zip(&scene.centers) {
                places[district].extend(center);
            }
            // A name belongs on the main part of the map, if its district has any of that.
            let top_of_frames =
                scene.far_frames.first().map_or(i32::MAX, |frame| (frame.0[0][1] * STEPS) as i32);
            for own in
                places.iter_mut().filter(|own| own.iter().any(|spot| spot[1] < top_of_frames))
            {
                own.retain(|spot| spot[1] < top_of_frames);
            }
            (tiles.shapes(fills.len(), |tile| Some(district_of(tile))), places)
        };
        let (anchors, captions, insets) = Default::default();
        let mut map = Map {
            tiles,
            districts,
            labels,
            fills,
            members,
            outlines,
            places,
            anchors,
            region_lines: &[],
            captions,
            insets,
        };
        if labels.len() <= MOST_LABELS {
            let anchor = |district| labels::roomiest(&map, district, &Window::whole(scene));
            map.anchors = (0..labels.len()).into_par_iter().map(anchor).collect();
        }
        map
    }

    pub(super) fn with_regions(self, region_lines: &'a [Vec<Spot>]) -> Map<'a> {
        Map { region_lines, ..self }
    }

    /// Adds the regions' names, the largest first. Codes would tell a reader nothing.
    pub(super) fn name_regions(&mut self, names: &Names) {
        let scene = self.tiles.scene;
        if self.region_lines.is_empty() || scene.graph.region_count() > MOST_LABELS {
            return;
        }
        let mut regions = vec![(0, Vec::new()); scene.graph.region_count()];
        for v in 0..scene.centers.len() {
            if let Some((size, spots)) = scene.graph.region(v).map(|region| &mut regions[region]) {
                *size += scene.graph.size(v);
                spots.extend(scene.centers[v].filter(|_| scene.graph.size(v) > 0));
            }
        }
        let mut regions = Vec::from_iter(regions.into_iter().enumerate());
        regions.sort_by_key(|(_, (size, _))| std::cmp::Reverse(*size));
        for (region, (_, spots)) in regions {
            let name = names.region(None, scene.graph.region_name(region));
            let middle = Rectangle::of(spots).filter(|_| name.contains(char::is_alphabetic));
            let spot = middle.map(Rectangle::middle_spot);
            self.captions.extend(spot.map(|spot| Caption::Region(spot, name.into())));
        }
    }

    /// The anchors of the districts that their names would hide.
    pub(super) fn crowded(&self) -> impl Iterator<Item = Anchor> {
        self.anchors.iter().flatten().copied().filter(|&anchor| anchor.room < labels::size(self))
    }

    /// Whether an inset names the district in place of this window.
    pub(super) fn is_in_inset(&self, district: usize, window: &Window) -> bool {
        let site = self.tiles.scene.sites.get(district).copied().flatten();
        let Some(anchor) = self.anchors[district] else { return false };
        let names_it = |inset: &Window| {
            inset.zoom > window.zoom
                && inset.has_room_for(anchor)
                && site.is_none_or(|site| inset.depth(site) > 0.0)
        };
        anchor.room * window.zoom < labels::size(self) && self.insets.iter().any(names_it)
    }

    /// `paint` has a colour for each tile, in place of its district's.
    pub(super) fn draw(&self, out: &mut Markup, marks: Marks, paint: Option<&[Color]>) {
        self.draw_ground(out, marks, paint);
        self.draw_names(out, paint);
    }

    pub(super) fn draw_names(&self, out: &mut Markup, paint: Option<&[Color]>) {
        labels::draw(out, self, &Window::whole(self.tiles.scene), paint);
    }

    /// The districts and the regions within one window, without the units.
    pub(super) fn draw_inset(&self, out: &mut Markup, window: &Window) {
        let ([x, y], zoom) = (window.corner, window.zoom);
        put!(
            out,
            "<g transform=\"scale({:.5}) translate({:.0} {:.0})\" stroke-linejoin=\"round\">",
            zoom / STEPS,
            -x * STEPS,
            -y * STEPS
        );
        for (district, (rings, fill)) in self.outlines.iter().zip(self.fills).enumerate() {
            let rings = window.trim(rings);
            if !rings.is_empty() {
                put!(out, "<path data-d=\"{district}\" fill=\"{fill}\" stroke=\"{INK}\" stroke-width=\"{:.1}\" d=\"{}\"/>", 1.6 * STEPS / zoom, path_data(rings); district, fill, INK);
            }
        }
        draw_regions(out, &window.trim(self.region_lines), zoom);
        put!(out, "</g>");
        labels::draw(out, self, window, None);
    }

    pub(super) fn draw_ground(&self, out: &mut Markup, marks: Marks, paint: Option<&[Color]>) {
        let scene = self.tiles.scene;
        // Circles grow with the zoom, and so must their edges. Other lines keep their width.
        let class = if scene.has_circles() { "ground" } else { "ground steady" };
        put!(
            out,
            "<g class=\"{class}\" transform=\"scale({})\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            1.0 / STEPS;
            class
        );
        if scene.grid.is_some() {
            self.draw_zones(out);
        } else if scene.has_dots() && scene.graph.edge_count() <= MOST_EDGES {
            self.draw_edges(out, paint.is_some());
        }
        let shapes = match marks {
            Marks::Reused => Vec::new(),
            _ => self.tiles.shapes(self.tiles.members.len(), Some),
        };
        for (district, tiles) in self.members.iter().enumerate().filter(|(_, all)| !all.is_empty())
        {
            self.open_district(out, district);
            for &tile in tiles {
                let shape = shapes.get(tile).map_or(&[][..], Vec::as_slice);
                self.draw_tile(out, tile, shape, marks, paint.map(|paint| paint[tile]));
            }
            put!(out, "</g></g>\n");
        }
        draw_regions(out, self.region_lines, 1.0);
        put!(out, "</g>\n");
        for &Rectangle([[left, top], [right, bottom]]) in &scene.far_frames {
            put!(out, "<path fill=\"none\" stroke=\"{MUTED}\" vector-effect=\"non-scaling-stroke\" d=\"M{left} {top}H{right}V{bottom}H{left}z\"/>\
 <text x=\"{}\" y=\"{}\" font-size=\"10\" fill=\"{MUTED}\">Far off, at its own scale</text>", left + 5.0, bottom - 5.0; MUTED, left, top, right, bottom);
        }
    }

    fn open_district(&self, out: &mut Markup, district: usize) {
        let scene = self.tiles.scene;
        let fill = self.fills[district];
        put!(out, "<g data-d=\"{district}\">"; district);
        let (line, width) = if scene.polygons.is_some() {
            // The tiles go over the outline, hiding its inner half and any stretch that is left
            // inside the district where polygons overlap.
            let crowded = scene.centers.len() > CROWDED;
            stroke(
                out,
                &path_data(&self.outlines[district]),
                INK,
                if crowded && self.labels.len() > MANY { 2.8 } else { 3.8 },
            );
            match (self.tiles.are_units(), crowded) {
                (false, _) => (fill, 0.4 * STEPS),
                (true, true) => (fill.tint(0.8), 0.4 * STEPS),
                (true, false) => (fill.tint(0.55), 0.6 * STEPS),
            }
        } else if scene.has_circles() {
            (Color(0x39424E), scene.radius / 9.0)
        } else {
            (fill, 2.0 * scene.radius)
        };
        put!(
            out,
            "<g fill=\"{fill}\" stroke=\"{line}\" stroke-width=\"{width:.0}\">";
            fill, line, width
        );
    }

    fn draw_zones(&self, out: &mut Markup) {
        for (district, (rings, fill)) in self.outlines.iter().zip(self.fills).enumerate() {
            put!(
                out,
                "<g data-d=\"{district}\"><g fill=\"{fill}\" stroke=\"{INK}\" stroke-width=\"{}\"><path d=\"{}\"/></g></g>\n",
                2.0 * STEPS, path_data(rings);
                district, fill, INK
            );
        }
    }

    fn draw_edges(&self, out: &mut Markup, in_grey: bool) {
        let scene = self.tiles.scene;
        let districts = self.districts;
        let mut cut = Vec::new();
        let mut inner = vec![Vec::new(); self.fills.len()];
        for (u, v) in scene.graph.edges() {
            let lines =
                if districts[u] == districts[v] { &mut inner[districts[u]] } else { &mut cut };
            lines.extend(edge(scene, u, v));
        }
        let radius = scene.radius / STEPS;
        stroke(out, &path_data(cut), "#dfe3e8", (radius / 9.0).clamp(0.3, 1.2));
        for (lines, &fill) in inner.iter().zip(self.fills) {
            let (color, width) =
                if in_grey { (Color(0x8A94A0), radius / 8.0) } else { (fill, radius / 5.0) };
            stroke(out, &path_data(lines), color, width.clamp(0.4, 2.4));
        }
    }

    fn draw_tile(
        &self,
        out: &mut Markup,
        tile: usize,
        shape: &[Vec<Spot>],
        marks: Marks,
        own_fill: Option<Color>,
    ) {
        let scene = self.tiles.scene;
        let unit = self.tiles.members[tile][0];
        let tag = match marks {
            Marks::Reused => "use",
            _ if scene.has_circles() => "circle",
            _ => "path",
        };
        put!(out, "<{tag}"; tag);
        if matches!(marks, Marks::Titled | Marks::Defined) {
            put!(out, " id=\"u{tile}\""; tile);
        }
        match scene.centers[unit] {
            _ if marks == Marks::Reused => put!(out, " href=\"#u{tile}\""; tile),
            Some([x, y]) if scene.has_circles() => {
                put!(out, " cx=\"{x}\" cy=\"{y}\" r=\"{:.0}\"", scene.radius; x, y);
            }
            _ => put!(out, " d=\"{}\"", path_data(shape)),
        }
        if let Some(fill) = own_fill {
            if scene.polygons.is_some() || scene.has_circles() {
                put!(out, " fill=\"{fill}\""; fill);
            }
            if !scene.has_circles() {
                put!(out, " stroke=\"{fill}\""; fill);
            }
        }
        if marks == Marks::Titled && self.tiles.are_units() {
            let district = self.labels.get(self.districts[unit]).map_or("none", String::as_str);
            let id = scene.graph.id(unit);
            put!(out, "><title>{id}: district {district}</title></{tag}>"; id, district, tag);
        } else {
            put!(out, "/>");
        }
    }
}

fn draw_regions(out: &mut Markup, lines: &[Vec<Spot>], zoom: f64) {
    if !lines.is_empty() {
        put!(out, "<g class=\"regions\" opacity=\".75\" pointer-events=\"none\">");
        stroke(out, &path_data(lines), INK, 0.7 / zoom);
        put!(out, "</g>");
    }
}

fn edge(scene: &Scene<'_>, u: usize, v: usize) -> Option<[Spot; 2]> {
    Some([scene.centers[u]?, scene.centers[v]?])
}

/// `width` is in pixels.
fn stroke(out: &mut Markup, data: &str, color: impl Display, width: f64) {
    let width = width * STEPS;
    put!(
        out,
        "<path fill=\"none\" stroke=\"{color}\" stroke-width=\"{width:.0}\" d=\"{data}\"/>";
        color, width, data
    );
}
