//! What does not know a rule refuses it.

use fcd_core::toolkit::{Component, Decider, Meter};
use fcd_core::{
    Algorithm, Criteria, Feature, Graph, Instance, NamedDistrict, Reason, Rules, Status, Stop,
    Unfit,
};
use fcd_general::Branch;
use fcd_solve::{Error, Options, algorithm_names, solve};
use fcd_testkit::{assert_law, claims_hold, draw, random_mix};

use crate::{budget, require};

/// Written as if there were no criteria: it has only the methods that the trait requires.
struct Outside;

impl Algorithm for Outside {
    fn name(&self) -> &'static str {
        "outside"
    }

    fn estimate(&self, _: &Component) -> Result<f64, Unfit> {
        Ok(1.0)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Branch.prepare(component, meter)
    }
}

/// Instances that have this feature and no other.
fn instances_with(feature: Feature) -> Vec<Instance> {
    let cases = draw(200, |rng| random_mix(rng, 6, &|each| each == feature));
    let instances = cases.iter().filter(|case| !case.rules.is_plain()).map(|case| case.instance());
    let instances: Vec<_> = instances.collect();
    assert!(!instances.is_empty(), "no case has {feature}");
    instances
}

#[test]
fn an_outside_algorithm_refuses_every_feature() {
    let options = Options::default().with_own_algorithm(Outside);
    let named = options.clone().with_algorithm("outside").unwrap();
    for &feature in Feature::ALL {
        let why = Unfit::new(format!("it does not handle {feature}"));
        for instance in instances_with(feature) {
            assert_eq!(Outside.solve(&instance, &budget()), Err(why.clone()));
            assert_eq!(Outside.district_counts(&instance, &budget()), Err(why.clone()));
            assert!(matches!(solve(&instance, &named, &budget()), Err(Error::Unfit { .. })));
            assert_ne!(solve(&instance, &options, &budget()).unwrap().algorithm(), "outside");
        }
    }
}

#[test]
fn counts_refuse_the_rules_that_they_cannot_keep() {
    for &feature in Feature::ALL {
        for instance in instances_with(feature) {
            let counts = Branch.district_counts(&instance, &budget());
            assert_eq!(counts.is_ok(), feature == Feature::Share);
            let only_ranks = instance.rules().clone().with_objective(None).is_plain();
            match fcd_tree::count(&instance, &budget()) {
                Err(Stop::Beyond(why)) if why.contains(&feature.to_string()) => {
                    assert!(!only_ranks)
                }
                other => assert!(only_ranks, "{feature}: {other:?}"),
            }
        }
    }
}

#[test]
fn every_named_algorithm_agrees_or_refuses() {
    assert_law(&draw(300, |rng| random_mix(rng, 7, &|_| true)), |case| {
        let instance = case.instance();
        for name in algorithm_names() {
            match solve(&instance, &Options::default().with_algorithm(name).unwrap(), &budget()) {
                Ok(outcome) => {
                    claims_hold(&instance, &outcome).map_err(|e| format!("{name}: {e}"))?
                }
                Err(error) => require(matches!(error, Error::Unfit { .. }), "it is a refusal")?,
            }
        }
        Ok(())
    });
}

/// A path of 2k vertices whose pairs are pinned to the districts in reverse order.
fn pinned_pairs(k: usize) -> Instance {
    let colors = (0..2 * k).map(|v| ["red", "blue"][v % 2]);
    let path = Graph::from_colors(colors, (1..2 * k).map(|v| (v - 1, v))).unwrap();
    let mut criteria = Criteria::default();
    criteria.districts = (0..k).map(|place| NamedDistrict::new(place.to_string())).collect();
    criteria.allowed = (0..k).map(|pair| (2 * pair, vec![k - 1 - pair])).collect();
    Instance::new(path, Rules::new(k).with_criteria(criteria)).unwrap()
}

#[test]
fn path_and_tree_name_districts_up_to_their_limit_and_say_so_beyond() {
    let budget = budget().with_step_limit(u64::MAX);
    for (algorithm, most) in [(&fcd_simple::Path as &dyn Algorithm, 16), (&fcd_tree::Tree, 12)] {
        for k in [7, most] {
            let outcome = algorithm.solve(&pinned_pairs(k), &budget).unwrap();
            let expected: Vec<usize> = (0..2 * k).map(|v| k - 1 - v / 2).collect();
            assert_eq!(outcome.status(), Status::Optimal);
            assert_eq!(outcome.plan().unwrap().assignment(), expected);
        }
        let outcome = algorithm.solve(&pinned_pairs(most + 1), &budget).unwrap();
        let Some(Reason::GaveUp(Stop::Beyond(why))) = outcome.reason() else {
            panic!("{outcome:?}")
        };
        assert!(why.contains(&format!("up to {most} named districts")), "{why}");
    }
    let by_auto = solve(&pinned_pairs(17), &Options::default(), &budget).unwrap();
    assert_eq!((by_auto.status(), by_auto.value()), (Status::Optimal, Some(0)));
}
