//! The one seam to a floating-point solver. An engine only proposes points, so it need not tell
//! "infeasible" from a limit or numerical trouble: each is no point.

use std::time::Duration;

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

pub(super) const NAME: &str = if cfg!(feature = "highs") { "HiGHS" } else { "microlp" };
pub(super) const STEPS_PER_CALL: u64 = if cfg!(feature = "highs") { 500_000 } else { 20_000 };

/// Unlike a time limit, this ends a call at the same point in every run.
const MOST_NODES: u16 = 200;
/// An engine cannot be interrupted, so a call stays short enough for a cancel flag to be seen.
const MOST_ROWS_TIMES_COLUMNS: usize = 20_000_000;

/// A variable from 0 to `high`.
pub(super) struct Column {
    pub(super) gain: f64,
    pub(super) high: f64,
}

pub(super) struct LinearConstraint {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) low: f64,
    pub(super) high: f64,
}

pub(super) struct Model<'a> {
    pub(super) columns: &'a [Column],
    pub(super) rows: &'a [LinearConstraint],
    pub(super) integer: bool,
}

pub(super) fn maximise(model: &Model<'_>, meter: &mut Meter<'_>) -> Result<Option<Vec<f64>>, Stop> {
    let (rows, columns) = (model.rows.len(), model.columns.len());
    if rows.saturating_mul(columns) > MOST_ROWS_TIMES_COLUMNS {
        return Err(Stop::Beyond(format!(
            "an integer program of {rows} rows and {columns} columns is too large"
        )));
    }
    let terms: usize = model.rows.iter().map(|row| row.terms.len()).sum();
    meter.check_memory(1000 * (terms + rows + columns) + 16 * rows * rows)?;
    let steps = STEPS_PER_CALL + (terms * (200 + 5 * rows)) as u64;
    meter.tick(if model.integer { 3 * steps } else { steps })?;
    let point = run(model, meter.budget().time_left());
    meter.budget().check()?;
    Ok(point.filter(|point| point.len() == columns))
}

#[cfg(not(feature = "highs"))]
fn run(model: &Model<'_>, time_limit: Option<Duration>) -> Option<Vec<f64>> {
    use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions};

    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let add = |column: &Column| {
        if model.integer {
            problem.add_integer_var(column.gain, (0, column.high as i32))
        } else {
            problem.add_var(column.gain, (0.0, column.high))
        }
    };
    let variables: Vec<_> = model.columns.iter().map(add).collect();
    for row in model.rows {
        let sides = if row.low == row.high {
            &[(ComparisonOp::Eq, row.low)][..]
        } else {
            &[(ComparisonOp::Ge, row.low), (ComparisonOp::Le, row.high)]
        };
        for &(comparison, bound) in sides.iter().filter(|side| side.1.is_finite()) {
            let terms = row.terms.iter().map(|&(column, factor)| (variables[column], factor));
            problem.add_constraint(terms, comparison, bound);
        }
    }
    let mut options = SolveOptions::default();
    options.time_limit = time_limit;
    options.node_limit = Some(MOST_NODES.into());
    let solution = problem.solve_with(options).ok()?.into_solution().ok()?;
    Some(variables.into_iter().map(|variable| solution.var_value(variable)).collect())
}

#[cfg(feature = "highs")]
fn run(model: &Model<'_>, time_limit: Option<Duration>) -> Option<Vec<f64>> {
    use highs::{HighsSolutionStatus, RowProblem, Sense};

    let mut problem = RowProblem::default();
    let add = |column: &Column| {
        problem.add_column_with_integrality(column.gain, 0.0..=column.high, model.integer)
    };
    let columns: Vec<_> = model.columns.iter().map(add).collect();
    for row in model.rows {
        let terms = row.terms.iter().map(|&(column, factor)| (columns[column], factor));
        problem.add_row(row.low..=row.high, terms);
    }
    let mut solver = problem.try_optimise(Sense::Maximise).ok()?;
    // The guesses already fill the threads, and a single one makes a call repeatable.
    solver.try_set_option("threads", 1).ok()?;
    solver.try_set_option("mip_max_nodes", i32::from(MOST_NODES)).ok()?;
    // This heuristic alone takes longer than most of these programs.
    solver.try_set_option("mip_heuristic_run_feasibility_jump", false).ok()?;
    if let Some(time_limit) = time_limit {
        solver.try_set_option("time_limit", time_limit.as_secs_f64()).ok()?;
    }
    let solved = solver.try_solve().ok()?;
    let feasible = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    feasible.then(|| solved.get_solution().columns().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A broken engine would only make the proofs slow, so nothing else would notice.
    #[test]
    fn the_engine_solves_linear_and_integer_programs() {
        let columns = [Column { gain: 1.0, high: 10.0 }, Column { gain: 0.0, high: 1.0 }];
        let rows = [LinearConstraint {
            terms: vec![(0, 2.0), (1, -1.0)],
            low: f64::NEG_INFINITY,
            high: 6.0,
        }];
        for (integer, best) in [(false, 3.5), (true, 3.0)] {
            let point = run(
                &Model { columns: &columns, rows: &rows, integer },
                Some(Duration::from_secs(3600)),
            );
            assert!((point.unwrap()[0] - best).abs() < 1e-6);
        }
    }
}
