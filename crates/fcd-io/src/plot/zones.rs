//! Districts of points as zones, from which no single point can be read.
//!
//! A coarse grid is laid over the points. The picture shows which district has the most points in each
//! square, with the empty squares filled in from their neighbours, and nothing finer.

use std::collections::{BTreeMap, VecDeque};

use super::path::simplify;
use super::scene::Spot;
use fcd_geo::closed_walks;
use fcd_geo::{Bounds, Point};

/// The squares along the longer side: at least and at most.
const SQUARES: (f64, f64) = (6.0, 100.0);
/// A square is drawn if so many points are near it, so that no lone point shows.
const FEWEST_NEAR: u32 = 5;
/// Near is as far as it has to be for this share of the points to lie in squares that are drawn.
const COVERED: f64 = 0.98;
/// Outlines are smoothed on a raster of about so many cells across.
const RASTER: usize = 240;
/// In steps of the canvas.
const SMOOTHING: f64 = 60.0;

/// The squares that are drawn, with a rim of those that are not.
pub(super) struct Grid {
    /// Columns and rows.
    shape: [usize; 2],
    /// Of each point, unless it lies far off.
    square_of: Vec<Option<usize>>,
    is_drawn: Vec<bool>,
    /// The lowest and the highest corner, in the points' coordinates.
    pub(super) corners: [Point; 2],
}

/// One plan on a grid.
pub(super) struct Zones {
    /// The rings of each district.
    pub(super) outlines: Vec<Vec<Vec<Spot>>>,
    /// For each district, the middles of its squares.
    pub(super) middles: Vec<Vec<Spot>>,
}

impl Grid {
    /// `squeeze` is the length of a unit of x, if one of y has length 1.
    pub(super) fn new(points: &[Point], squeeze: f64) -> Grid {
        let all = Grid::around(points, &Bounds::of(&without_outliers(points)), squeeze);
        let mut counts = vec![0; all.shape[0] * all.shape[1]];
        for &square in all.square_of.iter().flatten() {
            counts[square] += 1;
        }
        let placed: u32 = counts.iter().sum();
        let mut radius = 1;
        let is_drawn = loop {
            let near = |square| all.within(square, radius).map(|it| counts[it]).sum::<u32>();
            let is_drawn: Vec<bool> = (0..counts.len())
                .map(|square| !all.is_rim(square) && near(square) >= FEWEST_NEAR.min(placed))
                .collect();
            let covered: u32 = counts.iter().zip(&is_drawn).filter(|it| *it.1).map(|it| it.0).sum();
            if f64::from(covered) >= COVERED * f64::from(placed) {
                break is_drawn;
            }
            radius += 1 + radius / 3;
        };
        Grid { is_drawn, ..all }
    }

    /// Sides and corners are round numbers, so that the frame gives away no point either.
    fn around(points: &[Point], bounds: &Bounds, squeeze: f64) -> Grid {
        let [width, height] = bounds.extent();
        let across = (points.len() as f64).sqrt().clamp(SQUARES.0, SQUARES.1);
        let side = ((width * squeeze).max(height) / across).max(1e-9);
        let side = ((2.0 * side.log2()).ceil() / 2.0).exp2();
        let sides = [side / squeeze, side];
        let line = |point: Point, axis: usize| (point[axis] / sides[axis]).floor();
        // One square of room, and then the rim.
        let first = [0, 1].map(|axis| line(bounds.low, axis) - 2.0);
        let shape = [0, 1].map(|axis| (line(bounds.high, axis) - first[axis]) as usize + 3);
        let square_of = |&point: &Point| {
            let [column, row] = [0, 1].map(|axis| {
                let place = line(point, axis) - first[axis];
                (1.0..shape[axis] as f64 - 1.0).contains(&place).then_some(place as usize)
            });
            Some(row? * shape[0] + column?)
        };
        let corner = |far: f64| [0, 1].map(|it| (first[it] + far * shape[it] as f64) * sides[it]);
        Grid {
            shape,
            square_of: points.iter().map(square_of).collect(),
            is_drawn: Vec::new(),
            corners: [corner(0.0), corner(1.0)],
        }
    }

    fn place(&self, square: usize) -> [usize; 2] {
        [square % self.shape[0], square / self.shape[0]]
    }

    fn is_rim(&self, square: usize) -> bool {
        self.place(square).into_iter().zip(self.shape).any(|(at, all)| at == 0 || at + 1 == all)
    }

    /// The squares of a disc around one.
    fn within(&self, square: usize, radius: usize) -> impl Iterator<Item = usize> + use<> {
        let ([x, y], [columns, rows]) = (self.place(square), self.shape);
        let span =
            move |at: usize, all: usize| at.saturating_sub(radius)..(at + radius + 1).min(all);
        span(y, rows).flat_map(move |row| {
            let is_near = move |&it: &usize| {
                it.abs_diff(x).pow(2) + row.abs_diff(y).pow(2) <= radius * (radius + 1)
            };
            span(x, columns).filter(is_near).map(move |column| row * columns + column)
        })
    }

