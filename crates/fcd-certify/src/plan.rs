//! Whether a plan keeps every rule, and has the measures that its result states.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::{Map, Objective};
use crate::problem::{Problem, Seats, Unit, WHOLE, ceiling};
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
        ("seats_off", Objective::Proportional, claim.seats_off),
        ("communities", Objective::Communities, claim.communities),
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
    let of_counts = claim.wins.as_ref().map(|wins| (None, Some(wins), None));
    let of_elections =
        claim.in_elections().map(|(name, it)| (Some(name), it.wins.as_ref(), it.close));
    for (election, wins, close) in of_counts.into_iter().chain(of_elections) {
        let contest = problem.contest(election)?;
        if wins.is_some_and(|stated| !plan.has_wins(contest, stated)) {
            return wrong("number of wins");
        }
        if close.is_some_and(|stated| plan.close(contest) != stated.into()) {
            return wrong("close");
        }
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
    fn rules(&self) -> [(&'static str, bool); 15] {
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
        let contests = || problem.contests.iter().map(|contest| &contest.seats).enumerate();
        let has_close = |(contest, seats): (usize, &Seats)| self.close(contest) >= seats.min_close;
        let has_wins = |(contest, seats): (usize, &Seats)| {
            seats
                .wins
                .iter()
                .all(|(color, &[min, max])| (min..=max).contains(&self.wins(contest, color)))
                && (!seats.are_decided
                    || districts.iter().all(|it| it.in_contest(contest).margin() > 0))
        };
        let has_elections = |(fewest, options): &(i128, Vec<Seats>)| {
            options.iter().enumerate().filter(|&it| has_close(it) && has_wins(it)).count() as i128
                >= *fewest
        };
        let mut limits = problem.limits.iter().flatten().flatten();
        [
            ("the limits on size", districts.iter().enumerate().all(has_size)),
            ("max_margin", self.value(&Objective::Margin) <= problem.max_margin),
            ("max_margin_percent", self.value(&Objective::Share) <= problem.max_share),
            ("min_close", contests().all(has_close)),
            ("wins", contests().all(has_wins)),
            ("election_rules", problem.choices.iter().all(has_elections)),
            (
                "limits",
                limits.all(|end| districts.iter().all(|it| end.value(it) + end.offset <= 0)),
            ),
            (
                "together",
                problem
                    .together
                    .iter()
                    .all(|set| set.iter().all(|&v| assignment[v] == assignment[set[0]])),
            ),
            ("min_communities", self.value(&Objective::Communities) >= problem.min_communities),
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
                (0..problem.contests.len()).map(|contest| self.close(contest)).sum()
            }
            Objective::Proportional => {
                let wins = |contest| {
                    (0..problem.colors.len())
                        .map(|color| self.wins_by_number(contest, color))
                        .collect()
                };
                problem.seats_off(&Vec::from_iter((0..problem.contests.len()).map(wins)))
            }
            Objective::Communities => {
                problem.communities.iter().filter(|it| self.keeps(it)).count() as i128
            }
            Objective::Splits => self.splits(0).sum(),
            Objective::Wins { contest, color, .. } => self.wins(*contest, color),
            Objective::Moved => placed()
                .filter(|&(_, (unit, &at))| unit.start != Some(at))
                .map(|(_, (unit, _))| unit.size)
                .sum(),
            Objective::Distance => {
                let sum = placed()
                    .map(|(v, (unit, &at))| unit.size * problem.distance(v, at).unwrap_or(0))
                    .sum();
                ceiling(sum, problem.total_size())
            }
        }
    }

    fn count(&self, counts: impl Fn(&Unit) -> bool) -> i128 {
        self.districts.iter().filter(|district| counts(district)).count() as i128
    }

    fn wins(&self, contest: usize, color: &str) -> i128 {
        self.wins_by_number(contest, self.problem.color(color))
    }

    fn wins_by_number(&self, contest: usize, color: usize) -> i128 {
        self.count(|district| district.in_contest(contest).lead(color) > 0)
    }

    fn has_wins(&self, contest: usize, stated: &Map<u64>) -> bool {
        stated.iter().all(|(color, &wins)| {
            self.problem.colors.contains_key(color) && self.wins(contest, color) == wins.into()
        })
    }

    fn close(&self, contest: usize) -> i128 {
        let is_close = |it: &Unit| it.votes() > 0 && share(it) <= self.problem.close_within;
        self.count(|district| is_close(district.in_contest(contest)))
    }

    /// Some district shares a piece with it that is enough of either.
    fn keeps(&self, community: &[usize]) -> bool {
        let mut pieces: BTreeMap<usize, i128> = BTreeMap::new();
        for &v in community {
            *pieces.entry(self.assignment[v]).or_default() += self.problem.units[v].size;
        }
        let size = self.problem.size_of(community);
        pieces.into_iter().any(|(at, piece)| {
            piece > 0
                && WHOLE * piece >= self.problem.keep_share * size.min(self.districts[at].size)
        })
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
