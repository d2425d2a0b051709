//! One ceiling for several quotas together: a district that the minority wins, or that holds a
//! majority, uses up units that the close ones need.
//!
//! It relaxes a plan to fractions, and seeks a [`Conflict`] among their constraints (Farkas' lemma). The
//! least value of a weighted sum of those takes one pass: each vertex, and each district, goes to its
//! cheapest class.
//!
//! The weights are the residual of a least-squares problem whose columns are those cheapest sharings.
//! Floating point finds them, and integers confirm them. With r constraints, each of the O(r) rounds
//! takes O(nr + r³) time.

use std::borrow::Cow;
use std::cell::LazyCell;

use fcd_certify::{Argument, Conflict, Int};
use fcd_core::toolkit::{Bound, Incumbent, Meter};
use fcd_core::{Instance, Objective, Reason, Stop};

use super::Demand;
use super::least_squares::{NearestPoint, dot};
use crate::bounds::confirming::problem_of;

const NAME: &str = "bounds";
/// With more, the quotas are taken two at a time.
const MOST_CLASSES: usize = 12;
/// It has always ended long before so many rounds for each constraint.
const ROUNDS_PER_ROW: usize = 60;
/// A shorter residual is rounding: the constraints can be kept.
const SATISFIED: f64 = 1e-9;
/// Whole weights are scaled so that no weighted constraint is larger. Sums of such still fit `i128`.
const LARGEST_TERM: f64 = (1_u128 << 100) as f64;

/// Gives an incumbent what its quotas prove together: that they conflict, or a ceiling on the close
/// districts.
pub fn apply_joint_bound(incumbent: &mut Incumbent<'_>, meter: &mut Meter<'_>) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let k = instance.rules().k();
    let demands: Vec<Demand> = Demand::all(instance).collect();
    if demands.is_empty() || incumbent.is_settled() {
        return Ok(());
    }
    let others: Vec<&Demand> = demands.iter().collect();
    if incumbent.best().is_none()
        && let Some((proof, argument)) = conflict(instance, &others, meter)?
    {
        return incumbent.refute_with(Reason::QuotasConflict { proof }.by(argument), NAME);
    }
    let (reached, ceiling) = match instance.rules().criteria().min_close {
        _ if incumbent.measure() == Objective::Close => {
            let reached = incumbent.best().map_or(0, |plan| plan.report().close());
            (reached, k - incumbent.lower_bound() as usize)
        }
        Some(wanted @ 1..) if incumbent.best().is_none() => (wanted - 1, wanted),
        _ => return Ok(()),
    };
    // The ceiling so far is tried first, since it often stands.
    let mut close = Demand::close(instance, ceiling);
    let (mut possible, mut impossible) = (reached, ceiling + 1);
    while possible + 1 < impossible && !incumbent.is_settled() {
        let with_close: Vec<&Demand> = [&close].into_iter().chain(&demands).collect();
        if let Some((proof, argument)) = conflict(instance, &with_close, meter)? {
            impossible = close.districts;
            let cost = (k + 1 - impossible) as u64;
            incumbent
                .prove_floor(Bound { measure: Objective::Close, cost, proof }.by(argument), NAME)?;
        } else {
            possible = close.districts;
        }
        close.districts = possible.midpoint(impossible);
    }
    Ok(())
}

/// Why these demands cannot all be met, if that can be shown.
fn conflict(
    instance: &Instance,
    demands: &[&Demand],
    meter: &mut Meter<'_>,
) -> Result<Option<(String, Argument)>, Stop> {
    let groups = match classes(demands) {
        _ if demands.len() < 2 => Vec::new(),
        Some(_) => vec![demands.to_vec()],
        None => {
            let pairs = (0..demands.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            pairs.map(|(a, b)| vec![demands[a], demands[b]]).collect()
        }
    };
    let memory_limit = meter.memory_limit();
    let problem = LazyCell::new(|| problem_of(instance, memory_limit));
    for group in groups {
        let confirmed = |weights| {
            let conflict = Conflict {
                demands: group.iter().map(|it| it.stated(&it.forms, instance)).collect(),
                weights,
            };
            conflict.fails(problem.as_ref()?).ok()?.then_some(conflict)
        };
        if let Some(conflict) = Relaxation::new(instance, &group).refute(confirmed, meter)? {
            let each = |it: &&Demand| it.test.describe(it.districts, instance);
            let list: Vec<String> = group.iter().map(each).collect();
            let proof = format!(
                "the units cannot make up {} at once, even if picked from all over the map and cut into fractions",
                list.join(" and ")
            );
            return Ok(Some((proof, Argument::Conflict(conflict))));
        }
    }
    Ok(None)
}

/// Each set of demands that one district can meet together. `None` if there are too many.
fn classes(demands: &[&Demand]) -> Option<Vec<Vec<usize>>> {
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

struct Relaxation<'a> {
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
    fn new(instance: &Instance, demands: &[&'a Demand]) -> Relaxation<'a> {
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

    fn refute(
        &self,
        confirmed: impl Fn(Vec<Int>) -> Option<Conflict>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Conflict>, Stop> {
        let rows = self.scales.len();
        let floats: Vec<Vec<f64>> =
            self.values.iter().map(|values| values.iter().map(|&it| it as f64).collect()).collect();
        // A last entry of 1 makes the sharings' weights add up to 1. Unit columns are the slacks.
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
                    let mut column = self.cheapest_sharing(&floats, &weights);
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

    /// Each constraint's scaled value under the sharing that makes their weighted sum least.
    fn cheapest_sharing(&self, floats: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
        let weight = |row: usize| weights[row] / self.scales[row];
        let vertices = floats[0].len();
        let mut cheapest = vec![(f64::INFINITY, 0); vertices];
        let mut for_districts = (f64::INFINITY, 0);
        for (index, class) in self.classes.iter().enumerate() {
            let mut costs = vec![0.0; vertices];
            let mut per_district = -class.demands.iter().map(|&demand| weight(demand)).sum::<f64>();
            for (row, number) in
                class.rows.iter().zip(class.first..).filter(|it| weights[it.1] > 0.0)
            {
                per_district += weight(number) * row.per_district as f64;
                let factor = weight(number) * row.sign as f64;
                for (cost, value) in costs.iter_mut().zip(&floats[row.values]) {
                    *cost += factor * value;
                }
            }
            for (best, cost) in cheapest
                .iter_mut()
                .chain([&mut for_districts])
                .zip(costs.into_iter().chain([per_district]))
            {
                if cost < best.0 {
                    *best = (cost, index);
                }
            }
        }

        let k = self.k as f64;
        let mut column = vec![0.0; self.scales.len()];
        let mut sums = vec![0.0; self.classes.len()];
        for (values, own) in floats.iter().enumerate() {
            sums.fill(0.0);
            for (&(_, class), value) in cheapest.iter().zip(own) {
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
        let class = &self.classes[for_districts.1];
        for (row, number) in class.rows.iter().zip(class.first..) {
            column[number] += k * row.per_district as f64;
        }
        for (demand, &need) in self.needs.iter().enumerate() {
            column[demand] = need as f64 - if class.demands.contains(&demand) { k } else { 0.0 };
        }
        column.iter().zip(&self.scales).map(|(value, scale)| value / scale).collect()
    }

    fn whole(&self, weights: &[f64]) -> Vec<Int> {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let whole = |(weight, scale): (&f64, &f64)| {
            Int(Some((weight / largest * LARGEST_TERM / scale) as i128))
        };
        weights.iter().zip(&self.scales).map(whole).collect()
    }
}
