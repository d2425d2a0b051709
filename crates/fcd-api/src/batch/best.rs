//! The best of several runs on one instance.

use fcd_core::{Objective, Status};
use fcd_io::report::{Better, Measure};
use fcd_io::{ObjectiveValue, Record};

use crate::error::{Result, fail};

/// What decides between plans that are equal by the objective, the most important first.
const TIE_BREAKERS: [&str; 3] = ["splits", "cut_edges", "margin"];

/// The better of two runs, with the better of their bounds. Fails if they contradict each other.
pub fn better(a: Record, b: Record) -> Result<Record> {
    let refuted = is_infeasible(&a) || is_infeasible(&b);
    let (mut best, other) = if rank(&b) < rank(&a) { (b, a) } else { (a, b) };
    if bound(&other) > bound(&best) && !refuted {
        // A CSV of the first format keeps only the lower bound.
        let of_margin = best.objective.and(other.lower_bound).map(ObjectiveValue::Whole);
        best.bound = other.bound.or(of_margin);
        best.lower_bound = other.lower_bound;
        best.proof = other.proof;
    }
    if best.margin.is_some() && (refuted || bound(&best) > value(&best)) {
        fail!("another seed's proof contradicts the plan of run {}", best.index.unwrap_or(0));
    }
    if value(&best).is_some() && bound(&best) == value(&best) {
        best.status = Status::Optimal.to_string();
        best.reason = None;
    }
    Ok(best)
}

fn is_infeasible(record: &Record) -> bool {
    record.status == Status::Infeasible.to_string()
}

/// Smaller is better: a plan, then a proof that there is none, then no answer, then an error.
fn rank(record: &Record) -> (u8, Option<u64>, [Option<u64>; 3]) {
    let class = match (record.margin, &record.algorithm) {
        (Some(_), _) => 0,
        _ if is_infeasible(record) => 1,
        (None, Some(_)) => 2,
        (None, None) => 3,
    };
    let tie_breaker = |key| {
        let measure = Measure::named(key)?;
        Some(cost(measure, measure.get(record).as_u64()?))
    };
    (class, value(record), TIE_BREAKERS.map(tie_breaker))
}

fn value(record: &Record) -> Option<u64> {
    by_objective(record, record.value, record.margin)
}

fn bound(record: &Record) -> Option<u64> {
    by_objective(record, record.bound, record.lower_bound)
}

/// A value or a bound as a cost. `None` if any plan would do.
fn by_objective(
    record: &Record,
    stated: Option<ObjectiveValue>,
    of_margin: Option<u64>,
) -> Option<u64> {
    match record.objective {
        // Results of the first format have no objective, and a bound only if the margin was sought.
        None | Some(Objective::Margin) => record.lower_bound.and(of_margin),
        Some(objective) => Some(cost(Measure::of(objective)?, stated?.get())),
    }
}

fn cost(measure: &Measure, value: u64) -> u64 {
    if measure.better == Better::Higher { u64::MAX - value } else { value }
}
