//! Points, segments and rings.

/// As x and y, or longitude and latitude.
pub type Point = [f64; 2];
pub(crate) type Segment = [Point; 2];

/// An upright rectangle.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The least x and y.
    pub low: Point,
    /// The largest x and y.
    pub high: Point,
}

impl Bounds {
    /// Of no points, it meets nothing.
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Bounds {
        let empty = Bounds { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |Bounds { low, high }, &[x, y]| Bounds {
            low: [low[0].min(x), low[1].min(y)],
            high: [high[0].max(x), high[1].max(y)],
        })
    }

    /// Wider by so much on each side.
    pub fn grown(self, by: f64) -> Bounds {
        Bounds { low: self.low.map(|low| low - by), high: self.high.map(|high| high + by) }
    }

    /// Whether they have a point in common.
    pub fn meets(&self, other: &Bounds) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// Whether the other lies wholly within.
    pub fn contains(&self, other: &Bounds) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    /// The width and the height.
    pub fn extent(&self) -> [f64; 2] {
        [0, 1].map(|axis| (self.high[axis] - self.low[axis]).max(0.0))
    }
}

/// Whether products of coordinates stay finite.
pub fn is_usable(point: Point) -> bool {
    point.iter().all(|coordinate| coordinate.abs() < 1e30)
}

/// Whether coordinates look like degrees. Those of a grid start near 0 and gain nothing by it.
pub fn is_lon_lat(bounds: &Bounds) -> bool {
    let fractional = bounds.low.iter().chain(&bounds.high).any(|value| value.fract() != 0.0);
    let on_earth = bounds.low[0] >= -180.0 && bounds.high[0] <= 360.0 && bounds.low[1] >= -90.0;
    on_earth && bounds.high[1] <= 90.0 && fractional && bounds.low[1].abs() > 5.0
}

/// Twice the area of the triangle, positive if it runs anticlockwise.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn fan(ring: &[Point]) -> impl Iterator<Item = (f64, &[Point])> {
    ring.windows(2).map(|side| (turn(ring[0], side[0], side[1]), side))
}

/// Positive if the ring runs anticlockwise.
pub fn signed_area(ring: &[Point]) -> f64 {
    fan(ring).map(|(turn, _)| turn).sum::<f64>() / 2.0
}

pub(crate) fn is_flat(ring: &[Point]) -> bool {
    fan(ring).all(|(turn, _)| turn == 0.0)
}

/// The ring must have a point.
pub(crate) fn centroid(ring: &[Point]) -> Point {
    let area = signed_area(ring);
    let bounds = Bounds::of(ring);
    [0, 1].map(|axis| {
        let origin = ring[0][axis];
        let moments =
            fan(ring).map(|(turn, side)| turn * (side[0][axis] + side[1][axis] - 2.0 * origin));
        let center = origin + moments.sum::<f64>() / (6.0 * area);
        // A ring that crosses itself can have next to no signed area.
        let (low, high) = (bounds.low[axis], bounds.high[axis]);
        if (low..=high).contains(&center) { center } else { low.midpoint(high) }
    })
}

pub(crate) fn distance_squared(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

pub(crate) fn is_near(point: Point, segment: Segment, reach: f64) -> bool {
    distance_squared_to(point, segment) <= reach * reach
}

/// Whether each segment has the other's ends on opposite sides.
pub(crate) fn cross([a, b]: Segment, [c, d]: Segment) -> bool {
    turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
}

/// Whether the ray from `point` to the right passes through the segment.
pub(crate) fn ray_hits(point: Point, [a, b]: Segment) -> bool {
    (a[1] > point[1]) != (b[1] > point[1]) && (turn(a, b, point) > 0.0) == (b[1] > a[1])
}

pub(crate) fn segments(line: &[Point]) -> impl Iterator<Item = Segment> {
    line.windows(2).map(|pair| [pair[0], pair[1]])
}

/// Whether a closed ring holds the point, by the even-odd rule.
pub fn encloses(ring: &[Point], point: Point) -> bool {
    segments(ring).filter(|&segment| ray_hits(point, segment)).count() % 2 == 1
}

pub(crate) fn distance_squared_to(point: Point, [a, b]: Segment) -> f64 {
    let along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
    let length_squared = distance_squared(a, b);
    if along <= 0.0 || along >= length_squared {
        return distance_squared(point, if along <= 0.0 { a } else { b });
    }
    turn(a, b, point).powi(2) / length_squared
}
