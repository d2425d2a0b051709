//! Lines on the canvas: simplified, and written as SVG path data.

use std::fmt::Write;

use super::scene::Spot;

/// Drops the spots that are within `tolerance` steps of the line, by Douglas and Peucker's method.
pub(super) fn simplify(line: &mut Vec<Spot>, tolerance: f64) {
    let Some(last) = line.len().checked_sub(1).filter(|&last| last > 1) else { return };
    let mut kept = vec![false; line.len()];
    (kept[0], kept[last]) = (true, true);
    let mut stretches = vec![(0, last)];
    while let Some((start, end)) = stretches.pop() {
        let chord = [line[start], line[end]];
        let offsets = (start + 1..end).map(|index| (distance_squared(line[index], chord), index));
        let farthest = offsets.max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, index)) = farthest.filter(|&(offset, _)| offset > tolerance * tolerance) {
            kept[index] = true;
            stretches.extend([(start, index), (index, end)]);
        }
    }
    let mut kept = kept.into_iter();
    line.retain(|_| kept.next() == Some(true));
}

/// From a spot to the nearest point of a segment.
pub(super) fn distance_squared(spot: Spot, [a, b]: [Spot; 2]) -> f64 {
    let [[x, y], [dx, dy]] = [spot, b].map(|to| [0, 1].map(|axis| f64::from(to[axis] - a[axis])));
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    (x - along * dx).powi(2) + (y - along * dy).powi(2)
}

/// Path data for lines. One of a single spot has no length, so a round cap makes it a dot.
pub(super) fn path_data(lines: impl IntoIterator<Item = impl AsRef<[Spot]>>) -> String {
    let mut data = String::new();
    let mut at = [0, 0];
    for line in lines {
        let line = line.as_ref();
        for (index, &spot) in line.iter().enumerate() {
            // The steps that follow a move are lines.
            data.extend((index == 0).then_some('m'));
            for axis in 0..2 {
                let step = spot[axis] - at[axis];
                data.extend((step >= 0 && index + axis > 0).then_some(' '));
                // Writing to a string cannot fail.
                _ = write!(data, "{step}");
            }
            at = spot;
        }
        data.extend((line.len() == 1).then_some("h0"));
    }
    data
}
