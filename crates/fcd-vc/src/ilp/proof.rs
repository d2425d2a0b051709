//! Solves an integer program with the engine's help, but never on its word.
//!
//! A solution is rounded and checked in integers. When the engine finds none, a branch and bound
//! proves that there is none: it drops a node only for a contradiction in integer arithmetic, and
//! asks the engine where to look for one.
//!
//! The contradictions are Farkas certificates. The nodes can be exponentially many in the
//! variables.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::engine::{self, Column, Model};
use super::program::{Bounds, Program, Range, activity};

/// The engines ask for factors within six orders of magnitude, and their tolerances are absolute.
/// A program beyond these limits is searched without them.
const LARGEST_FACTOR: i64 = 1_000_000;
const LARGEST_SUM: i64 = 1 << 32;
/// Below the root, bisecting a box with this many points is quicker than a call to the engine.
const FEW_POINTS: f64 = 4096.0;

pub(super) fn solve(program: Program, meter: &mut Meter<'_>) -> Result<Option<Vec<i64>>, Stop> {
    let Bounds { variables, rows } = &program.bounds;
    let node_size = variables.len() + rows.len();
    let node_steps = 200 + 20 * (program.term_count() + node_size) as u64;
    let mut stack = vec![program.bounds.clone()];
    let mut asked_for_integers = false;
    while let Some(mut bounds) = stack.pop() {
        meter.tick(node_steps)?;
        meter.check_memory(16 * program.term_count() + 16 * node_size * (stack.len() + 3))?;
        if !program.propagate(&mut bounds) {
            continue;
        }
        let lowest: Vec<i64> = bounds.variables.iter().map(|range| range[0]).collect();
        let width = |variable: usize| bounds.variables[variable][1] - lowest[variable];
        let Some(widest) = (0..lowest.len()).max_by_key(|&v| width(v)).filter(|&v| width(v) > 0)
        else {
            if program.is_solved_by(&lowest) {
                return Ok(Some(lowest));
            }
            continue;
        };
        let mut split = Split::Variable(widest, lowest[widest] + width(widest) / 2);
        let points = (0..lowest.len()).map(|v| width(v) as f64 + 1.0).product::<f64>();
        let worth_asking = !asked_for_integers || points > FEW_POINTS;
        if let Some(shifted) = worth_asking.then(|| Shifted::new(&program, &bounds)).flatten() {
            let solution = |point: &[f64]| {
                let values =
                    point.iter().zip(&lowest).map(|(x, low)| low.saturating_add(x.round() as i64));
                Some(values.collect::<Vec<_>>()).filter(|values| program.is_solved_by(values))
            };
            if !std::mem::replace(&mut asked_for_integers, true)
                && let Some(values) = shifted.point(true, meter)?.and_then(|point| solution(&point))
            {
                return Ok(Some(values));
            }
            if shifted
                .multipliers(meter)?
                .is_some_and(|found| program.is_refuted_by(&bounds, &found))
            {
                continue;
            }
            if let Some(point) = shifted.point(false, meter)? {
                if let Some(values) = solution(&point) {
                    return Ok(Some(values));
                }
                split = fractional(&program, &bounds, &point).unwrap_or(split);
            }
        }
        for side in 0..2 {
            let mut part = bounds.clone();
            let (range, last_below) = match split {
                Split::LinearConstraint(row, last_below) => (&mut part.rows[row], last_below),
                Split::Variable(variable, last_below) => {
                    (&mut part.variables[variable], last_below)
                }
            };
            range[side] = last_below + 1 - side as i64;
            stack.push(part);
        }
    }
    Ok(None)
}

/// What to branch on, and the last value of the lower branch. Both branches are smaller.
#[derive(Clone, Copy)]
enum Split {
    LinearConstraint(usize, i64),
    Variable(usize, i64),
}

/// Rows come first: with unit vertices, whole counts per colour already make a whole solution.
fn fractional(program: &Program, bounds: &Bounds, point: &[f64]) -> Option<Split> {
    let value = |variable: usize| bounds.variables[variable][0] as f64 + point[variable];
    let below = |value: f64, [low, high]: Range| {
        Some(value.floor() as i64)
            .filter(|floor| (value - value.round()).abs() > 1e-5 && (low..high).contains(floor))
    };
    let by_row = program.rows.iter().enumerate().find_map(|(row, terms)| {
        let sum = terms.iter().map(|&(variable, factor)| factor as f64 * value(variable)).sum();
        // Sums of weighted vertices have so many values that branching on them gains little.
        let plain = terms.iter().all(|term| term.1.abs() == 1);
        Some(Split::LinearConstraint(row, below(sum, bounds.rows[row]).filter(|_| plain)?))
    });
    by_row.or_else(|| {
        (0..point.len())
            .find_map(|v| Some(Split::Variable(v, below(value(v), bounds.variables[v])?)))
    })
}

/// What the engine sees of a node: the free variables, counted from their lower bounds, and the
/// sides of rows that can still be broken.
struct Shifted {
    /// The width of each column's range, and the column of each variable.
    widths: Vec<f64>,
    column_of: Vec<Option<usize>>,
    rows: Vec<engine::LinearConstraint>,
    /// The program's row behind each of those, and its number of rows.
    origins: Vec<usize>,
    all_rows: usize,
}

