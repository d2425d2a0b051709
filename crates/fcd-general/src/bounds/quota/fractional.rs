//! The linear relaxation of several quotas, and a proof that it has no solution (Farkas' lemma).
//!
//! A class is a set of demands that one district meets. Vertices and districts are assigned to classes in
//! fractions. A weighted sum of the constraints is least where each goes whole to its cheapest class, so
//! one pass finds that. If the least sum is above 0, the weights are a [`Conflict`].
//!
//! The weights are the residual of a least-squares problem whose columns are those cheapest assignments.
//! Floating point finds them, and integers confirm them. With r constraints, each of the O(r) rounds
//! takes O(nr + r³) time.

use std::borrow::Cow;

use fcd_certify::{Conflict, Int};
use fcd_core::toolkit::Meter;
use fcd_core::{Instance, Stop};

use super::Demand;
use super::least_squares::{NearestPoint, dot};

/// With more, the quotas are taken two at a time.
const MOST_CLASSES: usize = 12;
/// It has always ended long before so many rounds for each constraint.
const ROUNDS_PER_ROW: usize = 60;
/// A shorter residual is rounding: the constraints can be kept.
const SATISFIED: f64 = 1e-9;
/// Whole weights are scaled so that no weighted constraint is larger. Sums of such still fit `i128`.
const LARGEST_TERM: f64 = (1_u128 << 100) as f64;

/// Each set of demands that one district can meet together. `None` if there are too many.
pub(super) fn classes(demands: &[&Demand]) -> Option<Vec<Vec<usize>>> {
    let exclude = |a: usize, b: usize| demands[a].test.excludes(demands[b].test);
    let mut classes = vec![Vec::new()];
    for demand in 0..demands.len() {
        for index in 0..classes.len() {
            if !classes[index].iter().any(|&other| exclude(other, demand)) {
                classes.push([&classes[index][..], &[demand]].concat());
            }
        }
        if classes.len() > MOST_CLASSES {
            return None;
        }
    }
    Some(classes)
}

/// A constraint on one class: `sign` times the values of its vertices, plus `per_district` for each of
/// its districts, is at most 0.
struct Constraint {
    /// Which of the relaxation's `values`.
    values: usize,
    sign: i128,
    per_district: i128,
}

struct Class {
    demands: Vec<usize>,
    /// The number of its first row. The demands' own constraints come before all classes'.
    first: usize,
    rows: Vec<Constraint>,
}

