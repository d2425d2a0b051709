//! An objective's values and bounds, as pictures name them.

use fcd_core::{Distance, Instance, Objective, Percent, Seats};

use crate::report::Measure;
use fcd_core::words::grouped;

pub(super) fn measure_name(instance: &Instance, objective: Objective) -> String {
    match Measure::of(objective) {
        Some(measure) => measure.labels(instance).concat(),
        None => objective.name().into(),
    }
}

pub(super) fn value_text(objective: Objective, value: u64) -> String {
    match objective {
        Objective::Share => Percent::from_hundredths(value).to_string(),
        Objective::Distance => Distance::from_millionths(value).rounded().to_string(),
        Objective::Proportional => Seats(value).to_string(),
        _ => grouped(value),
    }
}

pub(super) fn bound_text(objective: Objective, bound: u64) -> String {
    let side = if objective.seeks_most() { "upper" } else { "lower" };
    format!("{side} bound {}", value_text(objective, objective.shown_bound(bound)))
}