impl Shifted {
    /// `None` if its numbers are too large for floating point.
    fn new(program: &Program, bounds: &Bounds) -> Option<Shifted> {
        let mut widths = Vec::new();
        let column = |&[low, high]: &Range| {
            widths.extend((low < high).then_some((high - low) as f64));
            (low < high).then(|| widths.len() - 1)
        };
        let column_of: Vec<Option<usize>> = bounds.variables.iter().map(column).collect();
        let mut rows = Vec::new();
        let mut origins = Vec::new();
        for (row, (terms, &[low, high])) in program.rows.iter().zip(&bounds.rows).enumerate() {
            let [least, most] = activity(terms, &bounds.variables);
            let free =
                terms.iter().filter_map(|&(variable, factor)| Some((column_of[variable]?, factor)));
            if low <= least && most <= high || least == most {
                continue;
            }
            if most - least > LARGEST_SUM || free.clone().any(|term| term.1.abs() > LARGEST_FACTOR)
            {
                return None;
            }
            let base: i64 = terms
                .iter()
                .map(|&(variable, factor)| factor * bounds.variables[variable][0])
                .sum();
            rows.push(engine::LinearConstraint {
                terms: free.map(|(column, factor)| (column, factor as f64)).collect(),
                low: if low > least { (low - base) as f64 } else { f64::NEG_INFINITY },
                high: if high < most { (high - base) as f64 } else { f64::INFINITY },
            });
            origins.push(row);
        }
        Some(Shifted { widths, column_of, rows, origins, all_rows: program.rows.len() })
    }

    /// How far above its lower bound each variable is in a point that the engine deems feasible.
    fn point(&self, integer: bool, meter: &mut Meter<'_>) -> Result<Option<Vec<f64>>, Stop> {
        let columns: Vec<Column> =
            self.widths.iter().map(|&high| Column { gain: 0.0, high }).collect();
        let found = match self.rows[..] {
            [] => Some(vec![0.0; columns.len()]),
            _ => engine::maximise(&Model { columns: &columns, rows: &self.rows, integer }, meter)?,
        };
        let spread = |found: Vec<f64>| {
            self.column_of.iter().map(|at| at.map_or(0.0, |at| found[at])).collect()
        };
        Ok(found.map(spread))
    }

    /// Multipliers for the program's rows whose combination the variables miss by as much as possible.
    fn multipliers(&self, meter: &mut Meter<'_>) -> Result<Option<Vec<i32>>, Stop> {
        if self.rows.is_empty() {
            return Ok(None);
        }
        // One row for each variable: its factor in the combination is at most a price, paid per unit of width.
        let mut columns: Vec<Column> =
            self.widths.iter().map(|width| Column { gain: -width, high: f64::INFINITY }).collect();
        let priced = |price| engine::LinearConstraint {
            terms: vec![(price, -1.0)],
            low: f64::NEG_INFINITY,
            high: 0.0,
        };
        let mut rows: Vec<engine::LinearConstraint> = (0..columns.len()).map(priced).collect();
        let mut sides = Vec::new();
        for (row, &origin) in self.rows.iter().zip(&self.origins) {
            for (sign, bound) in
                [(1.0, row.low), (-1.0, row.high)].into_iter().filter(|side| side.1.is_finite())
            {
                for &(at, factor) in &row.terms {
                    rows[at].terms.push((columns.len(), sign * factor));
                }
                columns.push(Column { gain: sign * bound, high: 1.0 });
                sides.push((origin, sign));
            }
        }
        let found =
            engine::maximise(&Model { columns: &columns, rows: &rows, integer: false }, meter)?;
        Ok(found.map(|found| {
            let mut multipliers = vec![0.0; self.all_rows];
            for (&(row, sign), y) in sides.iter().zip(&found[self.widths.len()..]) {
                multipliers[row] += sign * y;
            }
            multipliers.into_iter().map(|y: f64| (y * DENOMINATOR).round() as i32).collect()
        }))
    }
}

/// A multiple of every number up to 22, so that simple fractions come out exact.
const DENOMINATOR: f64 = 232_792_560.0 * 8.0;

#[cfg(test)]
mod tests {
    use fcd_core::Budget;
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn solved(program: Program) -> Option<Vec<i64>> {
        solve(program, &mut Meter::new(&Budget::default().with_step_limit(2_000_000_000))).unwrap()
    }

    #[test]
    fn verdicts_equal_enumeration_at_any_scale() {
        let rng = &mut Pcg64Mcg::seed_from_u64(1);
        let mut feasible = 0;
        for round in 0..300 {
            let scale = [1, 100_000, 1 << 50][round % 3];
            let mut program = Program::new(vec![[0, 3]; 4]);
            for _ in 0..3 {
                let terms: Vec<_> = (0..4)
                    .map(|v| (v, scale * rng.random_range(-3..=3) + rng.random_range(-1..=1)))
                    .collect();
                let low = scale * rng.random_range(-3..=3);
                program.add_row(terms, low, low + scale * rng.random_range(0..=4));
            }
            let point = |code: i64| [0, 2, 4, 6].map(|shift| code >> shift & 3);
            let expected = (0..256).any(|code| program.is_solved_by(&point(code)));
            assert_eq!(solved(program).is_some(), expected, "round {round}");
            feasible += usize::from(expected);
        }
        assert!((60..240).contains(&feasible), "{feasible} of 300 are feasible");
    }

    /// Propagation and bisection alone would pass the step limit.
    #[test]
    fn a_cycle_of_inequalities_is_refuted_by_multipliers() {
        let mut program = Program::new(vec![[0, 100_000_000]; 3]);
        for (a, b, gap) in [(0, 1, 0), (1, 2, 0), (2, 0, 1)] {
            program.add_row(vec![(a, 1), (b, -1)], gap, i64::MAX);
        }
        assert_eq!(solved(program), None);
    }
}
