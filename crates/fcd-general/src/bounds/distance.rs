//! A floor on the mean distance, from a price for each district.
//!
//! Charge each vertex its size times the least that distance plus price can be for it. A plan pays at
//! least that, and of it at most price × largest size for each district with a positive price, and
//! price × smallest size for the others, is not distance. This holds for any prices, and is worked out
//! in integers, in O(n k) time. The best ones solve the dual of the [`Transportation`] problem.

use fcd_core::toolkit::{Bound, Incumbent, Meter};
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
        && let Some(proof) = overfull(instance, reached).or_else(|| underfull(instance, reached))
    {
        incumbent.refute(Reason::SitesMisfit { proof }, NAME)?;
    } else if let Some(bound) = prices.and_then(|prices| floor(instance, &prices, meter)) {
        incumbent.prove(bound, NAME)?;
    }
    Ok(!matches!(ending, Err(Stop::Steps)))
}

/// `None` if the budget ends first.
fn floor(instance: &Instance, prices: &[i64], meter: &mut Meter<'_>) -> Option<Bound> {
    let graph = instance.graph();
    let criteria = instance.rules().criteria();
    let mut sum = 0_i128;
    for v in (0..graph.vertex_count()).filter(|&v| graph.size(v) > 0) {
        meter.tick(STEPS_PER_DISTANCE * prices.len() as u64).ok()?;
        sum += i128::from(graph.size(v)) * i128::from(cheapest(instance, prices, v)?.1);
    }
    for (district, &price) in prices.iter().enumerate() {
        let (min, max) = size_limits(instance, district);
        sum = sum.checked_sub(i128::from(price) * i128::from(if price > 0 { max } else { min }))?;
    }
    let measure = Objective::Distance;
    let cost = Distance::mean(sum.try_into().ok()?, graph.total_size()).millionths();
    let proof = format!(
        "even if districts could be in pieces and share units, the limits on their sizes would leave a mean distance of at least {}{}",
        Distance::from_millionths(cost),
        criteria.distance_unit()
    );
    Some(Bound { measure, cost, proof })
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

fn overfull(instance: &Instance, reached: &[bool]) -> Option<String> {
    let full = those(reached, true);
    let size = size_allowed_in(instance, &those(reached, false), false);
    let largest = full.iter().map(|&district| *instance.rules().size_range(district).end());
    let room = largest.fold(0, u64::saturating_add);
    (size > room && !full.is_empty()).then(|| {
        format!(
            "a size of {} may only go to {}, where there is room for {}",
            grouped(size),
            named(instance, &full),
            grouped(room)
        )
    })
}

fn underfull(instance: &Instance, reached: &[bool]) -> Option<String> {
    let empty = those(reached, false);
    let size = size_allowed_in(instance, &empty, true);
    let smallest = empty.iter().map(|&district| *instance.rules().size_range(district).start());
    let needed = smallest.fold(0, u64::saturating_add);
    (size < needed).then(|| {
        format!(
            "only a size of {} may go to {}, where {} is needed",
            grouped(size),
            named(instance, &empty),
            grouped(needed)
        )
    })
}
