//! Voronoi cells of a few points per unit square, by clipping.

pub(crate) type Point = [f64; 2];

/// A convex cell, anticlockwise. With each corner goes the site across the side that starts there.
pub(crate) type Cell = Vec<(Point, Option<usize>)>;

/// The cell of `sites[own]` among `rivals`, within `reach` of the site along both axes.
pub(crate) fn cell(
    sites: &[Point],
    own: usize,
    rivals: impl Iterator<Item = usize>,
    reach: f64,
) -> Cell {
    let [x, y] = sites[own];
    let square = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let whole = square.map(|[dx, dy]| ([x + dx * reach, y + dy * reach], None)).to_vec();
    rivals.filter(|&rival| rival != own).fold(whole, |cell, rival| clip(&cell, sites, own, rival))
}

fn clip(cell: &Cell, sites: &[Point], own: usize, rival: usize) -> Cell {
    let (a, b) = (sites[own], sites[rival]);
    let beyond =
        |p: Point| (0..2).map(|i| (p[i] - a[i].midpoint(b[i])) * (b[i] - a[i])).sum::<f64>();
    let mut kept = Vec::with_capacity(cell.len() + 1);
    for (index, &(from, across)) in cell.iter().enumerate() {
        let to = cell[(index + 1) % cell.len()].0;
        let (start, end) = (beyond(from), beyond(to));
        if start <= 0.0 {
            kept.push((from, across));
        }
        if (start <= 0.0) != (end <= 0.0) {
            let share = start / (start - end);
            let crossing = [0, 1].map(|i| from[i] + share * (to[i] - from[i]));
            kept.push((crossing, if start <= 0.0 { Some(rival) } else { across }));
        }
    }
    kept
}

/// The point equally far from three sites. Their order does not affect the rounding, so cells that
/// meet there get exactly the same corner.
pub(crate) fn corner(sites: &[Point], mut three: [usize; 3]) -> Point {
    three.sort_unstable();
    let [a, b, c] = three.map(|site| sites[site]);
    let ([bx, by], [cx, cy]) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
    let (b_square, c_square) = (bx * bx + by * by, cx * cx + cy * cy);
    let scale = 2.0 * (bx * cy - by * cx);
    [a[0] + (cy * b_square - by * c_square) / scale, a[1] + (bx * c_square - cx * b_square) / scale]
}
