//! The parts of a map that insets enlarge.

use super::labels::Anchor;
use super::map::Map;
use super::scene::{STEPS, Scene, Spot, in_pixels};

/// Of an inset, in pixels.
const SIZE: [f64; 2] = [340.0, 280.0];
const MOST_INSETS: usize = 6;
/// An inset enlarges by at least so much.
const LEAST_ZOOM: f64 = 2.5;
const MOST_ZOOM: f64 = 24.0;
/// It seeks to give each district this much room around its name, in pixels.
const ROOM: f64 = 11.0;
/// It shows a district this far around its name, in multiples of the room there.
const REACH: f64 = 3.0;

/// A rectangle in pixels, by its lowest and its highest corner.
#[derive(Clone, Copy)]
pub(super) struct Rectangle(pub(super) [[f64; 2]; 2]);

impl Rectangle {
    pub(super) fn around([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Rectangle {
        Rectangle([[x - width / 2.0, y - height / 2.0], [x + width / 2.0, y + height / 2.0]])
    }

    pub(super) fn of(spots: impl IntoIterator<Item = Spot>) -> Option<Rectangle> {
        let point = |spot: Spot| Rectangle([in_pixels(spot); 2]);
        spots.into_iter().map(point).reduce(Rectangle::with)
    }

    fn with(self, other: Rectangle) -> Rectangle {
        let ([low, high], [other_low, other_high]) = (self.0, other.0);
        Rectangle([
            [0, 1].map(|axis| low[axis].min(other_low[axis])),
            [0, 1].map(|axis| high[axis].max(other_high[axis])),
        ])
    }

    pub(super) fn middle(self) -> [f64; 2] {
        [0, 1].map(|axis| self.0[0][axis].midpoint(self.0[1][axis]))
    }

    pub(super) fn middle_spot(self) -> Spot {
        self.middle().map(|pixels| (pixels * STEPS) as i32)
    }

    pub(super) fn size(self) -> [f64; 2] {
        [0, 1].map(|axis| self.0[1][axis] - self.0[0][axis])
    }

    pub(super) fn meets(self, other: Rectangle) -> bool {
        (0..2).all(|axis| self.0[0][axis] < other.0[1][axis] && other.0[0][axis] < self.0[1][axis])
    }

    pub(super) fn fits(self, size: [f64; 2]) -> bool {
        (0..2).all(|axis| self.0[0][axis] >= 0.0 && self.0[1][axis] <= size[axis])
    }

    /// By how much an inset can enlarge it.
    fn zoom(self) -> f64 {
        let [width, height] = self.size();
        (SIZE[0] / width).min(SIZE[1] / height).min(MOST_ZOOM)
    }
}

/// A part of the canvas, and the size that it is drawn at.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// Its top left corner on the canvas.
    pub(super) corner: [f64; 2],
    pub(super) zoom: f64,
    pub(super) size: [f64; 2],
}

impl Window {
    pub(super) fn whole(scene: &Scene<'_>) -> Window {
        Window { corner: [0.0; 2], zoom: 1.0, size: [scene.width, scene.height] }
    }

    pub(super) fn pixels(&self, spot: Spot) -> [f64; 2] {
        [0, 1].map(|axis| (f64::from(spot[axis]) / STEPS - self.corner[axis]) * self.zoom)
    }

    /// How far a spot is from its edge, in its own pixels. It is negative outside.
    pub(super) fn depth(&self, spot: Spot) -> f64 {
        let [x, y] = self.pixels(spot);
        x.min(y).min(self.size[0] - x).min(self.size[1] - y)
    }

    /// Whether it shows a district's name in that district.
    pub(super) fn has_room_for(&self, anchor: Anchor) -> bool {
        self.depth(anchor.spot) >= ROOM
            && (anchor.room * self.zoom >= 0.9 * ROOM || self.zoom >= 0.9 * MOST_ZOOM)
    }

    /// The lines without the spots that make no difference within the window.
    pub(super) fn trim(&self, lines: &[Vec<Spot>]) -> Vec<Vec<Spot>> {
        // A bit for each side that the spot is well beyond.
        let beyond = |spot: Spot| {
            let [x, y] = self.pixels(spot);
            let sides = [-x, -y, x - self.size[0], y - self.size[1]];
            sides.into_iter().fold(0_u8, |bits, distance| 2 * bits + u8::from(distance > ROOM))
        };
        let trim = |line: &Vec<Spot>| {
            let mut kept: Vec<Spot> = Vec::new();
            for &spot in line {
                if let [.., first, second] = kept[..]
                    && beyond(first) & beyond(second) & beyond(spot) != 0
                {
                    kept.pop();
                }
                kept.push(spot);
            }
            let is_outside = kept.iter().fold(u8::MAX, |bits, &spot| bits & beyond(spot)) != 0;
            (!is_outside).then_some(kept)
        };
        lines.iter().filter_map(trim).collect()
    }
}

/// Windows on the places where several districts of these maps are too small for their names.
pub(super) fn insets(maps: &[&Map<'_>]) -> Vec<Window> {
    let maps = maps.iter().filter(|map| map.tiles.scene.polygons.is_some());
    let mut left: Vec<_> = maps.clone().flat_map(|map| map.crowded()).collect();
    left.sort_by(|a, b| b.room.total_cmp(&a.room));
    let mut windows = Vec::new();
    while let Some(smallest) = left.pop() {
        let (window, before) = (window_around(smallest, &left), left.len());
        left.retain(|&anchor| !window.has_room_for(anchor));
        windows.push((1 + before - left.len(), window));
    }
    // A line to its name serves one small district.
    windows.retain(|&(served, _)| served > maps.clone().count());
    windows.sort_by_key(|&(served, _)| std::cmp::Reverse(served));
    windows.truncate(MOST_INSETS);
    windows.sort_by(|a, b| a.1.corner[0].total_cmp(&b.1.corner[0]));
    windows.into_iter().map(|(_, window)| window).collect()
}

/// It enlarges as much as one district needs, and takes in as many of the nearest others as that allows.
fn window_around(smallest: Anchor, others: &[Anchor]) -> Window {
    let area_of = |anchor: &Anchor| {
        Rectangle::around(in_pixels(anchor.spot), [2.0 * REACH * anchor.room.max(0.5); 2])
    };
    let needed = (ROOM / smallest.room).clamp(LEAST_ZOOM, MOST_ZOOM);
    let mut area = area_of(&smallest);
    let mut others = Vec::from_iter(others.iter().map(area_of));
    others.sort_by(|&a, &b| area.with(b).zoom().total_cmp(&area.with(a).zoom()));
    for other in others {
        if area.with(other).zoom() >= needed {
            area = area.with(other);
        }
    }
    let (zoom, middle) = (area.zoom(), area.middle());
    Window { corner: [0, 1].map(|axis| middle[axis] - SIZE[axis] / zoom / 2.0), zoom, size: SIZE }
}

/// By which the map and its inset name the window at this place.
pub(super) fn letter(place: usize) -> char {
    char::from(b'A' + place as u8)
}
