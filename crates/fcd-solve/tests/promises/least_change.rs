//! Labels follow the start plan under every rule, and of equal plans the one that moves fewer units wins.

use std::ops::ControlFlow;

use fcd_core::{Instance, Objective, check, for_each_plan};
use fcd_solve::{Budget, Options, solve};
use fcd_testkit::{Case, assert_law, draw, random_mix};

fn cases_with_a_start(suits: impl Fn(&Case) -> bool) -> Vec<Case> {
    let has_start = |case: &Case| !case.rules.criteria().start.is_empty();
    draw(300, |rng| {
        let mut drawn = std::iter::repeat_with(|| random_mix(rng, 8, &|_| true));
        drawn.find(|case| has_start(case) && suits(case)).unwrap()
    })
}

/// The size and the units that a plan moves.
fn change(instance: &Instance, plan: &[usize]) -> (u64, usize) {
    let start = &instance.rules().criteria().start;
    let moved = (0..plan.len()).filter(|&v| start[v] != Some(plan[v]));
    (moved.clone().map(|v| instance.graph().size(v)).sum(), moved.count())
}

fn solved(instance: &Instance) -> Option<Vec<usize>> {
    let budget = Budget::default().with_threads(1).with_step_limit(200_000_000);
    Some(solve(instance, &Options::default(), &budget).unwrap().plan()?.assignment().to_vec())
}

#[test]
fn no_valid_labelling_of_the_plan_moves_less() {
    // Where travel counts, the labels are part of the answer.
    let is_free = |case: &Case| case.rules.objective() != Some(Objective::Distance);
    assert_law(&cases_with_a_start(is_free), |case| {
        let instance = case.instance();
        // Shrinking a failure may drop the start plan.
        let has_start = !case.rules.criteria().start.is_empty();
        let Some(plan) = solved(&instance).filter(|_| has_start) else { return Ok(()) };
        let k = case.rules.k();
        for code in 0..k.pow(k as u32) {
            let renamed: Vec<usize> = plan.iter().map(|&it| code / k.pow(it as u32) % k).collect();
            if check(&instance, &renamed).is_valid()
                && change(&instance, &renamed) < change(&instance, &plan)
            {
                return Err(format!("{renamed:?} moves less than {plan:?}"));
            }
        }
        Ok(())
    });
}

#[test]
fn of_the_least_changes_that_of_fewest_units_is_found() {
    let seeks_it = |case: &Case| case.rules.objective() == Some(Objective::Moved);
    assert_law(&cases_with_a_start(seeks_it), |case| {
        let instance = case.instance();
        let mut changes = Vec::new();
        let note = |plan: &[usize], _| {
            changes.push(change(&instance, plan));
            ControlFlow::Continue(())
        };
        for_each_plan(&instance, &Budget::default(), note).unwrap();
        let (found, least) =
            (solved(&instance).map(|it| change(&instance, &it)), changes.into_iter().min());
        if found == least { Ok(()) } else { Err(format!("{found:?}, not {least:?}")) }
    });
}
