//! The floor on distance against the best assignment that need not be connected.

use fcd_core::toolkit::Incumbent;
use fcd_core::{
    Budget, Criteria, Distance, Graph, Instance, NamedDistrict, Objective, Rules, Site,
};
use fcd_general::apply_distance_bound;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const VERTICES: usize = 8;

/// All vertices are neighbours and have size 1, so no plan is ruled out but by sizes and distances, and
/// sharing a vertex gains nothing.
fn random_instance(rng: &mut Pcg64Mcg) -> Instance {
    let mut builder = Graph::builder();
    let mut criteria = Criteria::default();
    criteria.objective = Some(Objective::Distance);
    criteria.max_distance = Distance::new(rng.random_range(4.0..14.0));
    let k = rng.random_range(2..=4);
    for v in 0..VERTICES {
        let point = [(); 2].map(|()| rng.random_range(0.0..10.0));
        builder.add_unit_vertex("any");
        builder.set_position(v, point);
        for w in 0..v {
            builder.add_edge(v, w);
        }
        if v < k {
            let mut district = NamedDistrict::new(v.to_string());
            district.site = Some(Site::flat(point));
            district.min_size = Some(rng.random_range(1..=(VERTICES / k) as u64));
            district.max_size = Some(VERTICES.div_ceil(k) as u64 + rng.random_range(0..2));
            criteria.districts.push(district);
        }
    }
    Instance::new(builder.build().unwrap(), Rules::new(k).with_criteria(criteria)).unwrap()
}

#[test]
fn the_floor_is_the_optimum_where_connectivity_is_free() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    let budget = Budget::default();
    let mut refused = 0;
    for _ in 0..300 {
        let instance = random_instance(rng);
        let k = instance.rules().k();
        let plans = (0..k.pow((VERTICES - k) as u32)).map(|code| {
            let free = (0..(VERTICES - k) as u32).map(|v| code / k.pow(v) % k);
            fcd_core::check(&instance, &(0..k).chain(free).collect::<Vec<_>>())
        });
        let best = plans.filter(|it| it.is_valid()).map(|it| it.value(Objective::Distance)).min();
        if (0..VERTICES).any(|v| (0..k).all(|district| !instance.allows(v, district))) {
            continue;
        }
        let mut incumbent = Incumbent::new(&instance, &budget, "test");
        assert_eq!(apply_distance_bound(&mut incumbent, u64::MAX), Ok(true));
        let outcome = incumbent.finish(None);
        assert_eq!(outcome.bound(), best, "{instance:?}");
        assert!(outcome.certificate().is_some());
        assert_eq!(fcd_testkit::certificate_holds(&instance, &outcome, best), Ok(()));
        refused += usize::from(best.is_none());
    }
    assert!((5..200).contains(&refused), "{refused} refused");
}
