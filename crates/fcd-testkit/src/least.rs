//! The best that any plan does, by the oracle's list of plans.

use std::ops::ControlFlow;

use fcd_core::{Budget, Instance, Objective, Report, check, for_each_plan};

/// The least [cost](fcd_core::Rules::cost) by `measure` of a plan that keeps all rules but the limit on that
/// measure, which is what a bound speaks of.
pub fn least_cost(instance: &Instance, measure: Objective) -> Option<u64> {
    let rules = instance.rules().clone().with_cost_limit(measure, None);
    let open =
        instance.with_rules(rules.with_objective(Some(measure))).expect("it has the measure");
    least(&open, |report| report.cost(measure))
}

/// The least `value` of a valid plan.
pub(crate) fn least(instance: &Instance, value: impl Fn(&Report) -> u64) -> Option<u64> {
    least_of_plans(instance, |plan| value(&check(instance, plan)))
}

pub(crate) fn least_of_plans(instance: &Instance, value: impl Fn(&[usize]) -> u64) -> Option<u64> {
    let mut least: Option<u64> = None;
    let visit = |assignment: &[usize], _| {
        let value = value(assignment);
        least = Some(least.map_or(value, |least| least.min(value)));
        if value == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    for_each_plan(instance, &Budget::default(), visit).expect("the budget has no limit");
    least
}
