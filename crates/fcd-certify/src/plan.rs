//! Whether a plan keeps every rule, and has the measures that its result states.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::Objective;
use crate::problem::{Problem, Unit, WHOLE, ceiling};
use crate::{Claim, Result, Verdict};

struct Plan<'a> {
    problem: &'a Problem,
    assignment: &'a [usize],
    districts: Vec<Unit>,
}

/// What is wrong with the claim's plan, if it has one.
pub(crate) fn fault(
    problem: &Problem,
    claim: &Claim,
    goal: Option<&Objective>,
) -> Result<Option<Verdict>> {
    let Some(assignment) = &claim.assignment else { return Ok(None) };
    let Some(plan) = Plan::new(problem, assignment) else {
        return Ok(Some(Verdict::InvalidPlan(
            "one connected district for each number below k".into(),
        )));
    };
    if let Some((rule, _)) = plan.rules().into_iter().find(|(_, is_kept)| !is_kept) {
        return Ok(Some(Verdict::InvalidPlan(rule.into())));
    }
    let wrong =
        |name: &str| Ok(Some(Verdict::Rejected(format!("its {name} is not that of its plan"))));
    let measures = [
        ("margin", Objective::Margin, claim.margin),
        ("margin_percent", Objective::Share, claim.margin_percent),
        ("close", Objective::Close, claim.close),
        ("splits", Objective::Splits, claim.splits),
        ("moved", Objective::Moved, claim.moved),
        ("distance", Objective::Distance, claim.distance),
    ];
    let sought = goal.map(|goal| ("value", goal.clone(), claim.value));
    for (name, measure, stated) in sought.into_iter().chain(measures) {
        let Some(stated) = stated else { continue };
        // A measure that is only reported can do without its regions or its start plan.
        match problem.require_data_for(&measure) {
            Err(_) if goal != Some(&measure) => continue,
            has_data => has_data?,
        }
        if stated.scaled(measure.unit())? != plan.value(&measure) {
            return wrong(name);
        }
    }
    if claim.cut_edges.is_some_and(|stated| plan.cut_edges() != stated.into()) {
        return wrong("cut_edges");
    }
    if claim.wins.iter().flat_map(|it| it.iter()).any(|(color, &stated)| {
        !problem.colors.contains_key(color) || plan.wins(color) != stated.into()
    }) {
        return wrong("number of wins");
    }
    Ok(None)
}

/// Its margin as a share of its votes, rounded up.
fn share(district: &Unit) -> i128 {
    ceiling(WHOLE * district.margin(), district.votes())
}

impl<'a> Plan<'a> {
    /// `None` unless the numbers below k each have one connected district.
    fn new(problem: &'a Problem, assignment: &'a [usize]) -> Option<Plan<'a>> {
        if assignment.len() != problem.units.len() {
            return None;
        }
        let mut pieces = problem.components(|u, v| assignment[u] == assignment[v]);
        pieces.sort_by_key(|members| assignment[members[0]]);
        let is_plan = pieces.iter().map(|members| assignment[members[0]]).eq(0..problem.k);
        let districts = pieces.iter().map(|members| problem.sum(members)).collect();
        is_plan.then_some(Plan { problem, assignment, districts })
    }

    /// Each kind of rule, and whether it is kept.
    fn rules(&self) -> [(&'static str, bool); 11] {
        let Plan { problem, assignment, districts } = self;
        let has_size = |(at, own): (usize, &Unit)| {
            (problem.sizes_of(at)[0]..=problem.sizes_of(at)[1]).contains(&own.size)
        };
        let has_majority = |(rule, &[fewest, share]): (usize, &[i128; 2])| {
            let is_met = |[group, total]: [i128; 2]| total > 0 && WHOLE * group >= share * total;
            self.count(|district| is_met(district.groups[rule])) >= fewest
        };
        let keeps_splits = |(kind, &[in_all, of_each]): (usize, &[i128; 2])| {
            self.splits(kind).sum::<i128>() <= in_all
                && self.splits(kind).all(|splits| splits <= of_each)
        };
        [
            ("the limits on size", districts.iter().enumerate().all(has_size)),
            ("max_margin", self.value(&Objective::Margin) <= problem.max_margin),
            ("max_margin_percent", self.value(&Objective::Share) <= problem.max_share),
            ("min_close", self.value(&Objective::Close) >= problem.min_close),
            (
                "wins",
                problem
                    .wins
                    .iter()
                    .all(|(color, &[min, max])| (min..=max).contains(&self.wins(color))),
            ),
            ("majorities", problem.majorities.iter().enumerate().all(has_majority)),
            ("the limits on splits", problem.max_splits.iter().enumerate().all(keeps_splits)),
            (
                "within",
                problem
                    .vertices()
                    .all(|v| problem.units[v].within == districts[assignment[v]].within),
            ),
            ("max_cut_edges", self.cut_edges() <= problem.max_cut_edges),
            ("max_moved", self.value(&Objective::Moved) <= problem.max_moved),
            (
                "the locks, allowed districts and sites",
                problem.vertices().all(|v| problem.allows(v, assignment[v])),
            ),
        ]
    }

    fn value(&self, measure: &Objective) -> i128 {
        let Plan { problem, assignment, districts } = self;
        let placed = || problem.units.iter().zip(*assignment).enumerate();
        match measure {
            Objective::Margin => districts.iter().map(Unit::margin).max().unwrap_or(0),
            Objective::Share => districts.iter().map(share).max().unwrap_or(0),
            Objective::Close => {
                self.count(|it| it.votes() > 0 && share(it) <= problem.close_within)
            }
            Objective::Splits => self.splits(0).sum(),
            Objective::Wins { color, .. } => self.wins(color),
            Objective::Moved => placed()
                .filter(|&(_, (unit, &at))| unit.start != Some(at))
                .map(|(_, (unit, _))| unit.size)
                .sum(),
            Objective::Distance => {
                let sum =
                    placed().map(|(v, (unit, &at))| unit.size * problem.distance(v, at)).sum();
                ceiling(sum, problem.total_size())
            }
        }
    }

    fn count(&self, counts: impl Fn(&Unit) -> bool) -> i128 {
        self.districts.iter().filter(|district| counts(district)).count() as i128
    }

    fn wins(&self, color: &str) -> i128 {
        self.count(|district| district.lead(self.problem.color(color)) > 0)
    }

    /// For each region of a kind, the districts that it touches less one.
    fn splits(&self, kind: usize) -> impl Iterator<Item = i128> {
        let mut touched: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for (unit, &district) in self.problem.units.iter().zip(self.assignment) {
            if let Some(region) = unit.regions[kind] {
                touched.entry(region).or_default().insert(district);
            }
        }
        touched.into_values().map(|districts| districts.len() as i128 - 1)
    }

    fn cut_edges(&self) -> i128 {
        let Plan { problem, assignment, .. } = self;
        let cut_at = |u: usize| {
            problem.neighbors[u].iter().filter(|&&v| assignment[u] != assignment[v]).count()
        };
        problem.vertices().map(cut_at).sum::<usize>() as i128 / 2
    }
}