pub(super) struct Relaxation<'a> {
    k: usize,
    /// The districts that each demand needs.
    needs: Vec<usize>,
    /// For each vertex: its size, and its value in each test.
    values: Vec<Cow<'a, [i128]>>,
    classes: Vec<Class>,
    /// What each constraint is divided by, so that all are about as large.
    scales: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(instance: &Instance, demands: &[&'a Demand]) -> Relaxation<'a> {
        let graph = instance.graph();
        let rules = instance.rules().relaxed();
        let min_size = i128::from(rules.min_size());
        let max_size = i128::from(rules.max_size().unwrap_or(u64::MAX).min(graph.total_size()));
        let mut values: Vec<Cow<'a, [i128]>> =
            vec![(0..graph.vertex_count()).map(|v| graph.size(v).into()).collect()];
        let mut tests_of = Vec::new();
        for demand in demands {
            tests_of.push(values.len());
            values.extend(demand.forms.iter().map(|test| Cow::from(&test.values)));
        }
        let magnitude = |values: &[i128]| values.iter().map(|&it| it.abs() as f64).sum::<f64>();
        let mut scales = vec![rules.k() as f64; demands.len()];
        let mut all = Vec::new();
        for members in classes(demands).expect("the caller has counted them") {
            let mut rows = vec![
                Constraint { values: 0, sign: -1, per_district: min_size },
                Constraint { values: 0, sign: 1, per_district: -max_size },
            ];
            for &demand in &members {
                for (test, values) in demands[demand].forms.iter().zip(tests_of[demand]..) {
                    rows.push(Constraint { values, sign: 1, per_district: test.offset });
                }
            }
            let first = scales.len();
            scales.extend(rows.iter().map(|row| magnitude(&values[row.values]).max(1.0)));
            all.push(Class { demands: members, first, rows });
        }
        let needs = demands.iter().map(|demand| demand.districts).collect();
        Relaxation { k: rules.k(), needs, values, classes: all, scales }
    }

    /// The first weights that are `confirmed`.
    pub(super) fn refute(
        &self,
        confirmed: impl Fn(Vec<Int>) -> Option<Conflict>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Conflict>, Stop> {
        let rows = self.scales.len();
        let floats: Vec<Vec<f64>> =
            self.values.iter().map(|values| values.iter().map(|&it| it as f64).collect()).collect();
        // A last entry of 1 makes the assignments' weights add up to 1. Unit columns are the slacks.
        let unit = |row: usize| (0..=rows).map(|each| f64::from(each == row)).collect::<Vec<_>>();
        let mut nearest = NearestPoint::new(unit(rows));
        for _ in 0..ROUNDS_PER_ROW * rows {
            meter.tick((rows * rows * rows / 2) as u64)?;
            let residual = nearest.residual();
            let length = dot(&residual, &residual).sqrt();
            if length < SATISFIED {
                break;
            }
            let slack = (0..rows).max_by(|&a, &b| residual[a].total_cmp(&residual[b]));
            let column = match slack.filter(|&row| residual[row] > SATISFIED.sqrt() * length) {
                Some(row) => unit(row),
                None => {
                    meter.tick((rows * floats[0].len()) as u64)?;
                    let weights: Vec<f64> =
                        residual[..rows].iter().map(|it| (-it).max(0.0)).collect();
                    let mut column = self.cheapest_assignment(&floats, &weights);
                    if dot(&column, &weights) > 0.0
                        && let Some(conflict) = confirmed(self.whole(&weights))
                    {
                        return Ok(Some(conflict));
                    }
                    column.push(1.0);
                    column
                }
            };
            if nearest.add(column).is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// The cheapest class of each vertex, and that of a district.
    fn cheapest_classes(&self, floats: &[Vec<f64>], weights: &[f64]) -> (Vec<usize>, usize) {
        let weight = |row: usize| weights[row] / self.scales[row];
        let vertices = floats[0].len();
        let mut of_vertices = vec![(f64::INFINITY, 0); vertices];
        let mut of_district = (f64::INFINITY, 0);
        for (index, class) in self.classes.iter().enumerate() {
            let mut costs = vec![0.0; vertices];
            let mut per_district = -class.demands.iter().map(|&demand| weight(demand)).sum::<f64>();
            for (row, number) in class.rows.iter().zip(class.first..) {
                if weights[number] <= 0.0 {
                    continue;
                }
                per_district += weight(number) * row.per_district as f64;
                let factor = weight(number) * row.sign as f64;
                for (cost, value) in costs.iter_mut().zip(&floats[row.values]) {
                    *cost += factor * value;
                }
            }
            for (best, cost) in of_vertices.iter_mut().zip(costs) {
                if cost < best.0 {
                    *best = (cost, index);
                }
            }
            if per_district < of_district.0 {
                of_district = (per_district, index);
            }
        }
        (of_vertices.into_iter().map(|(_, class)| class).collect(), of_district.1)
    }

    /// Each constraint's scaled value under the assignment that makes their weighted sum least.
    fn cheapest_assignment(&self, floats: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
        let (of_vertices, of_district) = self.cheapest_classes(floats, weights);
        let k = self.k as f64;
        let mut column = vec![0.0; self.scales.len()];
        let mut sums = vec![0.0; self.classes.len()];
        for (values, own) in floats.iter().enumerate() {
            sums.fill(0.0);
            for (&class, value) in of_vertices.iter().zip(own) {
                sums[class] += value;
            }
            for (class, sum) in self.classes.iter().zip(&sums) {
                for (row, number) in class.rows.iter().zip(class.first..) {
                    if row.values == values {
                        column[number] = row.sign as f64 * sum;
                    }
                }
            }
        }
        let class = &self.classes[of_district];
        for (row, number) in class.rows.iter().zip(class.first..) {
            column[number] += k * row.per_district as f64;
        }
        for (demand, &need) in self.needs.iter().enumerate() {
            column[demand] = need as f64 - if class.demands.contains(&demand) { k } else { 0.0 };
        }
        column.iter().zip(&self.scales).map(|(value, scale)| value / scale).collect()
    }

    /// The weights of the unscaled constraints, as integers.
    fn whole(&self, weights: &[f64]) -> Vec<Int> {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let whole = |(weight, scale): (&f64, &f64)| {
            Int(Some((weight / largest * LARGEST_TERM / scale) as i128))
        };
        weights.iter().zip(&self.scales).map(whole).collect()
    }
}
