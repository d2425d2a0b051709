//! Fits coordinates to the canvas.

use fcd_geo::{Bounds, Point, Shapes};

use super::far_parts;
use super::scene::{STEPS, Spot};
use super::window::Rectangle;

/// Sizes are in pixels.
const MOST_SIZE: [f64; 2] = [720.0, 680.0];
const PADDING: f64 = 4.0;
/// The frame of a far part, and the room within it, which leaves some for a caption.
const FRAME: [f64; 2] = [150.0, 120.0];
const IN_FRAME: [f64; 2] = [150.0, 106.0];
const GAP: f64 = 10.0;

pub(super) struct View {
    bounds: Bounds,
    /// Pixels for one unit of x and of y.
    scale: [f64; 2],
    /// Where the top left of the bounds goes.
    corner: [f64; 2],
    /// Whether the map lies across the 180th meridian, as Alaska does.
    wraps: bool,
    pub(super) size: [f64; 2],
}

pub(super) fn crosses_meridian(points: &[Point]) -> bool {
    Bounds::of(points).extent()[0] > 300.0 && points.iter().all(|point| point[0].abs() > 30.0)
}

pub(super) fn unwrapped([x, y]: Point, wraps: bool) -> Point {
    [if wraps && x < 0.0 { x + 360.0 } else { x }, y]
}

fn bounds_of(points: &[Point], wraps: bool) -> Bounds {
    if wraps {
        Bounds::of(&Vec::from_iter(points.iter().map(|&point| unwrapped(point, true))))
    } else {
        Bounds::of(points)
    }
}

impl View {
    pub(super) fn new(points: &[Point], degrees: bool, padding: f64) -> View {
        let wraps = degrees && crosses_meridian(points);
        View::within(MOST_SIZE, padding, bounds_of(points, wraps), degrees, wraps)
    }

    fn within(room: [f64; 2], padding: f64, bounds: Bounds, degrees: bool, wraps: bool) -> View {
        let latitude = bounds.low[1].midpoint(bounds.high[1]);
        let squeeze = if degrees { latitude.to_radians().cos() } else { 1.0 };
        let [width, height] = bounds.extent();
        let per_pixel =
            (width * squeeze / (room[0] - 2.0 * padding)).max(height / (room[1] - 2.0 * padding));
        let scale = [squeeze, 1.0].map(|factor| factor / per_pixel.max(1e-30));
        let size = [width * scale[0], height * scale[1]].map(|side| (side + 2.0 * padding).ceil());
        View { bounds, scale, corner: [padding; 2], wraps, size }
    }

    pub(super) fn spot(&self, point: Point) -> Spot {
        let [x, y] = unwrapped(point, self.wraps);
        let pixels =
            [(x - self.bounds.low[0]) * self.scale[0], (self.bounds.high[1] - y) * self.scale[1]];
        // A unit that is a point can lie outside the polygons' bounds.
        [0, 1].map(|axis| {
            ((pixels[axis] + self.corner[axis]) * STEPS).round().clamp(-1e6, 1e6) as i32
        })
    }

    fn holds(&self, point: Point) -> bool {
        let [width, height] = self.bounds.extent();
        // Snapping may have moved a point a little.
        self.bounds
            .grown(0.1 * width.max(height))
            .meets(&Bounds::of([&unwrapped(point, self.wraps)]))
    }
}

/// A map of polygons, with its far parts in frames below it.
pub(super) struct Views {
    main: View,
    far: Vec<View>,
    pub(super) frames: Vec<Rectangle>,
    pub(super) size: [f64; 2],
}

impl Views {
    /// `points` are those of all the units' polygons.
    pub(super) fn new(shapes: &Shapes, units: usize, points: &[Point]) -> Views {
        let degrees = shapes.in_degrees();
        let wraps = degrees && crosses_meridian(points);
        let rings = (0..units).flat_map(|unit| shapes.rings(unit));
        let (main, parts) =
            far_parts::split(rings.map(|(ring, _)| bounds_of(ring, wraps)).collect());
        let below = if parts.is_empty() { 0.0 } else { GAP + FRAME[1] + PADDING };
        let main =
            View::within([MOST_SIZE[0], MOST_SIZE[1] - below], PADDING, main, degrees, wraps);
        let (mut far, mut frames) = (Vec::new(), Vec::new());
        let mut corner = [PADDING, main.size[1] + GAP];
        for bounds in parts {
            let mut view = View::within(IN_FRAME, GAP, bounds, degrees, wraps);
            view.corner =
                [0, 1].map(|axis| corner[axis] + GAP + (IN_FRAME[axis] - view.size[axis]) / 2.0);
            far.push(view);
            frames.push(Rectangle([corner, [0, 1].map(|axis| corner[axis] + FRAME[axis])]));
            corner[0] += FRAME[0] + GAP;
        }
        let size = [main.size[0].max(corner[0]), main.size[1] + below];
        Views { main, far, frames, size }
    }

    pub(super) fn spot(&self, point: Point) -> Spot {
        let far =
            self.far.iter().filter(|_| !self.main.holds(point)).find(|view| view.holds(point));
        far.unwrap_or(&self.main).spot(point)
    }
}
