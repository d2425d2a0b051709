//! The smallest circle around points, by the method of Elzinga and Hearn.

use crate::Point;
use crate::plane::distance_squared;

/// A circle by at most three points that lie on it.
struct Circle {
    center: Point,
    radius_squared: f64,
    support: Vec<Point>,
}

/// The area of the smallest circle that holds the points. Each round takes in the farthest point,
/// and a handful of rounds is usual.
pub(crate) fn enclosing_area(points: &[Point]) -> f64 {
    let Some(&first) = points.first() else { return 0.0 };
    let mut circle = Circle { center: first, radius_squared: 0.0, support: vec![first] };
    loop {
        let distance = |point: &Point| distance_squared(*point, circle.center);
        let farthest = points.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b)));
        let grown = farthest.and_then(|point| circle.taking_in(point));
        match grown.filter(|grown| grown.radius_squared > circle.radius_squared) {
            Some(grown) => circle = grown,
            None => return std::f64::consts::PI * circle.radius_squared,
        }
    }
}

impl Circle {
    /// The smallest circle around the support and `new`, or `None` if this one holds `new`.
    fn taking_in(&self, new: Point) -> Option<Circle> {
        if distance_squared(new, self.center) <= self.radius_squared {
            return None;
        }
        let mut candidates = Vec::new();
        for (index, &a) in self.support.iter().enumerate() {
            candidates.push(([0, 1].map(|axis| a[axis].midpoint(new[axis])), vec![new, a]));
            for &b in &self.support[..index] {
                candidates.extend(circumcenter(new, a, b).map(|center| (center, vec![new, a, b])));
            }
        }
        let around_all = candidates.into_iter().map(|(center, support)| {
            let all = self.support.iter().chain([&new]);
            let radius_squared = all.map(|&p| distance_squared(p, center)).fold(0.0, f64::max);
            Circle { center, radius_squared, support }
        });
        around_all.min_by(|a, b| a.radius_squared.total_cmp(&b.radius_squared))
    }
}

fn circumcenter(origin: Point, a: Point, b: Point) -> Option<Point> {
    let [[ax, ay], [bx, by]] = [a, b].map(|[x, y]| [x - origin[0], y - origin[1]]);
    let a_squared = ax * ax + ay * ay;
    let b_squared = bx * bx + by * by;
    let divisor = 2.0 * (ax * by - ay * bx);
    let x = (by * a_squared - ay * b_squared) / divisor;
    let y = (ax * b_squared - bx * a_squared) / divisor;
    (x.is_finite() && y.is_finite()).then_some([origin[0] + x, origin[1] + y])
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Tries the centre of every pair and triple.
    fn by_brute_force(points: &[Point]) -> f64 {
        let mut least = f64::INFINITY;
        for (&a, &b) in points.iter().flat_map(|a| points.iter().map(move |b| (a, b))) {
            let middle = [0, 1].map(|axis| a[axis].midpoint(b[axis]));
            for center in points.iter().filter_map(|&c| circumcenter(a, b, c)).chain([middle]) {
                let reach = points.iter().map(|&p| distance_squared(p, center)).fold(0.0, f64::max);
                least = least.min(reach);
            }
        }
        std::f64::consts::PI * least
    }

    #[test]
    fn it_agrees_with_brute_force_where_points_repeat_and_line_up() {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for _ in 0..3000 {
            let count = rng.random_range(1..10);
            let side = rng.random_range(2..12);
            let mut point = |_| [0; 2].map(|_| 0.1 * f64::from(rng.random_range(0..side)));
            let points: Vec<Point> = (0..count).map(&mut point).collect();
            assert!((enclosing_area(&points) - by_brute_force(&points)).abs() < 1e-9, "{points:?}");
        }
    }
}
