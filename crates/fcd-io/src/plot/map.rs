//! The map itself: units filled by district or by leading colour, with the districts' borders.

use fcd_core::{Graph, margin_of_victory};

use super::markup::{Escaped, INK, Markup, put, shorten};
use super::palette::{self, Color, GREY};
use super::scene::{STEPS, Scene, Spot};
use crate::Assignment;

const MOST_LABELS: usize = 60;
/// Up to this many dots are large enough to carry their district's name.
const MOST_NAMED_DOTS: usize = 180;
/// Above this many units, a picture has no title for each.
const MOST_TITLES: usize = 20_000;
/// The lead, as a share of a unit's counts, from which its colour is at full strength.
pub(super) const FULL_LEAD: f64 = 0.5;

/// How the units' shapes get into the markup.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Units {
    /// Written out, each with its id as a tooltip.
    Titled,
    /// Written out, for the page's other maps to refer to.
    Defined,
    Reused,
}

pub(super) struct Map<'a> {
    scene: &'a Scene<'a>,
    plan: &'a Assignment,
    members: Vec<Vec<usize>>,
    /// For each district: its outline, or the edges between its dots.
    lines: Vec<Vec<[Spot; 2]>>,
    pub(super) fills: Vec<Color>,
}

impl<'a> Map<'a> {
    pub(super) fn new(scene: &'a Scene<'a>, plan: &'a Assignment) -> Map<'a> {
        let fills = palette::districts(scene.graph, plan);
        let mut members = vec![Vec::new(); fills.len()];
        plan.districts().iter().enumerate().for_each(|(v, &district)| members[district].push(v));
        let mut lines = vec![Vec::new(); fills.len()];
        if let Some(polygons) = &scene.polygons {
            lines = members
                .iter()
                .map(|units| outline(units.iter().flat_map(|&v| &polygons[v])))
                .collect();
        } else {
            for (u, v) in
                scene.graph.edges().filter(|&(u, v)| plan.districts()[u] == plan.districts()[v])
            {
                lines[plan.districts()[u]].extend(edge(scene, u, v));
            }
        }
        Map { scene, plan, members, lines, fills }
    }

    pub(super) fn draw_districts(&self, out: &mut Markup, units: Units) {
        self.draw(out, units, None);
    }

    pub(super) fn draw_leaders(&self, out: &mut Markup, parties: &[Color]) {
        self.draw(out, Units::Reused, Some(parties));
    }

    fn draw(&self, out: &mut Markup, units: Units, parties: Option<&[Color]>) {
        let (scene, districts) = (self.scene, self.plan.districts());
        let are_dots = scene.polygons.is_none();
        put!(
            out,
            "<g transform=\"scale({})\" fill-rule=\"evenodd\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n",
            1.0 / STEPS
        );
        if are_dots {
            let cut = scene.graph.edges().filter(|&(u, v)| districts[u] != districts[v]);
            let cut: Vec<_> = cut.filter_map(|(u, v)| edge(scene, u, v)).collect();
            stroke(out, &cut, "#dfe3e8", (scene.radius / 9.0).clamp(1.5, 6.0));
            for (lines, &fill) in self.lines.iter().zip(&self.fills) {
                let color = if parties.is_some() { Color(0x8A94A0) } else { fill };
                let width = scene.radius / if parties.is_some() { 8.0 } else { 5.0 };
                stroke(out, lines, color, width.clamp(2.0, 12.0));
            }
        }
        for (district, members) in
            self.members.iter().enumerate().filter(|(_, all)| !all.is_empty())
        {
            let fill = self.fills[district];
            put!(out, "<g data-d=\"{district}\">");
            if are_dots {
                let rim = if scene.radius > 12.0 { scene.radius / 9.0 } else { 0.0 };
                put!(out, "<g fill=\"{fill}\" stroke=\"#39424e\" stroke-width=\"{rim:.0}\">");
            } else {
                // The units go over the outline, hiding its inner half and any stretch that is left
                // inside the district where neighbours do not share their corners.
                let crowded = districts.len() > 1500;
                stroke(out, &self.lines[district], INK, if crowded { 14.0 } else { 19.0 });
                let seam = fill.tint(if crowded { 0.8 } else { 0.55 });
                put!(
                    out,
                    "<g fill=\"{fill}\" stroke=\"{seam}\" stroke-width=\"{}\">",
                    if crowded { 2 } else { 3 }
                );
            }
            for &v in members {
                self.draw_unit(
                    out,
                    v,
                    units,
                    parties.map(|parties| lead_color(scene.graph, v, parties)),
                );
            }
            put!(out, "</g></g>\n");
        }
        put!(out, "</g>\n");
        self.draw_labels(out, parties);
    }

    fn draw_unit(&self, out: &mut Markup, v: usize, units: Units, own_fill: Option<Color>) {
        if units == Units::Reused {
            put!(out, "<use href=\"#u{v}\"");
            own_fill.iter().for_each(|fill| put!(out, " fill=\"{fill}\""));
            own_fill
                .iter()
                .filter(|_| self.scene.polygons.is_some())
                .for_each(|fill| put!(out, " stroke=\"{fill}\""));
            return put!(out, "/>");
        }
        let tag = if self.scene.polygons.is_some() { "path" } else { "circle" };
        put!(out, "<{tag} id=\"u{v}\" ");
        if let Some(polygons) = &self.scene.polygons {
            put!(out, "d=\"");
            polygons[v].iter().for_each(|ring| trace(out, ring));
            put!(out, "\"");
        } else if let Some([x, y]) = self.scene.centers[v] {
            put!(out, "cx=\"{x}\" cy=\"{y}\" r=\"{:.0}\"", self.scene.radius);
        }
        if units == Units::Titled && self.scene.centers.len() <= MOST_TITLES {
            let district = Escaped(self.plan.label(self.plan.districts()[v]));
            put!(
                out,
                "><title>{}: district {district}</title></{tag}>",
                Escaped(self.scene.graph.id(v))
            );
        } else {
            put!(out, "/>");
        }
    }

    fn draw_labels(&self, out: &mut Markup, parties: Option<&[Color]>) {
        let (scene, labels) = (self.scene, self.plan.labels());
        let pixels = |spot: Spot| spot.map(|steps| f64::from(steps) / STEPS);
        let on_every_dot = scene.polygons.is_none() && scene.centers.len() <= MOST_NAMED_DOTS;
        let size = match labels.len() {
            _ if on_every_dot => (1.15 * scene.radius / STEPS).min(13.0),
            ..=20 => 12.0,
            _ => 9.0,
        };
        put!(
            out,
            "<g font-size=\"{size:.1}\" font-weight=\"600\" text-anchor=\"middle\" pointer-events=\"none\">"
        );
        let write = |out: &mut Markup, [x, y]: [f64; 2], ink: &str, label: &str| {
            put!(
                out,
                "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{ink}\">{}</text>",
                y + 0.35 * size,
                Escaped(label)
            );
        };
        for (district, label) in labels.iter().enumerate() {
            if on_every_dot {
                for &v in self.members[district].iter().filter(|_| label.chars().count() <= 2) {
                    let fill =
                        parties.map_or(self.fills[district], |all| lead_color(scene.graph, v, all));
                    let ink = if fill.is_dark() { "#fff" } else { INK };
                    scene.centers[v]
                        .into_iter()
                        .for_each(|spot| write(out, pixels(spot), ink, label));
                }
            } else if let Some(spot) =
                (labels.len() <= MOST_LABELS).then(|| self.label_spot(district)).flatten()
            {
                let (label, [x, y]) = (shorten(label, 12), pixels(spot));
                let (width, height) =
                    (size * (0.6 + 0.64 * label.chars().count() as f64).max(1.5), 1.5 * size);
                let (left, top, round) = (x - width / 2.0, y - height / 2.0, height / 2.0);
                put!(
                    out,
                    "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height}\" \
                     rx=\"{round}\" fill=\"#fff\" stroke=\"{INK}\" stroke-width=\".7\"/>"
                );
                write(out, [x, y], INK, &label);
            }
        }
        put!(out, "</g>\n");
    }

    /// The centre of a unit that is far from other districts, and near the middle of its own.
    fn label_spot(&self, district: usize) -> Option<Spot> {
        let centers = &self.scene.centers;
        let own = thinned(&self.members[district], 300).filter_map(|&v| centers[v]);
        let own: Vec<Spot> = own.collect();
        let middle = [0, 1].map(|axis| {
            own.iter().map(|spot| f64::from(spot[axis])).sum::<f64>() / own.len() as f64
        });
        let (obstacles, pull): (Vec<Spot>, f64) = if self.scene.polygons.is_some() {
            let middles = thinned(&self.lines[district], 3000)
                .map(|[a, b]| [0, 1].map(|i| a[i].midpoint(b[i])));
            (middles.collect(), 0.05)
        } else {
            let others = (0..centers.len()).step_by(centers.len() / 3000 + 1);
            (
                others
                    .filter(|&v| self.plan.districts()[v] != district)
                    .filter_map(|v| centers[v])
                    .collect(),
                1.0,
            )
        };
        let distance = |[x, y]: Spot, to: [f64; 2]| {
            ((f64::from(x) - to[0]).powi(2) + (f64::from(y) - to[1]).powi(2)).sqrt()
        };
        let score = |spot: Spot| {
            let room = obstacles
                .iter()
                .map(|other| distance(spot, other.map(f64::from)))
                .fold(1e4, f64::min);
            (room - pull * distance(spot, middle)) as i64
        };
        own.iter().copied().max_by_key(|&spot| score(spot))
    }
}

fn thinned<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len() / most + 1)
}

