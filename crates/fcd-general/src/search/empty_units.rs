//! Sends empty units back to their districts of the start plan. The size moved does not see them.
//!
//! Greedy passes over the vertices that are away, and one measuring of the plan. If that shows a broken
//! rule, each move is measured by itself.

use super::model::{Costs, Departure, Measure, NONE, Partition, Problem, Solution};
use super::settings::placement::{MOST_VISITS_MEASURING, MOST_VISITS_TO_RETURN};

/// A plan that is no worse by these `limits` and the `goal`.
pub(super) fn return_empty_units(
    problem: &Problem,
    plan: Solution,
    limits: &Costs,
    goal: Measure,
) -> Solution {
    let rank = |plan: &Solution| plan.rank(limits, goal);
    let measured = |district_of: &[u32]| Solution::new(problem, district_of.to_vec());
    let all = with_empty_units_home(problem, &plan, |_| true);
    if all == plan.district_of {
        return plan;
    }
    let all = measured(&all);
    if rank(&all) <= rank(&plan) {
        return all;
    }
    let mut tries = 0..MOST_VISITS_MEASURING / problem.level.len();
    let is_no_worse =
        |tried: &[u32]| tries.next().is_some() && rank(&measured(tried)) <= rank(&plan);
    measured(&with_empty_units_home(problem, &plan, is_no_worse))
}

fn with_empty_units_home(
    problem: &Problem,
    plan: &Solution,
    mut accepts: impl FnMut(&[u32]) -> bool,
) -> Vec<u32> {
    let level = &problem.level;
    let home = |v: usize| level.tags[v].home;
    let may_return = |v: usize| {
        level.size(v) == 0 && home(v) != NONE && problem.allows(level, v, home(v) as usize)
    };
    let mut partition = Partition::new(level, plan.district_of.clone(), problem.k);
    let mut away: Vec<usize> = (0..level.len()).filter(|&v| may_return(v)).collect();
    let mut before = usize::MAX;
    loop {
        away.retain(|&v| partition.district_of[v] != home(v));
        if std::mem::replace(&mut before, away.len()) == away.len() {
            return partition.district_of;
        }
        for &v in &away {
            let (from, to) = (partition.district(v), home(v) as usize);
            if from == to || !partition.touches(v, to) {
                continue;
            }
            let mut group = vec![v];
            match partition.departure(v, MOST_VISITS_TO_RETURN) {
                Departure::Harmless => {}
                Departure::Strands => group.extend(partition.stranded()),
                Departure::Refused => continue,
            }
            if group.iter().any(|&w| !may_return(w) || home(w) != home(v)) {
                continue;
            }
            for &w in &group {
                partition.shift(w, to);
            }
            if !accepts(&partition.district_of) {
                for &w in &group {
                    partition.shift(w, from);
                }
            }
        }
    }
}
