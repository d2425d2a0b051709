//! `range`, and the ceiling on close districts under other quotas, against the oracle.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Feature, for_each_plan};
use fcd_solve::{Budget, Instance, Objective, Options, Status, range};
use fcd_testkit::{Case, assert_law, claims_hold, draw, random_mix};
use rand::RngExt;

use crate::require;

/// By election and colour, counted here from the vertices and not by the checker.
fn wins(case: &Case, assignment: &[usize]) -> Vec<usize> {
    let in_election = |election: usize| {
        let votes: Vec<Vec<u64>> = case.votes.iter().map(|it| it[election].clone()).collect();
        wins_by(&votes, case.rules.k(), assignment)
    };
    match case.rules.criteria().elections.len() {
        0 => wins_by(&case.counts, case.rules.k(), assignment),
        count => (0..count).flat_map(in_election).collect(),
    }
}

fn wins_by(votes: &[Vec<u64>], k: usize, assignment: &[usize]) -> Vec<usize> {
    let colors = votes[0].len();
    let mut totals = vec![vec![0; colors]; k];
    for (counts, &district) in votes.iter().zip(assignment) {
        for color in 0..colors {
            totals[district][color] += counts[color];
        }
    }

    let is_won = |votes: &[u64], color: usize| {
        votes[color] > 0 && (0..colors).all(|other| other == color || votes[other] < votes[color])
    };
    (0..colors).map(|color| totals.iter().filter(|votes| is_won(votes, color)).count()).collect()
}

fn range_is_exact(case: &Case, options: &Options) -> Result<(), String> {
    let instance = case.instance();
    let mut all = Vec::new();
    let visit = |assignment: &[usize], _| {
        all.push(wins(case, assignment));
        ControlFlow::Continue(())
    };
    for_each_plan(&instance, &Budget::default(), visit).unwrap();
    let budget = Budget::default().with_threads(1).with_step_limit(400_000_000);
    let found = range(&instance, options, &budget).map_err(|error| error.to_string())?;
    if all.is_empty() {
        return require(found.outcome.status() == Status::Infeasible, "no plan is proved to exist");
    }
    require(found.ends.len() == 2 * all[0].len(), "each colour has two ends")?;
    for (place, end) in found.ends.iter().enumerate() {
        let own = all.iter().map(|wins| wins[place / 2]);
        let truth = if end.seeks_most { own.max() } else { own.min() }.unwrap();
        let assignment = end.plan.assignment();
        require(fcd_core::check(&instance, assignment).is_valid(), "each plan keeps the rules")?;
        let stated = [end.value(), end.bound, wins(case, assignment)[place / 2]];
        require(stated == [truth; 3], &format!("{stated:?} are all {truth}"))?;
    }
    Ok(())
}

/// Few votes, so that ties and districts without any are common.
fn with_few_votes(mut case: Case, rng: &mut impl RngExt) -> Case {
    for count in case.counts.iter_mut().flatten() {
        *count = rng.random_range(0..4_u64).saturating_sub(1);
    }
    case
}

#[test]
fn both_ends_are_the_oracles_under_any_rules() {
    let cases = draw(400, |rng| random_mix(rng, 9, &|_| true));
    assert_law(&cases, |case| range_is_exact(case, &Options::default()));
}

#[test]
fn a_tie_and_a_district_without_votes_are_no_wins() {
    let cases =
        draw(300, |rng| with_few_votes(random_mix(rng, 8, &|it| it == Feature::Quotas), rng));
    assert_law(&cases, |case| range_is_exact(case, &Options::default()));
}

#[test]
fn tidy_plans_keep_their_ends() {
    let cases = draw(30, |rng| random_mix(rng, 7, &|_| true));
    assert_law(&cases, |case| range_is_exact(case, &Options::default().with_compact(true)));
}

#[test]
fn the_joint_bound_claims_nothing_false() {
    let is_quota = |it| matches!(it, Feature::Quotas | Feature::Close);
    let mut cases = draw(6000, |rng| random_mix(rng, 9, &is_quota));
    for case in &mut cases {
        case.rules = case.rules.clone().with_objective(Some(Objective::Close));
    }
    let gains = AtomicUsize::new(0);
    let budget = Budget::default();
    assert_law(&cases, |case| {
        let instance: Instance = case.instance();
        let mut incumbent = Incumbent::new(&instance, &budget, "bounds");
        fcd_general::apply_quick_proofs(&mut incumbent).map_err(|stop| stop.to_string())?;
        let before = (incumbent.is_settled(), incumbent.lower_bound());
        fcd_general::apply_joint_bound(&mut incumbent, &mut Meter::new(&budget))
            .map_err(|stop| stop.to_string())?;
        let is_gain = before != (incumbent.is_settled(), incumbent.lower_bound());
        gains.fetch_add(is_gain.into(), Ordering::Relaxed);
        claims_hold(&instance, &incumbent.finish(None))
    });
    let gains = gains.into_inner();
    assert!(gains >= cases.len() / 1000, "it added to the other bounds only {gains} times");
}
