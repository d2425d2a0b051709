//! Whether `fcd-certify` confirms what is true, and nothing that is forged.

use fcd_certify::{Verdict, confirm};
use fcd_core::{Distance, Instance, Objective, Outcome, Percent, Seats, StatedRules};
use rand::seq::{IndexedMutRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};

use crate::Case;

/// The changed certificates that are tried beside the true one.
const FORGERIES: usize = 6;

fn number(objective: Objective, value: u64) -> Value {
    match objective {
        Objective::Share => json!(Percent::from_hundredths(value)),
        Objective::Distance => json!(Distance::from_millionths(value)),
        Objective::Proportional => json!(Seats(value)),
        _ => json!(value),
    }
}

/// The fields of a result that make its claims.
pub fn result_of(instance: &Instance, outcome: &Outcome) -> Value {
    let stated = |value: Option<u64>| Some(number(outcome.objective()?, value?));
    json!({
        "status": outcome.status().to_string(),
        "rules": StatedRules::from(instance),
        "objective": outcome.objective(),
        "value": stated(outcome.value()),
        "bound": stated(outcome.bound()),
        "assignment": outcome.plan().map(|plan| plan.assignment()),
        "certificate": outcome.certificate(),
    })
}

/// The checker's verdict, or why it refuses the files.
pub fn judge(instance: &Instance, result: &Value) -> Result<Verdict, String> {
    let instance = serde_json::from_value(json!(instance)).map_err(|error| error.to_string())?;
    let claim = serde_json::from_value(result.clone()).map_err(|error| error.to_string())?;
    confirm(&instance, &claim).map_err(|error| error.to_string())
}

/// The outcome is confirmed if it has a certificate, which proves nothing false. `best` is the least
/// cost of a plan by the rules' ranking, if there is one.
pub fn certificate_holds(
    instance: &Instance,
    outcome: &Outcome,
    best: Option<u64>,
) -> Result<(), String> {
    // No file can state these limits.
    let is_held = |measure| instance.rules().cost_limit(measure).is_some();
    let has_elections = !instance.rules().criteria().elections.is_empty();
    if is_held(Objective::Distance)
        || is_held(Objective::Proportional)
        || has_elections && is_held(Objective::Close)
    {
        return Ok(());
    }
    let result = result_of(instance, outcome);
    let expected =
        if outcome.certificate().is_some() { Verdict::Confirmed } else { Verdict::Uncertified };
    match judge(instance, &result) {
        Ok(verdict) if verdict == expected => {}
        found => return Err(format!("the checker says {found:?} of {result}")),
    }
    let best = best.filter(|_| outcome.certificate().is_some());
    best.map_or(Ok(()), |best| forgeries_fail(instance, &result["certificate"], best))
}

/// With a plan of this cost, neither the certificate nor a changed one may prove that there is none.
pub fn forgeries_fail(instance: &Instance, certificate: &Value, cost: u64) -> Result<(), String> {
    let measure = instance.rules().ranking();
    let mut claim = json!({"status": "infeasible", "rules": StatedRules::from(instance)});
    let is_worst = measure.seeks_most() && instance.rules().cost(measure, cost) == 0
        || measure == Objective::Share && cost == Percent::WHOLE.hundredths();
    if !is_worst {
        claim["status"] = json!("unknown");
        claim["objective"] = json!(measure);
        claim["bound"] = number(measure, instance.rules().cost(measure, cost + 1));
    }
    let rng = &mut Pcg64Mcg::seed_from_u64(cost ^ instance.graph().total_size());
    // Hints leave more to forge.
    let forgeries = if certificate["argument"].is_object() || certificate["steps"].is_array() {
        FORGERIES
    } else {
        0
    };
    for round in 0..=forgeries {
        claim["certificate"] = certificate.clone();
        for _ in 0..round.min(2) {
            damage(&mut claim["certificate"], rng);
        }
        if judge(instance, &claim) == Ok(Verdict::Confirmed) {
            return Err(format!("a plan costs {cost}, but the checker confirms {claim}"));
        }
    }
    Ok(())
}

/// Changes one value somewhere within.
fn damage(value: &mut Value, rng: &mut Pcg64Mcg) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            damage(fields.values_mut().choose(rng).expect("it has fields"), rng)
        }
        Value::Array(items) if !items.is_empty() => match rng.random_range(0..6) {
            0 => _ = items.remove(rng.random_range(0..items.len())),
            1 => items.push(items[rng.random_range(0..items.len())].clone()),
            _ => damage(items.choose_mut(rng).expect("it has items"), rng),
        },
        Value::Bool(truth) => *truth = !*truth,
        Value::Number(_) | Value::String(_) => {
            let old = value.as_i64().map(i128::from).or_else(|| value.as_str()?.parse().ok());
            *value = match old {
                Some(old) => {
                    let others = [
                        0,
                        old.saturating_add(1),
                        old.saturating_sub(1),
                        old / 2,
                        old.saturating_mul(2),
                        old.saturating_neg(),
                        i128::MAX,
                        i128::MIN,
                    ];
                    json!(fcd_certify::Int(others.into_iter().choose(rng)))
                }
                None => json!(format!("c{}", rng.random_range(0..4))),
            }
        }
        _ => {}
    }
}

/// A case that is nearly the same, and often has better plans.
pub fn changed(case: &Case) -> Case {
    let n = case.sizes.len();
    let rng =
        &mut Pcg64Mcg::seed_from_u64(case.sizes.iter().sum::<u64>() ^ case.edges.len() as u64);
    let mut case = case.clone();
    let rules = case.rules.clone();
    let Some((u, v)) = (n > 0).then(|| (rng.random_range(0..n), rng.random_range(0..n))) else {
        return case;
    };
    match rng.random_range(0..6) {
        0 => case.edges.push((u, v)),
        1 => case.counts[v].reverse(),
        2 => case.sizes[v] /= 2,
        3 => case.regions.swap(u, v),
        4 => case.rules = rules.clone().with_min_size(rules.min_size() / 2),
        _ => {
            case.rules =
                rules.clone().with_max_size(rules.max_size().map(|most| most.saturating_add(2)))
        }
    }
    case
}
