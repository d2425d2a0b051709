//! Tidying and the avoidance of water, against the oracle.

use fcd_core::{Budget, Water};
use fcd_solve::{Options, Tidying, solve};
use fcd_testkit::{assert_law, claims_hold, draw, random_mix};

use crate::require;

#[test]
fn a_tidied_plan_has_the_same_value_and_crosses_no_more_water() {
    let cases = draw(150, |rng| random_mix(rng, 8, &|_| true));
    assert_law(&cases, |case| {
        let instance = case.instance();
        let water = Water::new(instance.graph(), |v| v % 3 == 1);
        let budget = Budget::default().with_threads(1).with_step_limit(30_000_000);
        let run = |options: Options| solve(&instance, &options, &budget).map_err(|e| e.to_string());
        let plain = run(Options::default())?;
        let tidied =
            run(Options::default().with_tidying(Tidying::Brief).with_water(Some(water.clone())))?;
        claims_hold(&instance, &tidied)?;
        let Some((before, after)) = plain.plan().zip(tidied.plan()) else {
            return require(plain.status() == tidied.status(), "both lack a plan");
        };
        let crossings = |plan: &[usize]| water.crossed_by(instance.graph(), plan).len();
        require(plain.value() == tidied.value(), "the value is held")?;
        require(
            crossings(after.assignment()) <= crossings(before.assignment()),
            "no more water is crossed",
        )
    });
}
