//! Finds the parts of a map that are so far off that they would shrink the rest to a speck.

use fcd_geo::Bounds;

const MOST_PARTS: usize = 4;
/// A part is far if the gap to it is this share of the main part's length.
const FAR: f64 = 0.7;
/// The main part has at least so many times as many polygons.
const MAJORITY: usize = 4;

/// From the bounds of each polygon: those of the main part, and of each far one.
pub(super) fn split(mut main: Vec<Bounds>) -> (Bounds, Vec<Bounds>) {
    let mut far = Vec::new();
    while far.len() < MOST_PARTS {
        let (gap, axis, count) =
            (0..2).map(|axis| widest_gap(&mut main, axis)).fold((0.0, 0, 0), wider);
        sort(&mut main, axis);
        let (before, after) = main.split_at(count);
        let (near, other) =
            if before.len() >= after.len() { (before, after) } else { (after, before) };
        let [width, height] = around(near).extent();
        if other.is_empty() || near.len() < MAJORITY * other.len() || gap < FAR * width.max(height)
        {
            break;
        }
        far.push(around(other));
        main = near.to_vec();
    }
    (around(&main), far)
}

/// Its width, its axis, and the number of polygons before it.
type Gap = (f64, usize, usize);

fn wider(first: Gap, second: Gap) -> Gap {
    if second.0 > first.0 { second } else { first }
}

fn widest_gap(all: &mut [Bounds], axis: usize) -> Gap {
    sort(all, axis);
    let mut reach = all.first().map_or(0.0, |first| first.high[axis]);
    let mut widest = (0.0, axis, 0);
    for (count, bounds) in all.iter().enumerate() {
        widest = wider(widest, (bounds.low[axis] - reach, axis, count));
        reach = reach.max(bounds.high[axis]);
    }
    widest
}

fn sort(all: &mut [Bounds], axis: usize) {
    all.sort_unstable_by(|a, b| a.low[axis].total_cmp(&b.low[axis]));
}

fn around(all: &[Bounds]) -> Bounds {
    Bounds::of(all.iter().flat_map(|bounds| [&bounds.low, &bounds.high]))
}
