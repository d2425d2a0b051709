//! Positions for a graph that has none: pivot MDS (Brandes and Pich), and on all but huge
//! components stress reduction by stochastic gradient descent (Zheng, Pawar and Goodman).

use fcd_core::Graph;

use fcd_geo::{Bounds, Point};

const PIVOTS: usize = 24;
const MOST_FOR_STRESS: usize = 20_000;
/// Stress is measured on about this many pairs at most.
const MOST_PAIRS: usize = 1_000_000;
const STRESS_ROUNDS: i32 = 30;
/// The golden angle, which spreads any number of points evenly round a centre.
const SPREAD: f64 = 2.399_963;

/// Edges come out about 1 long.
pub(super) fn layout(graph: &Graph) -> Vec<Point> {
    let (count, labels) = graph.components();
    let mut components = vec![Vec::new(); count];
    let mut local = Vec::new();
    for (v, &label) in labels.iter().enumerate() {
        local.push(components[label].len());
        components[label].push(v);
    }
    components.sort_by_key(|members| std::cmp::Reverse(members.len()));
    let drawings: Vec<Vec<Point>> = components
        .iter()
        .map(|members| Component { graph, members, local: &local }.draw())
        .collect();

    // The components go in rows, largest first.
    let boxes: Vec<Bounds> = drawings.iter().map(|points| Bounds::of(points).grown(0.3)).collect();
    let area: f64 = boxes.iter().map(|bounds| bounds.extent()[0] * bounds.extent()[1]).sum();
    let row_width = boxes.iter().map(|bounds| bounds.extent()[0]).fold(1.2 * area.sqrt(), f64::max);
    let mut positions = vec![[0.0; 2]; labels.len()];
    let mut left = 0.0;
    let mut top = 0.0;
    let mut row_height = 0.0_f64;
    for ((members, points), bounds) in components.iter().zip(drawings).zip(boxes) {
        let [width, height] = bounds.extent();
        if left + width > row_width {
            (left, top, row_height) = (0.0, top - row_height, 0.0);
        }
        for (&v, [x, y]) in members.iter().zip(points) {
            positions[v] = [left + x - bounds.low[0], top + y - bounds.high[1]];
        }
        left += width;
        row_height = row_height.max(height);
    }
    positions
}

struct Component<'a> {
    graph: &'a Graph,
    members: &'a [usize],
    /// Each vertex's place among the members of its component.
    local: &'a [usize],
}