    /// The district of each square that is drawn.
    fn districts(&self, district_of: &[usize]) -> Vec<Option<usize>> {
        let mut counts = BTreeMap::new();
        for (square, &district) in self.square_of.iter().zip(district_of) {
            if let Some(square) = *square {
                *counts.entry((square, district)).or_insert(0) += 1;
            }
        }
        let mut most = vec![0; self.is_drawn.len()];
        let mut districts = vec![None; self.is_drawn.len()];
        for ((square, district), count) in counts {
            if count > most[square] {
                (most[square], districts[square]) = (count, Some(district));
            }
        }
        let mut queue: VecDeque<usize> = (0..most.len()).filter(|&it| most[it] > 0).collect();
        while let Some(square) = queue.pop_front() {
            let [x, y] = self.place(square);
            let shares_side = |&it: &usize| self.place(it)[0] == x || self.place(it)[1] == y;
            for next in self.within(square, 1).filter(shares_side) {
                if districts[next].is_none() {
                    districts[next] = districts[square];
                    queue.push_back(next);
                }
            }
        }
        districts
            .into_iter()
            .zip(&self.is_drawn)
            .map(|(it, &is_drawn)| it.filter(|_| is_drawn))
            .collect()
    }

    /// The zones of `count` districts, on a canvas where the grid's corners are at these spots.
    pub(super) fn zones(&self, district_of: &[usize], count: usize, corners: [Spot; 2]) -> Zones {
        let districts = self.districts(district_of);
        let spot = |place: [f64; 2]| {
            [0, 1].map(|axis| {
                let length = f64::from(corners[1][axis] - corners[0][axis]);
                corners[0][axis] + (length * place[axis] / self.shape[axis] as f64) as i32
            })
        };
        let mut middles = vec![Vec::new(); count];
        for (square, district) in districts.iter().enumerate() {
            if let Some(district) = *district {
                middles[district].push(spot(self.place(square).map(|at| at as f64 + 0.5)));
            }
        }
        let cells = RASTER.div_ceil(self.shape[0].max(self.shape[1]));
        let [columns, rows] = self.shape.map(|squares| squares * cells);
        let raster: Vec<Option<usize>> = (0..columns * rows)
            .map(|cell| [cell % columns, cell / columns].map(|at| (at as f64 + 0.5) / cells as f64))
            .map(|place| self.strongest_at(place, &districts))
            .collect();
        let ring = |sides: &[[u32; 2]], walk: Vec<usize>| {
            let middle = |&side: &usize| {
                let [a, b] = sides[side].map(|it| [it as usize % columns, it as usize / columns]);
                spot([0, 1].map(|axis| (a[axis] + b[axis]) as f64 / (2 * cells) as f64))
            };
            let mut ring: Vec<Spot> = walk.iter().chain(walk.first()).map(middle).collect();
            simplify(&mut ring, SMOOTHING);
            ring
        };
        let rings = |sides: Vec<[u32; 2]>| {
            closed_walks(&sides).into_iter().map(|walk| ring(&sides, walk)).collect()
        };
        Zones {
            outlines: boundaries(&raster, columns, count).into_iter().map(rings).collect(),
            middles,
        }
    }

    /// Each square nearby votes for its district, the more the nearer it is. That rounds the corners.
    fn strongest_at(&self, place: [f64; 2], districts: &[Option<usize>]) -> Option<usize> {
        let own = place[1] as usize * self.shape[0] + place[0] as usize;
        let weight = |square: usize| {
            let offsets = [0, 1].map(|axis| self.place(square)[axis] as f64 + 0.5 - place[axis]);
            offsets
                .map(|offset| (1.0 - (offset / 1.5).powi(2)).max(0.0).powi(2))
                .iter()
                .product::<f64>()
        };
        let mut votes: Vec<(Option<usize>, f64)> = Vec::new();
        for square in self.within(own, 1) {
            match votes.iter_mut().find(|vote| vote.0 == districts[square]) {
                Some(vote) => vote.1 += weight(square),
                None => votes.push((districts[square], weight(square))),
            }
        }
        votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0
    }
}

/// A few points far off would otherwise set the frame, and show by it.
fn without_outliers(points: &[Point]) -> Vec<Point> {
    let spared = (points.len() / 100).min(FEWEST_NEAR as usize - 1);
    let [xs, ys] = [0, 1].map(|axis| {
        let mut sorted: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        sorted.sort_by(f64::total_cmp);
        [sorted[spared], sorted[sorted.len() - 1 - spared]]
    });
    vec![[xs[0], ys[0]], [xs[1], ys[1]]]
}

/// For each district, the sides of its cells that face another, from corner to corner and all the
/// same way round. A corner has the number of the cell that starts at it. The outermost cells are left out.
fn boundaries(raster: &[Option<usize>], columns: usize, count: usize) -> Vec<Vec<[u32; 2]>> {
    let district = |cell: usize| {
        let is_inner = (1..columns - 1).contains(&(cell % columns))
            && (columns..raster.len() - columns).contains(&cell);
        raster[cell].filter(|_| is_inner)
    };
    let mut boundaries = vec![Vec::new(); count];
    for cell in 0..raster.len() {
        let Some(own) = district(cell) else { continue };
        let corners = [cell, cell + 1, cell + 1 + columns, cell + columns].map(|it| it as u32);
        for (side, beyond) in
            [cell - columns, cell + 1, cell + columns, cell - 1].into_iter().enumerate()
        {
            if district(beyond) != Some(own) {
                boundaries[own].push([corners[side], corners[(side + 1) % 4]]);
            }
        }
    }
    boundaries
}
