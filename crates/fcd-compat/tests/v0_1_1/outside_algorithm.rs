//! An algorithm of a user's own that knows a rule, with the methods that 0.1.1 added.

use fcd_core::toolkit::{Component, Decider, Meter};
use fcd_core::{Feature, Stop, Unfit, check};
use fcd_solve::{Algorithm, Budget, Criteria, Graph, Instance, Options, Rules, Status, solve};

/// Tries each way to cut a row of vertices in two.
struct Halves;

impl Algorithm for Halves {
    fn name(&self) -> &'static str {
        "halves"
    }

    fn estimate(&self, _: &Component) -> Result<f64, Unfit> {
        Ok(1.0)
    }

    fn prepare<'a>(
        &'a self,
        _: &'a Component,
        _: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Err(Stop::Beyond("it decides only whole instances".into()))
    }

    fn supports(&self, feature: Feature) -> bool {
        feature == Feature::Close
    }

    fn decide_whole(
        &self,
        instance: &Instance,
        _: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let n = instance.graph().vertex_count();
        let mut plans = (1..n).map(|cut| (0..n).map(|v| usize::from(v >= cut)).collect());
        Ok(plans.find(|plan: &Vec<usize>| check(instance, plan).is_valid()))
    }
}

#[test]
fn it_solves_under_the_rule_that_it_supports() {
    let graph = Graph::from_colors(["red", "blue", "blue", "red"], [(0, 1), (1, 2), (2, 3)]);
    let mut criteria = Criteria::default();
    criteria.min_close = Some(2);
    let instance = Instance::new(graph.unwrap(), Rules::new(2).with_criteria(criteria)).unwrap();
    let options = Options::default().with_own_algorithm(Halves).with_algorithm("halves").unwrap();
    let outcome = solve(&instance, &options, &Budget::default()).unwrap();
    assert_eq!(outcome.status(), Status::Optimal);
    assert_eq!(outcome.value(), Some(0));
}