impl Component<'_> {
    fn draw(&self) -> Vec<Point> {
        let count = self.members.len();
        if count <= 2 {
            return (0..count).map(|index| [index as f64, 0.0]).collect();
        }
        if let Some(rows) = self.winding_path() {
            return rows;
        }
        let mut points = self.pivot_mds();
        // Twins have the same distances to everything, and would hide each other.
        for (index, point) in points.iter_mut().enumerate() {
            let (sin, cos) = (index as f64 * SPREAD).sin_cos();
            let radius = 0.4 * (index as f64 / count as f64).sqrt();
            *point = [point[0] + radius * cos, point[1] + radius * sin];
        }
        if count <= MOST_FOR_STRESS {
            self.reduce_stress(&mut points);
        }
        points
    }

    /// A long path is wound into rows, since as one line it would be too small to see.
    fn winding_path(&self) -> Option<Vec<Point>> {
        let degrees = || self.members.iter().map(|&v| self.graph.degree(v));
        let end = degrees().position(|degree| degree == 1).filter(|_| degrees().all(|d| d <= 2))?;
        let row = (2 * self.members.len()).isqrt().max(16) as u32;
        let place = |step: u32| {
            let y = step / row;
            let x = step % row;
            [f64::from(if y.is_multiple_of(2) { x } else { row - 1 - x }), -f64::from(y)]
        };
        Some(self.distances(end).into_iter().map(place).collect())
    }

    fn distances(&self, from: usize) -> Vec<u32> {
        let mut distances = vec![u32::MAX; self.members.len()];
        distances[from] = 0;
        let mut queue = std::collections::VecDeque::from([from]);
        while let Some(index) = queue.pop_front() {
            for next in self.graph.neighbors(self.members[index]).map(|w| self.local[w]) {
                if distances[next] == u32::MAX {
                    distances[next] = distances[index] + 1;
                    queue.push_back(next);
                }
            }
        }
        distances
    }

    fn pivot_mds(&self) -> Vec<Point> {
        let count = self.members.len();
        let mut columns = Vec::new();
        let mut nearest = vec![u32::MAX; count];
        let mut pivot = 0;
        for _ in 0..PIVOTS.min(count) {
            let distances = self.distances(pivot);
            for (least, &d) in nearest.iter_mut().zip(&distances) {
                *least = d.min(*least);
            }
            pivot = (0..count).max_by_key(|&index| nearest[index]).unwrap_or(0);
            let mut squares: Vec<f64> = distances.iter().map(|&d| f64::from(d).powi(2)).collect();
            let mean = squares.iter().sum::<f64>() / count as f64;
            for square in &mut squares {
                *square -= mean;
            }
            columns.push(squares);
        }
        for index in 0..count {
            let mean =
                columns.iter().map(|column| column[index]).sum::<f64>() / columns.len() as f64;
            for column in &mut columns {
                column[index] -= mean;
            }
        }
        let products: Vec<Vec<f64>> =
            columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
        let first = eigenvector(&products, None);
        let second = eigenvector(&products, Some(&first));
        // A projection grows with the square of the drawing's extent along its axis.
        let [xs, ys] = [first, second].map(|axis| {
            let project = |index: usize| columns.iter().zip(&axis).map(|(c, w)| c[index] * w).sum();
            let values: Vec<f64> = (0..count).map(project).collect();
            let extent = dot(&values, &values).powf(0.25).max(1e-9);
            values.into_iter().map(move |value| value / extent)
        });
        let points: Vec<Point> = xs.zip(ys).map(|(x, y)| [x, y]).collect();

        let diameter = self.distances(pivot).into_iter().max().unwrap_or(1);
        let [width, height] = Bounds::of(&points).extent();
        let scale = f64::from(diameter) / width.max(height).max(1e-9);
        points.into_iter().map(|point| point.map(|coordinate| coordinate * scale)).collect()
    }

    fn reduce_stress(&self, points: &mut [Point]) {
        // Where all pairs are too many, the edges count, and the pairs with every so many vertices.
        let stride = (points.len().pow(2) / (2 * MOST_PAIRS)).max(1);
        let mut pairs = Vec::new();
        for a in 0..points.len() {
            let mut add =
                |b: usize, distance: u32| pairs.push((a as u16, b as u16, distance as u16));
            if a % stride == 0 {
                let others = self.distances(a).into_iter().enumerate();
                for (b, far) in others.filter(|&(b, _)| b < a || b % stride != 0) {
                    add(b, far);
                }
            } else {
                let near = self.graph.neighbors(self.members[a]).map(|w| self.local[w]);
                for b in near.filter(|&b| b < a && b % stride != 0) {
                    add(b, 1);
                }
            }
        }
        // The method needs a random order, and this one is the same on every run.
        pairs.sort_by_cached_key(|&(a, b, _)| {
            let mixed = (u64::from(a) << 16 | u64::from(b)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (mixed ^ mixed >> 32).wrapping_mul(0xBF58_476D_1CE4_E5B9)
        });
        let widest = f64::from(pairs.iter().map(|pair| pair.2).max().unwrap_or(1)).powi(2);
        for round in 0..STRESS_ROUNDS {
            let step =
                widest * (0.02 / widest).powf(f64::from(round) / f64::from(STRESS_ROUNDS - 1));
            for &(a, b, distance) in &pairs {
                let a = usize::from(a);
                let b = usize::from(b);
                let distance = f64::from(distance);
                let gap = [points[a][0] - points[b][0], points[a][1] - points[b][1]];
                let length = dot(&gap, &gap).sqrt().max(1e-9);
                // A sampled pair stands for those left out, and moves only its ordinary vertex.
                let is_sampled = distance > 1.0 && b % stride != 0;
                let weight = if is_sampled { stride as f64 } else { 1.0 } / (distance * distance);
                let pull = (step * weight).min(1.0) * (length - distance) / (2.0 * length);
                for axis in 0..2 {
                    points[a][axis] -= if is_sampled { 0.0 } else { pull * gap[axis] };
                    points[b][axis] += pull * gap[axis];
                }
            }
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The leading eigenvector by power iteration, at right angles to `other`.
fn eigenvector(matrix: &[Vec<f64>], other: Option<&[f64]>) -> Vec<f64> {
    let turn = if other.is_some() { 1.0 } else { SPREAD };
    let mut vector: Vec<f64> = (0..matrix.len()).map(|index| (index as f64 * turn).cos()).collect();
    for _ in 0..60 {
        vector = matrix.iter().map(|row| dot(row, &vector)).collect();
        if let Some(other) = other {
            let along = dot(other, &vector);
            for (value, other) in vector.iter_mut().zip(other) {
                *value -= along * other;
            }
        }
        let length = dot(&vector, &vector).sqrt().max(1e-300);
        for value in &mut vector {
            *value /= length;
        }
    }
    vector
}
