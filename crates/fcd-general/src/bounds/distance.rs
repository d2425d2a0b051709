//! A floor on the mean distance, from a price for each district.
//!
//! It adds up in integers, in O(n k) time. The best prices solve the dual of the [`Transportation`]
//! problem.

use fcd_certify::{Argument, Int};
use fcd_core::toolkit::{Bound, Floor, Incumbent, Meter, Refutation};
use fcd_core::words::{grouped, sample};
use fcd_core::{Distance, Instance, Objective, Reason, Stop};

use crate::transportation::{Balance, STEPS_PER_DISTANCE, Transportation, cheapest, size_limits};

const NAME: &str = "distance-bound";
/// The districts named in a proof.
const MOST_LABELS: usize = 8;

/// Works on the prices for up to `steps`, and proves what they give. True if more would add nothing.
pub fn apply_distance_bound(incumbent: &mut Incumbent<'_>, steps: u64) -> Result<bool, Stop> {
    let instance = incumbent.instance();
    if !instance.rules().criteria().needs_distances() {
        return Ok(true);
    }
    let meter = &mut Meter::new(incumbent.budget());
    let mut prices = None;
    let ending = meter.limited(steps, |meter| {
        let mut problem = Transportation::new(instance, meter)?;
        let ending = problem.balance(meter);
        prices = Some(problem.prices());
        ending
    });
    if let Ok(Balance::Stuck(reached)) = &ending
        && let Some(refutation) =
            overfull(instance, reached).or_else(|| underfull(instance, reached))
    {
        incumbent.refute_with(refutation, NAME)?;
    } else if let Some(floor) = prices.and_then(|prices| floor(instance, &prices, meter)) {
        incumbent.prove_floor(floor, NAME)?;
    }
    Ok(!matches!(ending, Err(Stop::Steps)))
}

/// `None` if the budget ends first.
fn floor(instance: &Instance, prices: &[i64], meter: &mut Meter<'_>) -> Option<Floor> {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let mut sum = 0_i128;
    for v in 0..graph.vertex_count() {
        meter.tick(STEPS_PER_DISTANCE * prices.len() as u64).ok()?;
        let paid = cheapest(instance, prices, v).map_or(0, |(_, paid)| paid);
        sum = sum.checked_add(i128::from(graph.size(v)) * i128::from(paid))?;
    }
    for (district, &price) in prices.iter().enumerate() {
        let (min, max) = size_limits(instance, district);
        sum = sum.checked_sub(i128::from(price) * i128::from(if price > 0 { max } else { min }))?;
    }
    let cost = (sum.max(0) as u128).div_ceil(graph.total_size().max(1).into()).try_into().ok()?;
    let prices: Vec<Int> = prices.iter().map(|&price| Int(Some(price.into()))).collect();
    let measure = Objective::Distance;
    let proof = format!(
        "even if districts could be in pieces and share units, the limits on their sizes would leave a mean distance of at least {}{}",
        Distance::from_millionths(cost),
        criteria.distance_unit()
    );
    Some(Bound { measure, cost, proof }.by(Argument::Distance { prices }))
}

/// The size of the vertices that may be in some district of a set, or in none.
fn size_allowed_in(instance: &Instance, districts: &[usize], is_allowed: bool) -> u64 {
    let graph = instance.graph();
    let is_counted = |&v: &usize| districts.iter().any(|&it| instance.allows(v, it)) == is_allowed;
    (0..graph.vertex_count()).filter(is_counted).map(|v| graph.size(v)).sum()
}

fn those(reached: &[bool], is_reached: bool) -> Vec<usize> {
    (0..reached.len()).filter(|&district| reached[district] == is_reached).collect()
}

fn named(instance: &Instance, districts: &[usize]) -> String {
    let all = &instance.rules().criteria().districts;
    let noun = if districts.len() == 1 { "district" } else { "districts" };
    format!("{noun} {}", sample(districts.iter().map(|&it| &all[it].label), MOST_LABELS))
}

fn overfull(instance: &Instance, reached: &[bool]) -> Option<Refutation> {
    let full = those(reached, true);
    let size = size_allowed_in(instance, &those(reached, false), false);
    let largest = full.iter().map(|&district| *instance.rules().size_range(district).end());
    let room = largest.fold(0, u64::saturating_add);
    (size > room && !full.is_empty()).then(|| {
        let proof = format!(
            "a size of {} may only go to {}, where there is room for {}",
            grouped(size),
            named(instance, &full),
            grouped(room)
        );
        Reason::SitesMisfit { proof }.by(Argument::Capacity { districts: full })
    })
}

fn underfull(instance: &Instance, reached: &[bool]) -> Option<Refutation> {
    let empty = those(reached, false);
    let size = size_allowed_in(instance, &empty, true);
    let smallest = empty.iter().map(|&district| *instance.rules().size_range(district).start());
    let needed = smallest.fold(0, u64::saturating_add);
    (size < needed).then(|| {
        let proof = format!(
            "only a size of {} may go to {}, where {} is needed",
            grouped(size),
            named(instance, &empty),
            grouped(needed)
        );
        Reason::SitesMisfit { proof }.by(Argument::Capacity { districts: empty })
    })
}
