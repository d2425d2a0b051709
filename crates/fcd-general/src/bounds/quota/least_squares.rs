//! Non-negative least squares with columns that come one at a time: the active-set method of Lawson
//! and Hanson. With m rows, adding a column takes O(m³) time for each column that leaves.

/// A column that keeps less than this share of its length beside the others is taken to depend on them.
const DEPENDENT: f64 = 1e-11;

/// The point nearest to a target among the non-negative combinations of some columns.
pub(super) struct NearestPoint {
    target: Vec<f64>,
    /// Those with a positive weight.
    columns: Vec<Vec<f64>>,
    weights: Vec<f64>,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(from: &mut [f64], factor: f64, vector: &[f64]) {
    for (entry, other) in from.iter_mut().zip(vector) {
        *entry -= factor * other;
    }
}

impl NearestPoint {
    pub(super) fn new(target: Vec<f64>) -> NearestPoint {
        NearestPoint { target, columns: Vec::new(), weights: Vec::new() }
    }

    /// From the point to the target.
    pub(super) fn residual(&self) -> Vec<f64> {
        let mut residual = self.target.clone();
        for (column, &weight) in self.columns.iter().zip(&self.weights) {
            subtract(&mut residual, weight, column);
        }
        residual
    }

    /// Takes in a column that points along the residual. `None` if rounding allows no progress.
    pub(super) fn add(&mut self, column: Vec<f64>) -> Option<()> {
        self.columns.push(column);
        self.weights.push(0.0);
        let mut free = self.unconstrained().filter(|free| free[free.len() - 1] > 0.0)?;
        loop {
            // Go towards the unconstrained solution until a weight reaches 0, and drop its column.
            let step = |index: usize| self.weights[index] / (self.weights[index] - free[index]);
            let blocking = (0..free.len()).filter(|&index| free[index] <= 0.0);
            let Some(first) = blocking.min_by(|&a, &b| step(a).total_cmp(&step(b))) else {
                self.weights = free;
                return Some(());
            };
            let step = step(first);
            for (weight, free) in self.weights.iter_mut().zip(&free) {
                *weight += step * (free - *weight);
            }
            self.columns.remove(first);
            self.weights.remove(first);
            free = self.unconstrained()?;
        }
    }

    /// The least-squares weights of any sign, by modified Gram-Schmidt.
    fn unconstrained(&self) -> Option<Vec<f64>> {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        // Each column in that basis, and so the triangular factor.
        let mut factor: Vec<Vec<f64>> = Vec::new();
        let project = |vector: &mut [f64], basis: &[Vec<f64>]| -> Vec<f64> {
            let coordinate = |unit: &Vec<f64>| {
                let along = dot(vector, unit);
                subtract(vector, along, unit);
                along
            };
            basis.iter().map(coordinate).collect()
        };
        for column in &self.columns {
            let mut rest = column.clone();
            let mut coordinates = project(&mut rest, &basis);
            let length = dot(&rest, &rest).sqrt();
            if length <= DEPENDENT * dot(column, column).sqrt() {
                return None;
            }
            coordinates.push(length);
            factor.push(coordinates);
            basis.push(rest.into_iter().map(|entry| entry / length).collect());
        }
        let mut weights = project(&mut self.target.clone(), &basis);
        for (index, coordinates) in factor.iter().enumerate().rev() {
            weights[index] /= coordinates[index];
            let weight = weights[index];
            subtract(&mut weights[..index], weight, coordinates);
        }
        Some(weights)
    }
}

#[test]
fn a_column_leaves_when_its_weight_would_turn_negative() {
    let mut nearest = NearestPoint::new(vec![1.0, 2.0]);
    nearest.add(vec![1.0, 0.0]).unwrap();
    assert_eq!(nearest.residual(), [0.0, 2.0]);
    nearest.add(vec![1.0, 1.0]).unwrap();
    let residual = nearest.residual();
    assert!((residual[0] + 0.5).abs() < 1e-12 && (residual[1] - 0.5).abs() < 1e-12);
}
