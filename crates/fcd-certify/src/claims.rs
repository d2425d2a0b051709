//! What a result claims: of its plans, of its bounds, and by its status.

use crate::files::{Map, Objective, Range, Status};
use crate::{Claim, Instance, Problem, Result, Verdict, plan, question, require};

/// Judges a result of `solve`, `improve`, `frontier` or `range`. If the instance has any rule or an
/// objective, the result must have the same. Otherwise it is judged under those that it lists.
pub fn confirm(instance: &Instance, claim: &Claim) -> Result<Verdict> {
    instance.rules.require_known(&["format", "name", "notes"])?;
    if claim.rules.is_none() && claim.certificate.is_none() && claim.all_ranges().is_empty() {
        return Ok(Verdict::Uncertified);
    }
    if let Some(rules) = &claim.rules {
        rules.require_known(&[])?;
        let differences = question::differences(instance, claim, rules);
        if !differences.is_empty() {
            return Ok(reject(&format!("it answers another question: {}", differences.join("; "))));
        }
    }
    let problem = Problem::new(instance, claim)?;
    let verdicts = match (&claim.all_ranges()[..], &claim.plans) {
        ([], None) => vec![confirm_one(&problem, claim, claim, claim.objective.as_ref())?],
        _ if claim.describes_plan() => vec![reject("it has a plan beside its list of plans")],
        ([], Some(plans)) => confirm_frontier(&problem, claim, plans)?,
        (all, _) if all.len() != problem.contests.len() => {
            vec![reject("its ranges are not those of its elections")]
        }
        (all, _) => {
            let each = all.iter().map(|&(election, ranges)| {
                confirm_range(&problem, claim, problem.contest(election)?, ranges)
            });
            each.collect::<Result<Vec<_>>>()?.concat()
        }
    };
    let rank = |verdict: &Verdict| match verdict {
        Verdict::InvalidPlan(_) => 0,
        Verdict::Rejected(_) => 1,
        Verdict::Uncertified => 2,
        Verdict::Confirmed => 3,
    };
    Ok(verdicts.into_iter().min_by_key(rank).unwrap_or(Verdict::Uncertified))
}

fn reject(why: &str) -> Verdict {
    Verdict::Rejected(why.into())
}

/// A result within another has a plan, and the other's rules and labels.
fn require_part(part: &Claim, whole: &Claim) -> Result<()> {
    let is_bare = part.rules.is_none()
        && part.ids.is_none()
        && part.plans.is_none()
        && part.all_ranges().is_empty();
    let agrees = part.labels == whole.labels
        && (part.objective.is_none() || part.objective == whole.objective);
    let has_plan =
        part.assignment.is_some() && matches!(part.status, Status::Optimal | Status::Feasible);
    require(
        is_bare && agrees && has_plan,
        "a part of the result lacks its plan, or has rules of its own",
    )
}

fn confirm_range(
    problem: &Problem,
    claim: &Claim,
    contest: usize,
    ranges: &Map<Range>,
) -> Result<Vec<Verdict>> {
    let has_bound =
        claim.objective.is_some() || claim.bound.is_some() || claim.lower_bound.is_some();
    require(
        !has_bound && claim.certificate.is_none() && claim.plans.is_none(),
        "a range has bounds and plans only at its ends",
    )?;
    if !ranges.keys().eq(problem.colors.keys()) {
        return Ok(vec![reject("its ranges are not those of the instance's colours")]);
    }
    let mut verdicts = Vec::new();
    for (color, range) in ranges.iter() {
        for (end, is_most) in [(&range.fewest, false), (&range.most, true)] {
            require_part(end, claim)?;
            if ![Status::Feasible, end.status].contains(&claim.status) {
                verdicts.push(reject("its status does not fit that of an end"));
            }
            let goal = Objective::Wins { contest, color: color.clone(), is_most };
            verdicts.push(confirm_one(problem, end, end, Some(&goal))?);
        }
    }
    Ok(verdicts)
}

fn confirm_frontier(problem: &Problem, claim: &Claim, plans: &[Claim]) -> Result<Vec<Verdict>> {
    let goal = claim.objective.as_ref();
    let mut verdicts = vec![confirm_one(problem, claim, plans.first().unwrap_or(claim), goal)?];
    for part in plans {
        require_part(part, claim)?;
        verdicts.extend(plan::fault(problem, part, goal)?);
        let agrees = (part.bound.is_none() || part.bound == claim.bound)
            && (part.lower_bound.is_none() || part.lower_bound == claim.lower_bound)
            && (part.status != Status::Optimal
                || part.value.is_some() && part.value == claim.bound);
        verdicts
            .extend((!agrees).then(|| reject("a plan's bound or status is not the frontier's")));
    }
    Ok(verdicts)
}

/// One status with its bound. `best` has the plan, and is the claim itself but in a frontier.
fn confirm_one(
    problem: &Problem,
    claim: &Claim,
    best: &Claim,
    goal: Option<&Objective>,
) -> Result<Verdict> {
    if let Some(fault) = plan::fault(problem, best, goal)? {
        return Ok(fault);
    }
    if best.assignment.is_none() && best.describes_plan() {
        return Ok(reject("it has the measures of a plan, but no plan"));
    }
    if goal.is_none() && best.value.is_some() {
        return Ok(reject("it has a value, but no objective"));
    }
    require(goal.is_some() || claim.bound.is_none(), "the result has a bound, but no objective")?;
    let bound = goal.zip(claim.bound).map(|(goal, bound)| bound.scaled(goal.unit())).transpose()?;
    let value = goal.zip(best.value).map(|(goal, value)| value.scaled(goal.unit())).transpose()?;
    if best.assignment.is_some() != matches!(claim.status, Status::Optimal | Status::Feasible) {
        return Ok(reject("its status does not fit whether it has a plan"));
    }
    if claim.status == Status::Optimal && (value.is_none() || value != bound) {
        return Ok(reject("it is called optimal, but its value is not its bound"));
    }
    let on_margin = bound.filter(|_| goal == Some(&Objective::Margin));
    if claim.lower_bound.is_some_and(|stated| Some(stated.into()) != on_margin) {
        return Ok(reject("its lower_bound is not its bound"));
    }
    let Some(certificate) = &claim.certificate else { return Ok(Verdict::Uncertified) };
    // A bound is the claim that no plan keeps one more rule: to beat it.
    let mut problem = problem.clone();
    match goal.zip(bound) {
        _ if claim.status == Status::Infeasible => {}
        Some((goal, bound)) => problem.demand_better(goal, bound)?,
        None => return Ok(reject("it has a certificate, but nothing to prove")),
    }
    Ok(match (certificate.refutes(problem)?, claim.status) {
        (true, _) => Verdict::Confirmed,
        (false, Status::Infeasible) => {
            reject("its certificate does not prove that there is no plan")
        }
        (false, _) => reject("its certificate does not prove its bound"),
    })
}