fn edge(scene: &Scene<'_>, u: usize, v: usize) -> Option<[Spot; 2]> {
    Some([scene.centers[u]?, scene.centers[v]?])
}

/// The sides of the rings that no other side cancels, in the rings' order.
fn outline<'a>(rings: impl Iterator<Item = &'a Vec<Spot>>) -> Vec<[Spot; 2]> {
    let sides: Vec<[Spot; 2]> =
        rings.flat_map(|ring| ring.windows(2)).map(|pair| [pair[0], pair[1]]).collect();
    let undirected = |&index: &usize| {
        (sides[index][0].min(sides[index][1]), sides[index][0].max(sides[index][1]))
    };
    let mut order: Vec<usize> = (0..sides.len()).collect();
    order.sort_unstable_by_key(|index| (undirected(index), *index));
    let alike = order.chunk_by(|a, b| undirected(a) == undirected(b));
    let mut kept: Vec<usize> =
        alike.filter(|same| same.len() % 2 == 1).map(|same| same[0]).collect();
    kept.sort_unstable();
    kept.into_iter().map(|index| sides[index]).collect()
}

/// Path data for a line through some spots.
fn trace(out: &mut Markup, spots: &[Spot]) {
    let [[x, y], _, ..] = spots else { return };
    put!(out, "M{x} {y}l");
    for (index, pair) in spots.windows(2).enumerate() {
        for axis in 0..2 {
            let step = pair[1][axis] - pair[0][axis];
            put!(out, "{}{step}", if step < 0 || index + axis == 0 { "" } else { " " });
        }
    }
}

fn stroke(out: &mut Markup, lines: &[[Spot; 2]], color: impl std::fmt::Display, width: f64) {
    put!(out, "<path fill=\"none\" stroke=\"{color}\" stroke-width=\"{width:.1}\" d=\"");
    for chain in lines.chunk_by(|a, b| a[1] == b[0]) {
        trace(
            out,
            &[chain[0][0]].into_iter().chain(chain.iter().map(|line| line[1])).collect::<Vec<_>>(),
        );
    }
    put!(out, "\"/>");
}

/// The colour that leads a unit, paler the smaller its lead.
fn lead_color(graph: &Graph, v: usize, parties: &[Color]) -> Color {
    let lead = margin_of_victory(graph.counts(v).map(|(_, count)| count));
    let total: u64 = graph.counts(v).map(|(_, count)| count).sum();
    match graph.counts(v).max_by_key(|&(_, count)| count).filter(|_| lead > 0) {
        Some((leader, _)) => shade(parties[leader], lead as f64 / total as f64),
        None => GREY.tint(0.5),
    }
}

pub(super) fn shade(party: Color, lead: f64) -> Color {
    party.tint(0.15 + 0.85 * (lead / FULL_LEAD).min(1.0))
}
