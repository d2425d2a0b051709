//! What must hold of one subject on one instance.

use fcd_core::toolkit::Split;
use fcd_core::{Budget, DistrictCounts, Feature, Instance, Plan, Reason, Stop, exhaustive};

use crate::claims::claims_hold_against;
use crate::{Case, Subject, least_cost};

/// Enough for a few rounds of the search on a small graph.
const STEPS_FOR_THE_SOUND: u64 = 300_000;

pub(crate) fn fits(subject: Subject<'_>, instance: &Instance) -> bool {
    match subject {
        Subject::Exact(algorithm) => Split::new(instance).estimate(algorithm).is_ok(),
        Subject::Complete(_) | Subject::Sound(_) => true,
    }
}

/// The laws under the paper's rules.
pub(crate) fn plain(subject: Subject<'_>, case: &Case) -> Result<(), String> {
    let given = case.instance();
    let open = given.with_max_margin(None);
    let smallest = exhaustive(&open, &Budget::default()).plan().map(Plan::margin);
    agrees(subject, &given, smallest)?;
    agrees(subject, &open, smallest)?;
    // Feasible from the smallest margin on, and not below it.
    let around = smallest.into_iter().flat_map(|m| [m.checked_sub(1), Some(m), Some(m + 1)]);
    for margin in around.flatten().chain([u64::MAX]) {
        agrees(subject, &given.with_max_margin(margin), smallest)?;
    }
    let reversed: Vec<usize> = (0..case.sizes.len()).rev().collect();
    let relabelled = case.relabelled(&reversed).instance().with_max_margin(None);
    if fits(subject, &relabelled) {
        agrees(subject, &relabelled, smallest).map_err(|fault| format!("relabelled, {fault}"))?;
    }
    district_counts_agree(subject, &given)
}

/// The laws under any criteria.
pub(crate) fn under_criteria(subject: Subject<'_>, case: &Case) -> Result<(), String> {
    let given = case.instance();
    let rules = given.rules();
    let measure = given.rules().ranking();
    let least = least_cost(&given, measure);
    agrees(subject, &given, least)?;
    // The same measure as a rule, met exactly and missed by one.
    for cost in least.into_iter().flat_map(|cost| [Some(cost), cost.checked_sub(1)]).flatten() {
        let limited = given.with_rules(rules.clone().with_cost_limit(measure, Some(cost)));
        let limited = limited.expect("only a limit has changed");
        let least = match limited.rules().ranking() {
            same if same == measure => least,
            other => least_cost(&limited, other),
        };
        agrees(subject, &limited, least)
            .map_err(|fault| format!("with {measure} limited to a cost of {cost}, {fault}"))?;
    }
    if rules.criteria().features().all(|feature| feature == Feature::Share)
        && rules.criteria().districts.is_empty()
    {
        district_counts_agree(subject, &given)?;
    }
    Ok(())
}

fn agrees(subject: Subject<'_>, instance: &Instance, least: Option<u64>) -> Result<(), String> {
    let budget = Budget::default().with_threads(1);
    let outcome = match subject {
        Subject::Exact(algorithm) => {
            algorithm.solve(instance, &budget).map_err(|e| e.to_string())?
        }
        Subject::Complete(solve) => solve(instance, &budget),
        Subject::Sound(solve) => solve(instance, &budget.with_step_limit(STEPS_FOR_THE_SOUND)),
    };
    let may_give_up = match outcome.reason() {
        // Tables and floating point may decline numbers this large.
        Some(Reason::GaveUp(Stop::Beyond(_) | Stop::Memory)) if is_huge(instance) => true,
        _ => matches!(subject, Subject::Sound(_)),
    };
    match outcome.reason() {
        Some(Reason::GaveUp(stop)) if !may_give_up => Err(format!("it gave up: {stop}")),
        _ => claims_hold_against(instance, &outcome, least),
    }
    .map_err(|fault| format!("with max_margin {:?}, {fault}", instance.rules().max_margin()))
}

fn is_huge(instance: &Instance) -> bool {
    let graph = instance.graph();
    graph.color_totals().iter().sum::<u64>().max(graph.total_size()) > 1 << 40
}

fn district_counts_agree(subject: Subject<'_>, instance: &Instance) -> Result<(), String> {
    let Subject::Exact(algorithm) = subject else { return Ok(()) };
    let budget = Budget::default().with_threads(1);
    let with_k = |k| instance.with_rules(instance.rules().clone().with_k(k)).expect("k > 0");
    let most = instance.graph().vertex_count() + 1;
    let expected: DistrictCounts =
        (1..=most).filter(|&k| exhaustive(&with_k(k), &budget).plan().is_some()).collect();
    match algorithm.district_counts(&with_k(most), &budget) {
        Ok(Ok(found)) if found == expected => Ok(()),
        Ok(Err(Stop::Beyond(_) | Stop::Memory)) if is_huge(instance) => Ok(()),
        found => Err(format!("its district counts are {found:?}, not {expected:?}")),
    }
}
