//! Lets each two neighbouring districts make the trade that gains most and leaves both valid. Under tight
//! sizes no single move can do that.

use fcd_core::Stop;

use super::borders::Borders;
use super::metropolis::Walk;
use super::requirement::{Pool, Requirement};
use super::subset_sum::Request;
use super::tracker::Tracker;
use crate::search::account::Account;
use crate::search::config::Aim;
use crate::search::energy::Term;
use crate::search::model::Problem;
use crate::search::settings::placement::POLISHING_PASSES;

pub(crate) fn polish<E: Term>(
    walk: &mut Walk<'_, E>,
    problem: &Problem,
    aim: &Aim,
    tracker: &mut Tracker<'_>,
    account: &mut Account<'_>,
) -> Result<(), Stop> {
    let requirements = Requirement::all(problem, &walk.partition, &aim.targets);
    for _ in 0..POLISHING_PASSES {
        let borders = Borders::new(&mut walk.partition, &walk.frozen);
        for [district, partner] in borders.pairs() {
            if tracker.is_done() {
                return Ok(());
            }
            let mut pooled = problem.level.sums(1);
            pooled.add(0, walk.partition.totals(district), 1);
            pooled.add(0, walk.partition.totals(partner), 1);
            let request = Request {
                problem,
                district,
                partner,
                requirement: &requirements[district],
                others: Pool::new([&requirements[partner]].into_iter()),
                pooled: pooled.get(0),
                subsets: 0,
            };
            if request.fulfil_cheaply(walk, &borders.vertices(district), &mut account.rng) {
                tracker.observe(&mut walk.partition, &walk.energy, [district, partner]);
            }
            walk.charge(account)?;
        }
        tracker.review(&mut walk.partition, &walk.energy);
    }
    Ok(())
}
